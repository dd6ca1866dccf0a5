/* Carrying out a recipe: stage the source, run the proposal's rows, and deliver them. */
#include "algorithms/adaptive/prereduce.h"
#include "algorithms/adaptive/upsample.h"
#include "algorithms/core/image.h"

/* A block is drawn in patches whose tiles fit in the second-level cache. */
#define PATCH_WIDTH 512
#define PATCH_HEIGHT 64

static int length_of(warp_span span)
{
    return (int)(span.to - span.from);
}

/* Rows of pixels or of row pixels, in scratch or in the destination. */
typedef struct canvas {
    char *pixels;
    ptrdiff_t stride;
    int pixel_bytes;
} canvas;

static bool scratch_canvas(warp_buffer *buffer, warp_area area, int pixel_bytes, canvas *made)
{
    ptrdiff_t stride = warp_unaliased_stride((ptrdiff_t)length_of(area.x) * pixel_bytes);
    bool reserved = warp_buffer_reserve(buffer, (size_t)length_of(area.y) * stride);
    *made = (canvas){buffer->memory, stride, pixel_bytes};
    return reserved;
}

static bool draw_rows(warp_adaptive_work *work, const warp_recipe *recipe, warp_plane plane,
                      warp_area rows, canvas out)
{
    const warp_adaptive_plan *plan = work->plan;
    if (recipe->upsampling > 1) {
        warp_footprint footprint = warp_footprint_of(plan, recipe, rows);
        if (!warp_stage_upsampled(work, recipe, &footprint, &plane))
            return false;
    }
    warp_two_pass_row row = {.source = &plane,
                             .first_weights = &plan->first,
                             .second_weights = &plan->second,
                             .out_stride = out.stride,
                             .unfinished = recipe->oversamples};
    ptrdiff_t ahead = 0;
    for (int y = 0; y < length_of(rows.y); y++) {
        char *pixels = out.pixels + y * out.stride;
        if (plane.lines.length == 0) {
            memset(pixels, 0, (size_t)length_of(rows.x) * out.pixel_bytes);
            continue;
        }
        warp_recipe_mappings(recipe, warp_first_centre(rows.y) + y, &row.first, &row.second);
        /* A staged tile is in the cache already. */
        if (y == 0 && plane.base == work->source->pixels)
            ahead = warp_row_prefetch_distance(&row, rows.x);
        plane.ahead = ahead ? ahead + warp_prefetch_turn(&plane, y) : 0;
        if (!warp_two_pass_run(work->passes, &row, rows.x, pixels))
            return false;
    }
    return true;
}

/* A filter of size 2 along y, which is the direction that the first pass could not take. */
static bool halve_rows(warp_adaptive_work *work, canvas fine, warp_area fine_rows, warp_span rows,
                       canvas out)
{
    warp_plane plane = {
        .base = fine.pixels,
        .taps = {fine.stride, length_of(fine_rows.y), fine_rows.y.from, WARP_EDGE_NONE},
        .lines = {fine.pixel_bytes, length_of(fine_rows.x), fine_rows.x.from, WARP_EDGE_NONE}};
    for (int y = 0; y < length_of(rows); y++) {
        warp_row_mapping down = {.numerator = {0, 2 * (warp_first_centre(rows) + y)},
                                 .denominator = {0, 1},
                                 .derivative = {0, 2}};
        if (!warp_pass_run(&work->passes->second, &work->plan->halving, &down, &plane, fine_rows.x,
                           out.pixels + y * out.stride))
            return false;
    }
    return true;
}

static void transpose_into(const warp_adaptive_work *work, canvas transposed, const warp_image *out)
{
    work->plan->kernels.transpose(transposed.pixels, transposed.stride, out->pixels, out->stride,
                                  out->height, out->width);
    for (int y = 0; warp_counting && y < out->width; y++)
        for (int x = 0; x < out->height; x++)
            warp_count_delivered(transposed.pixels + y * transposed.stride +
                                 x * transposed.pixel_bytes);
}

static bool draw_patch(warp_adaptive_work *work, const warp_recipe *recipe, const warp_plane *plane,
                       warp_area patch, const warp_image *out)
{
    const warp_kernels *kernels = &work->plan->kernels;
    warp_area rows = warp_drawn_rows(work->plan, recipe, patch);
    warp_area oriented = recipe->transposes_destination ? (warp_area){patch.y, patch.x} : patch;
    canvas finished = {out->pixels, out->stride, kernels->pixel_bytes}, fine;
    if (recipe->transposes_destination &&
        !scratch_canvas(&work->transposed, oriented, kernels->pixel_bytes, &finished))
        return false;
    bool done = recipe->oversamples
                    ? scratch_canvas(&work->oversampled, rows, kernels->row_pixel_bytes, &fine) &&
                          draw_rows(work, recipe, *plane, rows, fine) &&
                          halve_rows(work, fine, rows, oriented.y, finished)
                    : draw_rows(work, recipe, *plane, rows, finished);
    if (done && recipe->transposes_destination)
        transpose_into(work, finished, out);
    return done;
}

/* Along the drawn rows, and across them. */
static void choose_patch_size(const warp_recipe *recipe, const warp_plane *plane, warp_area wanted,
                              int *width, int *height)
{
    warp_point middle =
        warp_recipe_point(recipe, (warp_point){(double)(wanted.x.from + wanted.x.to) / 2,
                                               (double)(wanted.y.from + wanted.y.to) / 2});
    warp_two_pass_row row = {.source = plane};
    warp_recipe_mappings(recipe, middle.y, &row.first, &row.second);
    int along = recipe->upsampling > 1 ? PATCH_WIDTH : warp_strip_width(&row, middle.x),
        across = INT32_MAX;
    if (recipe->upsampling > 1 || recipe->oversamples || recipe->transposes_destination) {
        along = (int)warp_min(along, PATCH_WIDTH);
        across = PATCH_HEIGHT;
    }
    *width = recipe->transposes_destination ? across : along;
    *height = recipe->transposes_destination ? along : across;
}

bool warp_draw_block(warp_adaptive_work *work, const warp_recipe *recipe, warp_area block,
                     warp_area wanted, const warp_image *out)
{
    warp_plane plane =
        warp_plane_of(work->source, work->plan->problem.edge, recipe->transposes_source);
    if (warp_recipe_prereduces(recipe) && !warp_stage_prereduced(work, recipe, block, &plane))
        return false;
    int width, height;
    choose_patch_size(recipe, &plane, wanted, &width, &height);
    for (int64_t left = 0; left < out->width; left += width) {
        for (int64_t top = 0; top < out->height; top += height) {
            warp_image part =
                warp_image_part(out, (int)left, (int)top, (int)warp_min(width, out->width - left),
                                (int)warp_min(height, out->height - top));
            warp_area patch = {{wanted.x.from + left, wanted.x.from + left + part.width},
                               {wanted.y.from + top, wanted.y.from + top + part.height}};
            if (!draw_patch(work, recipe, &plane, patch, &part))
                return false;
        }
    }
    return true;
}
