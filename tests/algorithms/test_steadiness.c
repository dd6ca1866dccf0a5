/* `adaptive` gives one picture whatever the recipe: it is continuous in the matrix, and across the
 * canvas. Gratings have an amplitude of 100 levels and up to 1/3 cycle a pixel. */
#include "algorithms/adaptive/recipe.h"
#include "tests/support/walk.h"

#include <complex.h>

#define PERIOD 48 /* of the source; a grating has whole cycles in it, so that it repeats */
#define MAX_JUMP 4
#define FRAME 3 /* pixels a side: so few move little along a path, which keeps the search short */

static const char *const filters[] = {"catmull-rom", "lanczos3", "lanczos5",
                                      "mitchell",    "tent",     "box"};

static warp_image grating(int cycles_x, int cycles_y, double phase)
{
    warp_image image = guarded_image(PERIOD, PERIOD, WARP_ARGB32, GUARD_END);
    for (int y = 0; y < PERIOD; y++)
        for (int x = 0; x < PERIOD; x++)
            set_grey(
                &image, x, y,
                128 + 100 * cos(phase +
                                2 * M_PI * (cycles_x * (x + 0.5) + cycles_y * (y + 0.5)) / PERIOD));
    return image;
}

/* Its frequency is up to 1/3 in the source, and mostly low enough to show after this reduction. */
static warp_image any_grating(uint64_t *seed, double reduction)
{
    double cycles = fmin(PERIOD / 3.0, PERIOD * draw_real(seed, 0.25, 0.7) / reduction);
    double angle = draw_real(seed, 0, M_PI);
    return grating((int)(cycles * cos(angle)), (int)(cycles * sin(angle)), 0);
}

static void draw_into(const warp_image *result, const warp_image *source, warp_matrix m,
                      const char *filter)
{
    warp_request request = {.matrix = m,
                            .width = result->width,
                            .height = result->height,
                            .edge = WARP_EDGE_REPEAT,
                            .filter = filter};
    warp_plan *plan = must_plan(warp_algorithm_named("adaptive"), request, source);
    assert_int_equal(warp_run(plan, source, result, 1, NULL), WARP_OK);
    warp_plan_destroy(plan);
}

static warp_image draw(const warp_image *source, warp_matrix m, int side, const char *filter)
{
    warp_image result = guarded_image(side, side, WARP_ARGB32, GUARD_END);
    draw_into(&result, source, m, filter);
    return result;
}

/* A family of warps: the parameters of a matrix, each moving evenly as t goes from 0 to 1. */
typedef struct path {
    double degrees[2], octaves_x[2], octaves_y[2], turn_first[2], tilt[2], tilt_degrees[2];
} path;

static double along(const double ends[2], double t)
{
    return ends[0] + t * (ends[1] - ends[0]);
}

static warp_matrix matrix_at(const path *p, double t)
{
    warp_matrix towards = warp_rotation(along(p->tilt_degrees, t));
    warp_matrix m = {1, 0, 0, 0, 1, 0, towards.B * along(p->tilt, t), towards.A * along(p->tilt, t),
                     1};
    warp_matrix steps[] = {warp_rotation(along(p->turn_first, t)),
                           warp_scaling(exp2(along(p->octaves_x, t)), exp2(along(p->octaves_y, t))),
                           warp_rotation(along(p->degrees, t)), warp_translation(7.3, 11.6)};
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        m = warp_multiply(&steps[i], &m);
    return m;
}

static path any_path(uint64_t *seed)
{
    double degrees = draw_integer(seed, 0, 2) ? draw_real(seed, 0, 90) : draw_real(seed, -1, 1);
    double size = draw_real(seed, -1, draw_integer(seed, 0, 3) ? 2 : 5);
    double squeeze = draw_integer(seed, 0, 1) ? 0 : draw_real(seed, -2, 3);
    double turn = draw_integer(seed, 0, 2) ? 0 : draw_real(seed, 0, 90);
    double tilt = draw_integer(seed, 0, 2) ? 0 : exp2(draw_real(seed, -12, -5));
    double towards = draw_real(seed, 0, 90);
    path p = {{degrees, degrees}, {size, size}, {size + squeeze, size + squeeze},
              {turn, turn},       {tilt, tilt}, {towards, towards}};
    switch (draw_integer(seed, 0, 3)) {
    case 0:
        p.degrees[1] += 25;
        break;
    case 1:
        p.octaves_x[1] += 1;
        p.octaves_y[1] += 1;
        break;
    case 2:
        p.octaves_y[1] += 1;
        break;
    default:
        p.tilt[1] += 0.003;
        p.tilt_degrees[1] += 30;
    }
    return p;
}

