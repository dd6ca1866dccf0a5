#include "algorithms/reference/onepass.h"

#include "algorithms/core/counts.h"
#include "algorithms/core/message.h"

#include <math.h>
#include <stdlib.h>

#define WORK_LIMIT 2e11
#define WORK_PROBES 32

/* Against the horizon the numbers overflow; by this size the source is long since one colour. */
#define LARGEST_NUMBER 1e18

/* Runs of this many pixels that all miss the source are skipped together. */
#define RUN_LENGTH 64

static double finite_value(double value)
{
    return fabs(value) < LARGEST_NUMBER ? value : value < 0 ? -LARGEST_NUMBER : LARGEST_NUMBER;
}

double warp_onepass_bring_near(double position, double reach, int length, warp_edge edge)
{
    if (position >= 0 && position < length)
        return position;
    if (warp_edge_wraps(edge))
        return fmod(position, 2.0 * length);
    double margin = ceil(reach) + 1;
    if (position < -margin)
        return fmod(position, 1) - margin;
    return position > length + margin ? fmod(position, 1) + length + margin : position;
}

static bool misses_source(const onepass_plan *plan, int width, int height, warp_point min,
                          warp_point max, const warp_jacobian *jacobian)
{
    warp_point reach = plan->method->reach(plan, jacobian);
    return max.x < -reach.x || max.y < -reach.y || min.x > width + reach.x ||
           min.y > height + reach.y;
}

/* False if the pixel is empty. */
static bool find_footprint(const onepass_plan *plan, int source_width, int source_height, double x,
                           double y, onepass_footprint *footprint)
{
    if (!(warp_w(&plan->matrix, x, y) > 0))
        return false;
    warp_point centre = warp_map(&plan->matrix, x, y);
    warp_jacobian j = warp_jacobian_at(&plan->matrix, x, y);
    centre = (warp_point){finite_value(centre.x), finite_value(centre.y)};
    j = (warp_jacobian){finite_value(j.du_dx), finite_value(j.du_dy), finite_value(j.dv_dx),
                        finite_value(j.dv_dy)};
    *footprint = (onepass_footprint){centre, j};
    bool inside =
        centre.x > 0 && centre.x < source_width && centre.y > 0 && centre.y < source_height;
    return inside || plan->edge != WARP_EDGE_NONE ||
           !misses_source(plan, source_width, source_height, centre, centre, &j);
}

static bool run_is_empty(const onepass_plan *plan, const warp_image *source, double x, double y)
{
    if (plan->edge != WARP_EDGE_NONE || !warp_is_affine(&plan->matrix))
        return false;
    warp_point a = warp_map(&plan->matrix, x - 1, y),
               b = warp_map(&plan->matrix, x + RUN_LENGTH, y);
    warp_jacobian jacobian = warp_jacobian_at(&plan->matrix, x, y);
    return misses_source(plan, source->width, source->height,
                         (warp_point){fmin(a.x, b.x), fmin(a.y, b.y)},
                         (warp_point){fmax(a.x, b.x), fmax(a.y, b.y)}, &jacobian);
}

static double estimate_taps(const onepass_plan *plan, const warp_request *request)
{
    double taps = 0;
    for (int j = 0; j < WORK_PROBES; j++) {
        for (int i = 0; i < WORK_PROBES; i++) {
            onepass_footprint footprint;
            if (find_footprint(plan, request->source_width, request->source_height,
                               (i + 0.5) * request->width / WORK_PROBES,
                               (j + 0.5) * request->height / WORK_PROBES, &footprint))
                taps += plan->method->taps(plan, &footprint.jacobian);
        }
    }
    return taps * request->width * request->height / (WORK_PROBES * WORK_PROBES);
}

warp_status warp_onepass_plan(onepass_plan *plan, const warp_request *request, void **state,
                              warp_message *message)
{
    plan->matrix = request->matrix;
    plan->edge = request->edge;
    plan->sharp_pixels = request->sharp_pixels;
    double taps = estimate_taps(plan, request);
    if (taps > WORK_LIMIT)
        return warp_fail(message, WARP_TOO_LARGE,
                         "this warp would take %.0e filter taps in one pass; the limit is %.0e",
                         taps, WORK_LIMIT);
    onepass_plan *kept = malloc(sizeof *kept);
    if (!kept)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    *kept = *plan;
    *state = kept;
    if (warp_counting)
        warp_counting->bank_bytes = sizeof plan->table;
    return WARP_OK;
}

static bool filter_row(const onepass_plan *plan, warp_pyramid *pyramid, const warp_image *row,
                       int x, int y)
{
    const warp_image *source = &pyramid->source.image;
    warp_counts *counts = warp_counting;
    for (int i = 0; i < row->width; i++) {
        onepass_footprint footprint;
        if (i % RUN_LENGTH == 0 && run_is_empty(plan, source, x + i + 0.5, y + 0.5)) {
            i += RUN_LENGTH - 1;
        } else if (find_footprint(plan, source->width, source->height, x + i + 0.5, y + 0.5,
                                  &footprint)) {
            warp_rgba pixel;
            int64_t reads = 0;
            const pyramid_level *level =
                plan->method->filter(plan, pyramid, &footprint, &pixel, counts ? &reads : NULL);
            if (!level)
                return false;
            warp_rgba_store(row, i, 0, pixel);
            if (counts && level == &pyramid->source)
                counts->source_reads += reads;
            else if (counts)
                counts->intermediate_reads += reads;
        }
    }
    return true;
}

static void count_pyramid(const warp_pyramid *pyramid, warp_counts *counts)
{
    int64_t bytes = pyramid->pixels * warp_pixel_bytes(WARP_RGBA_FLOAT);
    counts->source_reads += pyramid->source_reads;
    counts->intermediate_pixels += pyramid->pixels;
    counts->scratch_bytes = bytes > counts->scratch_bytes ? bytes : counts->scratch_bytes;
}

warp_status warp_onepass_run(const void *state, const warp_image *source, const warp_image *tile,
                             int x, int y, warp_message *message)
{
    const onepass_plan *plan = state;
    warp_pyramid pyramid = warp_pyramid_over(source, plan->edge);
    bool done = true;
    for (int j = 0; done && j < tile->height; j++) {
        warp_image row = warp_image_part(tile, 0, j, tile->width, 1);
        warp_image_clear(&row);
        done = filter_row(plan, &pyramid, &row, x, y + j);
    }
    if (warp_counting)
        count_pyramid(&pyramid, warp_counting);
    warp_pyramid_free(&pyramid);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY, "out of memory for a reduced source");
}
