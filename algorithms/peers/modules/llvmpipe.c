/* Texture mapping as a GPU does it, on Mesa's llvmpipe: polygons whose fragment shader fetches
 * from a mipmapped texture. Clearing and drawing are timed; upload and read-back are not. */
#include "algorithms/peers/modules/gl_context.h"
#include "algorithms/peers/modules/module.h"

#include <stdlib.h>

#define MAX_ANISOTROPY 16

/* llvmpipe's limit on a texture's side. */
#define MAX_SIDE 16384

/* How far a filter can reach, in sizes of a pixel's footprint: a texel of the coarser of two
 * mipmaps is up to twice that size, and more where halving an odd side rounded down. */
#define REACH 3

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

/* In source pixels, where the source is reduced most. */
static double filter_reach(const warp_request *request)
{
    warp_outline shown = warp_visible_outline(request, true);
    if (shown.count == 0)
        shown = warp_visible_outline(request, false);
    double size = 1;
    for (int i = 0; i < shown.count; i++) {
        warp_point reduction =
            peer_reduction(&request->matrix, shown.corners[i].x, shown.corners[i].y);
        size = fmax(size, hypot(reduction.x, reduction.y));
    }
    return REACH * fmin(size, fmax(request->source_width, request->source_height));
}

static void draw_source_box(const warp_request *request, warp_edge edge, warp_box box)
{
    warp_outline outline = warp_outline_of_box((warp_box){0, 0, request->width, request->height});
    warp_outline_cut_to_source(&outline, &request->matrix, box);
    set_wrap(edge);
    draw_polygon(request, &outline);
}

/* Only what can see the source is drawn. Trilinear fetches have 8-bit code, but not with a
 * transparent border, so the border is asked for only along the outline, in strips that overlap. */
static void draw_with_outline(const warp_request *request, double reach, bool in_strips)
{
    double width = request->source_width, height = request->source_height, inner = 1.5 * reach;
    warp_box all = {-reach, -reach, width + reach, height + reach};
    if (!in_strips || fmin(width, height) < 8 * reach) {
        draw_source_box(request, WARP_EDGE_NONE, all);
        return;
    }
    const warp_box strips[] = {{all.left, all.top, all.right, inner},
                               {all.left, height - inner, all.right, all.bottom},
                               {all.left, all.top, inner, all.bottom},
                               {width - inner, all.top, all.right, all.bottom}};
    for (int i = 0; i < 4; i++)
        draw_source_box(request, WARP_EDGE_NONE, strips[i]);
    draw_source_box(request, WARP_EDGE_PAD,
                    (warp_box){reach, reach, width - reach, height - reach});
}

static void render(const peer_plan *plan, double reach)
{
    const warp_request *request = &plan->request;
    if (request->edge == WARP_EDGE_NONE) {
        draw_with_outline(request, reach,
                          methods[plan->filter].mipmaps != NO_MIPMAPS &&
                              methods[plan->filter].anisotropy == 1);
    } else {
        warp_outline canvas =
            warp_outline_of_box((warp_box){0, 0, request->width, request->height});
        set_wrap(request->edge);
        draw_polygon(request, &canvas);
    }
    glFinish();
}

/* Entered and left with the clock stopped. */
static GLenum draw(const peer_plan *plan, const warp_image *source, const warp_image *destination)
{
    mipmaps wanted = methods[plan->filter].mipmaps;
    GLuint canvas = create_texture(destination, NULL);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, canvas, 0);
    glViewport(0, 0, destination->width, destination->height);
    glClear(GL_COLOR_BUFFER_BIT);
    GLuint texture = create_texture(source, source->pixels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    wanted == NO_MIPMAPS ? GL_LINEAR : GL_LINEAR_MIPMAP_LINEAR);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, methods[plan->filter].anisotropy);
    if (wanted != NO_MIPMAPS)
        glGenerateMipmap(GL_TEXTURE_2D);
    gl_context_use_shader(!warp_is_affine(&plan->request.matrix));
    /* A rehearsal on one pixel has LLVM compile all the code that the real draw needs. */
    double reach = filter_reach(&plan->request);
    glScissor(0, 0, 1, 1);
    glEnable(GL_SCISSOR_TEST);
    render(plan, reach);
    glDisable(GL_SCISSOR_TEST);

    untimed_end();
    if (plan->request.edge == WARP_EDGE_NONE)
        glClear(GL_COLOR_BUFFER_BIT);
    if (wanted == MIPMAPS_TIMED)
        glGenerateMipmap(GL_TEXTURE_2D);
    render(plan, reach);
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
