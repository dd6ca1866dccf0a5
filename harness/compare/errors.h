/* Where a contender differs from the reference, as a picture. */
#ifndef HARNESS_COMPARE_ERRORS_H
#define HARNESS_COMPARE_ERRORS_H

#include "harness/compare/comparison.h"

/* The error, in levels of 255, at which the colour scale ends. */
#define ERROR_SCALE_END 32

/* From black through purple and orange to pale yellow, as `position` goes from 0 to 1. */
void error_colour(double position, double rgba[4]);

/* The place on that scale of an error in levels. It is a square root, so small errors show. */
double error_position(double levels);

/* Fills `map` from a part of the mosaic. A smaller map shows the RMS error under each pixel. */
void error_map(const comparison *compared, const ranking_entry *entry, box part,
               const warp_image *map);

/* The square of the mosaic, inside one window, where the contenders' errors are largest. */
box error_hot_spot(const comparison *compared, int side);

#endif
