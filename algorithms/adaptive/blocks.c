#include "algorithms/adaptive/blocks.h"

#include "algorithms/adaptive/prereduce.h"
#include "algorithms/core/image.h"
#include "algorithms/geometry/outline.h"

/* How much w may vary within a block: little where the step to the next recipe would be long
 * enough to see, and more in the small blocks by the horizon. */
#define W_RATIO 1.25
#define SMALL_BLOCK_W_RATIO 1.5
#define SMALL_BLOCK_SIDE 16

/* How much the passes' slopes, and the pivot relative to its sum, may change across a block. */
#define TOLERATED_CHANGE 0.45

typedef struct drawing {
    warp_adaptive_work *work;
    const warp_image *tile;
    warp_area wanted;
} drawing;

typedef enum cut { NO_CUT, CUT_X, CUT_Y } cut;

static double length_of(warp_span span)
{
    return (double)(span.to - span.from);
}

static warp_point corner_of(warp_area block, int corner)
{
    return (warp_point){corner & 1 ? warp_last_centre(block.x) : warp_first_centre(block.x),
                        corner & 2 ? warp_last_centre(block.y) : warp_first_centre(block.y)};
}

static warp_point middle_of(warp_area block)
{
    return (warp_point){(double)(block.x.from + block.x.to) / 2,
                        (double)(block.y.from + block.y.to) / 2};
}

/* Across the side along which something changes more. A single pixel is never cut. */
static cut cut_by(warp_area block, double change_per_x, double change_per_y)
{
    double along_x = fabs(change_per_x) * (length_of(block.x) - 1);
    double along_y = fabs(change_per_y) * (length_of(block.y) - 1);
    if (length_of(block.x) > 1 && (along_x > along_y || length_of(block.y) == 1))
        return CUT_X;
    return length_of(block.y) > 1 ? CUT_Y : NO_CUT;
}

/* No filter reaches further than this from a destination pixel, or from a source pixel. */
static double margin_for(const warp_adaptive_problem *problem)
{
    return 3 * problem->shape.radius + WARP_MIDPOINT_TAPS / 2.0;
}

static bool misses_source(const warp_adaptive_problem *problem, warp_area block)
{
    double margin = margin_for(problem);
    warp_outline outline =
        warp_outline_of_box((warp_box){(double)block.x.from - margin, (double)block.y.from - margin,
                                       (double)block.x.to + margin, (double)block.y.to + margin});
    warp_outline_cut_to_source(&outline, &problem->matrix,
                               (warp_box){-margin, -margin, problem->source_size[0] + margin,
                                          problem->source_size[1] + margin});
    return outline.count == 0;
}

static double difference(const warp_recipe *recipe, warp_point p, warp_point q)
{
    warp_jacobian a = warp_recipe_jacobian(recipe, p), b = warp_recipe_jacobian(recipe, q);
    double slope = fabs(a.dv_dx / a.du_dx - b.dv_dx / b.du_dx) * recipe->upsampling;
    double shear = fabs(a.du_dy / a.du_dx - b.du_dy / b.du_dx) * (1 + recipe->oversamples);
    double pivot = fabs(a.du_dx - b.du_dx) / (fabs(a.du_dx) + fabs(b.du_dx));
    return fmax(fmax(slope, shear), pivot);
}

/* A recipe is chosen in the middle, and must suit the corners too. */
static cut cut_for_jacobian(const warp_recipe *recipe, warp_area block)
{
    double along_x = 0, along_y = 0;
    for (int side = 0; side < 2; side++) {
        along_x = fmax(along_x, difference(recipe, corner_of(block, 2 * side),
                                           corner_of(block, 2 * side + 1)));
        along_y =
            fmax(along_y, difference(recipe, corner_of(block, side), corner_of(block, side + 2)));
    }
    if (along_x + along_y <= TOLERATED_CHANGE)
        return NO_CUT;
    return cut_by(block, along_x / length_of(block.x), along_y / length_of(block.y));
}

