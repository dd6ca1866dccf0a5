/* What the two pass orders compute, counted and compared with the geometry; and their variants. */
#include "algorithms/core/counts.h"
#include "algorithms/filters/weight_source.h"
#include "tests/support/walk.h"

#define SIDE 300

static warp_request request_for(warp_matrix m, int side, const char *filter, const char *variant)
{
    return (warp_request){WARP_INTERFACE_VERSION,
                          m,
                          .width = side,
                          .height = side,
                          .edge = WARP_EDGE_REPEAT,
                          .filter = filter,
                          .variant = variant};
}

static warp_counts count(const char *name, warp_request request)
{
    uint64_t seed = 1;
    warp_image source = noise_image(&seed, 2 * SIDE, 2 * SIDE, WARP_ARGB32);
    warp_counts counts = {0};
    warp_counting = &counts;
    must_warp(warp_algorithm_named(name), request, &source);
    warp_counting = NULL;
    guarded_release_all();
    return counts;
}

static double per_pixel(int64_t total)
{
    return (double)total / (SIDE * SIDE);
}

TEST(the_intermediate_area_is_the_cosine_of_the_angle)
{
    for (int degrees = 15; degrees <= 75; degrees += 15) {
        warp_counts counts =
            count("rowbuffer", request_for(warp_rotation(degrees), SIDE, "tent", NULL));
        double cosine = fmax(cos(degrees * M_PI / 180), sin(degrees * M_PI / 180));
        assert_near(per_pixel(counts.intermediate_pixels), cosine, 0.01);
        /* The first tent is 1 / cosine times as wide, and the second has two taps. */
        assert_near(per_pixel(counts.source_reads), 2, 0.04);
        assert_near(per_pixel(counts.intermediate_reads), 2, 0.02);
        assert_near(per_pixel(counts.intermediate_unused), 0, 0.001);
    }
}

TEST(unclipped_the_other_order_computes_a_bounding_box)
{
    warp_matrix m = warp_rotation(45);
    warp_counts whole = count("fullbuffer", request_for(m, SIDE, "tent", "clip=off"));
    warp_counts clipped = count("fullbuffer", request_for(m, SIDE, "tent", NULL));
    assert_near(per_pixel(whole.intermediate_pixels), sqrt(2), 0.03);
    assert_near(per_pixel(whole.intermediate_unused), sqrt(0.5), 0.03);
    assert_near(per_pixel(clipped.intermediate_pixels), sqrt(0.5), 0.03);
}

TEST(only_the_full_buffer_grows_with_the_picture)
{
    warp_request small = request_for(warp_rotation(30), SIDE, NULL, NULL), large = small;
    large.width = large.height = 3 * SIDE;
    assert_int_equal(count("rowbuffer", small).scratch_bytes,
                     count("rowbuffer", large).scratch_bytes);
    assert_true(count("fullbuffer", large).scratch_bytes > (int64_t)8 * large.width * large.height);
    assert_true(count("adaptive", large).scratch_bytes < 1 << 20);
}

/* The table takes each size and phase as it comes, so a fine bank must come close to it. */
TEST(the_bank_and_the_table_agree)
{
    static const char *const names[] = {"rowbuffer", "fullbuffer"};
    warp_matrix m = {1.1, 0.4, 3, -0.3, 1.5, 40, 0.004, 0.002, 1};
    for (size_t i = 0; i < 2 * COUNT_OF(names); i++) {
        uint64_t seed = i;
        const warp_algorithm *algorithm = warp_algorithm_named(names[i / 2]);
        warp_image source = noise_image(&seed, 90, 90, (warp_format)(i % 2));
        warp_image table = must_warp(algorithm, request_for(m, 70, NULL, "weights=table"), &source);
        warp_image fine =
            must_warp(algorithm, request_for(m, 70, NULL, "phases=1024,sizes=256"), &source);
        warp_image bank = must_warp(algorithm, request_for(m, 70, NULL, NULL), &source);
        warp_image cold = must_warp(algorithm, request_for(m, 70, NULL, "weights=cold"), &source);
        assert_alike(&fine, &table, 1.01);
        /* A size is off by up to 1/64 and a phase by 1/512, which on noise is 4 levels a pass. */
        assert_alike(&bank, &table, 8);
        assert_same_bytes(&cold, &bank);
    }
    guarded_release_all();
}

