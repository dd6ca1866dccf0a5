/* What the AVX2 upright kernels for 8-bit pixels share. Pixels are finished eight at a time, from
 * two registers of row pixels: each 128-bit lane gives two pixels from each register. */
#ifndef WARP_KERNELS_AVX2_UPRIGHT_H
#define WARP_KERNELS_AVX2_UPRIGHT_H

#include "algorithms/kernels/avx2_taps.h"
#include "algorithms/kernels/plain_upright.h"

typedef struct finisher {
    __m256i opaque_bits;
    __m256i max; /* of each channel of a row pixel, beyond which its colour is scaled back */
} finisher;

static inline finisher finisher_for(uint32_t opaque_bits)
{
    int64_t alpha = opaque_bits ? INT16_MAX : WARP_PAST_OPAQUE(WARP_ROW_BITS) - 1;
    return (finisher){_mm256_set1_epi32((int)opaque_bits),
                      _mm256_set1_epi64x(alpha << 48 | 0x7fff7fff7fff)};
}

static inline __m256i scaled_to_opaque(__m256i words)
{
    __m256i signs = _mm256_srai_epi16(words, 15);
    return _mm256_packs_epi32(
        warp_scaled_to_opaque(_mm256_unpacklo_epi16(words, signs), WARP_ROW_BITS),
        warp_scaled_to_opaque(_mm256_unpackhi_epi16(words, signs), WARP_ROW_BITS));
}

static inline __m256i round_to_even(__m256i words)
{
    __m256i is_even =
        _mm256_andnot_si256(_mm256_srli_epi16(words, WARP_ROW_BITS), _mm256_set1_epi16(1));
    return _mm256_mulhrs_epi16(_mm256_subs_epi16(words, is_even),
                               _mm256_set1_epi16(1 << (15 - WARP_ROW_BITS)));
}

static inline __m256i to_bytes(__m256i first, __m256i second)
{
    return _mm256_packus_epi16(round_to_even(first), round_to_even(second));
}

WARP_TEMPLATE __m256i finish(const finisher *with, __m256i first, __m256i second)
{
    __m256i rings = _mm256_cmpgt_epi16(_mm256_max_epi16(first, second), with->max);
    if (__builtin_expect(_mm256_movemask_epi8(rings), 0)) {
        first = scaled_to_opaque(first);
        second = scaled_to_opaque(second);
    }
    return warp_limit_to_alpha(_mm256_or_si256(to_bytes(first, second), with->opaque_bits));
}

static inline __m256i first_of_eight(ptrdiff_t count)
{
    return _mm256_cmpgt_epi32(_mm256_set1_epi32((int)count),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

/* These two move up to eight pixels. */
WARP_TEMPLATE __m256i load_pixels(const char *from, ptrdiff_t count)
{
    return count >= 8 ? _mm256_loadu_si256((const __m256i *)from)
                      : _mm256_maskload_epi32((const int *)from, first_of_eight(count));
}

static inline void store_pixels(char *out, __m256i pixels, ptrdiff_t count)
{
    if (__builtin_expect(count >= 8, 1))
        _mm256_storeu_si256((__m256i *)out, pixels);
    else
        _mm256_maskstore_epi32((int *)out, first_of_eight(count), pixels);
}

/* Sums start from a half, so that this rounds them. */
static inline __m256i to_row_pixels(__m256i first, __m256i second, int bits)
{
    return _mm256_packs_epi32(_mm256_srai_epi32(first, bits), _mm256_srai_epi32(second, bits));
}

static inline __m256i half_of(int bits)
{
    return _mm256_set1_epi32(1 << (bits - 1));
}

static inline __m256i add_products(__m256i sums, __m256i pairs, __m256i weights)
{
    return _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, weights));
}

#endif
