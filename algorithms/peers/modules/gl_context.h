/* One OpenGL ES context on llvmpipe, made on first need. It has no display, and no threads of its
 * own, so it survives a fork. */
#ifndef PEERS_MODULES_GL_CONTEXT_H
#define PEERS_MODULES_GL_CONTEXT_H

#include "algorithms/warp.h"

#include <GLES3/gl32.h>

/* It needs the types of the header above. */
#include <GLES2/gl2ext.h>

/* The shaders' attributes: clip coordinates, and homogeneous texture coordinates. */
enum { GL_CONTEXT_POSITION, GL_CONTEXT_TEXTURE };

/* Takes the context for this thread, with a framebuffer bound. After WARP_OK, leave it again. */
warp_status gl_context_enter(warp_message *message);
void gl_context_leave(void);

/* Both shaders only fetch from the bound texture; the projective one divides first. */
void gl_context_use_shader(bool projective);

/* Mesa's and LLVM's. */
const char *gl_context_version(void);

#endif
