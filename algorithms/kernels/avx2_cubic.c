/* The AVX2 one-pass sums of 4x4 taps, as in a cubic rotation. The loop is pipelined: it loads the
 * next two outputs' taps while it sums these, so that the multiplies do not wait for loads. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_convolve.h"

typedef struct loaded_taps {
    __m256i rows[4], across[2];
} loaded_taps;

/* The weights of two outputs, as the pairs (0, 1) and (2, 3). */
WARP_TEMPLATE void load_weights(const char *weights, const int32_t *filter, __m256i pairs[2])
{
    __m256i both = warp_load_lanes(weights + filter[0], weights + filter[1]);
    pairs[0] = _mm256_shuffle_epi32(both, 0x00);
    pairs[1] = _mm256_shuffle_epi32(both, 0x55);
}

WARP_TEMPLATE __m256i load_row(const warp_convolution *job, const int32_t *corner, int row)
{
    return warp_load_lanes(job->base + corner[0] + row * job->stride,
                           job->base + corner[1] + row * job->stride);
}

WARP_TEMPLATE __m256i weigh(__m256i first, __m256i second, const __m256i weights[2])
{
    return _mm256_add_epi32(_mm256_madd_epi16(first, weights[0]),
                            _mm256_madd_epi16(second, weights[1]));
}

/* Sums outputs i and i + 1, whose taps are loaded, and replaces those with the taps from `next`. */
WARP_TEMPLATE __m256i sum_and_load(const warp_convolution *job, warp_offsets at, ptrdiff_t i,
                                   ptrdiff_t next, loaded_taps *taps)
{
    const char *soon = job->base + at.corner[next + WARP_CORNERS_AHEAD];
    __builtin_prefetch(job->base + at.corner[next] + job->ahead);
    __builtin_prefetch(soon);
    __builtin_prefetch(soon + 3 * job->stride);
    __m256i rows[4], down[2];
#pragma GCC unroll 4
    for (int r = 0; r < 4; r++) {
        rows[r] = weigh(warp_pair_bytes(taps->rows[r], 0, 1, 0, 1),
                        warp_pair_bytes(taps->rows[r], 2, 3, 2, 3), taps->across);
        /* Or GCC puts off the sum, and runs out of registers. */
        __asm__("" : "+x"(rows[r]));
        taps->rows[r] = load_row(job, at.corner + next, r);
    }
    load_weights(job->across.weights, at.across + next, taps->across);
    load_weights(job->down.weights, at.down + i, down);
    return _mm256_add_epi32(
        weigh(warp_pair_row_pixels(rows[0], rows[1]), warp_pair_row_pixels(rows[2], rows[3]), down),
        _mm256_set1_epi32(WARP_TRUNCATION_BIAS));
}

void warp_avx2_sum_four_by_four(const warp_convolution *job, const warp_offsets *offsets,
                                ptrdiff_t pairs, __m256i *restrict sums)
{
    const warp_offsets at = *offsets;
    loaded_taps taps;
#pragma GCC unroll 4
    for (int r = 0; r < 4; r++)
        taps.rows[r] = load_row(job, at.corner, r);
    load_weights(job->across.weights, at.across, taps.across);
    ptrdiff_t i = 0;
    for (; i + 2 < 2 * pairs; i += 2)
        *sums++ = sum_and_load(job, at, i, i + 2, &taps);
    *sums = sum_and_load(job, at, i, i, &taps);
}
#endif
