/* What the two files of the AVX2 one-pass kernel share. A register holds two outputs, one in each
 * lane. */
#ifndef WARP_KERNELS_AVX2_CONVOLVE_H
#define WARP_KERNELS_AVX2_CONVOLVE_H

#include "algorithms/kernels/avx2_taps.h"

/* Pixels are fetched into the first-level cache this many outputs early. */
#define WARP_CORNERS_AHEAD 16

/* For some outputs, the offsets of their first taps and of their two filters. `corner` has
 * WARP_CORNERS_AHEAD entries to spare. */
typedef struct warp_offsets {
    const int32_t *corner, *across, *down;
} warp_offsets;

/* Writes the unrounded sums of `pairs` pairs of outputs, which is at least one. */
typedef void warp_summing_kernel(const warp_convolution *job, const warp_offsets *offsets,
                                 ptrdiff_t pairs, __m256i *restrict sums);

/* For four rows of three or four taps, read forwards. */
warp_summing_kernel warp_avx2_sum_four_by_four;

/* The sums of two rows, as row pixels interleaved channel by channel. */
static inline __m256i warp_pair_row_pixels(__m256i upper, __m256i lower)
{
    return _mm256_blend_epi16(_mm256_srli_epi32(upper, WARP_FIRST_PASS_SHIFT),
                              _mm256_slli_epi32(lower, 16 - WARP_FIRST_PASS_SHIFT), 0xaa);
}

#endif
