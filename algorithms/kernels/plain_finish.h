/* From the last pass's fixed-point sums to an 8-bit pixel: the rule that every kernel follows. */
#ifndef WARP_KERNELS_PLAIN_FINISH_H
#define WARP_KERNELS_PLAIN_FINISH_H

#include "algorithms/kernels/kernels.h"

static inline int32_t warp_clamp(int32_t value, int32_t min, int32_t max)
{
    return value < min ? min : value > max ? max : value;
}

static inline int32_t warp_round_shift(int32_t sum, int bits)
{
    return (sum + (1 << (bits - 1))) >> bits;
}

static inline uint32_t warp_finish_channel(int32_t sum, uint32_t max)
{
    return (uint32_t)warp_clamp(warp_round_shift(sum, WARP_SECOND_PASS_SHIFT), 0, (int32_t)max);
}

/* See warp_tie_margin. A pass has a margin of 1 or 0. */
WARP_TEMPLATE void warp_break_ties(int32_t sums[4], int32_t margin)
{
    if (__builtin_expect(margin, 0))
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            sums[c] -= sums[c] >> WARP_SECOND_PASS_SHIFT & 1 ? 0 : margin;
}

/* Inside an outline, alpha and colour ring past opaque together. Clamping alpha alone would leave a
 * bright rim, so colour is scaled back with it. `opaque_bits` is as in warp_lines. */
WARP_TEMPLATE uint32_t warp_finish_pixel(const int32_t sums[4], uint32_t opaque_bits)
{
    int32_t blue = sums[0], green = sums[1], red = sums[2];
    if (__builtin_expect(sums[3] >= WARP_PAST_OPAQUE(WARP_SECOND_PASS_SHIFT), 0) && !opaque_bits) {
        float scale = (float)WARP_OPAQUE(WARP_SECOND_PASS_SHIFT) / (float)sums[3];
        blue = (int32_t)((float)blue * scale);
        green = (int32_t)((float)green * scale);
        red = (int32_t)((float)red * scale);
    }
    uint32_t alpha = warp_finish_channel(sums[3], 255) | opaque_bits >> 24;
    return alpha << 24 | warp_finish_channel(red, alpha) << 16 |
           warp_finish_channel(green, alpha) << 8 | warp_finish_channel(blue, alpha);
}

#endif
