/* One-pass convolution in plain double, with no bank, no runs and no prereduction: what `direct`
 * must compute. It shares only the kernels' formulas with it. */
#ifndef TESTS_SUPPORT_ORACLE_H
#define TESTS_SUPPORT_ORACLE_H

#include "tests/support/walk.h"

/* Pixel (x, y) in 8-bit levels, unclamped. Returns the larger of its two filter sizes; the pixel is
 * only computed if that is at most `max_size`. The matrix has its visible sign. */
double oracle_pixel(const warp_request *request, const warp_image *source, int x, int y,
                    double max_size, double rgba[4]);

#endif
