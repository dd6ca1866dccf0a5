#include "algorithms/peers/module.h"

#include "algorithms/core/text.h"

#include <math.h>
#include <stdlib.h>

/* A source that is still to be turned keeps this much more detail; it scored best on photographs.
 */
#define DENSITY_BEFORE_TURNING 1.4

/* In destination pixels: more than the later warp reaches. */
#define MARGIN 3

/* Pixels of the extended source, and how many they shrink to. */
typedef struct stretch {
    peer_interval pixels;
    int count;
} stretch;

void untimed_begin(void)
{
    warp_peer.untimed_begin();
}

void untimed_end(void)
{
    warp_peer.untimed_end();
}

warp_status peer_create_plan(const warp_request *request, void **state, warp_message *message)
{
    peer_plan *plan = malloc(sizeof *plan);
    if (!plan)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    *plan = (peer_plan){*request, warp_name_index(request->filter, warp_peer.algorithm->filters)};
    *state = plan;
    return WARP_OK;
}

warp_status peer_run(const void *state, const warp_image *source, const warp_image *tile, int x,
                     int y, warp_message *message)
{
    const peer_plan *plan = state;
    return peer_run_whole(peer_draw, plan, &plan->request, source, tile, x, y, message);
}

warp_matrix peer_by_pixel_index(const warp_matrix *matrix)
{
    warp_matrix to_centre = warp_translation(0.5, 0.5), to_index = warp_translation(-0.5, -0.5);
    warp_matrix from_index = warp_multiply(matrix, &to_centre);
    return warp_multiply(&to_index, &from_index);
}

static stretch whole_side(int length, double reduction)
{
    return (stretch){{0, length}, (int)fmax(round(length / fmax(reduction, 1)), 1)};
}

/* Along u = step * x + offset, the source pixels that shrink most nearly onto the destination's
 * own, so that the later warp has next to nothing to blur. False if they are far too many. */
static bool aligned_side(double step, double offset, int count, int length, warp_edge edge,
                         stretch *side)
{
    double first = -MARGIN, end = count + MARGIN;
    if (edge == WARP_EDGE_NONE) {
        double one = -offset / step, other = (length - offset) / step;
        first = fmax(first, floor(fmin(one, other)) - MARGIN);
        end = fmin(end, ceil(fmax(one, other)) + MARGIN);
    }
    double from = round(offset + fmin(step * first, step * end));
    double to = round(offset + fmax(step * first, step * end));
    if (fabs(step) < 1 || first >= end || from < -2.0 * length || to > 3.0 * length)
        return false;
    *side = (stretch){{(int)from, (int)to}, (int)(end - first)};
    return true;
}

bool peer_shrink(peer_resize *resize, const warp_image *source, warp_request *request,
                 warp_image *shrunk)
{
    warp_matrix *m = &request->matrix;
    bool upright = m->B == 0 && m->C == 0;
    double density = upright ? 1 : DENSITY_BEFORE_TURNING;
    warp_point reduction = peer_reduction(m, 0, 0);
    stretch u = whole_side(source->width, reduction.x / density), aligned_u;
    stretch v = whole_side(source->height, reduction.y / density), aligned_v;
    if (u.count == source->width && v.count == source->height)
        return true;
    bool aligned =
        upright &&
        aligned_side(m->A, m->X, request->width, source->width, request->edge, &aligned_u) &&
        aligned_side(m->D, m->Y, request->height, source->height, request->edge, &aligned_v);
    if (aligned) {
        u = aligned_u;
        v = aligned_v;
    }
    warp_matrix crop = warp_translation(-u.pixels.first, -v.pixels.first);
    warp_matrix scale = warp_scaling((double)u.count / (u.pixels.end - u.pixels.first),
                                     (double)v.count / (v.pixels.end - v.pixels.first));
    *m = warp_multiply(&crop, m);
    *m = warp_multiply(&scale, m);
    request->source_width = u.count;
    request->source_height = v.count;

    warp_image window = {0};
    untimed_begin();
    bool done = !aligned || peer_extend(source, request->edge, u.pixels, v.pixels, &window);
    untimed_end();
    done = done && warp_image_allocate(shrunk, u.count, v.count, source->format, NULL) == WARP_OK &&
           resize(aligned ? &window : source, shrunk);
    untimed_begin();
    warp_image_free(&window);
    untimed_end();
    return done;
}
