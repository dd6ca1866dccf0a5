/* From 32-bit sums to row pixels or pixels, in AVX2. A register holds two outputs' sums, one in
 * each 128-bit lane. plain_finish.h has the rule. */
#ifndef WARP_KERNELS_AVX2_FINISH_H
#define WARP_KERNELS_AVX2_FINISH_H

#include "algorithms/kernels/kernels.h"

#include <immintrin.h>

WARP_TEMPLATE __m256i warp_rounded(warp_stage stage, __m256i sums)
{
    int shift = warp_stage_shift(stage);
    return _mm256_srai_epi32(_mm256_add_epi32(sums, _mm256_set1_epi32(1 << (shift - 1))), shift);
}

/* Row pixels: in each lane, the first register's output and then the second's. */
WARP_TEMPLATE __m256i warp_pack_words(warp_stage stage, __m256i first, __m256i second)
{
    return _mm256_packs_epi32(warp_rounded(stage, first), warp_rounded(stage, second));
}

/* Two registers' sums, truncated to row pixels and interleaved channel by channel. */
static inline __m256i warp_pair_row_pixels(__m256i first, __m256i second)
{
    return _mm256_blend_epi16(_mm256_srli_epi32(first, WARP_FIRST_PASS_SHIFT),
                              _mm256_slli_epi32(second, 16 - WARP_FIRST_PASS_SHIFT), 0xaa);
}

/* The sums' high halves, channel by channel side by side, then rounded by the bits that remain. */
static inline __m256i warp_round_high_halves(__m256i first, __m256i second)
{
    __m256i high = _mm256_blend_epi16(_mm256_srli_epi32(first, 16), second, 0xaa);
    return _mm256_mulhrs_epi16(high, _mm256_set1_epi16(1 << (31 - WARP_SECOND_PASS_SHIFT)));
}

/* As warp_break_ties. */
WARP_TEMPLATE void warp_break_ties_256(__m256i sums[4], int32_t margin)
{
    if (__builtin_expect(margin, 0))
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            __m256i even = _mm256_srli_epi32(
                _mm256_andnot_si256(sums[k], _mm256_set1_epi32(1 << WARP_SECOND_PASS_SHIFT)),
                WARP_SECOND_PASS_SHIFT);
            sums[k] = _mm256_sub_epi32(
                sums[k], margin == 1 ? even : _mm256_madd_epi16(even, _mm256_set1_epi32(margin)));
        }
}

/* In sums with this many bits of fraction. */
WARP_TEMPLATE __m256i warp_scaled_to_opaque(__m256i sums, int bits)
{
    __m256i alpha = _mm256_shuffle_epi32(sums, 0xff);
    __m256 scale =
        _mm256_div_ps(_mm256_set1_ps((float)WARP_OPAQUE(bits)), _mm256_cvtepi32_ps(alpha));
    __m256i scaled = _mm256_cvttps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(sums), scale));
    return _mm256_blendv_epi8(scaled, sums,
                              _mm256_cmpgt_epi32(_mm256_set1_epi32(WARP_PAST_OPAQUE(bits)), alpha));
}

static inline __m256i warp_limit_to_alpha(__m256i pixels)
{
    __m256i alphas = _mm256_setr_epi8(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15, 3, 3,
                                      3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
    return _mm256_min_epu8(pixels, _mm256_shuffle_epi8(pixels, alphas));
}

/* Eight pixels: in each lane, the outputs of the four registers in turn. */
WARP_TEMPLATE __m256i warp_pack_pixels(const __m256i sums[4], uint32_t opaque_bits)
{
    __m256i low = warp_round_high_halves(sums[0], sums[1]);
    __m256i high = warp_round_high_halves(sums[2], sums[3]);
    /* An alpha of 256 or more has a high byte. So has a negative one, which only costs time. */
    __m256i high_bytes = _mm256_setr_epi32(0, 0, 0, 0x7f007f00, 0, 0, 0, 0x7f007f00);
    if (__builtin_expect(!_mm256_testz_si256(_mm256_or_si256(low, high), high_bytes), 0) &&
        !opaque_bits) {
        low = warp_round_high_halves(warp_scaled_to_opaque(sums[0], WARP_SECOND_PASS_SHIFT),
                                     warp_scaled_to_opaque(sums[1], WARP_SECOND_PASS_SHIFT));
        high = warp_round_high_halves(warp_scaled_to_opaque(sums[2], WARP_SECOND_PASS_SHIFT),
                                      warp_scaled_to_opaque(sums[3], WARP_SECOND_PASS_SHIFT));
    }
    __m256i order = _mm256_setr_epi8(0, 2, 4, 6, 1, 3, 5, 7, 8, 10, 12, 14, 9, 11, 13, 15, 0, 2, 4,
                                     6, 1, 3, 5, 7, 8, 10, 12, 14, 9, 11, 13, 15);
    __m256i pixels = _mm256_shuffle_epi8(_mm256_packus_epi16(low, high), order);
    return warp_limit_to_alpha(_mm256_or_si256(pixels, _mm256_set1_epi32((int)opaque_bits)));
}

#endif
