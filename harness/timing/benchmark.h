/* Timing contenders side by side on one transform. docs/timing.md gives the method. */
#ifndef HARNESS_TIMING_BENCHMARK_H
#define HARNESS_TIMING_BENCHMARK_H

#include "harness/timing/rounds.h"

/* Runs one round, on a picture of its own, and returns whether anyone was due in it. Uses the
 * geometry's matrix, sizes, edge and sharp_pixels. Holds no memory between rounds. */
bool benchmark_round(const timing_group *group, const warp_request *geometry, int round,
                     timing_probe_history *history);

/* Runs all the rounds, one straight after another. */
void benchmark(const contender *contenders, size_t count, const warp_request *geometry,
               const timing_rules *rules, timing_result *results);

#endif
