/* Clocks, and what a set of timed samples says. docs/timing.md gives the method. */
#ifndef METRICS_TIMING_H
#define METRICS_TIMING_H

#include <stdbool.h>

#define TIMING_BATCH_SAMPLES 8
#define TIMING_MAX_BATCHES 16

double timing_wall_ms(void);

/* Of all the process's threads. */
double timing_cpu_ms(void);

typedef struct timing_sample {
    double plan_ms; /* to create and destroy the plan */
    double run_ms;
    double cpu_ms; /* of both */
    double probe;  /* the higher of the probes before and after it: see timing_probe.h */
    bool waited;   /* some thread had no core for part of the time */
} timing_sample;

static inline double timing_total_ms(const timing_sample *sample)
{
    return sample->plan_ms + sample->run_ms;
}

/* Consecutive samples from one process. They share its memory layout and the machine's state, so
 * together they count as one observation. */
typedef struct timing_batch {
    timing_sample samples[TIMING_BATCH_SAMPLES];
    int count;
} timing_batch;

typedef struct timing_estimate {
    double ms;
    double low, high; /* where another run's figure is expected */
} timing_estimate;

/* Why a timing cannot be trusted. */
typedef enum timing_noise {
    TIMING_STEADY,
    TIMING_FEW_QUIET,  /* too few batches had a quiet sample */
    TIMING_SCATTERED,  /* the batches that were kept disagree */
    TIMING_SUPERLINEAR /* n threads were more than n times as fast as one */
} timing_noise;

/* The figures are means over the faster half of the quiet batches, each batch standing for its
 * fastest sample. */
typedef struct timing_summary {
    timing_estimate run, total;
    double plan_ms, cpu_ms, probe;
    double spread;  /* the range of the batches that were kept, over their mean */
    double scatter; /* how far the median of all samples lies above the fastest, as a share */
    int samples, quiet_samples, batches, quiet_batches;
    timing_noise noise;
    bool noisy; /* for any of those reasons */
} timing_summary;

/* From 1 to TIMING_MAX_BATCHES batches, none empty. A sample is quiet if its probe is at most
 * `quiet_limit` and it did not wait for a core. */
timing_summary timing_summarise(const timing_batch *batches, int count, int threads,
                                double quiet_limit);

/* If `several` threads beat `one` by more than `max_speedup`, one of the two figures is suspect.
 * Marks both, and leaves them as measured. */
void timing_check_speedup(timing_summary *several, timing_summary *one, int max_speedup);

/* False when the intervals overlap, so that neither is shown to be the faster. */
bool timing_can_rank(const timing_estimate *a, const timing_estimate *b);

/* Sorts the values, of which there is at least one. */
double timing_median(double *values, int count);

#endif
