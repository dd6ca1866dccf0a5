/* Taking one batch of samples of one contender, in a fresh process. */
#ifndef HARNESS_TIMING_BATCH_H
#define HARNESS_TIMING_BATCH_H

#include "harness/contenders/contender.h"
#include "metrics/timing.h"

typedef struct batch_order {
    int round;       /* chooses the memory layout; in round 0 the output is checked */
    int cpu;         /* to start on: see timing_move_to_cpu */
    double ms;       /* samples are taken until they fill this time or the batch */
    int min_samples; /* even if they take longer */
    double known_ms; /* the contender's figure so far; 0 if it has none */
    double quiet_limit;
    double wait_ms;         /* the most that the whole batch may wait for the quiet state */
    double timeout_seconds; /* for one warp */
    bool power_of_two_stride;
} batch_order;

typedef struct batch_report {
    timing_batch batch;
    double first_ms; /* of the process's first warp */
    double cost_ms;  /* of the whole batch, with its set-up */
    ptrdiff_t source_stride;
} batch_report;

/* The source holds the pattern for this request. The report is valid if the outcome is ok. */
outcome batch_take(const contender *timed, const warp_request *request, const warp_image *source,
                   const batch_order *order, batch_report *report);

#endif
