#include "datasets/scenarios.h"
#include "harness/timing/benchmark.h"
#include "tests/support/testing.h"

static const algorithm_entry faulty = {.algorithm = &warp_plugin, .kind = ENTRY_PLUGIN};
static const timing_rules quick = {.seconds = 1e-6, .min_samples = 3, .timeout_seconds = 60};

static warp_request laid_out(const char *name, int side)
{
    scenario parsed;
    assert_int_equal(scenario_parse(name, &parsed, NULL), WARP_OK);
    return scenario_lay_out(&parsed, SCENARIO_FOR_TIME, side, 1e6);
}

TEST(only_a_right_picture_earns_a_time)
{
    static const char *const cases[][2] = {
        {"crash", "crashed"},     {"quit", "crashed"},         {"late-crash", "crashed"},
        {"idle", "wrong-output"}, {"shifted", "wrong-output"}, {"half", "wrong-output"},
        {"sound", "ok"}};
    static const char *const scenarios[] = {"rotate-30", "reduce-3.3", "keystone",
                                            "rotate-30-stamp"};
    contender contenders[COUNT_OF(cases)];
    timing_result results[COUNT_OF(cases)];
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        contenders[i] = contender_of(&faulty, cases[i][0]);
    for (size_t s = 0; s < COUNT_OF(scenarios); s++) {
        warp_request geometry = laid_out(scenarios[s], 128);
        benchmark(contenders, COUNT_OF(cases), &geometry, &quick, results);
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            assert_string_equal(results[i].outcome.status, cases[i][1]);
        assert_in_range(results[COUNT_OF(cases) - 1].time.batches, 3, 4);
    }
}

TEST(a_hang_is_a_status)
{
    contender hanging = contender_of(&faulty, "hang");
    warp_request geometry = laid_out("rotate-30", 16);
    timing_rules short_timeout = quick;
    short_timeout.timeout_seconds = 0.05;
    timing_result result;
    benchmark(&hanging, 1, &geometry, &short_timeout, &result);
    assert_string_equal(result.outcome.status, "timed-out");
}

TEST(strides_can_be_powers_of_two_in_both_formats)
{
    contender contenders[2] = {contender_of(algorithm_entry_named("rowbuffer", NULL), NULL)};
    contenders[1] = contenders[0];
    contenders[1].format = WARP_RGBA_FLOAT;
    warp_request geometry = laid_out("rotate-0", 100);
    timing_rules padded = quick;
    padded.power_of_two_strides = true;
    timing_result results[2];
    benchmark(contenders, 2, &geometry, &padded, results);
    assert_string_equal(results[0].outcome.status, "ok");
    assert_string_equal(results[1].outcome.status, "ok");
    assert_int_equal(results[0].source_stride, 128 * 4);
    assert_int_equal(results[1].source_stride, 128 * 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_right_picture_earns_a_time),
        cmocka_unit_test(a_hang_is_a_status),
        cmocka_unit_test(strides_can_be_powers_of_two_in_both_formats),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
