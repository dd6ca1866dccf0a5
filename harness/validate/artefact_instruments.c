/* Steadiness and ringing, on kernels whose answers can be written down. */
#include "algorithms/core/image.h"
#include "harness/validate/validation.h"
#include "metrics/ringing.h"
#include "metrics/steadiness.h"

#include <complex.h>
#include <math.h>

#define PAN_STEPS 128 /* of 1/64 pixel along x, and half of that along y */
#define PLANTED_LEVELS 10

static metric_steadiness steadiness_of(const metric_subject *subject, metric_motion motion)
{
    metric_steadiness reading;
    warp_message message;
    must_succeed(metric_measure_steadiness(subject, motion, &reading, &message), &message);
    return reading;
}

/* Linear interpolation of the wave exp(2 pi i f x) at x. */
static double complex interpolated(double f, double x)
{
    double left = floor(x), share = x - left;
    return cexp(2 * M_PI * I * f * left) * (1 - share + share * cexp(2 * M_PI * I * f));
}

/* The complex amplitude of a tent's error, after some steps of the pan. */
static double complex tent_error(const double f[2], int steps)
{
    double x = steps / 64.0, y = x / 2;
    return METRIC_GRATING_LEVELS * (interpolated(f[0], x) * interpolated(f[1], y) -
                                    cexp(2 * M_PI * I * (f[0] * x + f[1] * y)));
}

/* Pixel centres miss the crests of a wave whose period is a whole number of pixels. */
static double largest_sample(double complex amplitude, const double f[2])
{
    double largest = 0;
    for (int y = 0; y < 16; y++)
        for (int x = 0; x < 16; x++)
            largest = fmax(largest,
                           fabs(creal(amplitude *
                                      cexp(2 * M_PI * I * (f[0] * (x + 0.5) + f[1] * (y + 0.5))))));
    return largest;
}

static void check_tent_pan(validation *results)
{
    const int stride = METRIC_STEPS_IN_A_FRAME;
    double power = 0, jump = 0;
    for (int c = 0; c < 3; c++) {
        const double *f = metric_gratings[c];
        for (int step = 0; step < PAN_STEPS; step++)
            jump = fmax(jump, largest_sample(tent_error(f, step + 1) - tent_error(f, step), f));
        for (int step = 0; step < PAN_STEPS; step += stride)
            power += pow(cabs(tent_error(f, step + stride) - tent_error(f, step)), 2) / 2;
    }
    metric_subject tent = subject_named("direct", "tent", WARP_RGBA_FLOAT);
    metric_steadiness reading = steadiness_of(&tent, METRIC_PAN);
    check_at_most(results, fabs(reading.shimmer - sqrt(power * stride / (3 * PAN_STEPS))), 0.05,
                  "levels", "a tent's shimmer in a pan");
    check_at_most(results, fabs(reading.jump - jump), 0.05, "levels",
                  "a tent's largest jump in a pan");
}

/* A warp that knows the gratings, and so has no error but one: past 45 degrees it is brighter. */
static warp_matrix planted_matrix;

static warp_status plan_planted(const warp_request *request, void **state, warp_message *message)
{
    (void)message;
    planted_matrix = request->matrix;
    *state = NULL;
    return WARP_OK;
}

static warp_status run_planted(const void *state, const warp_image *source, const warp_image *tile,
                               int left, int top, warp_message *message)
{
    (void)state, (void)source, (void)message;
    const warp_matrix *m = &planted_matrix;
    double grey = 128 + PLANTED_LEVELS * (fabs(m->B) > fabs(m->A));
    for (int i = 0; i < tile->width * tile->height; i++) {
        int column = i % tile->width, row = i / tile->width;
        double x = left + column + 0.5, y = top + row + 0.5, rgba[4] = {0, 0, 0, 1};
        for (int c = 0; c < 3; c++) {
            double cycles = metric_gratings[c][0] * (m->A * x + m->C * y + m->X) +
                            metric_gratings[c][1] * (m->B * x + m->D * y + m->Y);
            rgba[c] = (grey + METRIC_GRATING_LEVELS * cos(2 * M_PI * cycles)) / 255;
        }
        warp_pixel_store(tile, column, row, rgba);
    }
    return WARP_OK;
}

static void check_planted_jump(validation *results)
{
    static const warp_algorithm planted = {.interface_version = WARP_INTERFACE_VERSION,
                                           .name = "planted",
                                           .plan = plan_planted,
                                           .run = run_planted};
    metric_subject subject = {.algorithm = &planted, .format = WARP_RGBA_FLOAT};
    metric_steadiness reading = steadiness_of(&subject, METRIC_ROTATION);
    check_at_most(results, fabs(reading.jump - PLANTED_LEVELS), 0.001, "levels",
                  "the size of a jump planted in a rotation");
    check_at_most(results, fabs(reading.jump_at - 45), 0.06, "degrees", "the angle of that jump");
}

/* Beside a hard step, the cubic with B = 0 overshoots by the depth of its negative lobe, 4 C / 27.
 * Widened for a reduction, it tends to that lobe's area, C / 12. */
static void check_ringing(validation *results)
{
    static const struct {
        const char *filter;
        metric_edge_warp warp;
        double overshoot, tolerance;
    } cases[] = {{"tent", METRIC_EDGE_ROTATED, 0, 1e-4},
                 {"catmull-rom", METRIC_EDGE_ROTATED, 2.0 / 27, 1e-4},
                 {"cubic:0,1", METRIC_EDGE_ROTATED, 4.0 / 27, 1e-4},
                 {"catmull-rom", METRIC_EDGE_ENLARGED, 2.0 / 27, 0.005},
                 {"catmull-rom", METRIC_EDGE_REDUCED, 1.0 / 24, 0.005}};
    for (int i = 0; i < COUNT(cases); i++) {
        metric_subject subject = subject_named("direct", cases[i].filter, WARP_RGBA_FLOAT);
        double overshoot = NAN;
        warp_message message;
        must_succeed(metric_measure_ringing(&subject, cases[i].warp, &overshoot, &message),
                     &message);
        check_at_most(results, fabs(overshoot - cases[i].overshoot), cases[i].tolerance,
                      "of the step", "the overshoot of %s in %s", cases[i].filter,
                      metric_edge_warp_name(cases[i].warp));
    }
}

void validate_artefact_instruments(validation *results)
{
    check_tent_pan(results);
    check_planted_jump(results);
    check_ringing(results);
}
