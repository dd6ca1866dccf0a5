/* What the AVX-512 one-pass kernels share. They take only pixels that run forwards. */
#ifndef WARP_KERNELS_AVX512_CORNERS_H
#define WARP_KERNELS_AVX512_CORNERS_H

#include "algorithms/kernels/avx512_finish.h"

/* warp_first_corner less the base, for each output. Up to a multiple of 16 past the count it is 0,
 * which is safe to read. */
WARP_TEMPLATE void warp_find_corners(const warp_convolution *job, int32_t *corners)
{
    const int32_t *across = job->across.start, *down = job->down.start;
    const __m512i left = _mm512_set1_epi32(across[0]), top = _mm512_set1_epi32(down[0]);
    const __m512i stride = _mm512_set1_epi32((int)job->stride);
    for (ptrdiff_t i = 0, count = job->across.count; i < count; i += 16) {
        __m512i columns = _mm512_sub_epi32(_mm512_loadu_si512(across + i), left);
        __m512i rows = _mm512_sub_epi32(_mm512_loadu_si512(down + i), top);
        _mm512_store_si512(corners + i, _mm512_maskz_add_epi32(warp_first_of_16(count - i),
                                                               _mm512_slli_epi32(columns, 2),
                                                               _mm512_mullo_epi32(rows, stride)));
    }
}

/* For jobs that warp_is_bilinear accepts. */
warp_convolution_kernel warp_avx512_interpolate_argb32;

#endif
