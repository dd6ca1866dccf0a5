#include "metrics/timing.h"

#include "algorithms/peers/untimed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define WANTED_CONFIDENCE 0.95
#define NOISY_SPREAD 0.1
#define MIN_SHARE_OF_A_CORE 0.9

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

/* The wall time since the last lap, less what a peer spent on our behalf. */
static double lap_ms(double *since, int threads, double *untimed_cpu_ms)
{
    untimed_span untimed = untimed_take();
    double now = timing_wall_ms(), elapsed = now - *since;
    *since = now;
    *untimed_cpu_ms += 1e3 * untimed.cpu_seconds;
    return fmax(0, elapsed - 1e3 * untimed.wall_seconds / threads);
}

warp_status timing_take(const warp_algorithm *algorithm, const warp_request *request,
                        const warp_image *source, const warp_image *destination, int threads,
                        int repeats, timing_sample *sample, warp_message *message)
{
    (void)untimed_take();
    double planning = 0, running = 0, untimed_cpu = 0;
    double cpu_start = timing_cpu_ms(), since = timing_wall_ms();
    for (int i = 0; i < repeats; i++) {
        warp_plan *plan;
        warp_status status = warp_plan_create(algorithm, request, &plan, message);
        if (status != WARP_OK)
            return status;
        planning += lap_ms(&since, 1, &untimed_cpu);
        status = warp_run(plan, source, destination, threads, message);
        running += lap_ms(&since, threads, &untimed_cpu);
        warp_plan_destroy(plan);
        if (status != WARP_OK)
            return status;
    }
    sample->plan_ms = (planning + lap_ms(&since, 1, &untimed_cpu)) / repeats;
    sample->run_ms = running / repeats;
    sample->cpu_ms = (timing_cpu_ms() - cpu_start - untimed_cpu) / repeats;
    return WARP_OK;
}

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double quantile(const double *sorted, int count, double share)
{
    double place = share * (count - 1);
    int below = (int)place, above = (int)ceil(place);
    return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

/* Each sample falls below the true median like a fair coin, so the interval that drops k values at
 * each end misses it with probability 2 P(Binomial(count, 1/2) <= k). */
static int values_to_drop(int count, double *confidence)
{
    double term = ldexp(1, -count), tail = term;
    int dropped = 0;
    for (;; dropped++) {
        term *= (double)(count - dropped) / (dropped + 1);
        if (1 - 2 * (tail + term) < WANTED_CONFIDENCE)
            break;
        tail += term;
    }
    *confidence = 1 - 2 * tail;
    return dropped;
}

timing_estimate timing_estimate_of(const double *values, int count)
{
    double sorted[TIMING_MAX_SAMPLES];
    memcpy(sorted, values, count * sizeof *values);
    qsort(sorted, count, sizeof *sorted, ascending);
    timing_estimate estimate = {.median = quantile(sorted, count, 0.5)};
    int dropped = values_to_drop(count, &estimate.confidence);
    estimate.low = sorted[dropped];
    estimate.high = sorted[count - 1 - dropped];
    double range = quantile(sorted, count, 0.75) - quantile(sorted, count, 0.25);
    estimate.spread = estimate.median > 0 ? range / estimate.median : 0;
    return estimate;
}

timing_summary timing_summarise(const timing_sample *samples, int count, int threads)
{
    double plan[TIMING_MAX_SAMPLES] = {0}, run[TIMING_MAX_SAMPLES] = {0};
    double total[TIMING_MAX_SAMPLES] = {0}, cpu[TIMING_MAX_SAMPLES] = {0};
    for (int i = 0; i < count; i++) {
        plan[i] = samples[i].plan_ms;
        run[i] = samples[i].run_ms;
        total[i] = plan[i] + run[i];
        cpu[i] = samples[i].cpu_ms;
    }
    timing_summary summary = {.plan = timing_estimate_of(plan, count),
                              .run = timing_estimate_of(run, count),
                              .total = timing_estimate_of(total, count),
                              .cpu = timing_estimate_of(cpu, count),
                              .samples = count};
    bool waited = threads == 1 && summary.cpu.median < MIN_SHARE_OF_A_CORE * summary.total.median;
    summary.noisy = waited || summary.total.spread > NOISY_SPREAD;
    return summary;
}

bool timing_can_rank(const timing_estimate *a, const timing_estimate *b)
{
    return a->high < b->low || b->high < a->low;
}
