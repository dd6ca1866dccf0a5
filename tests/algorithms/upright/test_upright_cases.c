/* The upright path on warps whose right result is known. */
#include "algorithms/core/counts.h"
#include "algorithms/upright/upright.h"
#include "tests/support/walk.h"

#define SIDE 96

static warp_request request_for(warp_matrix matrix, int side, const char *filter, warp_edge edge)
{
    return (warp_request){WARP_INTERFACE_VERSION, matrix,          SIDE, SIDE, side, side,
                          .edge = edge,           .filter = filter};
}

static warp_matrix scale_and_shift(double across, double down, double x, double y)
{
    return (warp_matrix){across, 0, x, 0, down, y, 0, 0, 1};
}

static warp_image grey_noise(int side, uint64_t seed)
{
    warp_image image = guarded_image(side, side, WARP_ARGB32, GUARD_END);
    for (int i = 0; i < side * side; i++)
        set_grey(&image, i % side, i / side, draw_integer(&seed, 64, 191));
    return image;
}

static double mean_of(const warp_image *image)
{
    double sum = 0;
    for (int i = 0; i < image->width * image->height; i++)
        sum += level_at(image, i % image->width, i / image->width, 0);
    return sum / image->width / image->height;
}

/* On a repeating source all of these keep the mean. Rounding ties up would add 4 levels or more. */
TEST(repeated_warps_do_not_drift)
{
    static const char *const filters[] = {"tent", "box", "catmull-rom", "lanczos3"};
    const warp_matrix warps[] = {warp_translation(0.5, 0), warp_translation(0, 0.5),
                                 warp_translation(0.5, 0.5), warp_translation(0.25, 0.75),
                                 warp_scaling(0.5, 0.5)};
    for (int i = 0; i < (int)(COUNT_OF(filters) * COUNT_OF(warps)); i++) {
        const char *filter = filters[i % COUNT_OF(filters)];
        warp_matrix m = warps[i / COUNT_OF(filters)];
        walk_context("%s, warp %d", filter, i / (int)COUNT_OF(filters));
        warp_image image = grey_noise(SIDE, i + 1);
        double before = mean_of(&image);
        for (int round = 0; round < 36; round++) {
            int side = (int)(image.width / m.A);
            image =
                must_warp(&warp_upright, request_for(m, side, filter, WARP_EDGE_REPEAT), &image);
            m = m.A == 1 ? m : warp_scaling(1 / m.A, 1 / m.D);
        }
        assert_near(mean_of(&image), before, 0.25);
        guarded_release_all();
    }
}

/* Catmull-Rom has four taps between pixels, and one on a pixel's centre. */
TEST(a_missing_value_spreads_only_through_taps_that_weigh)
{
    const struct {
        warp_matrix matrix;
        int side, spoilt;
    } cases[] = {{warp_translation(0.5, 0), SIDE, 4},
                 {warp_translation(0, 0.5), SIDE, 4},
                 {warp_translation(0.5, 0.5), SIDE, 16},
                 {warp_translation(3, 0), SIDE, 1},
                 /* One output on its centre and four between centres, on each axis. */
                 {scale_and_shift(0.5, 0.5, 0.25, 0.25), 2 * SIDE, 25},
                 /* It is at a whole number of sizes from every output. */
                 {warp_scaling(3, 3), SIDE / 3, 1}};
    for (int i = 0; i < 4 * (int)COUNT_OF(cases); i++) {
        walk_context("case %d", i);
        warp_image source = flat_image(SIDE, SIDE, WARP_RGBA_FLOAT, (double[]){9, 9, 9, 255});
        warp_pixel_store(&source, 49, 49, (double[]){i % 2 ? NAN : INFINITY, 0, 0, 1});
        int side = cases[i / 4].side, spoilt = 0;
        warp_request request = request_for(cases[i / 4].matrix, side, NULL, WARP_EDGE_PAD);
        request.isa = i & 2 ? "c" : NULL;
        warp_image result = must_warp(&warp_upright, request, &source);
        for (int j = 0; j < side * side; j++)
            spoilt += !isfinite(level_at(&result, j % side, j / side, 0));
        assert_int_equal(spoilt, cases[i / 4].spoilt);
        guarded_release_all();
    }
}

TEST(an_outline_has_no_bright_rim)
{
    const warp_matrix warps[] = {scale_and_shift(0.25, 0.25, 0, 0),
                                 scale_and_shift(1.3, 1.3, -5, -5), warp_translation(-2.5, 0),
                                 warp_translation(0, -2.5)};
    warp_image source = flat_image(SIDE, SIDE, WARP_ARGB32, (double[]){200, 200, 200, 255});
    for (size_t i = 0; i < COUNT_OF(warps); i++) {
        warp_image result = must_warp(
            &warp_upright, request_for(warps[i], 32, "lanczos3", WARP_EDGE_NONE), &source);
        for (int j = 0; j < 32 * 32; j++)
            assert_near(level_at(&result, j % 32, j / 32, 0),
                        level_at(&result, j % 32, j / 32, 3) * 200 / 255, 1);
    }
    guarded_release_all();
}

