/* The frequency instruments, on a tent, whose response is known, and on the proposal. */
#include "algorithms/geometry/matrix.h"
#include "harness/support/memory.h"
#include "harness/validate/validation.h"
#include "metrics/frequency.h"

#include <math.h>
#include <stdlib.h>

#define MAP_POINTS (METRIC_MAP_SIDE * METRIC_MAP_SIDE)
#define TENT_DEGREES 33

static double sinc_squared(double f)
{
    return f == 0 ? 1 : pow(sin(M_PI * f) / (M_PI * f), 2);
}

/* A tent keeps sinc^2 of a source frequency on each axis. With all its images, the power is
 * (2 + cos 2 pi f) / 3. */
static metric_response tent_response(double degrees, double fx, double fy)
{
    warp_matrix turn = warp_rotation(-degrees);
    warp_point f = warp_map(&turn, fx, fy);
    bool fits = fmax(fabs(fx), fabs(fy)) < 0.499;
    double gain = fits * sinc_squared(f.x) * sinc_squared(f.y);
    double power = (2 + cos(2 * M_PI * f.x)) * (2 + cos(2 * M_PI * f.y)) / 9;
    return (metric_response){fx, fy, fits, gain, sqrt(fmax(power - gain * gain, 0))};
}

static metric_response *measure_map(const metric_subject *subject, double degrees)
{
    metric_response *map = must_allocate_zeroed(MAP_POINTS, sizeof *map);
    warp_message message;
    must_succeed(metric_frequency_map(subject, degrees, map, &message), &message);
    return map;
}

static void check_tent_map(validation *results, warp_format format)
{
    metric_subject tent = subject_named("direct", "tent", format);
    metric_response *map = measure_map(&tent, TENT_DEGREES);
    double worst = 0;
    int measured = 0;
    for (int i = 0; i < MAP_POINTS; i++) {
        if (isnan(map[i].ideal))
            continue;
        metric_response theory = tent_response(TENT_DEGREES, map[i].fx, map[i].fy);
        worst = worst_high(worst, fabs(map[i].gain - theory.gain));
        worst = worst_high(worst, fabs(map[i].alias - theory.alias));
        measured++;
    }
    /* The source's band has area 1. */
    bool covered = fabs(measured * METRIC_MAP_STEP * METRIC_MAP_STEP - 1) < 0.01;
    check_at_most(results, covered ? worst : NAN, 0.01, "of the wave",
                  "gain and alias maps of a tent in %s",
                  format == WARP_ARGB32 ? "ARGB32" : "float");
    free(map);
}

static void check_tent_summaries(validation *results)
{
    metric_subject tent = subject_named("direct", "tent", WARP_RGBA_FLOAT);
    metric_direction along_u, diagonal;
    metric_loss loss, level;
    warp_message message;
    must_succeed(metric_direction_response(&tent, TENT_DEGREES, TENT_DEGREES, &along_u, &message),
                 &message);
    must_succeed(
        metric_direction_response(&tent, TENT_DEGREES, TENT_DEGREES + 45, &diagonal, &message),
        &message);
    must_succeed(metric_rotation_loss(&tent, TENT_DEGREES, &loss, &message), &message);
    must_succeed(metric_rotation_loss(&tent, 90, &level, &message), &message);
    check_at_most(results, fabs(sinc_squared(along_u.mtf50) - 0.5), 0.002, "of the wave",
                  "a tent's gain at its MTF50 along an axis");
    check_at_most(results, fabs(pow(sinc_squared(diagonal.mtf50 / M_SQRT2), 2) - 0.5), 0.002,
                  "of the wave", "a tent's gain at its MTF50 along a diagonal");
    const int rings = 100, spokes = 90;
    double lost = 0, alias = 0;
    for (int ring = 0; ring < rings; ring++) {
        for (int spoke = 0; spoke < spokes; spoke++) {
            double f = 0.5 * sqrt((ring + 0.5) / rings), angle = M_PI * spoke / spokes;
            metric_response theory = tent_response(TENT_DEGREES, f * cos(angle), f * sin(angle));
            lost += pow(1 - theory.gain, 2) / (rings * spokes);
            alias += pow(theory.alias, 2) / (rings * spokes);
        }
    }
    check_at_most(results, hypot(loss.lost - sqrt(lost), loss.alias - sqrt(alias)), 0.005,
                  "of the wave", "a tent's loss and alias over the disc");
    check_at_most(results, hypot(level.lost, level.alias), 1e-6, "of the wave",
                  "a quarter turn loses nothing");
}

/* 0.4 along x is 0.4 sqrt 2 along the intermediate row, which folds it by 1 / sqrt 2 in x. The
 * amplitudes were measured on a prototype that shares no code with this project. */
static void check_fingerprint(validation *results)
{
    metric_subject subject = subject_named("rowbuffer", "lanczos3", WARP_ARGB32);
    metric_fingerprint print;
    warp_message message;
    must_succeed(metric_wave_fingerprint(&subject, 45, 0.4, 0, &print, &message), &message);
    check_at_most(results, fabs(print.wave.gain - 0.23), 0.01, "of the wave",
                  "rowbuffer at 45 degrees keeps 0.23 of a wave at 0.4");
    check_at_most(results, fabs(print.alias_amplitude - 0.59), 0.01, "of the wave",
                  "rowbuffer at 45 degrees adds an alias of 0.59");
    check_at_most(
        results,
        hypot(fabs(print.alias_fx) - (M_SQRT1_2 - 0.4), fabs(print.alias_fy) - (1 - M_SQRT1_2)),
        0.002, "cycles/pixel", "that alias lies at 0.307 by 0.293");
    subject = subject_named("direct", "lanczos3", WARP_ARGB32);
    must_succeed(metric_wave_fingerprint(&subject, 45, 0.4, 0, &print, &message), &message);
    check_at_most(results, fabs(print.wave.gain - 1), 0.01, "of the wave",
                  "direct keeps all of that wave");
}

/* A windowed sinc has a gain of one half at its cut-off, so the proposal must have that on each
 * predicted line, wherever the other line is far away. */
static void check_limits(validation *results)
{
    const double degrees = 52;
    metric_subject subject = subject_named("rowbuffer", "lanczos5", WARP_RGBA_FLOAT);
    metric_limit limits[METRIC_LIMIT_COUNT];
    metric_proposal_limits(degrees, limits);
    for (int i = METRIC_LIMIT_COUNT - 4; i < METRIC_LIMIT_COUNT; i += 2) {
        const metric_limit *line = &limits[i];
        double highest = 0;
        for (int step = 2; step <= 8; step++) {
            metric_fingerprint print;
            warp_message message;
            must_succeed(
                metric_wave_fingerprint(
                    &subject, degrees, line->from_fx + step * (line->to_fx - line->from_fx) / 10,
                    line->from_fy + step * (line->to_fy - line->from_fy) / 10, &print, &message),
                &message);
            highest = fmax(highest, print.wave.gain);
        }
        check_at_most(results, fabs(highest - 0.5), 0.02, "of the wave",
                      "rowbuffer's gain is one half on the %s limit", line->name);
    }
}

void validate_frequency_instruments(validation *results)
{
    check_tent_map(results, WARP_RGBA_FLOAT);
    check_tent_map(results, WARP_ARGB32);
    check_tent_summaries(results);
    check_fingerprint(results);
    check_limits(results);
}
