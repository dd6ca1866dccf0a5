/* Affine warps. Each block has its own origin and its own window on the source, which keeps
 * coordinates inside 16.16 and the drift from rounded matrix entries below 1/64 of a pixel. */
#include "algorithms/core/image.h"
#include "algorithms/peers/pixman/state.h"

#include <math.h>
#include <sys/param.h>

#define LARGEST_BLOCK 2048
#define LARGEST_BLOCK_IN_SOURCE 16384.0

typedef struct window {
    int first, length;
    double origin; /* the source coordinate that pixman knows as zero */
} window;

static window choose_window(double min, double max, double reach, int length, warp_edge edge)
{
    double period = peer_period(edge, length);
    if (period > 0)
        return (window){0, length, period * floor((min + max) / 2 / period)};
    double from = floor(min - reach), to = ceil(max + reach);
    int first = (int)fmin(fmax(from, 0), length - 1);
    int end = (int)fmax(fmin(to, length), first + 1);
    /* Wholly beyond an edge, the distance from it no longer matters. */
    return (window){first, end - first, to < 0 ? to : from > length ? from - 1 : first};
}

static pixman_fixed_t to_fixed(double value)
{
    return (pixman_fixed_t)lround(value * pixman_fixed_1);
}

/* A row of the transform, exact at the block's centre. */
static void set_row(pixman_fixed_t row[3], double per_x, double per_y, double at_centre,
                    peer_box block)
{
    row[0] = to_fixed(per_x);
    row[1] = to_fixed(per_y);
    row[2] = to_fixed(at_centre - pixman_fixed_to_double(row[0]) * (block.right - block.left) / 2 -
                      pixman_fixed_to_double(row[1]) * (block.bottom - block.top) / 2);
}

static bool draw_block(const pixman_plan *plan, const warp_image *source, peer_box block,
                       const warp_image *tile, int x, int y)
{
    peer_box part = block;
    if (!cover_clip(&part, tile, x, y))
        return true;
    const warp_matrix *m = &plan->request.matrix;
    warp_point reach = plan->sampler.reach, nudge = plan->sampler.nudge;
    warp_box read = peer_source_bounds(m, block);
    window u = choose_window(read.left, read.right, reach.x, source->width, plan->request.edge);
    window v = choose_window(read.top, read.bottom, reach.y, source->height, plan->request.edge);
    pixman_transform_t transform;
    pixman_transform_init_identity(&transform);
    set_row(transform.matrix[0], m->A, m->C, (read.left + read.right) / 2 - u.origin + nudge.x,
            block);
    set_row(transform.matrix[1], m->B, m->D, (read.top + read.bottom) / 2 - v.origin + nudge.y,
            block);

    warp_image seen = warp_image_part(source, u.first, v.first, u.length, v.length);
    warp_image drawn = warp_image_part(tile, part.left - x, part.top - y, part.right - part.left,
                                       part.bottom - part.top);
    pixman_image_t *from = wrap_source(plan, &seen), *to = wrap_pixels(&drawn);
    bool ready = from && to && pixman_image_set_transform(from, &transform);
    if (ready)
        plan->composite(PIXMAN_OP_SRC, from, NULL, to, part.left - block.left, part.top - block.top,
                        0, 0, 0, 0, drawn.width, drawn.height);
    if (from)
        pixman_image_unref(from);
    if (to)
        pixman_image_unref(to);
    return ready;
}

bool draw_affine(const pixman_plan *plan, const warp_image *source, const warp_image *tile, int x,
                 int y)
{
    const warp_matrix *m = &plan->request.matrix;
    double step = fmax(fabs(m->A) + fabs(m->C), fabs(m->B) + fabs(m->D));
    int side = (int)fmax(fmin(LARGEST_BLOCK_IN_SOURCE / step, LARGEST_BLOCK), 1);
    cover_clear_outside(&plan->cover, tile, x, y);
    for (int i = 0; i < plan->cover.count; i++) {
        peer_box box = plan->cover.boxes[i];
        for (int top = box.top; top < box.bottom; top += side) {
            for (int left = box.left; left < box.right; left += side) {
                peer_box block = {left, top, MIN(left + side, box.right),
                                  MIN(top + side, box.bottom)};
                if (!draw_block(plan, source, block, tile, x, y))
                    return false;
            }
        }
    }
    return true;
}
