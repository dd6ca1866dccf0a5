/* Each remedy of `adaptive` on a plane wave, whose right picture is known in closed form; and the
 * same wave without the remedy, to show that the test can tell. */
#include "tests/support/walk.h"

#define AMPLITUDE 100

typedef struct wave {
    double per_u, per_v; /* cycles in a source pixel */
} wave;

static double wave_at(wave w, double u, double v)
{
    return cos(2 * M_PI * (w.per_u * u + w.per_v * v));
}

static warp_image wave_image(int width, int height, warp_format format, wave w)
{
    warp_image image = guarded_image(width, height, format, GUARD_END);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            set_grey(&image, x, y, 128 + AMPLITUDE * wave_at(w, x + 0.5, y + 0.5));
    return image;
}

static warp_image warped(const warp_image *source, warp_matrix m, int side, const char *variant)
{
    warp_request request = {.matrix = m,
                            .width = side,
                            .height = side,
                            .edge = WARP_EDGE_REPEAT,
                            .interface_version = WARP_INTERFACE_VERSION,
                            .filter = "lanczos3",
                            .variant = variant};
    return must_warp(warp_algorithm_named("adaptive"), request, source);
}

/* The RMS distance from the wave at this gain, as a share of the wave's own RMS. */
static double error_of(const warp_image *result, const warp_matrix *m, wave w, double gain)
{
    double sum = 0;
    for (int y = 0; y < result->height; y++) {
        for (int x = 0; x < result->width; x++) {
            warp_point p = warp_map(m, x + 0.5, y + 0.5);
            sum +=
                pow((level_at(result, x, y, 0) - 128) / AMPLITUDE - gain * wave_at(w, p.x, p.y), 2);
        }
    }
    return sqrt(2 * sum / (result->width * result->height));
}

/* The wave arrives at about (per_x, per_y): whole if the destination can hold it, or not at all. */
static void assert_remedy_helps(const char *on, const char *off, double degrees, double reduce_x,
                                double reduce_y, double per_x, double per_y)
{
    const int period = 300;
    warp_matrix turn = warp_rotation(degrees), scale = warp_scaling(reduce_x, reduce_y);
    warp_matrix m = warp_multiply(&turn, &scale), forward;
    assert_true(warp_matrix_invert(&m, &forward));
    wave w = {round((per_x * forward.A + per_y * forward.B) * period) / period,
              round((per_x * forward.C + per_y * forward.D) * period) / period};
    double gain = fabs(per_x) < 0.5 && fabs(per_y) < 0.5;
    for (int format = 0; format < 2; format++) {
        warp_image source = wave_image(period, period, (warp_format)format, w);
        warp_image with = warped(&source, m, 40, on), without = warped(&source, m, 40, off);
        assert_near(error_of(&with, &m, w, gain), 0, 0.12);
        assert_true(error_of(&without, &m, w, gain) > 0.24);
    }
    guarded_release_all();
}

TEST(one_pass_keeps_detail_along_x_at_45_degrees)
{
    assert_remedy_helps(NULL, "upsample=off", 45, 1, 1, 0.35, 0);
}

TEST(sizing_across_the_rows_keeps_detail_along_the_diagonal)
{
    assert_remedy_helps("upsample=off", "upsample=off,across=off", 45, 1, 1, 0.225, 0.225);
}

TEST(orienting_keeps_detail_beside_a_strong_reduction)
{
    assert_remedy_helps(NULL, "orient=off", 40, 1, 6, 0.3, -0.2);
}

TEST(oversampling_rejects_what_a_rotated_reduction_would_alias)
{
    assert_remedy_helps(NULL, "oversample=off", 45, 3, 3, -0.2, 0.72);
}

TEST(prereducing_rejects_what_the_clamp_lets_through)
{
    assert_remedy_helps(NULL, "prereduce=off", 0, 500, 500, 5.0 / 3, 0);
}

/* The rows are oblique, but the source's y axis is the destination's. A wave along it, of one cycle
 * for each row, would alias to a constant. */