static cut cut_for_window(const warp_adaptive_plan *plan, const warp_recipe *recipe,
                          warp_area block)
{
    if (!warp_recipe_prereduces(recipe) ||
        warp_prereduced_pixels(plan, recipe, block) <= WARP_LEVEL_WINDOW_PIXELS)
        return NO_CUT;
    warp_point middle = middle_of(block);
    warp_jacobian j = warp_jacobian_at(&plan->problem.matrix, middle.x, middle.y);
    double across = recipe->levels[0].factor, down = recipe->levels[1].factor;
    return cut_by(block, hypot(j.du_dx / across, j.dv_dx / down),
                  hypot(j.du_dy / across, j.dv_dy / down));
}

typedef struct verdict {
    bool empty;
    cut cut;
    warp_recipe recipe;
} verdict;

static void judge_in_perspective(const warp_adaptive_problem *problem, warp_area block, verdict *v)
{
    const warp_matrix *m = &problem->matrix;
    double min_w = INFINITY, max_w = -INFINITY;
    for (int corner = 0; corner < 4; corner++) {
        warp_point p = corner_of(block, corner);
        min_w = fmin(min_w, warp_w(m, p.x, p.y));
        max_w = fmax(max_w, warp_w(m, p.x, p.y));
    }
    v->empty = !(max_w > 0);
    if (v->empty)
        return;
    double depth = (max_w - min_w) / hypot(m->E, m->F);
    if (max_w > min_w * (depth > SMALL_BLOCK_SIDE ? W_RATIO : SMALL_BLOCK_W_RATIO)) {
        v->cut = cut_by(block, m->E, m->F);
        return;
    }
    bool clear_of_horizon = min_w > 2 * margin_for(problem) * (fabs(m->E) + fabs(m->F));
    warp_point first = corner_of(block, 0), last = corner_of(block, 3);
    v->recipe =
        warp_choose_recipe(problem, (warp_box){first.x, first.y, last.x, last.y}, clear_of_horizon);
    v->cut = cut_for_jacobian(&v->recipe, block);
}

static verdict judge(const warp_adaptive_plan *plan, warp_area block)
{
    verdict v = {.empty =
                     plan->problem.edge == WARP_EDGE_NONE && misses_source(&plan->problem, block),
                 .recipe = plan->affine_recipe};
    if (!v.empty && !warp_is_affine(&plan->problem.matrix))
        judge_in_perspective(&plan->problem, block, &v);
    if (!v.empty && v.cut == NO_CUT)
        v.cut = cut_for_window(plan, &v.recipe, block);
    return v;
}

/* At a multiple of a power of two, where the threads' pieces end too. */
static int64_t place_of_cut(warp_span span)
{
    int64_t length = span.to - span.from, half = 1;
    while (3 * half < length)
        half *= 2;
    return span.from + half;
}

static bool draw(const drawing *d, warp_area block)
{
    warp_area part = {warp_span_common(block.x, d->wanted.x),
                      warp_span_common(block.y, d->wanted.y)};
    if (warp_span_is_empty(part.x) || warp_span_is_empty(part.y))
        return true;
    verdict v = judge(d->work->plan, block);
    if (v.cut != NO_CUT) {
        warp_area first = block, second = block;
        if (v.cut == CUT_X)
            first.x.to = second.x.from = place_of_cut(block.x);
        else
            first.y.to = second.y.from = place_of_cut(block.y);
        return draw(d, first) && draw(d, second);
    }
    warp_image out = warp_image_part(d->tile, (int)(part.x.from - d->wanted.x.from),
                                     (int)(part.y.from - d->wanted.y.from), (int)length_of(part.x),
                                     (int)length_of(part.y));
    if (v.empty)
        warp_image_clear(&out);
    return v.empty || warp_draw_block(d->work, &v.recipe, block, part, &out);
}

bool warp_draw_blocks(warp_adaptive_work *work, const warp_image *tile, int x, int y)
{
    drawing d = {work, tile, {{x, x + tile->width}, {y, y + tile->height}}};
    return draw(&d, (warp_area){{0, work->plan->width}, {0, work->plan->height}});
}
