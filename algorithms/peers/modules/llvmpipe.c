/* Texture mapping as a GPU does it, on Mesa's llvmpipe: one polygon, whose fragment shader fetches
 * from a mipmapped texture. Clearing and drawing are timed; upload and read-back are not. */
#include "algorithms/peers/modules/gl_context.h"
#include "algorithms/peers/modules/module.h"

#include <stdlib.h>

#define MAX_ANISOTROPY 16

/* llvmpipe's limit on a texture's side. */
#define MAX_SIDE 16384

/* In texels of the coarsest mipmap that a pixel reads, which are up to twice its own size. */
#define REACH 2

static const char *const filters[] = {
    "trilinear", "anisotropic", "trilinear-with-mipmaps", "anisotropic-with-mipmaps",
    "bilinear",  NULL};

typedef enum mipmaps { NO_MIPMAPS, MIPMAPS_READY, MIPMAPS_TIMED } mipmaps;

static const struct {
    mipmaps mipmaps;
    float anisotropy;
} methods[] = {{MIPMAPS_READY, 1},
               {MIPMAPS_READY, MAX_ANISOTROPY},
               {MIPMAPS_TIMED, 1},
               {MIPMAPS_TIMED, MAX_ANISOTROPY},
               {NO_MIPMAPS, 1}};

typedef struct gl_format {
    GLint internal;
    GLenum channels, type;
} gl_format;

/* A corner in clip coordinates, and its homogeneous texture coordinates. */
typedef struct vertex {
    GLfloat position[2], texture[3];
} vertex;

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32 | PEER_FLOAT, why_not);
    if (status == WARP_OK && warp_max(warp_max(request->source_width, request->source_height),
                                      warp_max(request->width, request->height)) > MAX_SIDE)
        return warp_fail(why_not, WARP_UNSUPPORTED, "beyond its texture size: a side over %d",
                         MAX_SIDE);
    return status;
}

static gl_format gl_format_of(warp_format format)
{
    switch (format) {
    case WARP_ARGB32:
        return (gl_format){GL_RGBA8, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV};
    case WARP_RGBA_FLOAT:
        return (gl_format){GL_RGBA32F, GL_RGBA, GL_FLOAT};
    }
    return (gl_format){0};
}

static GLuint create_texture(const warp_image *image, const void *pixels)
{
    GLuint texture;
    gl_format format = gl_format_of(image->format);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, format.internal, image->width, image->height, 0, format.channels,
                 format.type, pixels);
    return texture;
}

static void set_wrap(warp_edge edge)
{
    static const GLint wraps[] = {GL_CLAMP_TO_BORDER, GL_CLAMP_TO_EDGE, GL_REPEAT,
                                  GL_MIRRORED_REPEAT};
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[edge]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[edge]);
}

static void draw_polygon(const warp_request *request, const warp_outline *outline)
{
    const warp_matrix *m = &request->matrix;
    vertex corners[WARP_MAX_CORNERS];
    for (int i = 0; i < outline->count; i++) {
        double x = outline->corners[i].x, y = outline->corners[i].y;
        corners[i] = (vertex){
            {(GLfloat)(2 * x / request->width - 1), (GLfloat)(2 * y / request->height - 1)},
            {(GLfloat)((m->A * x + m->C * y + m->X) / request->source_width),
             (GLfloat)((m->B * x + m->D * y + m->Y) / request->source_height),
             (GLfloat)warp_w(m, x, y)}};
    }
    glVertexAttribPointer(GL_CONTEXT_POSITION, 2, GL_FLOAT, GL_FALSE, sizeof(vertex),
                          corners[0].position);
    glVertexAttribPointer(GL_CONTEXT_TEXTURE, 3, GL_FLOAT, GL_FALSE, sizeof(vertex),
                          corners[0].texture);
    glDrawArrays(GL_TRIANGLE_FAN, 0, outline->count);
}

/* The part of the destination that can be other than empty. */
static warp_outline drawn_outline(const peer_plan *plan)
{
    const warp_request *request = &plan->request;
    warp_outline outline = warp_outline_of_box((warp_box){0, 0, request->width, request->height});
    if (request->edge != WARP_EDGE_NONE)
        return outline;
    return outline;
}

static void render(const peer_plan *plan, const warp_outline *outline)
{
    if (methods[plan->filter].mipmaps == MIPMAPS_TIMED)
        glGenerateMipmap(GL_TEXTURE_2D);
    if (plan->request.edge == WARP_EDGE_NONE)
        glClear(GL_COLOR_BUFFER_BIT);
    draw_polygon(&plan->request, outline);
    glFinish();
}

static GLenum draw(const peer_plan *plan, const warp_image *source, const warp_image *destination)
{
    GLuint canvas = create_texture(destination, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, canvas, 0);
    glViewport(0, 0, destination->width, destination->height);
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint texture = create_texture(source, source->pixels);
    bool has_mipmaps = methods[plan->filter].mipmaps != NO_MIPMAPS;
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    has_mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, methods[plan->filter].anisotropy);
    set_wrap(plan->request.edge);
    if (has_mipmaps)
        glGenerateMipmap(GL_TEXTURE_2D);
    gl_context_use_shader(!warp_is_affine(&plan->request.matrix));
    warp_outline outline = drawn_outline(plan), speck = warp_outline_of_box((warp_box){0, 0, 1, 1});
    draw_polygon(&plan->request, &speck);
    glFinish();

    untimed_end();
    render(plan, &outline);
    untimed_begin();

    gl_format format = gl_format_of(destination->format);
    glReadPixels(0, 0, destination->width, destination->height, format.channels, format.type,
                 destination->pixels);
    glDeleteTextures(2, (GLuint[]){canvas, texture});
    return glGetError();
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    untimed_begin();
    warp_status status = gl_context_enter(message);
    if (status == WARP_OK) {
        GLenum error = draw(state, source, destination);
        gl_context_leave();
        if (error == GL_OUT_OF_MEMORY)
            status = warp_fail(message, WARP_NO_MEMORY, "out of memory in llvmpipe");
        else if (error != GL_NO_ERROR)
            status = warp_fail(message, WARP_FAILED, "llvmpipe: OpenGL error 0x%x", error);
    }
    untimed_end();
    return status;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "llvmpipe",
    .summary = "Mesa's software OpenGL: mipmapped texturing, as a GPU does it",
    .filters = filters,
    .supports = supports,
    .plan = peer_create_plan,
    .run = peer_run,
    .destroy = free,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, gl_context_version, NULL};
