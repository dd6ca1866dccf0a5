/* The AVX-512 first pass for a row that crosses the source at a slant. Each group of four columns
 * is read from the lowest of its starts on, a row to a load. Each column is then moved up by the
 * 0 to 3 rows that it starts later. */
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_passes.h"

typedef struct columns {
    warp_four groups;
    ptrdiff_t step;
    __mmask16 by_one, by_two; /* which to move */
    __m512i held[3];          /* the last `spread` rows read */
} columns;

WARP_TEMPLATE __m512i next_row(columns *c)
{
    __m512i row = warp_load_four(&c->groups, 0);
#pragma GCC unroll 4
    for (int g = 0; g < 4; g++)
        c->groups.at[g] += c->step;
    return row;
}

WARP_TEMPLATE __m512i next_tap(columns *c, int spread)
{
    __m512i last = next_row(c), third = spread == 2 ? last : c->held[2];
    __m512i tap = _mm512_mask_blend_epi32(
        c->by_two, _mm512_mask_blend_epi32(c->by_one, c->held[0], c->held[1]),
        spread == 2 ? last : _mm512_mask_blend_epi32(c->by_one, third, last));
    c->held[0] = c->held[1];
    c->held[1] = third;
    c->held[2] = last;
    return tap;
}

/* Adds up to eight taps. */
WARP_TEMPLATE void add_block(columns *c, const char *weights, const int32_t *filter, int spread,
                             int length, __m512i sums[4])
{
    __m512i eight[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        warp_four filters = warp_filters_in(WARP_FIRST_PASS, k, weights, filter);
        eight[k] = warp_load_four(&filters, 0);
    }
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; pair++) {
        if (2 * pair >= length)
            continue;
        __m512i upper = next_tap(c, spread);
        __m512i lower = 2 * pair + 1 < length ? next_tap(c, spread) : upper;
        __m512i both[4] = {
            warp_pair_of_weights(eight[0], pair), warp_pair_of_weights(eight[1], pair),
            warp_pair_of_weights(eight[2], pair), warp_pair_of_weights(eight[3], pair)};
        warp_add_rows_of_pixels(upper, lower, both, sums);
    }
}

WARP_TEMPLATE void filter_each(warp_taps taps, warp_lines lines, int spread, int length, char *out)
{
    for (ptrdiff_t column = 0; column < taps.count; column += 16) {
        ptrdiff_t i = warp_min(column, taps.count - 16);
        __m512i start = _mm512_loadu_si512(taps.start + i);
        __m512i lowest = _mm512_min_epi32(start, _mm512_shuffle_epi32(start, _MM_PERM_CDAB));
        lowest = _mm512_min_epi32(lowest, _mm512_shuffle_epi32(lowest, _MM_PERM_BADC));
        __m512i later = _mm512_sub_epi32(start, lowest);
        columns c = {.step = lines.tap_step,
                     .by_one = _mm512_test_epi32_mask(later, _mm512_set1_epi32(1)),
                     .by_two = _mm512_test_epi32_mask(later, _mm512_set1_epi32(2))};
#pragma GCC unroll 4
        for (int g = 0; g < 4; g++) {
            /* The lowest start is at one end of a group. */
            const int32_t *four = taps.start + i + 4 * g;
            c.groups.at[g] = lines.base + 4 * (i + 4 * g) +
                             (warp_min(four[0], four[3]) + lines.shift) * lines.tap_step;
            __builtin_prefetch(c.groups.at[g] + lines.ahead);
        }
        c.held[0] = next_row(&c);
        c.held[1] = next_row(&c);
        if (spread == 3)
            c.held[2] = next_row(&c);
        __m512i half = warp_rounding_512(WARP_FIRST_PASS), sums[4] = {half, half, half, half};
        add_block(&c, taps.weights, taps.filter + i, spread, length, sums);
        if (length > 8)
            add_block(&c, taps.weights + 8 * sizeof(int16_t), taps.filter + i, spread, length - 8,
                      sums);
        warp_store_sixteen(WARP_FIRST_PASS, sums, 0, out + 8 * i);
    }
}

WARP_TEMPLATE void filter_any_length(warp_taps taps, warp_lines lines, int spread, char *out)
{
#define CASE(known)                                                                                \
    case known:                                                                                    \
        filter_each(taps, lines, spread, known, out);                                              \
        return
    switch (taps.length) {
        CASE(4);
        CASE(5);
        CASE(6);
        CASE(7);
        CASE(8);
    default:
        filter_each(taps, lines, spread, taps.length, out);
    }
#undef CASE
}

void warp_avx512_diagonal_first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (taps->spread_of_four == 2)
        filter_any_length(*taps, *lines, 2, out);
    else
        filter_any_length(*taps, *lines, 3, out);
}
#endif
