/* The loops of the AVX2 ARGB32 kernels, which make eight outputs a step. Each is specialised by
 * the layout of its taps in memory, by its stage and by the filter's length.
 *
 * A vertical filter would need a load for every tap. But neighbouring outputs read neighbouring
 * columns at nearly the same rows, so two or four of them can share one wider load for each row. */
#ifndef WARP_KERNELS_AVX2_ROWS_H
#define WARP_KERNELS_AVX2_ROWS_H

#include "algorithms/kernels/avx2_taps.h"

/* Four outputs share loads only up to this many rows, where the loop over them is unrolled. */
#define WARP_LONGEST_IN_FOURS 8

/* Everything that the inner loop reads, by value, so that stores to the output cannot alias it. */
typedef struct warp_rows_job {
    const int32_t *start, *filter;
    const int64_t *pair_offset; /* for each pair of outputs, the bytes to its first shared row */
    const char *weights;
    warp_lines lines;
    int count;
    char *out;
    bool ties_to_even;
} warp_rows_job;

/* `one_line` says that line_step is 0, as in every pass along a row. */
typedef struct warp_specialisation {
    warp_layout layout;
    warp_stage stage;
    bool one_line;
} warp_specialisation;

/* How many neighbouring outputs share their loads. */
WARP_TEMPLATE int sharing(warp_specialisation v)
{
    return v.layout == WARP_EVEN_OF_FOUR ? 4 : v.layout == WARP_ADJACENT ? 2 : 1;
}

WARP_TEMPLATE const char *first_tap(warp_specialisation v, const warp_rows_job *j, ptrdiff_t i)
{
    i -= i % sharing(v);
    if (sharing(v) > 1)
        return j->lines.base + j->pair_offset[i / 2] + i * warp_input_bytes(v.stage);
    if (v.layout == WARP_SCATTERED)
        return warp_first_tap(&j->lines, i, j->start[i]);
    return j->lines.base + (v.one_line ? 0 : i * j->lines.line_step) +
           j->start[i] * warp_input_bytes(v.stage);
}

WARP_TEMPLATE __m256i filter_two(warp_specialisation v, const warp_rows_job *j, int a, int b,
                                 int length)
{
    warp_two_outputs two = {{first_tap(v, j, a), first_tap(v, j, b)},
                            {j->weights + j->filter[a], j->weights + j->filter[b]}};
    bool odd_of_four = sharing(v) == 4 && a % 2 == 1;
    /* With short filters a cache line lasts for many rows, so one prefetch in eight is enough. */
    if (!v.one_line && (a == 0 || length > 8))
        __builtin_prefetch(two.taps[0] + j->lines.ahead);
    ptrdiff_t step = v.layout == WARP_CONTIGUOUS ? warp_input_bytes(v.stage) : j->lines.tap_step;
    return warp_sum_two(odd_of_four ? WARP_ODD_OF_FOUR : v.layout, v.stage, two, step, length);
}

/* A register holds two outputs. Packing works within 128-bit lanes, so outputs 2 or 4 apart are
 * paired, which then come out in order. Two that share loads must be paired, and are permuted. */
WARP_TEMPLATE __m256i filter_pair(warp_specialisation v, const warp_rows_job *j, int pair,
                                  int length)
{
    if (sharing(v) == 2)
        return filter_two(v, j, 2 * pair, 2 * pair + 1, length);
    if (sharing(v) == 1 && v.stage == WARP_SECOND_PASS)
        return filter_two(v, j, pair, pair + 4, length);
    return filter_two(v, j, pair / 2 * 4 + pair % 2, pair / 2 * 4 + pair % 2 + 2, length);
}

