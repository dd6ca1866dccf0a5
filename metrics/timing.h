/* Clocks, and what a set of timed samples says. docs/timing.md gives the method. */
#ifndef METRICS_TIMING_H
#define METRICS_TIMING_H

#include "algorithms/warp.h"

#define TIMING_MAX_SAMPLES 64

double timing_wall_ms(void);

/* Of all the process's threads. */
double timing_cpu_ms(void);

typedef struct timing_sample {
    double plan_ms; /* to create and destroy the plan */
    double run_ms;
    double cpu_ms; /* of both */
} timing_sample;

/* Plans, runs and destroys `repeats` times, and gives the mean of one. What a peer marks as
 * untimed is left out. */
warp_status timing_take(const warp_algorithm *algorithm, const warp_request *request,
                        const warp_image *source, const warp_image *destination, int threads,
                        int repeats, timing_sample *sample, warp_message *message);

typedef struct timing_estimate {
    double median;
    double low, high;  /* an interval for the median that assumes no distribution */
    double confidence; /* its coverage: at least 0.95 from six samples up */
    double spread;     /* the interquartile range over the median */
} timing_estimate;

/* From 1 to TIMING_MAX_SAMPLES values. */
timing_estimate timing_estimate_of(const double *values, int count);

typedef struct timing_summary {
    timing_estimate plan, run, total, cpu;
    int samples;
    bool noisy; /* the samples scatter, or a lone thread had to wait for a core */
} timing_summary;

timing_summary timing_summarise(const timing_sample *samples, int count, int threads);

/* False when the intervals overlap, so that neither is shown to be the faster. */
bool timing_can_rank(const timing_estimate *a, const timing_estimate *b);

#endif
