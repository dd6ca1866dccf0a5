#include "metrics/timing_probe.h"

#include "metrics/timing.h"

#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define LOOP_ITERATIONS 4000
#define CHAIN_ITERATIONS 3000
#define SURVEY_READINGS 32

/* Bins are 0.25% wide, and start at this reading. */
#define BIN_RATIO 1.0025
#define FIRST_BIN 0.1

/* The quiet level is a low percentile and not the minimum, which one odd reading would set. */
#define QUIET_PERCENTILE 0.05
/* On an AMD EPYC, nearly all quiet readings lay within 1% of that level. From 2% above it a SIMD
 * warp was slower by half, and from 4% it took twice as long. */
#define QUIET_TOLERANCE 1.02

/* Eight independent operations. The empty assembly keeps the compiler from merging or vectorising
 * them, and `register` keeps them out of memory in an unoptimised build. */
#define EIGHT_OPERATIONS                                                                           \
    a += i, b ^= i, c -= i, d += i, e ^= i, f -= i, g += i, h ^= i;                                \
    __asm__ volatile("" : "+r"(a), "+r"(b), "+r"(c), "+r"(d), "+r"(e), "+r"(f), "+r"(g), "+r"(h))

/* One aligned copy, because a loop's speed depends on where its code lies. */
__attribute__((noinline, aligned(64))) static double time_loop_ms(void)
{
    double start_ms = timing_wall_ms();
    register uintptr_t a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8;
    for (register uintptr_t i = 0; i < LOOP_ITERATIONS; i++) {
        EIGHT_OPERATIONS;
        EIGHT_OPERATIONS;
        EIGHT_OPERATIONS;
        EIGHT_OPERATIONS;
    }
    return timing_wall_ms() - start_ms;
}

/* Each product waits for the last, so the chain needs little of the core and shows its clock rate.
 */
#define TWO_PRODUCTS                                                                               \
    product *= product;                                                                            \
    __asm__ volatile("" : "+r"(product));                                                          \
    product *= product;                                                                            \
    __asm__ volatile("" : "+r"(product))

__attribute__((noinline, aligned(64))) static double time_chain_ms(void)
{
    double start_ms = timing_wall_ms();
    register uintptr_t product = 3;
    for (register int i = 0; i < CHAIN_ITERATIONS; i++) {
        TWO_PRODUCTS;
        TWO_PRODUCTS;
    }
    return timing_wall_ms() - start_ms;
}

/* The median of three, so that one interrupt does not count. */
double timing_probe(void)
{
    double readings[3];
    for (int i = 0; i < 3; i++)
        readings[i] = time_loop_ms() / time_chain_ms();
    return timing_median(readings, 3);
}

/* Moves to the allowed CPU that comes `steps` after the CPU `from`, going round. */
static void move_on(int from, int steps)
{
    cpu_set_t allowed, only;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2)
        return;
    int cpu = from;
    while (steps > 0) {
        cpu = (cpu + 1) % CPU_SETSIZE;
        steps -= CPU_ISSET(cpu, &allowed) != 0;
    }
    CPU_ZERO(&only);
    CPU_SET(cpu, &only);
    if (sched_setaffinity(0, sizeof only, &only) == 0)
        sched_setaffinity(0, sizeof allowed, &allowed);
}

void timing_move_to_cpu(int index)
{
    move_on(-1, index + 1);
}

double timing_seek_quiet(double quiet_limit, double max_wait_ms)
{
    enum { READINGS_ON_EACH_CPU = 8 };
    double deadline_ms = timing_wall_ms() + max_wait_ms, reading = timing_probe();
    for (int tries = 1; reading > quiet_limit && timing_wall_ms() < deadline_ms; tries++) {
        if (tries % READINGS_ON_EACH_CPU == 0)
            move_on(sched_getcpu(), 1);
        reading = timing_probe();
    }
    return reading;
}

bool timing_cores_are_free(int threads)
{
    char text[128] = "";
    FILE *file = fopen("/proc/loadavg", "r");
    if (!file)
        return true;
    /* The fourth field counts the runnable threads, this one included. */
    bool found = fscanf(file, "%*s %*s %*s %127s", text) == 1;
    fclose(file);
    long others = found ? strtol(text, NULL, 10) - 1 : 0;
    return others <= 0 || others + threads <= sysconf(_SC_NPROCESSORS_ONLN);
}

void timing_probe_record(timing_probe_history *history, double probe)
{
    double bin = round(log(probe / FIRST_BIN) / log(BIN_RATIO));
    history->counts[(int)fmin(fmax(bin, 0), TIMING_PROBE_BINS - 1)]++;
    history->total++;
}

void timing_probe_survey(timing_probe_history *history)
{
    for (int i = 0; i < SURVEY_READINGS; i++) {
        timing_move_to_cpu(i);
        timing_probe_record(history, timing_probe());
    }
}

double timing_quiet_limit(const timing_probe_history *history)
{
    long so_far = 0;
    for (int bin = 0; bin < TIMING_PROBE_BINS; bin++) {
        so_far += history->counts[bin];
        if ((double)so_far > QUIET_PERCENTILE * (double)history->total)
            return QUIET_TOLERANCE * FIRST_BIN * pow(BIN_RATIO, bin);
    }
    return INFINITY;
}