TEST(a_reduction_along_y_rejects_its_own_period_under_a_slope)
{
    wave w = {-1.0 / 12, 1.0 / 12};
    warp_matrix m = {2, 0, 0, 1.9, 12, 0, 0, 0, 1};
    warp_image source = wave_image(120, 600, WARP_RGBA_FLOAT, w);
    warp_request request = {.matrix = m, .width = 40, .height = 40, .edge = WARP_EDGE_PAD};
    warp_image result = must_warp(warp_algorithm_named("adaptive"), request, &source);
    warp_image inside = warp_image_part(&result, 4, 4, 32, 32);
    assert_flat(&inside, (double[]){128, 128, 128, 255}, 1);
    guarded_release_all();
}

TEST(a_huge_reduction_keeps_what_the_destination_can_hold)
{
    const int width = 60000;
    wave w = {3.0 / width, 0};
    for (int format = 0; format < 2; format++) {
        warp_image source = wave_image(width, 3, (warp_format)format, w);
        warp_matrix m = warp_scaling(3000, 5000);
        warp_image result = warped(&source, m, 30, NULL);
        assert_near(error_of(&result, &m, w, 1), 0, 0.03);
    }
    guarded_release_all();
}

TEST(a_floor_fades_to_its_mean_at_the_horizon)
{
    wave w = {0.125, 0.125};
    warp_image source = wave_image(64, 64, WARP_ARGB32, w);
    /* v = 8000 / y: in these rows the wave has several cycles to a pixel. */
    warp_matrix m = {40, 0, -2000, 0, 0, 8000, 0, 1, 0};
    warp_image result = warped(&source, m, 100, NULL),
               far = warp_image_part(&result, 0, 0, 100, 14);
    assert_flat(&far, (double[]){128, 128, 128, 255}, 2);
    guarded_release_all();
}

/* Only the cells of a level that are wanted are built, and only the fine rows' pixels that are
 * wanted are drawn. A read outside them finds memory that differs from one tile to the next. */
TEST(levels_hold_all_that_is_read)
{
    const int side = 36;
    for (uint64_t trial = 0; trial < 120; trial++) {
        uint64_t seed = trial;
        warp_image source = noise_image(&seed, 600, 500, trial % 5 ? WARP_ARGB32 : WARP_RGBA_FLOAT);
        warp_matrix turn = warp_rotation(draw_real(&seed, 0, 360));
        warp_matrix scale =
            warp_scaling(exp2(draw_real(&seed, -1, 3)), exp2(draw_real(&seed, -1, 8)));
        warp_matrix fan = {1,
                           0,
                           -side / 2.0,
                           0,
                           1,
                           -side / 2.0,
                           draw_real(&seed, -0.01, 0.01),
                           draw_real(&seed, -0.03, 0.03),
                           1};
        warp_matrix centre = warp_translation(300, 250), m = warp_multiply(&scale, &fan);
        m = warp_multiply(&turn, &m);
        warp_request request = {WARP_INTERFACE_VERSION, warp_multiply(&centre, &m), .width = side,
                                .height = side, .edge = (warp_edge)(trial % 4)};
        warp_plan *plan = must_plan(warp_algorithm_named("adaptive"), request, &source);
        warp_image whole = guarded_image(side, side, source.format, GUARD_END);
        warp_image parts = guarded_image(side, side, source.format, GUARD_END);
        assert_int_equal(warp_run(plan, &source, &whole, 1, NULL), WARP_OK);
        for (int i = 0; i < 4; i++) {
            int x = i % 2 * side / 2, y = i / 2 * side / 2;
            warp_image part = warp_image_part(&parts, x, y, side / 2, side / 2);
            assert_int_equal(warp_run_tile(plan, &source, &part, x, y, NULL), WARP_OK);
        }
        assert_same_bytes(&parts, &whole);
        warp_plan_destroy(plan);
        guarded_release_all();
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_pass_keeps_detail_along_x_at_45_degrees),
        cmocka_unit_test(sizing_across_the_rows_keeps_detail_along_the_diagonal),
        cmocka_unit_test(orienting_keeps_detail_beside_a_strong_reduction),
        cmocka_unit_test(oversampling_rejects_what_a_rotated_reduction_would_alias),
        cmocka_unit_test(prereducing_rejects_what_the_clamp_lets_through),
        cmocka_unit_test(a_reduction_along_y_rejects_its_own_period_under_a_slope),
        cmocka_unit_test(a_huge_reduction_keeps_what_the_destination_can_hold),
        cmocka_unit_test(a_floor_fades_to_its_mean_at_the_horizon),
        cmocka_unit_test(levels_hold_all_that_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
