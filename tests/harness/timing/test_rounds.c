/* The scheduler and the estimator together, on an invented machine. */
#include "harness/timing/rounds.h"
#include "tests/support/testing.h"

#define MAX_CONTENDERS 3
#define ROUNDS_BELOW(n) ((1U << (n)) - 1)

typedef struct invented {
    double ms;               /* of one warp, in the quiet state */
    double slow_factor;      /* what the slow state does to it */
    double odd_round_factor; /* what the probe does not see; 0 for nothing */
    int threads, crash_round;
    unsigned rounds_taken; /* a bit for each */
    int min_samples;
} invented;

typedef struct machine {
    invented each[MAX_CONTENDERS];
    unsigned slow_rounds; /* a bit for each */
    int cores;
    contender contenders[MAX_CONTENDERS];
    timing_result results[MAX_CONTENDERS];
} machine;

/* A batch is one sample, and costs two warps. */
static outcome take_invented(void *context, const contender *timed, const batch_order *order,
                             batch_report *report)
{
    machine *own = context;
    invented *who = &own->each[timed - own->contenders];
    who->rounds_taken |= 1U << order->round;
    who->min_samples = order->min_samples;
    if (who->crash_round > 0 && order->round == who->crash_round)
        return outcome_named("crashed", "as ordered");
    bool slow = own->slow_rounds >> order->round & 1;
    double ms = who->ms * (slow ? who->slow_factor : 1) *
                (order->round % 2 && who->odd_round_factor > 0 ? who->odd_round_factor : 1);
    report->batch = (timing_batch){{{.run_ms = ms, .probe = slow ? 0.85 : 0.8}}, 1};
    report->cost_ms = 2 * ms;
    return outcome_of(WARP_OK, NULL);
}

static void play(machine *own, double seconds, int min_samples)
{
    timing_rules rules = {.seconds = seconds, .min_samples = min_samples};
    timing_group group = {own->contenders, own->results, 0, &rules, own->cores};
    for (; group.count < MAX_CONTENDERS && own->each[group.count].ms > 0; group.count++)
        own->contenders[group.count].threads =
            own->each[group.count].threads ? own->each[group.count].threads : 1;
    timing_probe_history history = {0};
    for (int i = 0; i < 10; i++)
        timing_probe_record(&history, 0.8);
    for (int round = 0; round < TIMING_ROUNDS; round++)
        rounds_run(&group, round, &history, take_invented, own);
    rounds_summarise(&group, &history);
}

TEST(slow_contenders_take_fewer_batches_over_the_same_span)
{
    machine own = {.each = {{.ms = 1}, {.ms = 25}, {.ms = 900}}};
    play(&own, 0.2, 3);
    assert_int_equal(own.each[0].rounds_taken, ROUNDS_BELOW(8));
    assert_int_equal(own.each[1].rounds_taken, 1 << 0 | 1 << 3 | 1 << 5 | 1 << 7);
    assert_int_equal(own.each[2].rounds_taken, 1 << 0 | 1 << 4 | 1 << 7);
    assert_false(own.results[2].time.noisy);
}

TEST(many_samples_are_shared_among_the_rounds)
{
    machine own = {.each = {{.ms = 900}}};
    play(&own, 0.2, 17);
    assert_int_equal(own.each[0].rounds_taken, ROUNDS_BELOW(8));
    assert_int_equal(own.each[0].min_samples, 3);
}

TEST(a_slow_spell_that_hurts_one_contender_leaves_the_ratio_alone)
{
    for (int spell = 1; spell <= 12; spell++) {
        machine own = {.each = {{.ms = 2, .slow_factor = 1.43}, {.ms = 8, .slow_factor = 1}},
                       .slow_rounds = ROUNDS_BELOW(spell)};
        play(&own, 0.2, 3);
        assert_near(own.results[1].time.total.ms / own.results[0].time.total.ms, 4, 1e-12);
        assert_false(own.results[0].time.noisy);
        /* It stops at the second quiet batch. */
        assert_int_equal(own.each[0].rounds_taken, ROUNDS_BELOW(spell < 6 ? 8 : spell + 2));
    }
}

TEST(a_machine_that_is_never_quiet_costs_a_bounded_time_and_is_marked)
{
    machine own = {.each = {{.ms = 2, .slow_factor = 1.43}, {.ms = 900, .slow_factor = 1}},
                   .slow_rounds = ~0U};
    play(&own, 0.2, 3);
    assert_int_equal(own.results[0].batch_count, 16);
    assert_int_equal(own.results[1].batch_count, 3 + 1);
    assert_int_equal(own.results[0].time.noise, TIMING_FEW_QUIET);
    assert_int_equal(own.results[1].time.noise, TIMING_FEW_QUIET);
}

TEST(a_timing_that_scatters_gets_more_time)
{
    machine own = {.each = {{.ms = 25}, {.ms = 25, .odd_round_factor = 1.3}}};
    play(&own, 0.2, 3);
    assert_true(own.results[1].batch_count > own.results[0].batch_count);
    assert_near(own.results[1].time.total.ms, 25, 2.5);
}

TEST(a_late_crash_is_the_status_and_ends_only_that_timing)
{
    machine own = {.each = {{.ms = 1, .crash_round = 5}, {.ms = 1}}};
    play(&own, 0.2, 3);
    assert_string_equal(own.results[0].outcome.status, "crashed");
    assert_int_equal(own.each[0].rounds_taken, ROUNDS_BELOW(6));
    assert_int_equal(own.each[1].rounds_taken, ROUNDS_BELOW(8));
}

TEST(a_gain_past_the_number_of_cores_is_timed_again_and_kept)
{
    machine own = {.each = {{.ms = 4.2}, {.ms = 2, .threads = 2}, {.ms = 1.9, .threads = 8}},
                   .cores = 2};
    play(&own, 0.2, 3);
    for (int i = 0; i < 3; i++) {
        assert_near(own.results[i].time.total.ms, own.each[i].ms, 1e-12);
        assert_int_equal(own.results[i].time.noise, TIMING_SUPERLINEAR);
        assert_int_equal(own.results[i].batch_count, 16);
    }
}

TEST(threads_are_compared_only_with_the_same_contender)
{
    machine own = {
        .each = {{.ms = 9}, {.ms = 2, .threads = 2}}, .cores = 2, .contenders = {{.isa = "c"}}};
    play(&own, 0.2, 3);
    assert_near(own.results[1].time.total.ms, 2, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slow_contenders_take_fewer_batches_over_the_same_span),
        cmocka_unit_test(many_samples_are_shared_among_the_rounds),
        cmocka_unit_test(a_slow_spell_that_hurts_one_contender_leaves_the_ratio_alone),
        cmocka_unit_test(a_machine_that_is_never_quiet_costs_a_bounded_time_and_is_marked),
        cmocka_unit_test(a_timing_that_scatters_gets_more_time),
        cmocka_unit_test(a_late_crash_is_the_status_and_ends_only_that_timing),
        cmocka_unit_test(a_gain_past_the_number_of_cores_is_timed_again_and_kept),
        cmocka_unit_test(threads_are_compared_only_with_the_same_contender),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
