/* The tuned `direct` against the same convolution in plain double, on seeded random warps. */
#include "tests/support/oracle.h"
#include "tests/support/trials.h"

#include <string.h>

/* Larger filters only make the oracle slow. */
#define MAX_SIZE 5

static int checked_pixels;

static void check_against_the_oracle(trial *each, const char *variant, double tolerance)
{
    warp_request request = each->request;
    /* Neither has a continuous weight, so the rounding of a position can change any pixel. */
    if (strcmp(request.filter, "nearest") == 0 || (request.sharp_pixels && !variant))
        return;
    request.variant = variant;
    request.matrix = trial_matrix(each);
    warp_image source = trial_noise(each), result = must_warp(each->algorithm, request, &source);
    const warp_format_info *format = &warp_formats[request.format];
    for (int i = 0; i < result.width * result.height; i += 1 + result.width * result.height / 500) {
        int x = i % result.width, y = i / result.width;
        double rgba[4], pixel[2];
        if (oracle_pixel(&request, &source, x, y, MAX_SIZE, rgba) > MAX_SIZE)
            continue;
        for (int c = 0; c < 4; c++)
            rgba[c] /= 255;
        format->store(pixel, rgba);
        format->load(pixel, rgba);
        for (int c = 0; c < 4; c++)
            rgba[c] *= 255;
        assert_levels(&result, x, y, rgba, tolerance + (format->is_float ? 0 : 1));
        checked_pixels++;
    }
}

/* A position is within 1/8192 of a pixel and a size within 1/512. Sharp pixels have steeper edges.
 */
static void check_with_a_fine_bank(trial *each)
{
    bool fixed_point = !warp_formats[each->request.format].is_float;
    check_against_the_oracle(each, "phases=4096,sizes=256",
                             each->request.sharp_pixels ? 3
                             : fixed_point              ? 1.01
                                                        : 0.8);
}

/* A position is within 1/512 and a size within 1/64: on noise, 4 levels an axis. An affine warp has
 * exact sizes. */
static void check_with_the_usual_bank(trial *each)
{
    check_against_the_oracle(each, NULL, warp_is_affine(&each->request.matrix) ? 1.5 : 8);
}

TEST(with_a_fine_bank_direct_is_the_plain_convolution)
{
    checked_pixels = 0;
    run_trials(warp_algorithm_named("direct"), 150, check_with_a_fine_bank);
    assert_true(checked_pixels > 10000);
}

TEST(with_the_usual_bank_it_differs_by_the_rounding_of_sizes_and_phases)
{
    checked_pixels = 0;
    run_trials(warp_algorithm_named("direct"), 300, check_with_the_usual_bank);
    assert_true(checked_pixels > 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_a_fine_bank_direct_is_the_plain_convolution),
        cmocka_unit_test(with_the_usual_bank_it_differs_by_the_rounding_of_sizes_and_phases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
