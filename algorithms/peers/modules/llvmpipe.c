/* Texture mapping as a GPU does it, on Mesa's llvmpipe: polygons whose fragment shader fetches
 * from a mipmapped texture. Clearing and drawing are timed; upload and read-back are not. */
#include "algorithms/peers/modules/gl_context.h"
#include "algorithms/peers/modules/gl_scene.h"
#include "algorithms/peers/modules/module.h"

#include <stdlib.h>

#define MAX_ANISOTROPY 16

/* llvmpipe's limit on a texture's side. */
#define MAX_SIDE 16384

static const char *const filters[] = {
    "trilinear", "anisotropic", "trilinear-with-mipmaps", "anisotropic-with-mipmaps",
    "bilinear",  NULL};

typedef enum mipmaps { NO_MIPMAPS, MIPMAPS_READY, MIPMAPS_TIMED } mipmaps;

typedef struct method {
    mipmaps mipmaps;
    float anisotropy;
} method;

static const method methods[] = {{MIPMAPS_READY, 1},
                                 {MIPMAPS_READY, MAX_ANISOTROPY},
                                 {MIPMAPS_TIMED, 1},
                                 {MIPMAPS_TIMED, MAX_ANISOTROPY},
                                 {NO_MIPMAPS, 1}};

typedef struct gl_format {
    GLint internal;
    GLenum channels, type;
} gl_format;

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
    case WARP_XRGB32:
        return (gl_format){GL_BGRA_EXT, GL_BGRA_EXT, GL_UNSIGNED_BYTE};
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

/* The part of the mipmaps that holds only padding is not charged. */
static void time_mipmaps(const gl_scene *scene)
{
    double source_pixels = (double)scene->request->source_width * scene->request->source_height;
    untimed_set_share(1 - source_pixels / scene->texture->width / scene->texture->height);
    glGenerateMipmap(GL_TEXTURE_2D);
    glFinish();
    untimed_set_share(0);
}

/* Entered and left with the clock stopped. */
static GLenum draw(const gl_scene *scene, bool times_mipmaps, const warp_image *destination)
{
    GLuint canvas = create_texture(destination, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, canvas, 0);
    glViewport(0, 0, destination->width, destination->height);
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint texture = create_texture(scene->texture, scene->texture->pixels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    scene->has_mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    if (scene->has_mipmaps)
        glGenerateMipmap(GL_TEXTURE_2D);
    gl_context_use_shader(!warp_is_affine(&scene->request->matrix));
    /* A rehearsal on one pixel has LLVM compile all the code that the real draw needs. */
    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    gl_scene_draw(scene);
    glDisable(GL_SCISSOR_TEST);

    untimed_end();
    if (times_mipmaps)
        time_mipmaps(scene);
    if (scene->request->edge == WARP_EDGE_NONE)
        glClear(GL_COLOR_BUFFER_BIT);
    gl_scene_draw(scene);
    untimed_begin();

    gl_format format = gl_format_of(destination->format);
    glReadPixels(0, 0, destination->width, destination->height, format.channels, format.type,
                 destination->pixels);
    glDeleteTextures(2, (GLuint[]){canvas, texture});
    return glGetError();
}

static warp_span up_to_power_of_two(int length)
{
    warp_span span = {0, 1};
    while (span.to < length)
        span.to *= 2;
    return span;
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    const peer_plan *plan = state;
    untimed_begin();
    method how = methods[plan->filter];
    gl_scene scene = gl_scene_of(&plan->request, source, how.mipmaps != NO_MIPMAPS, how.anisotropy);
    /* Mesa 22's anisotropic filter misplaces texels unless the sides are powers of two. */
    warp_image padded = {0};
    warp_status status = WARP_OK;
    if (how.anisotropy > 1 && !warp_edge_wraps(plan->request.edge)) {
        scene.texture = &padded;
        if (!peer_extend(source, plan->request.edge, up_to_power_of_two(source->width),
                         up_to_power_of_two(source->height), &padded))
            status = warp_fail(message, WARP_NO_MEMORY, "out of memory for a texture");
    }
    if (status == WARP_OK)
        status = gl_context_enter(message);
    if (status == WARP_OK) {
        GLenum error = draw(&scene, how.mipmaps == MIPMAPS_TIMED, destination);
        gl_context_leave();
        if (error == GL_OUT_OF_MEMORY)
            status = warp_fail(message, WARP_NO_MEMORY, "out of memory in llvmpipe");
        else if (error != GL_NO_ERROR)
            status = warp_fail(message, WARP_FAILED, "llvmpipe: OpenGL error 0x%x", error);
    }
    warp_image_free(&padded);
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
