/* Timing contenders side by side on one transform. docs/timing.md gives the method. */
#ifndef HARNESS_RACE_RACE_H
#define HARNESS_RACE_RACE_H

#include "harness/race/rounds.h"

/* Plays one round, on a picture of its own, and returns whether anyone was due in it. Uses the
 * geometry's matrix, sizes, edge and sharp_pixels. Holds no memory between rounds. */
bool race_round(const race_field *field, const warp_request *geometry, int round,
                timing_probe_history *history);

/* Plays all the rounds, one straight after another. */
void race(const contender *contenders, size_t count, const warp_request *geometry,
          const race_rules *rules, race_result *results);

#endif
