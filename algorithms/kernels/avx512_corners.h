/* What the AVX-512 one-pass kernels share. They take only pixels that run forwards. */
#ifndef WARP_KERNELS_AVX512_CORNERS_H
#define WARP_KERNELS_AVX512_CORNERS_H

#include "algorithms/kernels/avx512_finish.h"

/* warp_first_corner less the base, for outputs i to i + 15. Past the count it is 0, which is safe
 * to read. */
WARP_TEMPLATE __m512i warp_sixteen_corners(const warp_convolution *job, ptrdiff_t i)
{
    __m512i columns = _mm512_sub_epi32(_mm512_loadu_si512(job->across.start + i),
                                       _mm512_set1_epi32(job->across.start[0]));
    __m512i rows = _mm512_sub_epi32(_mm512_loadu_si512(job->down.start + i),
                                    _mm512_set1_epi32(job->down.start[0]));
    return _mm512_maskz_add_epi32(warp_first_of_16(job->across.count - i),
                                  _mm512_slli_epi32(columns, 2),
                                  _mm512_mullo_epi32(rows, _mm512_set1_epi32((int)job->stride)));
}

/* For jobs that warp_is_bilinear accepts. */
warp_convolution_kernel warp_avx512_interpolate_argb32;

#endif
