/* What the AVX-512 kernels share: four outputs to a register, one in each 128-bit lane. For 8-bit
 * pixels a pair of taps is interleaved channel by channel, and one vpdpwssd weighs both. */
#ifndef WARP_KERNELS_AVX512_TAPS_H
#define WARP_KERNELS_AVX512_TAPS_H

#include "algorithms/kernels/avx512_finish.h"

/* An address for each lane. */
typedef struct warp_four {
    const char *at[4];
} warp_four;

WARP_TEMPLATE warp_four warp_four_at(const char *base, const int32_t *offset)
{
    return (warp_four){{base + offset[0], base + offset[1], base + offset[2], base + offset[3]}};
}

/* 16 bytes for each lane. */
WARP_TEMPLATE __m512i warp_load_four(const warp_four *from, ptrdiff_t offset)
{
#define WARP_LANE(i) _mm_loadu_si128((const __m128i *)(from->at[i] + offset))
    __m512i two = _mm512_inserti32x4(_mm512_castsi128_si512(WARP_LANE(0)), WARP_LANE(1), 1);
    return _mm512_inserti32x4(_mm512_inserti32x4(two, WARP_LANE(2), 2), WARP_LANE(3), 3);
#undef WARP_LANE
}

/* 8 bytes for each lane. */
WARP_TEMPLATE __m512i warp_load_four_short(const warp_four *from, ptrdiff_t offset)
{
#define WARP_LANE(i) _mm_loadl_epi64((const __m128i *)(from->at[i] + offset))
    __m512i two =
        _mm512_mask_broadcastq_epi64(_mm512_castsi128_si512(WARP_LANE(0)), 0x0c, WARP_LANE(1));
    return _mm512_mask_broadcastq_epi64(_mm512_mask_broadcastq_epi64(two, 0x30, WARP_LANE(2)), 0xc0,
                                        WARP_LANE(3));
#undef WARP_LANE
}

/* 32 bytes for each half of a register, or 24. */
WARP_TEMPLATE __m512i warp_load_halves(const char *low, const char *high, int bytes)
{
#define WARP_HALF(from)                                                                            \
    (bytes == 24 ? _mm256_maskz_loadu_epi64(0x7, from)                                             \
                 : _mm256_loadu_si256((const __m256i *)(from)))
    return _mm512_inserti64x4(_mm512_castsi256_si512(WARP_HALF(low)), WARP_HALF(high), 1);
#undef WARP_HALF
}

/* One of the four pairs of weights in each lane, for every channel. */
WARP_TEMPLATE __m512i warp_pair_of_weights(__m512i eight, int pair)
{
    return pair == 0   ? _mm512_shuffle_epi32(eight, _MM_PERM_AAAA)
           : pair == 1 ? _mm512_shuffle_epi32(eight, _MM_PERM_BBBB)
           : pair == 2 ? _mm512_shuffle_epi32(eight, _MM_PERM_CCCC)
                       : _mm512_shuffle_epi32(eight, _MM_PERM_DDDD);
}

/* The byte shuffle that interleaves a pair of pixels of 4 or 8 bytes, as words. The pair is `at`
 * bytes into its output's taps, and outputs are `apart` bytes apart. */
WARP_TEMPLATE __m512i warp_pairing(int pixel_bytes, int at, int apart)
{
#define WARP_CHANNEL(lane, c)                                                                      \
    (int)((pixel_bytes == 4 ? 0x80048000U + (c)*0x10001U : 0x09080100U + (c)*0x02020202U) +        \
          (unsigned)(at + (lane)*apart) * (pixel_bytes == 4 ? 0x10001U : 0x01010101U))
#define WARP_LANE(i) WARP_CHANNEL(i, 3), WARP_CHANNEL(i, 2), WARP_CHANNEL(i, 1), WARP_CHANNEL(i, 0)
    return _mm512_set_epi32(WARP_LANE(3), WARP_LANE(2), WARP_LANE(1), WARP_LANE(0));
#undef WARP_LANE
#undef WARP_CHANNEL
}

/* Adds up to four pairs of taps that lie side by side, from `offset` on. They are pixels of 4
 * bytes, or row pixels of 8. Loads are the scarcest resource, so each takes up to 32 bytes.
 * `from_zero` says that the sums are known to be zero, which spares a copy of them. */
WARP_TEMPLATE __m512i warp_add_pairs(__m512i sums, bool from_zero, const warp_four *taps,
                                     ptrdiff_t offset, int pixel_bytes, int pairs, __m512i weights)
{
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; pair++) {
        if (pair >= pairs)
            continue;
        int loaded = 2 * pair * pixel_bytes / 32 * 32, at = 2 * pair * pixel_bytes - loaded;
        int left = 2 * pairs * pixel_bytes - loaded, bytes = left < 32 ? left : 32;
        ptrdiff_t from = offset + loaded;
        __m512i both = bytes <= 16
                           ? _mm512_shuffle_epi8(bytes == 8 ? warp_load_four_short(taps, from)
                                                            : warp_load_four(taps, from),
                                                 warp_pairing(pixel_bytes, at, 0))
                           : _mm512_maskz_permutex2var_epi8(
                                 pixel_bytes == 4 ? 0x5555555555555555 : UINT64_MAX,
                                 warp_load_halves(taps->at[0] + from, taps->at[1] + from, bytes),
                                 warp_pairing(pixel_bytes, at, 32),
                                 warp_load_halves(taps->at[2] + from, taps->at[3] + from, bytes));
        __m512i two = warp_pair_of_weights(weights, pair);
        sums = from_zero && pair == 0 ? _mm512_madd_epi16(both, two)
                                      : _mm512_dpwssd_epi32(sums, both, two);
    }
    return sums;
}

#endif
