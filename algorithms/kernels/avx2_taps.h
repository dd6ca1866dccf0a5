/* What the AVX2 kernels for 8-bit pixels share: two outputs at once, one in each 128-bit lane. A
 * pair of taps is interleaved channel by channel, so that one pmaddwd weighs and adds both. */
#ifndef WARP_KERNELS_AVX2_TAPS_H
#define WARP_KERNELS_AVX2_TAPS_H

#include "algorithms/kernels/avx2_finish.h"

typedef enum warp_layout {
    WARP_CONTIGUOUS,   /* an output's taps lie side by side */
    WARP_ADJACENT,     /* the two outputs read neighbouring columns, so one load serves both */
    WARP_EVEN_OF_FOUR, /* likewise for four columns: the outputs are the first and the third */
    WARP_ODD_OF_FOUR,  /* the second and the fourth, from the same loads */
    WARP_SCATTERED
} warp_layout;

typedef struct warp_two_outputs {
    const char *taps[2], *weights[2];
} warp_two_outputs;

static inline __m256i warp_load_lanes(const char *low, const char *high)
{
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

/* The float broadcasts are pure loads; the integer ones take a shuffle port on some CPUs. */
static inline __m256i warp_spread_32(const char *from)
{
    float bits;
    memcpy(&bits, from, sizeof bits);
    return _mm256_castps_si256(_mm256_set1_ps(bits));
}

static inline __m256i warp_spread_64(const char *from)
{
    double bits;
    memcpy(&bits, from, sizeof bits);
    return _mm256_castpd_si256(_mm256_set1_pd(bits));
}

static inline __m256i warp_spread_128(const char *from)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)from));
}

/* Widens and interleaves the pixels at these places (0 to 3) of the low and of the high lane. */
WARP_TEMPLATE __m256i warp_pair_bytes(__m256i pixels, int low_a, int low_b, int high_a, int high_b)
{
#define WARP_CHANNEL(a, b, c)                                                                      \
    (int)(0x80008000U | (unsigned)((4 * (b) + (c)) << 16 | (4 * (a) + (c))))
#define WARP_LANE(a, b)                                                                            \
    WARP_CHANNEL(a, b, 0), WARP_CHANNEL(a, b, 1), WARP_CHANNEL(a, b, 2), WARP_CHANNEL(a, b, 3)
    return _mm256_shuffle_epi8(
        pixels, _mm256_setr_epi32(WARP_LANE(low_a, low_b), WARP_LANE(high_a, high_b)));
#undef WARP_LANE
#undef WARP_CHANNEL
}

/* The same for one pixel in each lane, paired with zero. */
WARP_TEMPLATE __m256i warp_widen_bytes(__m256i pixels, int low, int high)
{
    __m256i bytes = _mm256_setr_epi32(4 * low, 4 * low + 1, 4 * low + 2, 4 * low + 3, 4 * high,
                                      4 * high + 1, 4 * high + 2, 4 * high + 3);
    return _mm256_shuffle_epi8(pixels, _mm256_or_si256(bytes, _mm256_set1_epi32((int)0x80808000U)));
}

static inline __m256i warp_pair_words(__m256i pixels)
{
    return _mm256_shuffle_epi8(pixels, _mm256_setr_epi8(0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6,
                                                        7, 14, 15, 0, 1, 8, 9, 2, 3, 10, 11, 4, 5,
                                                        12, 13, 6, 7, 14, 15));
}

/* Taps `tap` and `tap + 1` of `length`; an odd last tap is paired with zero. */
WARP_TEMPLATE __m256i warp_fetch_contiguous(warp_stage stage, const char *a, const char *b, int tap,
                                            int length)
{
    if (stage != WARP_FIRST_PASS)
        return warp_pair_words(warp_load_lanes(a + 8 * tap, b + 8 * tap));
    int quad = tap & ~3, place = tap & 2;
    if (quad + 3 <= length)
        return warp_pair_bytes(warp_load_lanes(a + 4 * quad, b + 4 * quad), place, place + 1, place,
                               place + 1);
    __m256i both =
        _mm256_blend_epi32(warp_spread_64(a + 4 * tap), warp_spread_64(b + 4 * tap), 0xf0);
    return warp_pair_bytes(both, 0, 1, 0, 1);
}

WARP_TEMPLATE __m256i warp_fetch_adjacent(warp_stage stage, const char *row, ptrdiff_t step,
                                          bool has_second)
{
    __m256i zero = _mm256_setzero_si256();
    if (stage == WARP_FIRST_PASS) {
        __m256i first = warp_spread_64(row);
        if (!has_second)
            return warp_widen_bytes(first, 0, 1);
        return warp_pair_bytes(_mm256_blend_epi32(first, warp_spread_64(row + step), 0xcc), 0, 2, 1,
                               3);
    }
    __m256d first = _mm256_castsi256_pd(warp_spread_128(row));
    __m256d second = _mm256_castsi256_pd(has_second ? warp_spread_128(row + step) : zero);
    return warp_pair_words(_mm256_castpd_si256(_mm256_shuffle_pd(first, second, 0xc)));
}

