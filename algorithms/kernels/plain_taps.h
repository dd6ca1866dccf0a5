/* Filtering 8-bit pixels in plain C. Two channels share a 64-bit multiply, as in pixman. */
#ifndef WARP_KERNELS_PLAIN_TAPS_H
#define WARP_KERNELS_PLAIN_TAPS_H

#include "algorithms/kernels/kernels.h"

#define WARP_BOTH_HALVES UINT64_C(0x100000001)

typedef struct warp_channel_pairs {
    uint64_t blue_red, green_alpha;
} warp_channel_pairs;

/* Each sum is `start` too high, and 2^30 more. That keeps it positive, so that neither half borrows
 * from the other, and is above the bits of a row pixel. */
WARP_TEMPLATE warp_channel_pairs warp_sum_pixels(const char *first, ptrdiff_t step,
                                                 const int16_t *weights, int length, uint32_t start)
{
    const uint64_t bytes = 255 * WARP_BOTH_HALVES, offset = ((1U << 30) + start) * WARP_BOTH_HALVES;
    warp_channel_pairs sums = {offset, offset};
#pragma GCC unroll 6
    for (int t = 0; t < length; t++) {
        uint64_t pixel = *(const uint32_t *)(first + t * step);
        uint64_t spread = pixel << 16 | pixel;
        sums.blue_red += (spread & bytes) * (uint64_t)weights[t];
        sums.green_alpha += (spread >> 8 & bytes) * (uint64_t)weights[t];
    }
    return sums;
}

#endif
