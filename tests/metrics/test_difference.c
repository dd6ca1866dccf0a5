/* The metrics' conventions. `warpbench validate instruments` has their closed-form cases. */
#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "metrics/difference.h"
#include "metrics/exact.h"
#include "metrics/subject.h"
#include "tests/support/testing.h"

#include <stdlib.h>

#define SIDE 20

typedef struct small_picture {
    float storage[SIDE * SIDE * 4];
    warp_image image;
} small_picture;

static const warp_image *flat(small_picture *picture, warp_format format, double grey, double alpha)
{
    picture->image = (warp_image){picture->storage, SIDE, SIDE, SIDE * sizeof(float[4]), format};
    for (int i = 0; i < SIDE * SIDE; i++)
        warp_pixel_store(&picture->image, i % SIDE, i / SIDE, (double[]){grey, grey, grey, alpha});
    return &picture->image;
}

static small_picture first, second;

TEST(one_step_in_every_colour_is_48_db)
{
    metric_error error = metric_difference(flat(&first, WARP_ARGB32, 100 / 255.0, 1),
                                           flat(&second, WARP_ARGB32, 101 / 255.0, 1), NULL);
    assert_near(error.psnr_db, 20 * log10(255), 1e-3);
    assert_int_equal(error.pixels, SIDE * SIDE);
}

TEST(a_copy_in_another_format_differs_by_nothing)
{
    flat(&second, WARP_RGBA_FLOAT, 0, 0);
    for (int level = 0; level < 256; level++) {
        warp_image_convert(flat(&first, WARP_ARGB32, level / 255.0, 1), &second.image);
        assert_true(metric_difference(&first.image, &second.image, NULL).psnr_db == INFINITY);
    }
    assert_near(metric_ssim(&first.image, &second.image, NULL), 1, 1e-12);
}

TEST(a_wrong_alpha_counts)
{
    metric_error error = metric_difference(flat(&first, WARP_RGBA_FLOAT, 0, 1),
                                           flat(&second, WARP_RGBA_FLOAT, 0, 0.5), NULL);
    assert_near(error.mean_square, 0.25 / 3, 1e-12);
    assert_near(error.largest, 0.5, 1e-12);
}

TEST(overshoot_is_forgiven_only_where_the_format_cannot_hold_it)
{
    flat(&second, WARP_RGBA_FLOAT, 1.25, 1.125);
    assert_near(metric_difference(flat(&first, WARP_ARGB32, 1, 1), &second.image, NULL).largest, 0,
                0);
    assert_near(metric_difference(flat(&first, WARP_RGBA_FLOAT, 1, 1), &second.image, NULL).largest,
                0.25, 0);
    flat(&second, WARP_RGBA_FLOAT, 0.25, -0.125);
    assert_near(metric_difference(flat(&first, WARP_ARGB32, 0, 0), &second.image, NULL).largest, 0,
                0);
}

TEST(a_mask_chooses_the_pixels_and_nan_is_never_a_score)
{
    uint8_t mask[SIDE * SIDE] = {0};
    const warp_image *a = flat(&first, WARP_RGBA_FLOAT, 0.5, 1),
                     *b = flat(&second, WARP_RGBA_FLOAT, 0.25, 1);
    assert_true(isnan(metric_difference(a, b, mask).psnr_db));
    assert_true(isnan(metric_ssim(a, b, mask)));
    mask[9 * SIDE + 9] = 1;
    assert_near(metric_ssim(a, b, mask), (0.25 + 1e-4) / (0.3125 + 1e-4), 1e-12);
    first.storage[0] = NAN;
    assert_near(metric_difference(a, b, mask).mean_square, 0.0625, 1e-12);
    assert_true(isnan(metric_difference(a, b, NULL).psnr_db));
    assert_true(isnan(metric_difference(a, b, NULL).largest));
}

TEST(flat_or_tiny_pictures_have_no_shift)
{
    warp_image grey = *flat(&first, WARP_ARGB32, 0.5, 1);
    assert_true(isnan(metric_shift(&grey, &grey, NULL).x));
    grey.width = grey.height = 3;
    assert_true(isnan(metric_shift(&grey, &grey, NULL).y));
    assert_true(isnan(metric_ssim(&grey, &grey, NULL)));
}

