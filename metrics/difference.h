/* How a result differs from a reference of the same size, in any two formats.
 *
 * A float reference is clamped as ARGB32 is, though not rounded, when the result is ARGB32: no
 * contender is blamed for overshoot that its format cannot hold. A mask has one byte a pixel, row
 * after row, and zero leaves the pixel out; NULL is the whole picture. */
#ifndef METRICS_DIFFERENCE_H
#define METRICS_DIFFERENCE_H

#include "algorithms/warp.h"

#include <stdint.h>

/* Full scale is 1. The squared errors of all four channels are summed and divided by three, so an
 * opaque picture scores its usual RGB PSNR and a wrong alpha still counts. */
typedef struct metric_error {
    int64_t pixels;
    double mean_square;
    double psnr_db; /* INFINITY if nothing differs; NAN if there are no pixels, or a NaN */
    double largest; /* in any channel */
} metric_error;

metric_error metric_difference(const warp_image *result, const warp_image *reference,
                               const uint8_t *mask);

/* The same for each row alone; `rows` has room for the pictures' height. */
void metric_difference_by_row(const warp_image *result, const warp_image *reference,
                              const uint8_t *mask, metric_error *rows);

/* The mask of the destination pixels that neither the source's outline nor the horizon disturbs,
 * from the request's matrix, sizes and edge. Free it; NULL if memory ran out. It may be empty. */
uint8_t *metric_interior(const warp_request *request);

/* The same for two pictures whose warp is unknown. The outline is the border, and wherever the
 * reference is mostly transparent; or the result, if the reference nowhere is. */
uint8_t *metric_interior_by_alpha(const warp_image *result, const warp_image *reference);

/* Mean SSIM of R, G and B, as scikit-image computes it by default: 7x7 windows, here those centred
 * in the mask. NAN if there is no such window, or no memory. */
double metric_ssim(const warp_image *result, const warp_image *reference, const uint8_t *mask);

/* How far right and down of the reference the result lies, in pixels, for shifts up to about one.
 * Both are NAN if the pictures have too little detail to tell, or there is no memory. */
typedef struct metric_offset {
    double x, y;
} metric_offset;

metric_offset metric_shift(const warp_image *result, const warp_image *reference,
                           const uint8_t *mask);

#endif
