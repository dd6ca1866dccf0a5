#include "metrics/timing_probe.h"
#include "tests/support/testing.h"

#include <math.h>
#include <sched.h>

static void record_many(timing_probe_history *history, int count, double probe)
{
    for (int i = 0; i < count; i++)
        timing_probe_record(history, probe);
}

TEST(the_limit_is_2_percent_above_the_quiet_level_however_common_the_slow_state)
{
    timing_probe_history history = {0};
    assert_true(isinf(timing_quiet_limit(&history)));
    record_many(&history, 900, 1.1);
    assert_near(timing_quiet_limit(&history), 1.122, 0.002);
    record_many(&history, 100, 0.8);
    assert_near(timing_quiet_limit(&history), 0.816, 0.002);
}

TEST(a_few_odd_readings_do_not_set_the_level)
{
    timing_probe_history history = {0};
    record_many(&history, 1000, 0.8);
    record_many(&history, 30, 0.5);
    record_many(&history, 1, 0);
    record_many(&history, 1, 1e300);
    assert_near(timing_quiet_limit(&history), 0.816, 0.002);
}

TEST(a_search_that_cannot_succeed_ends_and_leaves_the_affinity_alone)
{
    cpu_set_t before, after;
    assert_int_equal(sched_getaffinity(0, sizeof before, &before), 0);
    assert_true(timing_seek_quiet(0, 5) > 0);
    timing_move_to_cpu(CPU_COUNT(&before) + 1);
    assert_int_equal(sched_getaffinity(0, sizeof after, &after), 0);
    assert_true(CPU_EQUAL(&before, &after));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            the_limit_is_2_percent_above_the_quiet_level_however_common_the_slow_state),
        cmocka_unit_test(a_few_odd_readings_do_not_set_the_level),
        cmocka_unit_test(a_search_that_cannot_succeed_ends_and_leaves_the_affinity_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