static int interior_pixels(warp_matrix matrix, int source_side, warp_edge edge)
{
    warp_request request = {.matrix = matrix,
                            .source_width = source_side,
                            .source_height = source_side,
                            .width = 64,
                            .height = 64,
                            .edge = edge};
    uint8_t *mask = metric_interior(&request);
    int count = 0;
    for (int i = 0; mask && i < 64 * 64; i++)
        count += mask[i];
    free(mask);
    return count;
}

TEST(the_interior_keeps_four_pixels_of_both_grids_from_any_edge)
{
    assert_int_equal(interior_pixels(warp_identity, 64, WARP_EDGE_NONE), 56 * 56);
    assert_int_equal(interior_pixels(warp_scaling(4, 4), 256, WARP_EDGE_PAD), 56 * 56);
    assert_int_equal(interior_pixels(warp_scaling(0.25, 0.25), 16, WARP_EDGE_NONE), 32 * 32);
    assert_int_equal(interior_pixels(warp_identity, 8, WARP_EDGE_NONE), 0);
    assert_int_equal(interior_pixels(warp_identity, 8, WARP_EDGE_REPEAT), 64 * 64);
    warp_matrix floor = {1, 8, -288, 0, 8, -192, 0, 1, -32},
                negated = {-1, 0, 0, 0, -1, 0, 0, 0, -1};
    assert_int_equal(interior_pixels(floor, 16, WARP_EDGE_REFLECT), 64 * 28);
    assert_int_equal(interior_pixels(negated, 64, WARP_EDGE_NONE), 56 * 56);
}

/* Noise has power at exactly 0.5 cycles a pixel, where a careless FFT halves or doubles it. */
TEST(the_exact_answer_turns_noise_without_loss)
{
    static small_picture turned;
    const warp_image *noise = flat(&first, WARP_RGBA_FLOAT, 0, 0),
                     *result = flat(&second, WARP_RGBA_FLOAT, 0, 0);
    flat(&turned, WARP_RGBA_FLOAT, 0, 0);
    for (int i = 0; i < SIDE * SIDE; i++) {
        double rgba[4] = {i * i % 17 / 17.0, i * i % 23 / 23.0, i % 2, i * i % 29 / 29.0};
        warp_pixel_store(noise, i % SIDE, i / SIDE, rgba);
        warp_pixel_store(&turned.image, SIDE - 1 - i / SIDE, i % SIDE, rgba);
    }
    warp_request request = {.matrix = metric_turn(90, SIDE, SIDE, SIDE, SIDE)};
    assert_int_equal(metric_exact_warp(&request, noise, result, NULL), WARP_UNSUPPORTED);
    for (request.edge = WARP_EDGE_REPEAT; request.edge <= WARP_EDGE_REFLECT; request.edge++) {
        assert_int_equal(metric_exact_warp(&request, noise, result, NULL), WARP_OK);
        assert_near(metric_difference(result, &turned.image, NULL).largest, 0, 1e-6);
    }
}

TEST(an_8_bit_result_is_not_blamed_for_lacking_a_bright_rim)
{
    float rung[4] = {1, 0.5F, 0.25F, 1.25F};
    uint32_t level = 0xFFCC6633, bright = 0xFFFF8040;
    warp_image reference = {
        .pixels = rung, .width = 1, .height = 1, .stride = sizeof rung, .format = WARP_RGBA_FLOAT};
    warp_image result = {
        .pixels = &level, .width = 1, .height = 1, .stride = sizeof level, .format = WARP_ARGB32};
    assert_near(metric_difference(&result, &reference, NULL).largest, 0, 1e-6);
    result.pixels = &bright;
    assert_near(metric_difference(&result, &reference, NULL).largest, 0.2, 1e-6);
    result.format = WARP_XRGB32;
    assert_near(metric_difference(&result, &reference, NULL).largest, 0, 1.0 / 255);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_step_in_every_colour_is_48_db),
        cmocka_unit_test(a_copy_in_another_format_differs_by_nothing),
        cmocka_unit_test(a_wrong_alpha_counts),
        cmocka_unit_test(overshoot_is_forgiven_only_where_the_format_cannot_hold_it),
        cmocka_unit_test(a_mask_chooses_the_pixels_and_nan_is_never_a_score),
        cmocka_unit_test(flat_or_tiny_pictures_have_no_shift),
        cmocka_unit_test(the_interior_keeps_four_pixels_of_both_grids_from_any_edge),
        cmocka_unit_test(the_exact_answer_turns_noise_without_loss),
        cmocka_unit_test(an_8_bit_result_is_not_blamed_for_lacking_a_bright_rim),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