static warp_counts counts_of(const warp_algorithm *algorithm, warp_request request,
                             const warp_image *source, warp_image *result)
{
    static warp_counts counts;
    counts = (warp_counts){0};
    warp_counting = &counts;
    *result = must_warp(algorithm, request, source);
    warp_counting = NULL;
    return counts;
}

/* Near steps that change the filter's length, or spare a pass. No sample moves by over 1/5000. */
TEST(the_picture_is_continuous_in_the_matrix)
{
    static const char *const filters[] = {"tent", "catmull-rom", "lanczos5"};
    warp_image source = grey_noise(32, 1);
    for (int i = 0; i < 2 * (int)COUNT_OF(filters); i++) {
        for (int tenths = 5; tenths <= 30; tenths++) {
            walk_context("%s, size %g", filters[i / 2], tenths / 10.0);
            warp_image results[3];
            for (int k = 0; k < 3; k++) {
                double step = tenths / 10.0 + (k - 1) * 1e-5;
                warp_matrix m = scale_and_shift(i % 2 ? step : 1, step, (k - 1) * 1e-5, 0);
                results[k] = must_warp(
                    &warp_upright, request_for(m, 16, filters[i / 2], WARP_EDGE_REFLECT), &source);
            }
            assert_alike(&results[0], &results[1], 1);
            assert_alike(&results[1], &results[2], 1);
        }
    }
    guarded_release_all();
}

/* The first warp is far cheaper across first, and its transpose down first. The weights are the
 * same, so they differ by the step that a picture takes wherever the order changes. */
TEST(the_two_orders_give_one_picture)
{
    static const char *const filters[] = {"tent", "catmull-rom", "lanczos5"};
    const warp_matrix swap = {0, 1, 0, 1, 0, 0, 0, 0, 1};
    warp_image source = noise_image(&(uint64_t){1}, SIDE, SIDE, WARP_ARGB32);
    warp_image transposed =
        must_warp(&warp_upright, request_for(swap, SIDE, NULL, WARP_EDGE_NONE), &source);
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        warp_matrix m = scale_and_shift(2.3, 0.3, 0.1, 0.2), other = warp_transpose_source(&m);
        warp_image across_first =
            must_warp(&warp_upright, request_for(m, 40, filters[i], WARP_EDGE_PAD), &source);
        warp_image down_first = must_warp(
            &warp_upright, request_for(other, 40, filters[i], WARP_EDGE_PAD), &transposed);
        assert_alike(&across_first, &down_first, 1);
    }
    guarded_release_all();
}

static void assert_counts(warp_matrix m, int side, int source_reads, int intermediate_pixels,
                          int intermediate_reads)
{
    warp_image source = grey_noise(SIDE, 1), result;
    warp_counts counts =
        counts_of(&warp_upright, request_for(m, side, "tent", WARP_EDGE_PAD), &source, &result);
    assert_int_equal(counts.source_reads, source_reads);
    assert_int_equal(counts.intermediate_pixels, intermediate_pixels);
    assert_int_equal(counts.intermediate_reads, intermediate_reads);
    assert_int_equal(counts.intermediate_unused, 0);
    guarded_release_all();
}

TEST(an_axis_that_moves_by_whole_pixels_has_no_pass)
{
    assert_counts(warp_translation(3, 5), 40, 40 * 40, 0, 0);
    assert_counts((warp_matrix){0, -1, 50, 1, 0, 0, 0, 0, 1}, 40, 40 * 40, 0, 0);
    assert_counts(warp_translation(3.5, 5), 40, 2 * 40 * 40, 0, 0);
    assert_counts(warp_translation(3, 5.5), 40, 2 * 40 * 40, 0, 0);
}

/* Enlarged four times, 40 outputs cover 12 source pixels. Halving weighs four for each. */
TEST(the_first_pass_makes_each_pixel_once_and_in_the_cheaper_order)
{
    assert_counts(scale_and_shift(0.25, 0.25, 4, 4), 40, 2 * 12 * 40, 12 * 40, 2 * 40 * 40);
    assert_counts(scale_and_shift(2, 0.25, 4, 4), 40, 4 * 12 * 40, 12 * 40, 2 * 40 * 40);
    assert_counts(scale_and_shift(0.25, 2, 5, 4), 40, 4 * 12 * 40, 12 * 40, 2 * 40 * 40);
    /* A long filter, and ten outputs that cover four pixels. */
    assert_counts(scale_and_shift(0.25, 8, 5, 8), 10, 16 * 4 * 10, 4 * 10, 2 * 10 * 10);
}

