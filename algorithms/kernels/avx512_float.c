/* The AVX-512 float kernel for a row parallel to the source. Other jobs are bound by their loads,
 * and are left to AVX2. It multiplies and adds in the order of plain_float.c. */
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/non_finite.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define PIXEL_BYTES 16

/* Sixteen neighbouring columns share every weight, and the last step overlaps the one before.
 * Returns whether all outputs are finite: only then is every x - x all zero bits. */
static bool filter_uniform(warp_taps taps, warp_lines lines, char *out)
{
    const char *first = warp_first_tap(&lines, 0, taps.start[0]);
    const float *weights = warp_filter_of(&taps, 0);
    __m512 flaws = _mm512_setzero_ps();
    for (ptrdiff_t column = 0; column < taps.count; column += 16) {
        ptrdiff_t offset = warp_min(column, taps.count - 16) * PIXEL_BYTES;
        __m512 zero = _mm512_set1_ps(-0.0F), sums[4] = {zero, zero, zero, zero};
        for (int t = 0; t < taps.length; t++) {
#pragma GCC unroll 4
            for (int k = 0; k < 4; k++)
                sums[k] +=
                    _mm512_loadu_ps(first + offset + t * lines.tap_step + 64 * k) * weights[t];
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            _mm512_storeu_ps(out + offset + 64 * k, sums[k]);
            flaws = _mm512_or_ps(flaws, _mm512_sub_ps(sums[k], sums[k]));
        }
    }
    return !_mm512_test_epi32_mask(_mm512_castps_si512(flaws), _mm512_castps_si512(flaws));
}

static void filter(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (!taps->uniform || lines->line_step != PIXEL_BYTES || taps->count < 16)
        warp_avx2_filter_float(taps, lines, out);
    else if (!filter_uniform(*taps, *lines, out))
        warp_redo_non_finite_pass(taps, lines, out);
}

void warp_use_avx512_float(warp_kernels *kernels)
{
    kernels->first_pass = kernels->middle_pass = kernels->second_pass = filter;
    warp_use_avx512_upright_float(&kernels->upright);
}
#endif
