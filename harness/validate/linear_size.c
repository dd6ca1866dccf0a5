/* How wrong Nuke's linearly interpolated filter size becomes as perspective grows. */
#include "algorithms/passes/linear_size.h"

#include "algorithms/core/image.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdlib.h>

#define SIDE 192
#define SOURCE_SIDE 384
#define POSITIONS 32

static const double depth_ratios[] = {1, 1.5, 2, 3, 4, 6, 8};

/* The source's near edge fills the bottom of the canvas. Its far edge, at the top, is `ratio` times
 * as far away: w runs from 1 to `ratio`. */
static warp_request keystone(double ratio)
{
    double scale = ratio * SOURCE_SIDE / SIDE, F = (ratio - 1) / SIDE, middle = SOURCE_SIDE / 2.0;
    return (warp_request){
        .matrix = {scale, middle * F, middle - scale * SIDE / 2, 0, scale, 0, 0, F, 1},
        .source_width = SOURCE_SIDE,
        .source_height = SOURCE_SIDE,
        .width = SIDE,
        .height = SIDE};
}

/* Down the middle of the picture. Returns the worst factor between the two sizes, as used. */
static double list_sizes(csv_table *table, double ratio, const warp_request *request)
{
    bool transposed;
    warp_matrix m = warp_nuke_matrix(request, &transposed);
    warp_linear_sizes fitted = warp_fit_linear_sizes(request, &m);
    double worst = 1;
    for (int i = 0; i <= POSITIONS; i++) {
        warp_point point = {SIDE / 2.0, (double)SIDE * i / POSITIONS};
        double exact = fabs(warp_nuke_derivatives(&m, point).second);
        double linear = warp_size_plane_at(fitted.second, point.x, point.y);
        double factor = fmax(linear, 1) / fmax(exact, 1);
        worst = worst_high(worst, fmax(factor, 1 / factor));
        size_t row = csv_add_row(table);
        csv_set_number(table, row, "depth_ratio", ratio);
        csv_set_number(table, row, "position", (double)i / POSITIONS);
        csv_set_number(table, row, "exact_size", exact);
        csv_set_number(table, row, "linear_size", linear);
    }
    return worst;
}

/* Mean interior PSNR with exact sizes, then with linear ones. Returns what was scored. */
static const char *score(const warp_request *request, double psnr_db[2])
{
    static const char *const pictures[] = {"camera.png", "astronaut.png", "coffee.png"};
    uint8_t *mask = must_exist(metric_interior(request));
    const char *scored = "photographs";
    psnr_db[0] = psnr_db[1] = 0;
    for (int p = 0; p < COUNT(pictures); p++) {
        warp_image source;
        if (!validation_picture(pictures[p], SOURCE_SIDE, SOURCE_SIDE, &source)) {
            scored = "dead-leaves";
            validation_picture(scored, SOURCE_SIDE, SOURCE_SIDE, &source);
        }
        metric_subject subject = subject_named("supersample", NULL, WARP_RGBA_FLOAT);
        warp_image reference = must_render(&subject, request, &source);
        subject = subject_named("fullbuffer", "catmull-rom", WARP_ARGB32);
        for (int linear = 0; linear < 2; linear++) {
            subject.variant = linear ? "size=linear" : NULL;
            warp_image result = must_render(&subject, request, &source);
            psnr_db[linear] +=
                metric_difference(&result, &reference, mask).psnr_db / COUNT(pictures);
            warp_image_free(&result);
        }
        warp_image_free(&reference);
        warp_image_free(&source);
    }
    free(mask);
    return scored;
}

void validate_linear_size(validation *results)
{
    csv_table *costs = &results->tables[TABLE_LINEAR_COST];
    double worst_departure = 0;
    for (int i = 0; i < COUNT(depth_ratios); i++) {
        double ratio = depth_ratios[i], psnr_db[2];
        warp_request request = keystone(ratio);
        double factor = list_sizes(&results->tables[TABLE_LINEAR_SIZE], ratio, &request);
        const char *pictures = score(&request, psnr_db);
        size_t row = csv_add_row(costs);
        csv_set_number(costs, row, "depth_ratio", ratio);
        csv_set_number(costs, row, "worst_size_ratio", factor);
        csv_set_number(costs, row, "exact_psnr_db", psnr_db[0]);
        csv_set_number(costs, row, "linear_psnr_db", psnr_db[1]);
        csv_set_number(costs, row, "cost_db", psnr_db[0] - psnr_db[1]);
        csv_set(costs, row, "pictures", pictures);
        if (ratio == 1)
            check_at_most(results, fabs(psnr_db[0] - psnr_db[1]), 0.01, "dB",
                          "without perspective a linear size costs nothing");
        /* The exact size is c / w^2, and the line is its chord. */
        double chord_factor = 1;
        for (int step = 0; step <= POSITIONS; step++) {
            double t = (double)step / POSITIONS, w = 1 + (ratio - 1) * t;
            double far_size = request.matrix.D, chord = far_size * (1 - t + t / (ratio * ratio));
            chord_factor = fmax(chord_factor, fmax(chord, 1) / fmax(far_size / (w * w), 1));
        }
        worst_departure = worst_high(worst_departure, fabs(factor / chord_factor - 1));
    }
    check_at_most(results, worst_departure, 1e-3, "relative",
                  "the linear size errs as the chord of 1 / w^2 does");
}