static double largest_change(const warp_image *a, const warp_image *b)
{
    double largest = 0;
    for (int i = 0; i < a->width * a->height; i++)
        largest = fmax(largest, fabs(level_at(a, i % a->width, i / a->width, 0) -
                                     level_at(b, i % a->width, i / a->width, 0)));
    return largest;
}

/* A black-box search for a jump. A smooth change halves with the interval and a jump does not, so
 * every interval that changes too much is halved, until it is far too short to move the picture. */
static void assert_no_jump(const path *p, const warp_image *source, const char *filter, double from,
                           const warp_image *at_from, double to, const warp_image *at_to)
{
    double change = largest_change(at_from, at_to), middle = (from + to) / 2;
    if (change <= MAX_JUMP)
        return;
    if (to - from < 1e-6)
        fail_msg("%s jumps by %g at %.6f degrees, octaves %.6f by %.6f, first turn %g, tilt %g",
                 filter, change, along(p->degrees, from), along(p->octaves_x, from),
                 along(p->octaves_y, from), p->turn_first[0], along(p->tilt, from));
    uint32_t pixels[FRAME][FRAME];
    warp_image at_middle = {pixels, FRAME, FRAME, sizeof *pixels, WARP_ARGB32};
    draw_into(&at_middle, source, matrix_at(p, middle), filter);
    assert_no_jump(p, source, filter, from, at_from, middle, &at_middle);
    assert_no_jump(p, source, filter, middle, &at_middle, to, at_to);
}

TEST(no_pixel_jumps_along_seeded_paths_of_warps)
{
    for (uint64_t trial = 0; trial < 240; trial++) {
        uint64_t seed = trial;
        path p = any_path(&seed);
        const char *filter = filters[trial % COUNT_OF(filters)];
        warp_image source = any_grating(&seed, exp2(fmin(p.octaves_x[0], p.octaves_y[0]) + 0.3));
        for (int step = 0; step < 16; step++) {
            double from = step / 16.0, to = (step + 1) / 16.0;
            warp_image a = draw(&source, matrix_at(&p, from), FRAME, filter),
                       b = draw(&source, matrix_at(&p, to), FRAME, filter);
            assert_no_jump(&p, &source, filter, from, &a, to, &b);
        }
        guarded_release_all();
    }
}

/* Round angles and scales, where a threshold would be met most often, and the upright path. */
TEST(nearly_equal_warps_give_nearly_equal_pictures)
{
    static const double pairs[][4] = {{44.9999, 45.0001, 1, 1},   {11.3099, 11.31, 1, 1},
                                      {20, 20, 0.84024, 0.84026}, {0, 1e-6, 1, 1},
                                      {0, 1e-6, 1.7, 1.7},        {90, 90.000001, 0.61, 0.61},
                                      {0, 1e-6, 0.07, 0.07}};
    for (size_t i = 0; i < COUNT_OF(pairs) * COUNT_OF(filters); i++) {
        const double *pair = pairs[i / COUNT_OF(filters)];
        warp_image source = pair[2] < 0.1 ? grating(1, 1, 0) : grating(PERIOD / 3, 0, 0), frames[2];
        for (int k = 0; k < 2; k++) {
            path p = {{pair[k]}, {-log2(pair[2 + k])}, {-log2(pair[2 + k])}, .tilt = {0}};
            frames[k] = draw(&source, matrix_at(&p, 0), 32, filters[i % COUNT_OF(filters)]);
        }
        assert_alike(&frames[0], &frames[1], MAX_JUMP);
        guarded_release_all();
    }
}

/* A cosine and a sine through the same warp give the local contrast at each pixel, with no window.
 */
static double contrast_at(const warp_image waves[2], int x, int y)
{
    return hypot(level_at(&waves[0], x, y, 0) - 128, level_at(&waves[1], x, y, 0) - 128) / 100;
}

