/* What the AVX2 one-pass kernels share. */
#ifndef WARP_KERNELS_AVX2_CORNERS_H
#define WARP_KERNELS_AVX2_CORNERS_H

#include "algorithms/kernels/kernels.h"

#include <immintrin.h>

static inline __m256i warp_eight_entries(const int32_t *entries, int i)
{
    return _mm256_loadu_si256((const __m256i *)(entries + i));
}

/* warp_first_corner less the base, for outputs i to i + 7. */
static inline __m256i warp_eight_corners(const warp_convolution *job, int i)
{
    __m256i columns = _mm256_sub_epi32(warp_eight_entries(job->across.start, i),
                                       _mm256_set1_epi32(job->across.start[0]));
    __m256i rows = _mm256_sub_epi32(warp_eight_entries(job->down.start, i),
                                    _mm256_set1_epi32(job->down.start[0]));
    return _mm256_add_epi32(
        _mm256_sign_epi32(_mm256_slli_epi32(columns, 2), _mm256_set1_epi32((int)job->pixel_step)),
        _mm256_mullo_epi32(rows, _mm256_set1_epi32((int)job->stride)));
}

/* For jobs that warp_is_bilinear accepts. */
warp_convolution_kernel warp_avx2_interpolate_argb32;

#endif