TEST(every_filter_in_the_bank_sums_to_one_and_is_within_reach)
{
    for (size_t i = 0; warp_shape_names[i]; i++) {
        warp_request request = {.filter = warp_shape_names[i],
                                .variant = "weights=cold,phases=16,sizes=4",
                                .sharp_pixels = true};
        warp_weight_source_options options;
        warp_weight_source weight_source;
        assert_int_equal(warp_weight_source_read_options(&request, &options, NULL), WARP_OK);
        assert_true(warp_weight_source_open(&weight_source, &options));
        for (int step = -150; step <= 150; step++) {
            double size = exp2(step / 20.0);
            int32_t size_class = warp_size_class(&weight_source.classes, size);
            const warp_phase_table *phase_table = warp_phase_table_for(&weight_source, size_class);
            assert_true(phase_table->length / 2.0 <=
                        warp_weight_source_reach(&weight_source, size));
            for (int phase = 0; phase < 1 << phase_table->phase_bits; phase++) {
                const int16_t *weights =
                    (const int16_t *)(phase_table->weights + phase * phase_table->phase_bytes +
                                      (size_class - phase_table->first_class) *
                                          phase_table->class_bytes);
                int sum = 0;
                for (int tap = -WARP_FILTER_PADDING;
                     tap < phase_table->length + WARP_FILTER_PADDING; tap++)
                    sum += weights[tap];
                assert_int_equal(sum, 1 << WARP_WEIGHT_BITS);
            }
        }
        warp_weight_source_close(&weight_source);
    }
}

TEST(wrong_variants_and_endless_work_are_refused)
{
    static const struct {
        const char *filter, *variant;
        double reduction;
        warp_status status;
    } cases[] = {
        {NULL, "phases=3", 1, WARP_INVALID},           {NULL, "sizes=512", 1, WARP_INVALID},
        {NULL, "weights=heavy", 1, WARP_INVALID},      {NULL, "phases", 1, WARP_INVALID},
        {"box", "weights=table", 1, WARP_UNSUPPORTED}, {NULL, "", 128, WARP_TOO_LARGE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        warp_request request = request_for(warp_scaling(cases[i].reduction, cases[i].reduction),
                                           4000, cases[i].filter, cases[i].variant);
        request.source_width = request.source_height = 100;
        warp_plan *plan;
        assert_int_equal(warp_plan_create(warp_algorithm_named("rowbuffer"), &request, &plan, NULL),
                         cases[i].status);
    }
}

TEST(endless_work_is_refused_whatever_the_algorithm_and_edge)
{
    static const char *const names[] = {"rowbuffer", "fullbuffer", "adaptive"};
    warp_request thin = {WARP_INTERFACE_VERSION, warp_scaling(128, 3e-5), 1 << 20, 4, 8192, 131072,
                         .edge = WARP_EDGE_NONE};
    warp_request tiled = {
        WARP_INTERFACE_VERSION,   warp_scaling(100, 100), 20000, 20000, 30000, 30000,
        .edge = WARP_EDGE_REPEAT, .filter = "lanczos5"};
    warp_plan *plan;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(warp_plan_create(warp_algorithm_named(names[i]), &tiled, &plan, NULL),
                         WARP_TOO_LARGE);
    assert_int_equal(warp_plan_create(warp_algorithm_named("rowbuffer"), &thin, &plan, NULL),
                     WARP_TOO_LARGE);
}

/* Filters are 512 taps long at the clamp, and 15000 rows apart. */
TEST(rows_between_filters_are_skipped)
{
    warp_image source = flat_image(8, 16000, WARP_ARGB32, (double[]){9, 9, 9, 255});
    warp_counts counts = {0};
    warp_counting = &counts;
    must_warp(warp_algorithm_named("fullbuffer"),
              request_for(warp_scaling(1, 15000), 16, NULL, NULL), &source);
    warp_counting = NULL;
    assert_in_range(counts.intermediate_pixels, 16 * 16 * 512, 16 * 16 * 640);
    guarded_release_all();
}

/* Rows fan out round the diagonal, so the choice flips, and one half keeps the middle row's. */
TEST(one_transpose_changes_only_the_rows_past_the_flip)
{
    uint64_t seed = 3;
    warp_image source = noise_image(&seed, 64, 64, WARP_ARGB32);
    warp_matrix turn = warp_rotation(45), fan = {1, 0, -20, 0, 1, -18, 0.01, 0, 1};
    warp_matrix m = warp_multiply(&turn, &fan);
    const warp_algorithm *algorithm = warp_algorithm_named("rowbuffer");
    warp_image each = must_warp(algorithm, request_for(m, 40, NULL, NULL), &source);
    warp_image once = must_warp(algorithm, request_for(m, 40, NULL, "transpose=once"), &source);
    for (int y = 0; y < 40; y++)
        assert_int_equal(
            memcmp(warp_pixel_at(&each, 0, y), warp_pixel_at(&once, 0, y), 40 * 4) == 0, y >= 18);
    guarded_release_all();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_intermediate_area_is_the_cosine_of_the_angle),
        cmocka_unit_test(unclipped_the_other_order_computes_a_bounding_box),
        cmocka_unit_test(only_the_full_buffer_grows_with_the_picture),
        cmocka_unit_test(the_bank_and_the_table_agree),
        cmocka_unit_test(every_filter_in_the_bank_sums_to_one_and_is_within_reach),
        cmocka_unit_test(endless_work_is_refused_whatever_the_algorithm_and_edge),
        cmocka_unit_test(rows_between_filters_are_skipped),
        cmocka_unit_test(one_transpose_changes_only_the_rows_past_the_flip),
        cmocka_unit_test(wrong_variants_and_endless_work_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
