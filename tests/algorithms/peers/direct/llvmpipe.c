/* One triangle over the whole canvas, with the matrix applied in the fragment shader. */
#include "tests/algorithms/peers/direct/direct.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GLES3/gl32.h>
#include <stdlib.h>
#include <string.h>

#define TEXTURE_MAX_ANISOTROPY 0x84FE

static const char *const shaders[] = {
    "#version 300 es\n"
    "void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); "
    "}",
    "#version 300 es\n"
    "precision highp float; uniform highp sampler2D source; uniform mat3 m; out vec4 colour;"
    "void main() { vec3 p = m * vec3(gl_FragCoord.xy, 1);"
    "colour = texture(source, p.xy / p.z / vec2(textureSize(source, 0))); }"};

static void use_program(const warp_matrix *m)
{
    GLuint program = glCreateProgram();
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &shaders[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
    glUniformMatrix3fv(glGetUniformLocation(program, "m"), 1, GL_TRUE,
                       (GLfloat[]){m->A, m->C, m->X, m->B, m->D, m->Y, m->E, m->F, m->W});
}

static bool draw(const direct_call *call)
{
    const warp_image *from = call->source, *to = call->destination;
    GLuint framebuffer, canvas;
    glGenRenderbuffers(1, &canvas);
    glBindRenderbuffer(GL_RENDERBUFFER, canvas);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, to->width, to->height);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, canvas);
    glViewport(0, 0, to->width, to->height);
    use_program(call->inverse);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, from->width, from->height, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, from->pixels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_BORDER);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    strcmp(call->filter, "bilinear") == 0 ? GL_LINEAR : GL_LINEAR_MIPMAP_LINEAR);
    if (strstr(call->filter, "anisotropic"))
        glTexParameterf(GL_TEXTURE_2D, TEXTURE_MAX_ANISOTROPY, 16);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glReadPixels(0, 0, to->width, to->height, GL_RGBA, GL_UNSIGNED_BYTE, to->pixels);
    return glGetError() == GL_NO_ERROR;
}

bool direct_warp(const direct_call *call)
{
    setenv("LIBGL_ALWAYS_SOFTWARE", "true", 1);
    EGLDisplay display =
        eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
    if (!eglInitialize(display, NULL, NULL))
        return false;
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                          (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE});
    bool done = eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) && draw(call);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    return done;
}
