/* The AVX-512 kernels for one pass over 8-bit pixels: those whose taps lie side by side, and the
 * choice among all. What would gain little from wider registers is left to AVX2. */
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_passes.h"

/* A filter is so many blocks of four pairs of taps, and then one to four pairs. */
typedef struct known {
    warp_stage stage;
    bool one_line, has_blocks;
    int last_pairs;
} known;

WARP_TEMPLATE __m512i sum_four(known v, const warp_taps *taps, const warp_lines *lines, int k)
{
    int bytes = (int)warp_input_bytes(v.stage);
    warp_four pixels, filters = warp_filters_in(v.stage, k, taps->weights, taps->filter);
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; lane++) {
        int output = warp_output_in(v.stage, k, lane);
        pixels.at[lane] = lines->base + (v.one_line ? 0 : output * lines->line_step) +
                          (ptrdiff_t)taps->start[output] * bytes;
        /* With short filters a cache line lasts for many rows, so one prefetch in eight will do. */
        if (!v.one_line && lane % 2 == 0 && (k == 0 || v.has_blocks))
            __builtin_prefetch(pixels.at[lane] + lines->ahead);
    }
    __m512i sums = warp_rounding_512(v.stage);
    ptrdiff_t tap = 0;
    for (; v.has_blocks && tap + 8 < taps->length; tap += 8)
        sums = warp_add_pairs(sums, false, &pixels, tap * bytes, bytes, 4,
                              warp_load_four(&filters, 2 * tap));
    return warp_add_pairs(sums, v.stage == WARP_SECOND_PASS && !v.has_blocks, &pixels, tap * bytes,
                          bytes, v.last_pairs, warp_load_four(&filters, 2 * tap));
}

WARP_TEMPLATE void filter_contiguous(known v, warp_taps taps, warp_lines lines, char *out)
{
    lines.base += lines.shift * warp_input_bytes(v.stage);
    for (ptrdiff_t left = taps.count - 16;;) {
        if (v.one_line)
            __builtin_prefetch(out + lines.ahead, 1);
        __m512i sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = sum_four(v, &taps, &lines, k);
        warp_break_ties_512(sums, v.stage == WARP_SECOND_PASS && taps.ties_to_even);
        warp_store_sixteen(v.stage, sums, lines.opaque_bits, out);
        if (left == 0)
            return;
        ptrdiff_t step = warp_min(left, 16);
        left -= step;
        taps.start += step;
        taps.filter += step;
        lines.base += v.one_line ? 0 : step * lines.line_step;
        out += step * warp_output_bytes(v.stage);
    }
}

WARP_TEMPLATE void filter_any_length(warp_stage stage, bool one_line, const warp_taps *taps,
                                     const warp_lines *lines, char *out)
{
#define CASE(pairs)                                                                                \
    case pairs:                                                                                    \
        filter_contiguous((known){stage, one_line, (pairs) > 4, ((pairs) + 3) % 4 + 1}, *taps,     \
                          *lines, out);                                                            \
        break
    int pairs = (taps->length + 1) / 2;
    /* Longer filters differ from those of 5 to 8 pairs only in their number of blocks. */
    switch (pairs <= 4 ? pairs : (pairs - 1) % 4 + 5) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
        CASE(7);
        CASE(8);
    default:
        break;
    }
#undef CASE
}

/* A function each: in one, the compiler gives up on keeping addresses in registers. */
#define SPECIALISATION(name, stage, one_line)                                                      \
    static __attribute__((noinline)) void name(const warp_taps *taps, const warp_lines *lines,     \
                                               char *out)                                          \
    {                                                                                              \
        filter_any_length(stage, one_line, taps, lines, out);                                      \
    }
SPECIALISATION(first_along_rows, WARP_FIRST_PASS, false)
SPECIALISATION(first_along_line, WARP_FIRST_PASS, true)
SPECIALISATION(middle_along_line, WARP_MIDDLE_PASS, true)
SPECIALISATION(second_along_line, WARP_SECOND_PASS, true)

/* False if the job is one for AVX2. */
WARP_TEMPLATE bool filter(warp_stage stage, const warp_taps *taps, const warp_lines *lines,
                          char *out)
{
    bool columns = lines->line_step == warp_input_bytes(stage);
    bool contiguous = lines->tap_step == warp_input_bytes(stage) && !taps->uniform &&
                      taps->length > (stage == WARP_FIRST_PASS ? 4 : 2);
    if (taps->count < 16)
        return false;
    if (columns && taps->uniform)
        warp_avx512_filter_uniform(stage, taps, lines, out);
    else if (contiguous && lines->line_step == 0)
        (stage == WARP_FIRST_PASS    ? first_along_line
         : stage == WARP_MIDDLE_PASS ? middle_along_line
                                     : second_along_line)(taps, lines, out);
    else if (contiguous && stage == WARP_FIRST_PASS)
        first_along_rows(taps, lines, out);
    else if (columns && stage == WARP_FIRST_PASS && taps->spread_of_four >= 2 &&
             taps->length >= 4 && taps->length <= WARP_LONGEST_DIAGONAL)
        warp_avx512_diagonal_first_pass(taps, lines, out);
    else
        return false;
    return true;
}

static void first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (!filter(WARP_FIRST_PASS, taps, lines, out))
        warp_avx2_first_pass(taps, lines, out);
}

static void middle_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (!filter(WARP_MIDDLE_PASS, taps, lines, out))
        warp_avx2_middle_pass(taps, lines, out);
}

static void second_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (!filter(WARP_SECOND_PASS, taps, lines, out))
        warp_avx2_second_pass(taps, lines, out);
}

void warp_use_avx512_argb32(warp_kernels *kernels)
{
    kernels->first_pass = first_pass;
    kernels->middle_pass = middle_pass;
    kernels->second_pass = second_pass;
    kernels->convolve = warp_avx512_convolve_argb32;
    warp_use_avx512_upright(&kernels->upright);
}
#endif
