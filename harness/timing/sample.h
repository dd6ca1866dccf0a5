/* Timing one warp. */
#ifndef HARNESS_TIMING_SAMPLE_H
#define HARNESS_TIMING_SAMPLE_H

#include "algorithms/warp.h"
#include "metrics/timing.h"

/* Plans, runs and destroys `repeats` times, and gives the mean of one. What a peer marks as untimed
 * is left out. Does not probe. */
warp_status sample_take(const warp_algorithm *algorithm, const warp_request *request,
                        const warp_image *source, const warp_image *destination, int threads,
                        int repeats, timing_sample *sample, warp_message *message);

#endif
