/* The AVX-512 kernels for a row parallel to the source: sixteen columns share every load and every
 * weight. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_passes.h"
#include "algorithms/kernels/uniform.h"

WARP_TEMPLATE void add_two_rows(warp_stage stage, const char *upper, const char *lower,
                                __m512i weights, __m512i sums[4])
{
    if (stage == WARP_FIRST_PASS) {
        warp_add_rows_of_pixels(_mm512_loadu_si512(upper), _mm512_loadu_si512(lower),
                                (__m512i[]){weights, weights, weights, weights}, sums);
        return;
    }
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++) {
        __m512i a = _mm512_loadu_si512(upper + 64 * half),
                b = _mm512_loadu_si512(lower + 64 * half);
        sums[2 * half] = _mm512_dpwssd_epi32(sums[2 * half], _mm512_unpacklo_epi16(a, b), weights);
        sums[2 * half + 1] =
            _mm512_dpwssd_epi32(sums[2 * half + 1], _mm512_unpackhi_epi16(a, b), weights);
    }
}

WARP_TEMPLATE void add_batch(warp_stage stage, warp_batch batch, int length, char *out)
{
    __m512i(*partial)[4] = batch.partial;
    for (ptrdiff_t column = 0; column < batch.count; column += 16) {
        ptrdiff_t i = warp_min(column, batch.count - 16);
        const char *top = batch.top + i * warp_input_bytes(stage);
        __m512i sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = batch.first ? warp_rounding_512(stage) : partial[column / 16][k];
#pragma GCC unroll 2
        for (int t = 0; t < length; t += 2) {
            int32_t pair;
            memcpy(&pair, batch.weights + 2 * t, sizeof pair);
            /* The weight after the last is zero. */
            const char *upper = top + t * batch.step,
                       *lower = upper + (t + 1 < length) * batch.step;
            add_two_rows(stage, upper, lower, _mm512_set1_epi32(pair), sums);
            for (int at = 0; !batch.last && at < 16 * warp_input_bytes(stage); at += 64) {
                __builtin_prefetch(upper + length * batch.step + at, 0, 2);
                __builtin_prefetch(lower + length * batch.step + at, 0, 2);
            }
        }
        if (batch.last) {
            warp_break_ties_512(sums, stage == WARP_SECOND_PASS && batch.ties_to_even);
            warp_store_sixteen(stage, sums, batch.opaque_bits, out + i * warp_output_bytes(stage));
            continue;
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            partial[column / 16][k] = sums[k];
    }
}

void warp_avx512_filter_uniform(warp_stage stage, const warp_taps *taps, const warp_lines *lines,
                                char *out)
{
    if (stage == WARP_FIRST_PASS)
        warp_filter_in_batches(WARP_FIRST_PASS, taps, lines, out);
    else if (stage == WARP_MIDDLE_PASS)
        warp_filter_in_batches(WARP_MIDDLE_PASS, taps, lines, out);
    else
        warp_filter_in_batches(WARP_SECOND_PASS, taps, lines, out);
}

#endif
