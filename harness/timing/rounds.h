/* Who is timed in which round, and what the batches so far come to. Reads no clock and starts no
 * process. docs/timing.md gives the method. */
#ifndef HARNESS_TIMING_ROUNDS_H
#define HARNESS_TIMING_ROUNDS_H

#include "harness/timing/batch.h"
#include "metrics/timing_probe.h"

#define TIMING_MAX_SAMPLES 24
#define TIMING_REGULAR_ROUNDS 8
#define TIMING_ROUNDS TIMING_MAX_BATCHES /* the later ones are only for noisy timings */

typedef struct timing_rules {
    double seconds;  /* to spend on each contender, unless `min_samples` takes longer */
    int min_samples; /* 1 to TIMING_MAX_SAMPLES */
    double timeout_seconds;
    bool power_of_two_strides;
} timing_rules;

/* One contender's measurements. All zeros before the first round. Holds no pointers. */
typedef struct timing_result {
    timing_summary time;
    double first_ms, cost_ms;
    ptrdiff_t source_stride;
    timing_batch batches[TIMING_MAX_BATCHES];
    int batch_count, regular_batches, rounds_done;
    bool has_scattered; /* which earns it a larger budget for the rest of the run */
    outcome outcome;    /* the rest is valid only if this is ok */
} timing_result;

/* The contenders in one scenario. */
typedef struct timing_group {
    const contender *contenders;
    timing_result *results;
    size_t count;
    const timing_rules *rules;
    int cores;
} timing_group;

typedef outcome batch_taker(void *context, const contender *timed, const batch_order *order,
                            batch_report *report);

/* Takes a batch of each contender that is due in this round, and adds the probes to the history.
 * Returns whether any was due. */
bool rounds_run(const timing_group *group, int round, timing_probe_history *history,
                batch_taker *take, void *context);

/* Brings each result's `time` up to date with its batches and the history. */
void rounds_summarise(const timing_group *group, const timing_probe_history *history);

/* Adds a batch's probes to the history. */
void rounds_record_probes(timing_probe_history *history, const timing_batch *batch);

#endif
