#include "algorithms/peers/modules/gl_scene.h"

#include "algorithms/peers/geometry.h"
#include "algorithms/peers/modules/gl_context.h"

/* In sides of the source. From half this on, even 16x anisotropy reads only the 1x1 mipmap. */
#define MAX_FOOTPRINT 32

/* How far a filter can reach, in sizes of a pixel's footprint: a texel of the coarser of two
 * mipmaps is up to twice that size, and more where halving an odd side rounded down. */
#define REACH 3

/* A corner in clip coordinates, and its homogeneous texture coordinates. */
typedef struct vertex {
    GLfloat position[2], texture[3];
} vertex;

static void set_wrap(warp_edge edge)
{
    static const GLint wraps[] = {GL_CLAMP_TO_BORDER, GL_CLAMP_TO_EDGE, GL_REPEAT,
                                  GL_MIRRORED_REPEAT};
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps[edge]);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, wraps[edge]);
}

static void draw_triangles(const gl_scene *scene, const warp_outline *outline)
{
    const warp_request *request = scene->request;
    const warp_matrix *m = &request->matrix;
    vertex corners[WARP_MAX_CORNERS];
    for (int i = 0; i < outline->count; i++) {
        double x = outline->corners[i].x, y = outline->corners[i].y;
        corners[i] = (vertex){
            {(GLfloat)(2 * x / request->width - 1), (GLfloat)(2 * y / request->height - 1)},
            {(GLfloat)((m->A * x + m->C * y + m->X) / scene->texture->width),
             (GLfloat)((m->B * x + m->D * y + m->Y) / scene->texture->height),
             (GLfloat)warp_w(m, x, y)}};
    }
    glVertexAttribPointer(GL_CONTEXT_POSITION, 2, GL_FLOAT, GL_FALSE, sizeof(vertex),
                          corners[0].position);
    glVertexAttribPointer(GL_CONTEXT_TEXTURE, 3, GL_FLOAT, GL_FALSE, sizeof(vertex),
                          corners[0].texture);
    glDrawArrays(GL_TRIANGLE_FAN, 0, outline->count);
}

/* Below this w a pixel can span MAX_FOOTPRINT sources. A derivative is a linear function of x and y
 * over w squared, so the canvas's corners bound it. */
static double min_anisotropic_w(const warp_request *request)
{
    const warp_matrix *m = &request->matrix;
    double numerator = 0;
    for (int i = 0; i < 4; i++) {
        double x = i & 1 ? request->width : 0, y = i & 2 ? request->height : 0, w = warp_w(m, x, y);
        double uw = m->A * x + m->C * y + m->X, vw = m->B * x + m->D * y + m->Y;
        numerator = fmax(numerator, hypot(hypot(m->A * w - m->E * uw, m->C * w - m->F * uw),
                                          hypot(m->B * w - m->E * vw, m->D * w - m->F * vw)));
    }
    return sqrt(numerator / (MAX_FOOTPRINT * fmax(request->source_width, request->source_height)));
}

/* The anisotropic filter loops over a pixel's whole footprint, which beside a horizon can take
 * minutes, only to find the source's mean. Trilinear gives that at once. */
static void draw_polygon(const gl_scene *scene, const warp_outline *outline)
{
    const warp_matrix *m = &scene->request->matrix;
    warp_outline near = *outline, far = *outline;
    if (scene->anisotropy > 1) {
        warp_outline_cut(&near, m->E, m->F, m->W - scene->min_anisotropic_w);
        warp_outline_cut(&far, -m->E, -m->F, scene->min_anisotropic_w - m->W);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 1);
        draw_triangles(scene, &far);
        glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, scene->anisotropy);
    }
    draw_triangles(scene, &near);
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

static void draw_source_box(const gl_scene *scene, warp_edge edge, warp_box box)
{
    const warp_request *request = scene->request;
    warp_outline outline = warp_outline_of_box((warp_box){0, 0, request->width, request->height});
    warp_outline_cut_to_source(&outline, &request->matrix, box);
    set_wrap(edge);
    draw_polygon(scene, &outline);
}

/* Only what can see the source is drawn. Trilinear fetches have 8-bit code, but not with a
 * transparent border, so the border is asked for only along the outline, in strips that overlap. */
static void draw_with_outline(const gl_scene *scene)
{
    double width = scene->request->source_width, height = scene->request->source_height;
    double reach = scene->reach, inner = 1.5 * reach;
    bool trilinear = scene->has_mipmaps && scene->anisotropy == 1;
    warp_box all = {-reach, -reach, width + reach, height + reach};
    if (!trilinear || fmin(width, height) < 8 * reach) {
        draw_source_box(scene, WARP_EDGE_NONE, all);
        return;
    }
    const warp_box strips[] = {{all.left, all.top, all.right, inner},
                               {all.left, height - inner, all.right, all.bottom},
                               {all.left, all.top, inner, all.bottom},
                               {width - inner, all.top, all.right, all.bottom}};
    for (int i = 0; i < 4; i++)
        draw_source_box(scene, WARP_EDGE_NONE, strips[i]);
    draw_source_box(scene, WARP_EDGE_PAD, (warp_box){reach, reach, width - reach, height - reach});
}

void gl_scene_draw(const gl_scene *scene)
{
    const warp_request *request = scene->request;
    if (request->edge == WARP_EDGE_NONE) {
        draw_with_outline(scene);
    } else {
        warp_outline canvas =
            warp_outline_of_box((warp_box){0, 0, request->width, request->height});
        warp_outline_cut(&canvas, request->matrix.E, request->matrix.F, request->matrix.W);
        set_wrap(request->edge);
        draw_polygon(scene, &canvas);
    }
    glFinish();
}

gl_scene gl_scene_of(const warp_request *request, const warp_image *texture, bool has_mipmaps,
                     float anisotropy)
{
    return (gl_scene){request,
                      texture,
                      has_mipmaps,
                      anisotropy,
                      filter_reach(request),
                      min_anisotropic_w(request)};
}
