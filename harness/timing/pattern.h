/* The picture that is timed. It is smooth at the scale of the warp, so every sound filter gives
 * nearly the source pixel under each output pixel, and a whole output can be checked cheaply. */
#ifndef HARNESS_TIMING_PATTERN_H
#define HARNESS_TIMING_PATTERN_H

#include "harness/contenders/isolate.h"

void pattern_draw(const warp_request *request, const warp_image *source);

/* Fills the picture with a colour that the pattern lacks, so that unwritten pixels show. */
void pattern_poison(const warp_image *output);

/* "ok" or "wrong-output". */
outcome pattern_check(const warp_request *request, const warp_image *source,
                      const warp_image *output);

#endif
