#include "metrics/timing.h"
#include "tests/support/testing.h"

#include <math.h>

enum { QUIET = 10, LIMIT = 11, SLOW = 16 };

/* One sample to a batch, with a tenth of its time in the plan. A negative time has a slow probe. */
static timing_summary summary_of(const double *ms, int count, int threads)
{
    timing_batch batches[TIMING_MAX_BATCHES];
    for (int i = 0; i < count; i++) {
        double total = fabs(ms[i]);
        batches[i] = (timing_batch){
            {{0.1 * total, 0.9 * total, threads * total, ms[i] < 0 ? SLOW : QUIET, false}}, 1};
    }
    return timing_summarise(batches, count, threads, LIMIT);
}

#define SUMMARY(threads, ...)                                                                      \
    summary_of((double[]){__VA_ARGS__}, sizeof((double[]){__VA_ARGS__}) / sizeof(double), threads)

TEST(the_figure_is_the_mean_of_the_faster_half_of_the_batches)
{
    assert_near(SUMMARY(1, 7).total.ms, 7, 1e-12);
    assert_near(SUMMARY(1, 12, 10).total.ms, 11, 1e-12);
    assert_near(SUMMARY(1, 500, 12, 10).total.ms, 11, 1e-12);
    assert_near(SUMMARY(1, 5, 4, 3, 2, 1).total.ms, 2, 1e-12);
    assert_near(SUMMARY(1, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1).total.ms, 2.5, 1e-12);
    timing_summary summary = SUMMARY(2, 10.5, 500, 9.5);
    assert_near(summary.plan_ms, 1, 1e-12);
    assert_near(summary.run.ms, 9, 1e-12);
    assert_near(summary.cpu_ms, 20, 1e-12);
    assert_near(summary.spread, 0.1, 1e-12);
    assert_false(summary.noisy);
}

TEST(a_batch_counts_once_and_as_its_fastest_sample)
{
    timing_batch batches[2] = {{.count = 4}, {{{0, 10.4, 0, QUIET, false}}, 1}};
    for (int i = 0; i < 4; i++)
        batches[0].samples[i] = (timing_sample){0, i == 2 ? 10 : 15, 0, QUIET, i == 0};
    timing_summary summary = timing_summarise(batches, 2, 1, LIMIT);
    assert_near(summary.total.ms, 10.2, 1e-12);
    assert_near(summary.scatter, 0.5, 1e-12);
    assert_int_equal(summary.samples, 5);
    assert_int_equal(summary.quiet_samples, 4);
}

TEST(slow_batches_are_left_out_even_when_they_are_most)
{
    timing_summary summary = SUMMARY(1, -14, -14, 10, -14, -14, -14, 10, -14);
    assert_near(summary.total.ms, 10, 1e-12);
    assert_int_equal(summary.quiet_batches, 2);
    assert_int_equal(summary.noise, TIMING_STEADY);
}

TEST(without_two_quiet_batches_the_interval_reaches_the_quiet_time)
{
    timing_summary summary = SUMMARY(1, -14.3, -14.3, 14.3, -14.3);
    assert_int_equal(summary.noise, TIMING_FEW_QUIET);
    assert_true(summary.noisy && summary.total.low < 10);
    timing_batch waited = {{{0, 10, 5, QUIET, true}}, 1};
    assert_int_equal(timing_summarise((timing_batch[]){waited, waited}, 2, 1, LIMIT).noise,
                     TIMING_FEW_QUIET);
}

TEST(disagreement_widens_the_interval_and_is_marked)
{
    timing_summary steady = SUMMARY(1, 10, 10), scattered = SUMMARY(1, 7.6, 12.4);
    assert_near(steady.total.high, 10 * exp(0.14), 1e-9);
    assert_near(steady.total.low, 10 / exp(0.14), 1e-9);
    assert_near(scattered.total.high, 10 * exp(0.5), 1e-9); /* 14, 48, 50 is a right triangle */
    assert_int_equal(scattered.noise, TIMING_SCATTERED);
    assert_near(SUMMARY(2, 10, 10).total.high, 10 * exp(0.2), 1e-9);
}

TEST(a_gain_past_the_number_of_threads_is_marked_and_kept)
{
    timing_summary one = SUMMARY(1, 21, 21), honest = SUMMARY(2, 11, 11), two = SUMMARY(2, 10, 10);
    timing_check_speedup(&honest, &one, 2);
    assert_near(honest.total.ms, 11, 1e-12);
    assert_false(honest.noisy || one.noisy);
    timing_check_speedup(&two, &one, 2);
    assert_near(two.total.ms, 10, 1e-12);
    assert_near(two.plan_ms + two.run.ms, 10, 1e-12);
    assert_true(two.total.low < 10 && two.noisy && one.noisy);
    assert_int_equal(two.noise, TIMING_SUPERLINEAR);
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
        cmocka_unit_test(the_figure_is_the_mean_of_the_faster_half_of_the_batches),
        cmocka_unit_test(a_batch_counts_once_and_as_its_fastest_sample),
        cmocka_unit_test(slow_batches_are_left_out_even_when_they_are_most),
        cmocka_unit_test(without_two_quiet_batches_the_interval_reaches_the_quiet_time),
        cmocka_unit_test(disagreement_widens_the_interval_and_is_marked),
        cmocka_unit_test(a_gain_past_the_number_of_threads_is_marked_and_kept),
        cmocka_unit_test(only_separate_intervals_can_be_ranked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