WARP_TEMPLATE void filter_eight(warp_specialisation v, const warp_rows_job *j, int length)
{
    if (v.one_line)
        __builtin_prefetch(j->out + j->lines.ahead, 1);
    if (v.stage != WARP_SECOND_PASS) {
#pragma GCC unroll 2
        for (int pair = 0; pair < 4; pair += 2) {
            __m256i row = warp_pack_words(v.stage, filter_pair(v, j, pair, length),
                                          filter_pair(v, j, pair + 1, length));
            _mm256_storeu_si256((__m256i *)(j->out + 16 * pair),
                                sharing(v) == 2 ? _mm256_permute4x64_epi64(row, 0xd8) : row);
        }
        return;
    }
    __m256i sums[4];
#pragma GCC unroll 4
    for (int pair = 0; pair < 4; pair++)
        sums[pair] = filter_pair(v, j, pair, length);
    warp_break_ties_256(sums, j->ties_to_even);
    __m256i pixels = warp_pack_pixels(sums, j->lines.opaque_bits);
    if (sharing(v) == 2)
        pixels = _mm256_permutevar8x32_epi32(pixels, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
    if (sharing(v) == 4)
        pixels = _mm256_permute4x64_epi64(pixels, 0xd8);
    _mm256_storeu_si256((__m256i *)j->out, pixels);
}

WARP_TEMPLATE void advance(warp_specialisation v, warp_rows_job *j, int outputs)
{
    j->start += outputs;
    j->filter += outputs;
    j->out += outputs * warp_output_bytes(v.stage);
    j->count -= outputs;
    if (sharing(v) > 1) {
        j->pair_offset += outputs / 2;
        j->lines.base += outputs * warp_input_bytes(v.stage);
    } else if (!v.one_line) {
        j->lines.base += outputs * j->lines.line_step;
    }
}

WARP_TEMPLATE void filter_eights(warp_specialisation v, warp_rows_job j, int length)
{
    for (; j.count >= 8; advance(v, &j, 8))
        filter_eight(v, &j, length);
}

WARP_TEMPLATE void filter_any_length(warp_specialisation v, warp_rows_job j, int length)
{
    if (v.layout == WARP_CONTIGUOUS) {
        j.lines.base += j.lines.shift * warp_input_bytes(v.stage);
        length += length & 1;
    }
#define CASE(known)                                                                                \
    case known:                                                                                    \
        filter_eights(v, j, known);                                                                \
        return
    /* Scattered taps are rare, and not worth the code. */
    switch (v.layout == WARP_SCATTERED ? 0 : length) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
        CASE(7);
        CASE(8);
        CASE(10);
        CASE(12);
    default:
        filter_eights(v, j, length);
    }
#undef CASE
}

/* Outputs that share loads all read `length` rows, from the lowest of their starts on. One that
 * starts d rows later reads its weights from d places earlier, where the phase table has zeros.
 * This works out those rows and offsets for the whole run, and then filters it. */
WARP_TEMPLATE void filter_sharing(warp_specialisation v, warp_rows_job j, int length)
{
    _Alignas(32) int64_t pair_offset[WARP_RUN_CAPACITY / 2];
    _Alignas(32) int32_t filter[WARP_RUN_CAPACITY];
    __m256i shift = _mm256_set1_epi32(j.lines.shift), step = _mm256_set1_epi64x(j.lines.tap_step);
    for (ptrdiff_t eight = 0; eight < j.count / 8; eight++) {
        __m256i start = _mm256_loadu_si256((const __m256i *)j.start + eight);
        __m256i lowest = _mm256_min_epi32(start, _mm256_shuffle_epi32(start, 0xb1));
        if (sharing(v) == 4)
            lowest = _mm256_min_epi32(lowest, _mm256_shuffle_epi32(lowest, 0x4e));
        __m256i earlier = _mm256_max_epi32(_mm256_sub_epi32(lowest, start),
                                           _mm256_set1_epi32(-WARP_FILTER_PADDING));
        _mm256_store_si256((__m256i *)pair_offset + eight,
                           _mm256_mul_epi32(_mm256_add_epi32(lowest, shift), step));
        _mm256_store_si256((__m256i *)filter + eight,
                           _mm256_add_epi32(_mm256_loadu_si256((const __m256i *)j.filter + eight),
                                            _mm256_add_epi32(earlier, earlier)));
    }
    j.pair_offset = pair_offset;
    j.filter = filter;
    filter_any_length(v, j, length);
}

WARP_TEMPLATE void filter_specialisation(warp_specialisation v, const warp_rows_job *j,
                                         const warp_taps *taps)
{
    if (sharing(v) == 1) {
        filter_any_length(v, *j, taps->length);
        return;
    }
    int length = taps->length + (sharing(v) == 4 ? taps->spread_of_four : 1);
    if (sharing(v) == 4 && length > WARP_LONGEST_IN_FOURS)
        __builtin_unreachable();
    filter_sharing(v, *j, length);
}

#endif
