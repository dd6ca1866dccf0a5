/* The AVX-512 one-pass kernel for bilinear interpolation of 8-bit pixels: avx2_bilinear.c with
 * sixteen outputs a step, for pixels that run forwards. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_corners.h"

/* For outputs 0 and 1 of each four from `corners` on: both taps of a row, interleaved by channel,
 * less 128. */
WARP_TEMPLATE __m512i fetch_row(const char *row, const int32_t *corners)
{
    __m512i pixels = _mm512_castsi128_si512(_mm_loadl_epi64((const __m128i *)(row + corners[0])));
#pragma GCC unroll 7
    for (int k = 1; k < 8; k++)
        pixels = _mm512_mask_broadcastq_epi64(
            pixels, (__mmask8)(1 << k),
            _mm_loadl_epi64((const __m128i *)(row + corners[2 * k - k % 2])));
    __m128i order = _mm_setr_epi8(0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15);
    return _mm512_xor_si512(_mm512_shuffle_epi8(pixels, warp_in_every_lane(order)),
                            _mm512_set1_epi8(-128));
}

WARP_TEMPLATE __m512i interpolate_eight(const warp_convolution *job, const int32_t *corners,
                                        __m512i across, __m512i down)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): vector stores set them */
    __builtin_prefetch(job->base + corners[0] + job->ahead);
    __builtin_prefetch(job->base + corners[8] + job->ahead);
    __m512i top = _mm512_maddubs_epi16(across, fetch_row(job->base, corners));
    __m512i bottom = _mm512_maddubs_epi16(across, fetch_row(job->base + job->stride, corners));
    __m512i sum = _mm512_add_epi16(top, _mm512_mulhrs_epi16(_mm512_sub_epi16(bottom, top), down));
    if (__builtin_expect(warp_tie_margin(job), 0))
        sum = _mm512_sub_epi16(
            sum, _mm512_andnot_si512(_mm512_srli_epi16(sum, WARP_LERP_BITS), _mm512_set1_epi16(1)));
    return _mm512_mulhrs_epi16(sum, _mm512_set1_epi16(1 << (15 - WARP_LERP_BITS)));
}

/* Each offset times the scale, in both of its words. */
static inline __m512i scaled(const int32_t *filter, int scale)
{
    return _mm512_mullo_epi32(_mm512_loadu_si512(filter),
                              _mm512_set1_epi32((int)(0x10001U * (unsigned)scale)));
}

void warp_avx512_interpolate_argb32(const warp_convolution *given, void *out)
{
    const warp_convolution job = *given;
    _Alignas(64) int32_t corners[WARP_RUN_CAPACITY];
    warp_find_corners(&job, corners);
    for (ptrdiff_t i = 0; i < job.across.count; i += 16) {
        __m512i right =
            _mm512_mulhrs_epi16(scaled(job.across.filter + i, job.across.lerp_scale),
                                _mm512_set1_epi16(1 << (15 - WARP_WEIGHT_BITS + WARP_LERP_BITS)));
        /* (128 - right) + (right << 8) */
        __m512i across = _mm512_add_epi16(_mm512_mullo_epi16(right, _mm512_set1_epi16(255)),
                                          _mm512_set1_epi16(1 << WARP_LERP_BITS));
        __m512i down = scaled(job.down.filter + i, 2 * job.down.lerp_scale);
        __m512i pixels = _mm512_packs_epi16(
            interpolate_eight(&job, corners + i, _mm512_unpacklo_epi32(across, across),
                              _mm512_unpacklo_epi32(down, down)),
            interpolate_eight(&job, corners + i + 2, _mm512_unpackhi_epi32(across, across),
                              _mm512_unpackhi_epi32(down, down)));
        pixels = _mm512_xor_si512(pixels, _mm512_set1_epi8(-128));
        __builtin_prefetch((char *)out + 4 * i + job.out_ahead, 1);
        _mm512_mask_storeu_epi32((uint32_t *)out + i, warp_first_of_16(job.across.count - i),
                                 _mm512_or_si512(pixels, _mm512_set1_epi32((int)job.opaque_bits)));
    }
}
#endif
