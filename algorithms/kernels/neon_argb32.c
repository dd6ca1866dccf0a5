/* The NEON kernels for one pass at a time over 8-bit pixels. */
#include "algorithms/kernels/kernels.h"

#if defined(__aarch64__)
#include "algorithms/kernels/neon_taps.h"

WARP_TEMPLATE void filter_each(warp_stage stage, bool contiguous, warp_taps taps, warp_lines lines,
                               void *out)
{
    for (int i = 0; i < taps.count; i++) {
        int entry = taps.uniform ? 0 : i;
        int32x4_t sum = warp_sum_taps(
            stage == WARP_FIRST_PASS, contiguous, warp_first_tap(&lines, i, taps.start[entry]),
            lines.tap_step, (const int16_t *)(taps.weights + taps.filter[entry]), taps.length);
        if (stage == WARP_FIRST_PASS)
            vst1_s16((int16_t *)out + 4 * i, vqrshrn_n_s32(sum, WARP_FIRST_PASS_SHIFT));
        else if (stage == WARP_MIDDLE_PASS)
            vst1_s16((int16_t *)out + 4 * i, vqrshrn_n_s32(sum, WARP_WEIGHT_BITS));
        else
            vst1_lane_u32(
                (uint32_t *)out + i,
                warp_to_pixel(warp_ties_broken(sum, taps.ties_to_even), lines.opaque_bits), 0);
    }
}

/* Four neighbouring columns share every load and weight. The last step overlaps the one before. */
static void first_pass_uniform(const warp_taps *taps, const warp_lines *lines, int16_t *row)
{
    const char *first = warp_first_tap(lines, 0, taps->start[0]);
    const int16_t *weights = (const int16_t *)(taps->weights + taps->filter[0]);
    for (int column = 0; column < taps->count; column += 4) {
        int i = column + 4 <= taps->count ? column : taps->count - 4;
        int32x4_t zero = vdupq_n_s32(0), sums[4] = {zero, zero, zero, zero};
        for (int t = 0; t < taps->length; t++) {
            uint32x4_t pixels = vld1q_u32((const uint32_t *)(first + t * lines->tap_step) + i);
            int16x8_t left = warp_widen(vget_low_u32(pixels)),
                      right = warp_widen(vget_high_u32(pixels));
            sums[0] = vmlal_n_s16(sums[0], vget_low_s16(left), weights[t]);
            sums[1] = vmlal_high_n_s16(sums[1], left, weights[t]);
            sums[2] = vmlal_n_s16(sums[2], vget_low_s16(right), weights[t]);
            sums[3] = vmlal_high_n_s16(sums[3], right, weights[t]);
        }
        for (int k = 0; k < 4; k++)
            vst1_s16(row + 4 * (i + k), vqrshrn_n_s32(sums[k], WARP_FIRST_PASS_SHIFT));
    }
}

static void first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (taps->uniform && lines->line_step == 4 && taps->count >= 4)
        first_pass_uniform(taps, lines, out);
    else if (lines->tap_step == 4)
        filter_each(WARP_FIRST_PASS, true, *taps, *lines, out);
    else
        filter_each(WARP_FIRST_PASS, false, *taps, *lines, out);
}

static void middle_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (lines->tap_step == 8)
        filter_each(WARP_MIDDLE_PASS, true, *taps, *lines, out);
    else
        filter_each(WARP_MIDDLE_PASS, false, *taps, *lines, out);
}

static void second_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (lines->tap_step == 8)
        filter_each(WARP_SECOND_PASS, true, *taps, *lines, out);
    else
        filter_each(WARP_SECOND_PASS, false, *taps, *lines, out);
}

void warp_use_neon_argb32(warp_kernels *kernels)
{
    kernels->first_pass = first_pass;
    kernels->middle_pass = middle_pass;
    kernels->second_pass = second_pass;
    kernels->convolve = warp_neon_convolve_argb32;
    warp_use_neon_upright(&kernels->upright);
}
#endif
