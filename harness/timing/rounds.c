#include "harness/timing/rounds.h"

#include <math.h>
#include <string.h>

/* The last-level cache takes four warps or more to settle, so a batch samples for this long if its
 * budget allows. */
#define MIN_BATCH_MS 40

/* Most timings agree to 2% and need no more. Those that lean on the last-level cache, which other
 * cores share, scatter by 10% or more, and need long batches to reach their floor. */
#define SETTLED_SCATTER 0.05
#define SCATTERED_BUDGET 3 /* times `seconds` */

/* On a loaded server the slow state lasts for tenths of a second. A batch may wait for as long as
 * the rules' `seconds`, up to this. */
#define MAX_WAIT_MS 200

static double budget_ms(const timing_result *own, const timing_rules *rules)
{
    return 1000 * rules->seconds * (own->has_scattered ? SCATTERED_BUDGET : 1);
}

static bool differ_only_in_threads(const contender *a, const contender *b)
{
    return a->entry == b->entry && a->format == b->format && strcmp(a->filter, b->filter) == 0 &&
           strcmp(a->variant, b->variant) == 0 && strcmp(a->isa, b->isa) == 0;
}

static void check_speedup(const timing_group *group, size_t several)
{
    const contender *own = &group->contenders[several];
    for (size_t one = 0; one < group->count; one++)
        if (group->contenders[one].threads == 1 && outcome_is_ok(&group->results[one].outcome) &&
            differ_only_in_threads(own, &group->contenders[one]))
            timing_check_speedup(&group->results[several].time, &group->results[one].time,
                                 own->threads < group->cores ? own->threads : group->cores);
}

void rounds_summarise(const timing_group *group, const timing_probe_history *history)
{
    double quiet_limit = timing_quiet_limit(history);
    for (size_t i = 0; i < group->count; i++) {
        timing_result *own = &group->results[i];
        own->time = outcome_is_ok(&own->outcome)
                        ? timing_summarise(own->batches, own->batch_count,
                                           group->contenders[i].threads, quiet_limit)
                        : (timing_summary){0};
    }
    for (size_t i = 0; i < group->count; i++)
        if (group->contenders[i].threads > 1 && outcome_is_ok(&group->results[i].outcome))
            check_speedup(group, i);
}

void rounds_record_probes(timing_probe_history *history, const timing_batch *batch)
{
    for (int i = 0; i < batch->count; i++)
        timing_probe_record(history, batch->samples[i].probe);
}

/* After the regular rounds: always one batch, and up to as many again within the larger budget. */
static bool can_afford_another(const timing_result *own, const timing_rules *rules)
{
    int extra = own->batch_count - own->regular_batches;
    double extra_ms = (extra + 1) * own->cost_ms / own->batch_count;
    return extra == 0 ||
           (extra < own->regular_batches && extra_ms <= SCATTERED_BUDGET * 1000 * rules->seconds);
}

/* A slow contender takes fewer batches, evenly spaced from the first regular round to the last. */
static bool is_due(const timing_result *own, const timing_rules *rules, int round)
{
    if (round == 0)
        return true;
    if (!outcome_is_ok(&own->outcome))
        return false;
    if (round >= TIMING_REGULAR_ROUNDS)
        return own->time.noisy && can_afford_another(own, rules);
    double affordable = floor(budget_ms(own, rules) * own->batch_count / own->cost_ms);
    int wanted = (int)fmin(fmax(affordable, rules->min_samples), TIMING_REGULAR_ROUNDS);
    return own->batch_count <= (wanted - 1) * round / (TIMING_REGULAR_ROUNDS - 1);
}

static batch_order order_for(const timing_result *own, const timing_rules *rules, int round,
                             const timing_probe_history *history)
{
    double ms = budget_ms(own, rules);
    return (batch_order){.round = round,
                         .cpu = own->batch_count,
                         .ms = fmax(ms / TIMING_REGULAR_ROUNDS, fmin(ms, MIN_BATCH_MS)),
                         .min_samples = (rules->min_samples + TIMING_REGULAR_ROUNDS - 1) /
                                        TIMING_REGULAR_ROUNDS,
                         .known_ms = own->time.total.ms,
                         .quiet_limit = timing_quiet_limit(history),
                         .wait_ms = fmin(1000 * rules->seconds, MAX_WAIT_MS),
                         .timeout_seconds = rules->timeout_seconds,
                         .power_of_two_stride = rules->power_of_two_strides};
}

static void add_batch(timing_result *own, const batch_report *report, int round)
{
    if (round == 0) {
        own->first_ms = report->first_ms;
        own->source_stride = report->source_stride;
    }
    own->batches[own->batch_count++] = report->batch;
    own->regular_batches += round < TIMING_REGULAR_ROUNDS;
    own->cost_ms += report->cost_ms;
}

bool rounds_run(const timing_group *group, int round, timing_probe_history *history,
                batch_taker *take, void *context)
{
    rounds_summarise(group, history);
    bool any = false;
    for (size_t turn = 0; turn < group->count; turn++) {
        size_t i = round % 2 ? group->count - 1 - turn : turn;
        timing_result *own = &group->results[i];
        if (own->rounds_done > round)
            continue;
        own->rounds_done = round + 1;
        own->has_scattered |= own->time.scatter > SETTLED_SCATTER;
        if (!is_due(own, group->rules, round))
            continue;
        any = true;
        batch_order order = order_for(own, group->rules, round, history);
        batch_report report = {0};
        outcome latest = take(context, &group->contenders[i], &order, &report);
        if (round == 0 || !outcome_is_ok(&latest))
            own->outcome = latest;
        if (outcome_is_ok(&latest)) {
            add_batch(own, &report, round);
            rounds_record_probes(history, &report.batch);
        }
    }
    return any;
}