static double mean_contrast(const warp_image waves[2], int left, int top, int width, int height)
{
    double sum = 0;
    for (int i = 0; i < width * height; i++)
        sum += contrast_at(waves, left + i % width, top + i / width);
    return sum / (width * height);
}

/* Between neighbouring patches, which are long enough to even out the aliases' beat. That is
 * too strong with the tent and the box, whatever the algorithm. */
TEST(contrast_has_no_steps_across_a_perspective)
{
    const int side = 700, length = 48, depth = 6;
    warp_matrix m = {1.0345, -0.495, 411, 1.0345, 0.495, 64.6, 0.0009, 0, 0.685};
    for (int filter = 0; filter < 4; filter++) {
        warp_image waves[2];
        for (int k = 0; k < 2; k++) {
            warp_image source = grating(PERIOD / 3, 0, k * M_PI / 2);
            waves[k] = draw(&source, m, side, filters[filter]);
        }
        for (int a = 0; a + length <= side; a += length / 2) {
            for (int b = depth; b + depth <= side; b += 2) {
                assert_near(mean_contrast(waves, b - depth, a, depth, length),
                            mean_contrast(waves, b, a, depth, length), 0.03);
                assert_near(mean_contrast(waves, a, b - depth, length, depth),
                            mean_contrast(waves, a, b, length, depth), 0.03);
            }
        }
        guarded_release_all();
    }
}

#define CANVAS 96
#define WINDOW 24 /* pixels of a row, over which the grating's contrast is taken */

/* How much of the grating itself, without its aliases, is in pixels (x, y) to (x + WINDOW, y). NaN
 * where it is within 64 pixels of the horizon or finer than 0.4 cycles a pixel, since its contrast
 * then falls fast whatever the recipe. */
static double grating_contrast(const warp_image waves[2], const warp_matrix *m, const int cycles[2],
                               int left, int y)
{
    double complex sum = 0;
    double per_u = (double)cycles[0] / PERIOD, per_v = (double)cycles[1] / PERIOD;
    for (int x = left; x < left + WINDOW; x++) {
        warp_point p = warp_map(m, x + 0.5, y + 0.5);
        warp_jacobian j = warp_jacobian_at(m, x + 0.5, y + 0.5);
        if (warp_w(m, x, y) < 64 * hypot(m->E, m->F) ||
            fmax(fabs(per_u * j.du_dx + per_v * j.dv_dx), fabs(per_u * j.du_dy + per_v * j.dv_dy)) >
                0.4)
            return NAN;
        sum += (level_at(&waves[0], x, y, 0) - 128 + I * (level_at(&waves[1], x, y, 0) - 128)) *
               cexp(2 * I * M_PI * (per_u * p.x + per_v * p.y));
    }
    return cabs(sum) / (100 * WINDOW);
}

/* Fills in each window's change in contrast from the row above. */
static void find_steps(const char *algorithm, const char *filter, const warp_matrix *m,
                       const int cycles[2], double steps[CANVAS][CANVAS / WINDOW])
{
    warp_request request = {.matrix = *m,
                            .width = CANVAS,
                            .height = CANVAS,
                            .edge = WARP_EDGE_REPEAT,
                            .filter = filter};
    warp_image waves[2];
    for (int k = 0; k < 2; k++) {
        warp_image source = grating(cycles[0], cycles[1], k * M_PI / 2);
        waves[k] = must_warp(warp_algorithm_named(algorithm), request, &source);
    }
    for (int window = 0; window < CANVAS / WINDOW; window++) {
        double above = NAN;
        for (int y = 0; y < CANVAS; y++) {
            double here = grating_contrast(waves, m, cycles, window * WINDOW, y);
            steps[y][window] = here - above;
            above = here;
        }
    }
    guarded_release_all();
}

/* Rows choose their recipes apart from each other. A step that `direct` has too is the kernel's own
 * moire. With shorter kernels than these, that is over 3% even where the two differ in phase. */
