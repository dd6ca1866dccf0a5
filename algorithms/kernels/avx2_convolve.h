/* What the two files of the AVX2 one-pass kernel share. A register holds two outputs, one in each
 * lane. */
#ifndef WARP_KERNELS_AVX2_CONVOLVE_H
#define WARP_KERNELS_AVX2_CONVOLVE_H

#include "algorithms/kernels/avx2_taps.h"

/* Pixels are fetched into the first-level cache this many outputs early, so the offsets of the
 * corners have as many entries to spare. */
#define WARP_CORNERS_AHEAD 16

/* Writes the unrounded sums of `pairs` pairs of outputs, which is at least one. */
typedef void warp_summing_kernel(const warp_convolution *job, const warp_offsets *offsets,
                                 ptrdiff_t pairs, __m256i *restrict sums);

/* For four rows of three or four taps, read forwards. */
warp_summing_kernel warp_avx2_sum_four_by_four;

#endif
