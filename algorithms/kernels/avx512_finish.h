/* From 32-bit sums to pixels, in AVX-512. A register holds four outputs' sums, one in each 128-bit
 * lane. plain_finish.h has the rule, and avx2_finish.h the same steps. */
#ifndef WARP_KERNELS_AVX512_FINISH_H
#define WARP_KERNELS_AVX512_FINISH_H

#include "algorithms/kernels/kernels.h"

#include <immintrin.h>

/* The first `count` of 16 elements. */
static inline __mmask16 warp_first_of_16(ptrdiff_t count)
{
    return count >= 16 ? 0xffff : (__mmask16)((1U << count) - 1);
}

static inline __m512i warp_in_every_lane(__m128i lane)
{
    /* Compilers fold this into one constant, as they do not a broadcast. */
    return _mm512_set4_epi64(lane[1], lane[0], lane[1], lane[0]);
}

static inline __m512i warp_round_high_halves_512(__m512i first, __m512i second)
{
    __m512i high = _mm512_mask_blend_epi16(0xaaaaaaaa, _mm512_srli_epi32(first, 16), second);
    return _mm512_mulhrs_epi16(high, _mm512_set1_epi16(1 << (31 - WARP_SECOND_PASS_SHIFT)));
}

/* Truncates two first-pass sums to row pixels, and interleaves them channel by channel. */
static inline __m512i warp_pair_row_pixels_512(__m512i first, __m512i second)
{
    _Static_assert(WARP_FIRST_PASS_SHIFT == 8, "a row pixel is bytes 1 and 2 of its sum");
    __m128i middles = _mm_setr_epi8(0, 0, 1, 2, 0, 0, 5, 6, 0, 0, 9, 10, 0, 0, 13, 14);
    return _mm512_mask_shuffle_epi8(_mm512_srli_epi32(first, 8), 0xcccccccccccccccc, second,
                                    warp_in_every_lane(middles));
}

/* As warp_break_ties. */
WARP_TEMPLATE void warp_break_ties_512(__m512i sums[4], int32_t margin)
{
    if (__builtin_expect(margin, 0))
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = _mm512_mask_sub_epi32(
                sums[k],
                _mm512_testn_epi32_mask(sums[k], _mm512_set1_epi32(1 << WARP_SECOND_PASS_SHIFT)),
                sums[k], _mm512_set1_epi32(margin));
}

WARP_TEMPLATE __m512i warp_scaled_to_opaque_512(__m512i sums, int bits)
{
    __m512i alpha = _mm512_shuffle_epi32(sums, _MM_PERM_DDDD);
    __m512 scale =
        _mm512_div_ps(_mm512_set1_ps((float)WARP_OPAQUE(bits)), _mm512_cvtepi32_ps(alpha));
    return _mm512_mask_cvttps_epi32(
        sums, _mm512_cmpge_epi32_mask(alpha, _mm512_set1_epi32(WARP_PAST_OPAQUE(bits))),
        _mm512_mul_ps(_mm512_cvtepi32_ps(sums), scale));
}

/* Sixteen pixels: in each lane, the outputs of the four registers in turn. */
WARP_TEMPLATE __m512i warp_pack_pixels_512(const __m512i sums[4], uint32_t opaque_bits)
{
    __m512i low = warp_round_high_halves_512(sums[0], sums[1]);
    __m512i high = warp_round_high_halves_512(sums[2], sums[3]);
    __m512i high_bytes_of_alpha = warp_in_every_lane(_mm_setr_epi32(0, 0, 0, 0x7f007f00));
    if (__builtin_expect(_mm512_test_epi32_mask(_mm512_or_si512(low, high), high_bytes_of_alpha),
                         0) &&
        !opaque_bits) {
        low =
            warp_round_high_halves_512(warp_scaled_to_opaque_512(sums[0], WARP_SECOND_PASS_SHIFT),
                                       warp_scaled_to_opaque_512(sums[1], WARP_SECOND_PASS_SHIFT));
        high =
            warp_round_high_halves_512(warp_scaled_to_opaque_512(sums[2], WARP_SECOND_PASS_SHIFT),
                                       warp_scaled_to_opaque_512(sums[3], WARP_SECOND_PASS_SHIFT));
    }
    __m128i order = _mm_setr_epi8(0, 2, 4, 6, 1, 3, 5, 7, 8, 10, 12, 14, 9, 11, 13, 15);
    __m128i alphas = _mm_setr_epi8(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
    __m512i pixels = _mm512_or_si512(
        _mm512_shuffle_epi8(_mm512_packus_epi16(low, high), warp_in_every_lane(order)),
        _mm512_set1_epi32((int)opaque_bits));
    return _mm512_min_epu8(pixels, _mm512_shuffle_epi8(pixels, warp_in_every_lane(alphas)));
}

#endif
