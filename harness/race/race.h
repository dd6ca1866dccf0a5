/* Timing contenders side by side on one transform. docs/timing.md gives the method. */
#ifndef HARNESS_RACE_RACE_H
#define HARNESS_RACE_RACE_H

#include "harness/contenders/contender.h"
#include "metrics/timing.h"

#define RACE_MAX_SAMPLES 24

typedef struct race_rules {
    double seconds;  /* to spend on each contender, unless `min_samples` takes longer */
    int min_samples; /* 1 to RACE_MAX_SAMPLES */
    double timeout_seconds;
    bool power_of_two_strides;
} race_rules;

typedef struct race_result {
    outcome outcome; /* the rest is valid only if this is ok */
    timing_summary time;
    double first_ms;
    ptrdiff_t source_stride;
} race_result;

/* Uses the geometry's matrix, sizes, edge and sharp_pixels, on a picture of its own. */
void race(const contender *contenders, size_t count, const warp_request *geometry,
          const race_rules *rules, race_result *results);

#endif
