/* The reference against plane waves, whose warp is known in closed form. A wave with a whole number
 * of periods in a repeating source has no edge; each of the four channels carries its own. */
#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "harness/validate/validation.h"

#include <math.h>

#define SOURCE_SIDE 250
#define SIDE 40
#define RUNS 10
#define ATTEMPTS 4000
#define PASSES 0.4
#define STOPS 0.6
#define REQUIRED_DB 60

typedef struct wave {
    double fu, fv, phase;
} wave;

/* Destination to source, about the destination's centre. */
static const struct {
    const char *name;
    double degrees;
    warp_matrix shape;
} maps[] = {
    {"shift", 0, {1, 0, 0.25, 0, 1, 0.6, 0, 0, 1}},
    {"rotation by 45", 45, {1, 0, 0, 0, 1, 0, 0, 0, 1}},
    {"rotated 3x enlargement", 20, {1 / 3.0, 0, 0, 0, 1 / 3.0, 0, 0, 0, 1}},
    {"1.6x reduction", 0, {1.6, 0, 0, 0, 1.6, 0, 0, 0, 1}},
    {"rotated 5x reduction", 30, {5, 0, 0, 0, 5, 0, 0, 0, 1}},
    {"rotated 6x squeeze", 40, {1, 0, 0, 0, 6, 0, 0, 0, 1}},
    {"shear", 0, {1, 1.3, 0, 0, 1, 0, 0, 0, 1}},
    {"keystone", 0, {2, 0, 0, 0, 2, 0, 0, 0.002, 1}},
    {"rotated perspective", 35, {1.5, 0, 0, 0, 3, 0, 0.002, 0.003, 1}},
    {"floor 120 pixels from its horizon", 0, {2, 0, 0, 0, 5, 0, 0, 1 / 120.0, 1}},
};

/* The least and the greatest of max(|fx|, |fy|) where the wave lands. In perspective it is a chirp,
 * so this covers the picture and half as much again on every side. */
static void landing_range(const warp_matrix *m, double fu, double fv, double *min, double *max)
{
    *min = INFINITY;
    *max = 0;
    for (int y = -SIDE / 2; y <= 3 * SIDE / 2; y += SIDE / 4) {
        for (int x = -SIDE / 2; x <= 3 * SIDE / 2; x += SIDE / 4) {
            warp_jacobian j = warp_jacobian_at(m, x, y);
            double f = fmax(fabs(fu * j.du_dx + fv * j.dv_dx), fabs(fu * j.du_dy + fv * j.dv_dy));
            *min = fmin(*min, f);
            *max = fmax(*max, f);
        }
    }
}

/* How far inside its band a wave lies; negative if it is outside. A source wave above 0.4 has a
 * twin at 1 - f that the source's pixels cannot tell from it, and that must land high too. */
static double clearance(const warp_matrix *m, double fu, double fv, bool passing)
{
    double min, max, lowest = INFINITY;
    landing_range(m, fu, fv, &min, &max);
    if (passing)
        return PASSES - fmax(max, fmax(fabs(fu), fabs(fv)));
    for (int twin = 0; twin < 4; twin++) {
        landing_range(m, twin & 1 && fabs(fu) > PASSES ? fu - copysign(1, fu) : fu,
                      twin & 2 && fabs(fv) > PASSES ? fv - copysign(1, fv) : fv, &min, &max);
        lowest = fmin(lowest, min);
    }
    return lowest - STOPS;
}

/* Of `choices` random waves in the band, the one nearest its edge. False if the band is empty. */
static bool draw_wave(const warp_matrix *m, bool passing, int choices, uint64_t *seed, wave *found)
{
    double nearest = INFINITY;
    for (int i = 0; i < ATTEMPTS && choices > 0; i++) {
        double fu = round(validation_random(seed, -0.498, 0.498) * SOURCE_SIDE) / SOURCE_SIDE;
        double fv = round(validation_random(seed, -0.498, 0.498) * SOURCE_SIDE) / SOURCE_SIDE;
        double inside = clearance(m, fu, fv, passing);
        choices -= inside >= 0;
        if (inside >= 0 && inside < nearest) {
            nearest = inside;
            *found = (wave){fu, fv, validation_random(seed, 0, 1)};
        }
    }
    return isfinite(nearest);
}

static double wave_at(const wave *w, warp_point point)
{
    return cos(2 * M_PI * (w->fu * point.x + w->fv * point.y + w->phase));
}

/* The worst ratio of a wave's power to the error's, in dB. */
static double send_waves(const warp_matrix *m, const wave waves[4], bool passing)
{
    warp_image source = must_make_image(SOURCE_SIDE, SOURCE_SIDE, WARP_RGBA_FLOAT);
    double rgba[4], squares[4] = {0}, worst = INFINITY;
    for (int y = 0; y < SOURCE_SIDE; y++) {
        for (int x = 0; x < SOURCE_SIDE; x++) {
            for (int c = 0; c < 4; c++)
                rgba[c] = wave_at(&waves[c], (warp_point){x + 0.5, y + 0.5});
            warp_pixel_store(&source, x, y, rgba);
        }
    }
    metric_subject reference = subject_named("supersample", NULL, WARP_RGBA_FLOAT);
    warp_request request = {.matrix = *m, .width = SIDE, .height = SIDE, .edge = WARP_EDGE_REPEAT};
    warp_image result = must_render(&reference, &request, &source);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            warp_pixel_load(&result, x, y, rgba);
            for (int c = 0; c < 4; c++)
                squares[c] +=
                    pow(rgba[c] - passing * wave_at(&waves[c], warp_map(m, x + 0.5, y + 0.5)), 2);
        }
    }
    for (int c = 0; c < 4; c++)
        worst = worst_low(worst, 10 * log10(0.5 * SIDE * SIDE / squares[c]));
    warp_image_free(&source);
    warp_image_free(&result);
    return worst;
}

static void check_band(validation *results, const char *name, const warp_matrix *m, bool passing,
                       int runs)
{
    static const int choices[4] = {1, 1, 10, 100};
    uint64_t seed = 1996;
    double worst = INFINITY;
    for (int run = 0; run < runs; run++) {
        wave waves[4] = {{0}};
        for (int c = 0; c < 4; c++) {
            if (draw_wave(m, passing, choices[c], &seed, &waves[c]))
                continue;
            /* An enlargement lands nothing above 0.6, but every map passes something. */
            if (passing || run > 0)
                check_at_least(results, 0, 1, "waves", "no wave was found: %s", name);
            return;
        }
        worst = worst_low(worst, send_waves(m, waves, passing));
    }
    check_at_least(results, worst, REQUIRED_DB, "dB", "%s: %s",
                   passing ? "waves below 0.4 arrive" : "waves above 0.6 vanish", name);
}

void check_plane_waves(validation *results, int runs)
{
    for (int passing = 1; passing >= 0; passing--) {
        for (int i = 0; i < COUNT(maps); i++) {
            warp_matrix centring = warp_translation(-SIDE / 2.0, -SIDE / 2.0);
            warp_matrix turn = warp_rotation(maps[i].degrees);
            warp_matrix m = warp_multiply(&maps[i].shape, &centring);
            m = warp_multiply(&turn, &m);
            check_band(results, maps[i].name, &m, passing, runs);
        }
    }
}

void validate_waves(validation *results)
{
    check_plane_waves(results, RUNS);
}