WARP_TEMPLATE __m256i warp_fetch_of_four(bool odd, warp_stage stage, const char *row,
                                         ptrdiff_t step, bool has_second)
{
    __m256i zero = _mm256_setzero_si256();
    if (stage != WARP_FIRST_PASS) {
        __m256i first = _mm256_loadu_si256((const __m256i *)row);
        __m256i second = has_second ? _mm256_loadu_si256((const __m256i *)(row + step)) : zero;
        return odd ? _mm256_unpackhi_epi16(first, second) : _mm256_unpacklo_epi16(first, second);
    }
    __m256i first = warp_spread_128(row);
    if (!has_second)
        return warp_widen_bytes(first, odd, 2 + odd);
    __m256d second = _mm256_castsi256_pd(warp_spread_128(row + step));
    __m256i both = _mm256_castpd_si256(_mm256_shuffle_pd(_mm256_castsi256_pd(first), second, 0xc));
    return warp_pair_bytes(both, odd, 2 + odd, odd, 2 + odd);
}

WARP_TEMPLATE __m256i warp_fetch_one_each(warp_stage stage, const char *a, const char *b)
{
    if (stage == WARP_FIRST_PASS)
        return _mm256_blend_epi32(warp_spread_32(a), warp_spread_32(b), 0xf0);
    return _mm256_blend_epi32(warp_spread_64(a), warp_spread_64(b), 0xf0);
}

WARP_TEMPLATE __m256i warp_fetch_scattered(warp_stage stage, const char *a, const char *b,
                                           ptrdiff_t step, bool has_second)
{
    __m256i first = warp_fetch_one_each(stage, a, b);
    __m256i second =
        has_second ? warp_fetch_one_each(stage, a + step, b + step) : _mm256_setzero_si256();
    if (stage != WARP_FIRST_PASS)
        return _mm256_unpacklo_epi16(first, second);
    return warp_pair_bytes(_mm256_blend_epi32(first, second, 0x22), 0, 1, 0, 1);
}

WARP_TEMPLATE __m256i warp_fetch(warp_layout layout, warp_stage stage, const warp_two_outputs *two,
                                 ptrdiff_t step, int tap, int length)
{
    if (layout == WARP_CONTIGUOUS)
        return warp_fetch_contiguous(stage, two->taps[0], two->taps[1], tap, length);
    if (layout == WARP_ADJACENT)
        return warp_fetch_adjacent(stage, two->taps[0] + tap * step, step, tap + 1 < length);
    if (layout != WARP_SCATTERED)
        return warp_fetch_of_four(layout == WARP_ODD_OF_FOUR, stage, two->taps[0] + tap * step,
                                  step, tap + 1 < length);
    return warp_fetch_scattered(stage, two->taps[0] + tap * step, two->taps[1] + tap * step, step,
                                tap + 1 < length);
}

/* Adds the first `length` taps, eight at most, to `sum`. */
WARP_TEMPLATE __m256i warp_add_block(warp_layout layout, warp_stage stage,
                                     const warp_two_outputs *two, ptrdiff_t step, int length,
                                     __m256i sum)
{
#define WARP_ADD_PAIR(tap, weights)                                                                \
    _mm256_add_epi32(                                                                              \
        sum, _mm256_madd_epi16(warp_fetch(layout, stage, two, step, tap, length), weights))
    if (length <= 2)
        return WARP_ADD_PAIR(
            0, warp_fetch_one_each(WARP_FIRST_PASS, two->weights[0], two->weights[1]));
    __m256i weights = warp_load_lanes(two->weights[0], two->weights[1]);
    sum = WARP_ADD_PAIR(0, _mm256_shuffle_epi32(weights, 0x00));
    sum = WARP_ADD_PAIR(2, _mm256_shuffle_epi32(weights, 0x55));
    if (length > 4)
        sum = WARP_ADD_PAIR(4, _mm256_shuffle_epi32(weights, 0xaa));
    if (length > 6)
        sum = WARP_ADD_PAIR(6, _mm256_shuffle_epi32(weights, 0xff));
    return sum;
#undef WARP_ADD_PAIR
}

/* The two outputs' sums, as four int32_t each. */
WARP_TEMPLATE __m256i warp_sum_two(warp_layout layout, warp_stage stage, warp_two_outputs two,
                                   ptrdiff_t step, int length)
{
    __m256i sum = _mm256_setzero_si256();
    for (; length > 8; length -= 8) {
        sum = warp_add_block(layout, stage, &two, step, 8, sum);
        for (int i = 0; i < 2; i++) {
            two.taps[i] += 8 * step;
            two.weights[i] += 8 * sizeof(int16_t);
        }
    }
    return warp_add_block(layout, stage, &two, step, length, sum);
}

/* The kernels for uniform taps on neighbouring columns, at least eight of them. */
warp_filter_kernel warp_avx2_uniform_first_pass, warp_avx2_uniform_middle_pass,
    warp_avx2_uniform_second_pass;

#endif
