#include "metrics/timing.h"
#include "tests/support/testing.h"

static timing_estimate estimate_of_one_to(int count)
{
    double values[TIMING_MAX_SAMPLES];
    for (int i = 0; i < count; i++)
        values[i] = count - i;
    return timing_estimate_of(values, count);
}

/* The ranks and coverages are sums of binomial coefficients over 2^n. */
TEST(the_interval_is_the_narrowest_pair_of_ranks_that_covers_95_percent)
{
    static const struct {
        int count, low, high;
        double confidence;
    } cases[] = {{1, 1, 1, 0},
                 {3, 1, 3, 1 - 2 / 8.0},
                 {6, 1, 6, 1 - 2 / 64.0},
                 {9, 2, 8, 1 - 2 * (1 + 9) / 512.0},
                 {20, 6, 15, 1 - 2 * (1 + 20 + 190 + 1140 + 4845 + 15504) / 1048576.0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        timing_estimate estimate = estimate_of_one_to(cases[i].count);
        assert_near(estimate.median, (cases[i].count + 1) / 2.0, 0);
        assert_near(estimate.low, cases[i].low, 0);
        assert_near(estimate.high, cases[i].high, 0);
        assert_near(estimate.confidence, cases[i].confidence, 1e-12);
    }
    assert_near(estimate_of_one_to(9).spread, (7 - 3) / 5.0, 1e-12);
}

TEST(one_outlier_moves_nothing)
{
    timing_sample samples[9];
    for (int i = 0; i < 9; i++)
        samples[i] = (timing_sample){1, i == 4 ? 500 : 9, 10};
    timing_summary summary = timing_summarise(samples, 9, 1);
    assert_near(summary.total.median, 10, 0);
    assert_near(summary.total.high, 10, 0);
    assert_false(summary.noisy);
}

TEST(scatter_and_a_shared_core_are_noise)
{
    timing_sample scattered[] = {{0, 8, 8}, {0, 10, 10}, {0, 12, 12}};
    timing_sample starved[] = {{0, 10, 5}, {0, 10, 5}, {0, 10, 5}};
    assert_true(timing_summarise(scattered, 3, 1).noisy);
    assert_true(timing_summarise(starved, 3, 1).noisy);
}

TEST(only_separate_intervals_can_be_ranked)
{
    timing_estimate a = {.low = 1, .high = 2}, b = {.low = 1.9, .high = 3},
                    c = {.low = 2.1, .high = 3};
    assert_false(timing_can_rank(&a, &b));
    assert_true(timing_can_rank(&a, &c));
    assert_true(timing_can_rank(&c, &a));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_is_the_narrowest_pair_of_ranks_that_covers_95_percent),
        cmocka_unit_test(one_outlier_moves_nothing),
        cmocka_unit_test(scatter_and_a_shared_core_are_noise),
        cmocka_unit_test(only_separate_intervals_can_be_ranked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