TEST(contrast_has_no_steps_from_row_to_row_in_seeded_perspectives)
{
    int measured = 0;
    for (uint64_t trial = 0; trial < 400; trial++) {
        uint64_t seed = trial;
        double size = draw_real(&seed, -0.5, 1.3),
               degrees = trial % 4 ? draw_real(&seed, 0, 90) : 45;
        double tilt = exp2(draw_real(&seed, -10, -6)), towards = draw_real(&seed, -60, 60);
        double frequency = PERIOD * draw_real(&seed, 0.2, 1.0 / 3),
               angle = draw_real(&seed, 0, M_PI);
        path p = {{degrees},
                  {size},
                  {size + (trial % 3 ? 0 : draw_real(&seed, -1, 1))},
                  .tilt = {tilt},
                  {towards}};
        warp_matrix m = matrix_at(&p, 0);
        const int cycles[] = {(int)(frequency * cos(angle)), (int)(frequency * sin(angle))};
        const char *filter = trial % 5 ? "lanczos3" : "lanczos5";
        double ours[CANVAS][CANVAS / WINDOW], direct[CANVAS][CANVAS / WINDOW];
        find_steps("adaptive", filter, &m, cycles, ours);
        find_steps("direct", filter, &m, cycles, direct);
        for (int y = 0; y < CANVAS; y++) {
            for (int i = 0; i < CANVAS / WINDOW; i++) {
                if (fabs(ours[y][i]) > 0.03 && fabs(ours[y][i] - direct[y][i]) > 0.03)
                    fail_msg("trial %d: %s steps by %.3f in row %d", (int)trial, filter, ours[y][i],
                             y);
                measured += !isnan(ours[y][i]);
            }
        }
    }
    assert_true(measured > 50000);
}

static double share_of(const warp_mix *mix, warp_recipe recipe)
{
    for (int i = 0; i < mix->count; i++)
        if (warp_recipe_rank(mix->recipes[i]) == warp_recipe_rank(recipe))
            return mix->shares[i];
    return 0;
}

static warp_mix mix_at(warp_recipe_rules rules, const path *p, double t, double *transposed)
{
    warp_mix mix;
    warp_jacobian j;
    warp_point source;
    rules.matrix = matrix_at(p, t);
    rules.per_w = 1 / hypot(rules.matrix.E, rules.matrix.F);
    double distance = warp_recipe_jacobian(&rules, (warp_point){-20, -20}, &j, &source);
    warp_choose_mix(&rules, &j, distance, &mix);
    *transposed = warp_share_transposed(&rules);
    return mix;
}

/* The same search as above, on the shares themselves, where far more paths can be afforded. */
static void assert_shares_move_smoothly(const warp_recipe_rules *rules, const path *p, double from,
                                        double to)
{
    double transposed[2];
    warp_mix a = mix_at(*rules, p, from, &transposed[0]), b = mix_at(*rules, p, to, &transposed[1]);
    double total = 0, kept = 0;
    for (int i = 0; i < a.count; i++) {
        total += a.shares[i];
        kept += fmin(a.shares[i], share_of(&b, a.recipes[i]));
    }
    assert_near(total, 1, 1e-5);
    if (kept > 0.9 && fabs(transposed[0] - transposed[1]) < 0.1)
        return;
    assert_true(to - from > 1e-7);
    assert_shares_move_smoothly(rules, p, from, (from + to) / 2);
    assert_shares_move_smoothly(rules, p, (from + to) / 2, to);
}

TEST(every_recipe_fades_in_and_out)
{
    for (uint64_t trial = 0; trial < 20000; trial++) {
        uint64_t seed = trial;
        path p = any_path(&seed);
        warp_recipe_rules rules = {.source_repeats = trial % 5 < 2,
                                   .remedies = {true, true, true, true, true}};
        assert_int_equal(warp_shape_parse(filters[trial % COUNT_OF(filters)], &rules.shape, NULL),
                         WARP_OK);
        for (int step = 0; step < 8; step++)
            assert_shares_move_smoothly(&rules, &p, step / 8.0, (step + 1) / 8.0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_pixel_jumps_along_seeded_paths_of_warps),
        cmocka_unit_test(nearly_equal_warps_give_nearly_equal_pictures),
        cmocka_unit_test(contrast_has_no_steps_across_a_perspective),
        cmocka_unit_test(contrast_has_no_steps_from_row_to_row_in_seeded_perspectives),
        cmocka_unit_test(every_recipe_fades_in_and_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
