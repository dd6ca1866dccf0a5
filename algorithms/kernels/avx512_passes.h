/* What the AVX-512 kernels for one pass over 8-bit pixels share. A step makes sixteen outputs in
 * four registers, and the last step overlaps the one before. */
#ifndef WARP_KERNELS_AVX512_PASSES_H
#define WARP_KERNELS_AVX512_PASSES_H

#include "algorithms/kernels/avx512_taps.h"

/* The output in a lane of register k: the order that comes of unpacking sixteen columns. */
WARP_TEMPLATE int warp_output_in(warp_stage stage, int k, int lane)
{
    return stage == WARP_FIRST_PASS ? 4 * lane + k : k / 2 * 8 + 2 * lane + k % 2;
}

/* Register k's filters, from the offsets of sixteen outputs. */
WARP_TEMPLATE warp_four warp_filters_in(warp_stage stage, int k, const char *weights,
                                        const int32_t *filter)
{
    warp_four four;
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; lane++)
        four.at[lane] = weights + filter[warp_output_in(stage, k, lane)];
    return four;
}

/* What sums start from, so that a shift rounds them. warp_pack_pixels_512 rounds by itself. */
WARP_TEMPLATE __m512i warp_rounding_512(warp_stage stage)
{
    return _mm512_set1_epi32(stage == WARP_SECOND_PASS ? 0 : 1 << (warp_stage_shift(stage) - 1));
}

WARP_TEMPLATE void warp_store_sixteen(warp_stage stage, const __m512i sums[4], uint32_t opaque_bits,
                                      char *out)
{
    if (stage == WARP_SECOND_PASS) {
        _mm512_storeu_si512(out, _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7),
                                                          warp_pack_pixels_512(sums, opaque_bits)));
        return;
    }
    __m512i shift = _mm512_set1_epi32(warp_stage_shift(stage));
    __m512i a =
        _mm512_packs_epi32(_mm512_srav_epi32(sums[0], shift), _mm512_srav_epi32(sums[1], shift));
    __m512i b =
        _mm512_packs_epi32(_mm512_srav_epi32(sums[2], shift), _mm512_srav_epi32(sums[3], shift));
    __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
    __m512i high = _mm512_setr_epi64(4, 5, 12, 13, 6, 7, 14, 15);
    _mm512_storeu_si512(out, stage == WARP_FIRST_PASS ? _mm512_permutex2var_epi64(a, low, b) : a);
    _mm512_storeu_si512(out + 64,
                        stage == WARP_FIRST_PASS ? _mm512_permutex2var_epi64(a, high, b) : b);
}

/* Adds a pair of taps from two rows of sixteen pixels, with each register's own weights. */
WARP_TEMPLATE void warp_add_rows_of_pixels(__m512i upper, __m512i lower, const __m512i weights[4],
                                           __m512i sums[4])
{
    __m512i zero = _mm512_setzero_si512();
    __m512i low = _mm512_unpacklo_epi8(upper, lower), high = _mm512_unpackhi_epi8(upper, lower);
    sums[0] = _mm512_dpwssd_epi32(sums[0], _mm512_unpacklo_epi8(low, zero), weights[0]);
    sums[1] = _mm512_dpwssd_epi32(sums[1], _mm512_unpackhi_epi8(low, zero), weights[1]);
    sums[2] = _mm512_dpwssd_epi32(sums[2], _mm512_unpacklo_epi8(high, zero), weights[2]);
    sums[3] = _mm512_dpwssd_epi32(sums[3], _mm512_unpackhi_epi8(high, zero), weights[3]);
}

/* For uniform taps down at least sixteen neighbouring columns. */
void warp_avx512_filter_uniform(warp_stage stage, const warp_taps *taps, const warp_lines *lines,
                                char *out);

/* A first pass down at least sixteen neighbouring columns, with a spread_of_four of 2 or 3. */
#define WARP_LONGEST_DIAGONAL 16
warp_filter_kernel warp_avx512_diagonal_first_pass;

#endif
