/* The range of a picture's values. */
#ifndef HARNESS_PIXELS_RANGE_H
#define HARNESS_PIXELS_RANGE_H

#include "algorithms/warp.h"

/* Whether every pixel is transparent, to 16 bits. */
bool range_is_empty(const warp_image *image);

/* The lowest colour value, or 0 if none is negative. */
double range_lowest(const warp_image *image);

/* Raises negative values to zero, in place. A NaN stays. */
void range_clamp_negatives(const warp_image *image);

#endif