/* Rounding to bytes adds 1/12 of a level squared to the error of any warp. Against that alone, the
 * roundings on the way may cost 0.02 dB. Float has the same filters, and none of those roundings.
 */
TEST(fixed_point_loses_no_more_than_rounding_to_bytes)
{
    static const char *const filters[] = {"tent", "catmull-rom", "lanczos5"};
    static const double steps[] = {0.317, 0.913, 1.71, 4.37};
    warp_image source = grey_noise(SIDE, 1),
               floats = guarded_image(SIDE, SIDE, WARP_RGBA_FLOAT, GUARD_END);
    warp_image_convert(&source, &floats);
    for (size_t i = 0; i < COUNT_OF(filters) * COUNT_OF(steps); i++) {
        double step = steps[i / COUNT_OF(filters)], ours = 0, rounding = 0;
        warp_request request = request_for(scale_and_shift(step, step, 0.1, 0.2), 150,
                                           filters[i % COUNT_OF(filters)], WARP_EDGE_REFLECT);
        walk_context("%s, step %g", request.filter, step);
        warp_image result = must_warp(&warp_upright, request, &source);
        warp_image exact = must_warp(&warp_upright, request, &floats);
        for (int j = 0; j < 150 * 150; j++) {
            double level = level_at(&exact, j % 150, j / 150, 0);
            ours += pow(level_at(&result, j % 150, j / 150, 0) - level, 2);
            rounding += pow(round(level) - level, 2);
        }
        assert_near(10 * log10(ours / rounding), 0, 0.02);
    }
    guarded_release_all();
}

TEST(adaptive_takes_this_path_unless_it_has_a_variant)
{
    const warp_algorithm *adaptive = warp_algorithm_named("adaptive");
    warp_request request = request_for(warp_scaling(0.3, 0.3), 40, NULL, WARP_EDGE_PAD);
    warp_image source = grey_noise(SIDE, 1), result;
    int64_t bytes = counts_of(&warp_upright, request, &source, &result).scratch_bytes;
    assert_int_equal(counts_of(adaptive, request, &source, &result).scratch_bytes, bytes);
    request.variant = "orient=on";
    assert_int_not_equal(counts_of(adaptive, request, &source, &result).scratch_bytes, bytes);
    guarded_release_all();
}

TEST(scratch_memory_does_not_grow_with_the_picture)
{
    static const double steps[] = {0.01, 1, 1.1, 128};
    warp_image source = noise_image(&(uint64_t){1}, 40000, 1, WARP_RGBA_FLOAT), result;
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        warp_request request =
            request_for(scale_and_shift(steps[i], 0.9, 0.3, 0), 1, "lanczos5", WARP_EDGE_REFLECT);
        request.width = (int)fmin(40000, 200000 / steps[i]);
        assert_in_range(counts_of(&warp_upright, request, &source, &result).scratch_bytes, 1,
                        1 << 20);
    }
    guarded_release_all();
}

TEST(it_declines_what_it_cannot_draw_or_would_draw_slowly)
{
    warp_request request = request_for(warp_scaling(128, -128), 1, NULL, WARP_EDGE_REPEAT);
    assert_true(warp_upright_accepts(&request));
    request.width = request.height = 1 << 15;
    assert_false(warp_upright_accepts(&request));
    warp_plan *plan;
    assert_int_equal(warp_plan_create(&warp_upright, &request, &plan, NULL), WARP_TOO_LARGE);

    const warp_matrix others[] = {warp_scaling(1, 128.001),
                                  warp_rotation(1e-9),
                                  {1, 0.5, 0, 0, 1, 0, 0, 0, 1},
                                  {1, 0, 0, 0, 1, 0, 0, 1e-9, 1}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        request = request_for(others[i], 1, NULL, WARP_EDGE_NONE);
        assert_false(warp_upright_accepts(&request));
        assert_int_equal(warp_plan_create(&warp_upright, &request, &plan, NULL), WARP_UNSUPPORTED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(repeated_warps_do_not_drift),
        cmocka_unit_test(a_missing_value_spreads_only_through_taps_that_weigh),
        cmocka_unit_test(an_outline_has_no_bright_rim),
        cmocka_unit_test(the_picture_is_continuous_in_the_matrix),
        cmocka_unit_test(the_two_orders_give_one_picture),
        cmocka_unit_test(an_axis_that_moves_by_whole_pixels_has_no_pass),
        cmocka_unit_test(the_first_pass_makes_each_pixel_once_and_in_the_cheaper_order),
        cmocka_unit_test(fixed_point_loses_no_more_than_rounding_to_bytes),
        cmocka_unit_test(adaptive_takes_this_path_unless_it_has_a_variant),
        cmocka_unit_test(scratch_memory_does_not_grow_with_the_picture),
        cmocka_unit_test(it_declines_what_it_cannot_draw_or_would_draw_slowly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
