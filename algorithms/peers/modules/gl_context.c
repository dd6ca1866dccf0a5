#include "algorithms/peers/modules/gl_context.h"

#include "algorithms/core/message.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static EGLDisplay display;
static EGLContext context;
static GLuint programs[2];

static const char vertex_shader[] =
    "attribute vec4 position; attribute vec3 texture; varying vec3 at;"
    "void main() { gl_Position = position; at = texture; }";
static const char *const fragment_shaders[] = {
    "precision highp float; uniform highp sampler2D source; varying vec3 at;"
    "void main() { gl_FragColor = texture2D(source, at.xy); }",
    "precision highp float; uniform highp sampler2D source; varying vec3 at;"
    "void main() { gl_FragColor = texture2DProj(source, at); }"};

static void attach_shader(GLuint program, GLenum stage, const char *text)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

void gl_context_use_shader(bool projective)
{
    GLuint *program = &programs[projective];
    if (!*program) {
        *program = glCreateProgram();
        attach_shader(*program, GL_VERTEX_SHADER, vertex_shader);
        attach_shader(*program, GL_FRAGMENT_SHADER, fragment_shaders[projective]);
        glBindAttribLocation(*program, GL_CONTEXT_POSITION, "position");
        glBindAttribLocation(*program, GL_CONTEXT_TEXTURE, "texture");
        glLinkProgram(*program);
    }
    glUseProgram(*program);
}

static bool make_current(EGLContext which)
{
    return eglBindAPI(EGL_OPENGL_ES_API) &&
           eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, which);
}

/* Mesa is configured only through the environment. With no threads llvmpipe draws on the caller's,
 * and without the shader cache it starts no thread to write one. */
static bool create_context(void)
{
    setenv("LIBGL_ALWAYS_SOFTWARE", "true", 1);
    setenv("GALLIUM_DRIVER", "llvmpipe", 1);
    setenv("LP_NUM_THREADS", "0", 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_ES_API))
        return false;
    EGLContext made = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                       (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE});
    if (!made || !make_current(made) ||
        !strstr((const char *)glGetString(GL_RENDERER), "llvmpipe")) {
        eglTerminate(display);
        return false;
    }
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glEnableVertexAttribArray(GL_CONTEXT_POSITION);
    glEnableVertexAttribArray(GL_CONTEXT_TEXTURE);
    glDisable(GL_DITHER);
    context = made;
    return true;
}

warp_status gl_context_enter(warp_message *message)
{
    pthread_mutex_lock(&lock);
    if (context ? make_current(context) : create_context())
        return WARP_OK;
    pthread_mutex_unlock(&lock);
    return warp_fail(message, WARP_FAILED,
                     "llvmpipe did not start: it needs Mesa's EGL and its drivers, which "
                     "`make peers` installs");
}

void gl_context_leave(void)
{
    make_current(EGL_NO_CONTEXT);
    pthread_mutex_unlock(&lock);
}

/* From "OpenGL ES 3.2 Mesa 22.3.6" and "llvmpipe (LLVM 15.0.6, 256 bits)". */
const char *gl_context_version(void)
{
    static char text[80];
    char mesa[32] = "", llvm[32] = "";
    if (gl_context_enter(NULL) != WARP_OK)
        return "(does not start)";
    const char *named = strstr((const char *)glGetString(GL_VERSION), "Mesa");
    sscanf(named ? named : "", "Mesa %31s", mesa);
    sscanf((const char *)glGetString(GL_RENDERER), "llvmpipe (LLVM %31[0-9.]", llvm);
    gl_context_leave();
    snprintf(text, sizeof text, "%s LLVM %s", mesa, llvm);
    return text;
}
