/* The one-pass kernel for 8-bit pixels in plain C: the definition that the others must match. */
#include "algorithms/kernels/plain_finish.h"
#include "algorithms/kernels/plain_taps.h"

/* Row pixels are kept this much too high, so that they are positive in a 64-bit word. */
#define ROW_OFFSET (1 << 15)

/* The weights down sum to 1, so each half of a total is ROW_OFFSET too high in their units. */
static inline void split_total(uint64_t total, int32_t *low, int32_t *high)
{
    total -= (uint64_t)((ROW_OFFSET << WARP_WEIGHT_BITS) - WARP_TRUNCATION_BIAS) * WARP_BOTH_HALVES;
    *low = (int32_t)total;
    *high = (int32_t)((total - (uint64_t)*low) >> 32);
}

WARP_TEMPLATE void convolve_each(warp_convolution job, ptrdiff_t step, int width, int height,
                                 char *out)
{
    const uint64_t words = 0xffff * WARP_BOTH_HALVES;
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        const int16_t *across = warp_filter_of(&job.across, i),
                      *down = warp_filter_of(&job.down, i);
        warp_channel_pairs total = {0, 0};
        for (int r = 0; r < height; r++) {
            warp_channel_pairs row = warp_sum_pixels(corner + r * job.stride, step, across, width,
                                                     ROW_OFFSET << WARP_FIRST_PASS_SHIFT);
            total.blue_red += (row.blue_red >> WARP_FIRST_PASS_SHIFT & words) * (uint64_t)down[r];
            total.green_alpha +=
                (row.green_alpha >> WARP_FIRST_PASS_SHIFT & words) * (uint64_t)down[r];
        }
        int32_t sums[4];
        split_total(total.blue_red, &sums[0], &sums[2]);
        split_total(total.green_alpha, &sums[1], &sums[3]);
        if (!job.unfinished) {
            warp_break_ties(sums, warp_tie_margin(&job));
            ((uint32_t *)out)[i] = warp_finish_pixel(sums, job.opaque_bits);
            continue;
        }
        for (int c = 0; c < 4; c++)
            ((int16_t *)out)[4 * i + c] =
                (int16_t)warp_clamp(sums[c] >> WARP_WEIGHT_BITS, INT16_MIN, INT16_MAX);
    }
}

/* Two channels of one row, with WARP_LERP_BITS of fraction. */
static inline uint64_t lerp_row(const char *row, ptrdiff_t step, int shift, uint64_t weight)
{
    const uint64_t bytes = 255 * WARP_BOTH_HALVES;
    uint64_t left = *(const uint32_t *)row, right = *(const uint32_t *)(row + step);
    left = (left << 16 | left) >> shift & bytes;
    right = (right << 16 | right) >> shift & bytes;
    return left * ((1 << WARP_LERP_BITS) - weight) + right * weight;
}

static void interpolate_each(warp_convolution job, uint32_t *out)
{
    const int shift = WARP_WEIGHT_BITS + WARP_LERP_BITS;
    const uint64_t first_half = WARP_BOTH_HALVES << (WARP_WEIGHT_BITS - 1),
                   second_half = WARP_BOTH_HALVES << (shift - 1);
    for (int i = 0; i < job.across.count; i++) {
        const char *top = warp_first_corner(&job, i);
        uint64_t across = (uint64_t)warp_round_shift(job.across.filter[i] * job.across.lerp_scale,
                                                     WARP_WEIGHT_BITS - WARP_LERP_BITS);
        uint64_t down = (uint64_t)job.down.filter[i] * (uint64_t)job.down.lerp_scale;
        uint32_t pixel = job.opaque_bits;
#pragma GCC unroll 2
        for (int pair = 0; pair < 16; pair += 8) {
            uint64_t sum =
                lerp_row(top, job.pixel_step, pair, across) * ((1 << WARP_WEIGHT_BITS) - down) +
                lerp_row(top + job.stride, job.pixel_step, pair, across) * down;
            sum += first_half;
            uint64_t even = warp_tie_margin(&job) ? ~sum >> shift & WARP_BOTH_HALVES : 0;
            sum =
                (sum + second_half - (even << WARP_WEIGHT_BITS)) >> shift & 255 * WARP_BOTH_HALVES;
            pixel |= (uint32_t)(sum | sum >> 16) << pair;
        }
        out[i] = pixel;
    }
}

void warp_plain_convolve_argb32(const warp_convolution *job, void *out)
{
    if (warp_is_bilinear(job)) {
        interpolate_each(*job, out);
        return;
    }
#define CASE(known)                                                                                \
    case known:                                                                                    \
        convolve_each(*job, 4, known, job->down.length, out);                                      \
        return
    switch (job->pixel_step == 4 ? job->across.length : 0) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
    default:
        convolve_each(*job, job->pixel_step, job->across.length, job->down.length, out);
    }
#undef CASE
}
