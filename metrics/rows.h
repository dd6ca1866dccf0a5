/* Reading a result and its reference a row at a time, ready to compare. */
#ifndef METRICS_ROWS_H
#define METRICS_ROWS_H

#include "algorithms/core/rgba.h"

/* Pixels x to x + count - 1 of row y, the reference clamped as difference.h describes. */
void metric_load_rows(const warp_image *result, const warp_image *reference, int x, int y,
                      int count, warp_rgba *result_row, warp_rgba *reference_row);

static inline bool metric_in_mask(const uint8_t *mask, int width, int x, int y)
{
    return !mask || mask[(size_t)y * width + x];
}

#endif
