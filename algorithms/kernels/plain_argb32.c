/* The ARGB32 kernels in plain C: the definition that the others must match. */
#include "algorithms/kernels/plain_finish.h"
#include "algorithms/kernels/plain_taps.h"

/* No kernel's gain can overflow a row pixel. */
WARP_TEMPLATE void first_pass_pixel(const char *first, ptrdiff_t step, const int16_t *weights,
                                    int length, int16_t out[4])
{
    warp_channel_pairs sums =
        warp_sum_pixels(first, step, weights, length, 1 << (WARP_FIRST_PASS_SHIFT - 1));
    out[0] = (int16_t)(sums.blue_red >> WARP_FIRST_PASS_SHIFT);
    out[1] = (int16_t)(sums.green_alpha >> WARP_FIRST_PASS_SHIFT);
    out[2] = (int16_t)(sums.blue_red >> (32 + WARP_FIRST_PASS_SHIFT));
    out[3] = (int16_t)(sums.green_alpha >> (32 + WARP_FIRST_PASS_SHIFT));
}

WARP_TEMPLATE void later_pass_pixel(warp_stage stage, const char *first, ptrdiff_t step,
                                    const int16_t *weights, int length, bool ties_to_even,
                                    uint32_t opaque_bits, void *out)
{
    int32_t sums[4] = {0};
#pragma GCC unroll 6
    for (int t = 0; t < length; t++) {
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            sums[c] += weights[t] * ((const int16_t *)(first + t * step))[c];
    }
    if (stage == WARP_SECOND_PASS) {
        warp_break_ties(sums, ties_to_even);
        *(uint32_t *)out = warp_finish_pixel(sums, opaque_bits);
        return;
    }
    for (int c = 0; c < 4; c++)
        ((int16_t *)out)[c] =
            (int16_t)warp_clamp(warp_round_shift(sums[c], WARP_WEIGHT_BITS), INT16_MIN, INT16_MAX);
}

WARP_TEMPLATE void filter_each(warp_stage stage, warp_taps taps, warp_lines lines, int length,
                               char *out)
{
    ptrdiff_t entry_step = !taps.uniform;
    for (ptrdiff_t i = 0, entry = 0; i < taps.count; i++, entry += entry_step) {
        const char *first = warp_first_tap(&lines, i, taps.start[entry]);
        const int16_t *weights = (const int16_t *)(taps.weights + taps.filter[entry]);
        if (stage == WARP_FIRST_PASS)
            first_pass_pixel(first, lines.tap_step, weights, length, (int16_t *)out + 4 * i);
        else
            later_pass_pixel(stage, first, lines.tap_step, weights, length, taps.ties_to_even,
                             lines.opaque_bits, out + i * (stage == WARP_SECOND_PASS ? 4 : 8));
    }
}

WARP_TEMPLATE void filter(warp_stage stage, warp_taps taps, warp_lines lines, void *out)
{
#define CASE(known)                                                                                \
    case known:                                                                                    \
        filter_each(stage, taps, lines, known, out);                                               \
        return
    switch (taps.length) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
    default:
        filter_each(stage, taps, lines, taps.length, out);
    }
#undef CASE
}

static void first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    filter(WARP_FIRST_PASS, *taps, *lines, out);
}

static void middle_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    filter_each(WARP_MIDDLE_PASS, *taps, *lines, taps->length, out);
}

static void second_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (lines->tap_step == 8 && lines->line_step == 0)
        filter(WARP_SECOND_PASS, *taps,
               (warp_lines){lines->base, 8, 0, lines->shift, 0, lines->opaque_bits}, out);
    else
        filter(WARP_SECOND_PASS, *taps, *lines, out);
}

static void transpose(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
                      int width, int height)
{
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            ((uint32_t *)(to + x * to_stride))[y] = ((const uint32_t *)(from + y * from_stride))[x];
}

static void blend(const void *from, const uint16_t *shares, int count, void *to)
{
    const uint32_t bytes = 0x00ff00ff, half = 0x00010001 << (WARP_BLEND_BITS - 1);
    for (int i = 0; i < count; i++) {
        uint32_t mixed_in = ((const uint32_t *)from)[i], kept = ((uint32_t *)to)[i], pixel = 0;
        uint32_t share = shares[i], rest = (1 << WARP_BLEND_BITS) - share;
        for (int pair = 0; pair < 16; pair += 8)
            pixel |= (((mixed_in >> pair & bytes) * share + (kept >> pair & bytes) * rest + half) >>
                          WARP_BLEND_BITS &
                      bytes)
                     << pair;
        ((uint32_t *)to)[i] = pixel;
    }
}

void warp_use_plain_argb32(warp_kernels *kernels)
{
    kernels->row_pixel_bytes = 4 * sizeof(int16_t);
    kernels->first_pass = first_pass;
    kernels->middle_pass = middle_pass;
    kernels->second_pass = second_pass;
    kernels->convolve = warp_plain_convolve_argb32;
    kernels->blend = blend;
    kernels->transpose = transpose;
    warp_use_plain_upright(&kernels->upright);
}
