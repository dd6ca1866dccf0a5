#include "metrics/timing.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

/* Interference only ever adds time, so the faster half of the batches are the least disturbed.
 * Their mean repeated better than the minimum, which one lucky moment can set. The upper limit lets
 * extra batches displace disturbed ones. */
#define MIN_KEPT_BATCHES 2
#define MAX_KEPT_BATCHES 4
#define MAX_STEADY_SPREAD 0.12

/* The logarithm of how far figures move for reasons that hold still within a run: the clock rate,
 * other users of the last-level cache and, with threads, whether their cores share that cache.
 * Measured with `warpbench repeat` on an AMD EPYC, whose clock rate alone ranged over 20%. */
#define BETWEEN_RUNS 0.14
#define BETWEEN_THREADED_RUNS 0.2
/* Likewise for a figure that may be the slow state's, which takes up to 1.5 times as long. */
#define BETWEEN_STATES 0.4

static double clock_ms(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

double timing_wall_ms(void)
{
    return clock_ms(CLOCK_MONOTONIC);
}

double timing_cpu_ms(void)
{
    return clock_ms(CLOCK_PROCESS_CPUTIME_ID);
}

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double timing_median(double *values, int count)
{
    qsort(values, count, sizeof *values, ascending);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

static int fastest_first(const void *a, const void *b)
{
    return ascending(&(double){timing_total_ms(a)}, &(double){timing_total_ms(b)});
}

static timing_estimate estimate_of(double ms, double log_margin)
{
    return (timing_estimate){ms, ms / exp(log_margin), ms * exp(log_margin)};
}

/* A batch's fastest sample, and how many of its samples are quiet. */
static timing_sample best_of(const timing_batch *batch, double quiet_limit, int *quiet)
{
    const timing_sample *best = batch->samples;
    *quiet = 0;
    for (const timing_sample *own = best; own < batch->samples + batch->count; own++) {
        *quiet += !own->waited && own->probe <= quiet_limit;
        if (timing_total_ms(own) < timing_total_ms(best))
            best = own;
    }
    return *best;
}

static double scatter_of(const timing_batch *batches, int count)
{
    double totals[TIMING_MAX_BATCHES * TIMING_BATCH_SAMPLES] = {0};
    int samples = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < batches[i].count; j++)
            totals[samples++] = timing_total_ms(&batches[i].samples[j]);
    double median = timing_median(totals, samples);
    return totals[0] > 0 ? median / totals[0] - 1 : 0;
}

/* Sorts the samples, and gives the mean of the faster half and their spread. */
static timing_sample mean_of_faster_half(timing_sample *samples, int count, double *spread)
{
    qsort(samples, count, sizeof *samples, fastest_first);
    int kept = (int)fmin(fmin(fmax(ceil(count / 2.0), MIN_KEPT_BATCHES), MAX_KEPT_BATCHES), count);
    timing_sample mean = {0};
    for (int i = 0; i < kept; i++) {
        mean.plan_ms += samples[i].plan_ms / kept;
        mean.run_ms += samples[i].run_ms / kept;
        mean.cpu_ms += samples[i].cpu_ms / kept;
        mean.probe += samples[i].probe / kept;
    }
    double range = timing_total_ms(&samples[kept - 1]) - timing_total_ms(&samples[0]);
    *spread = range > 0 ? range / timing_total_ms(&mean) : 0;
    return mean;
}

timing_summary timing_summarise(const timing_batch *batches, int count, int threads,
                                double quiet_limit)
{
    timing_summary summary = {.batches = count, .scatter = scatter_of(batches, count)};
    timing_sample of_all[TIMING_MAX_BATCHES] = {0}, of_quiet[TIMING_MAX_BATCHES] = {0};
    for (int i = 0; i < count; i++) {
        int quiet;
        of_all[i] = best_of(&batches[i], quiet_limit, &quiet);
        if (quiet > 0)
            of_quiet[summary.quiet_batches++] = of_all[i];
        summary.samples += batches[i].count;
        summary.quiet_samples += quiet;
    }
    bool enough = summary.quiet_batches >= MIN_KEPT_BATCHES;
    timing_sample mean = enough
                             ? mean_of_faster_half(of_quiet, summary.quiet_batches, &summary.spread)
                             : mean_of_faster_half(of_all, count, &summary.spread);
    summary.noise = !enough                              ? TIMING_FEW_QUIET
                    : summary.spread > MAX_STEADY_SPREAD ? TIMING_SCATTERED
                                                         : TIMING_STEADY;
    summary.noisy = summary.noise != TIMING_STEADY;
    double unseen = !enough ? BETWEEN_STATES : threads > 1 ? BETWEEN_THREADED_RUNS : BETWEEN_RUNS;
    double log_margin = hypot(unseen, summary.spread);
    summary.run = estimate_of(mean.run_ms, log_margin);
    summary.total = estimate_of(timing_total_ms(&mean), log_margin);
    summary.plan_ms = mean.plan_ms;
    summary.cpu_ms = mean.cpu_ms;
    summary.probe = mean.probe;
    return summary;
}

void timing_check_speedup(timing_summary *several, timing_summary *one, int max_speedup)
{
    if (one->total.ms <= max_speedup * several->total.ms)
        return;
    several->noise = one->noise = TIMING_SUPERLINEAR;
    several->noisy = one->noisy = true;
}

bool timing_can_rank(const timing_estimate *a, const timing_estimate *b)
{
    return a->high < b->low || b->high < a->low;
}
