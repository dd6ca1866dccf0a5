/* The NEON float kernels: a pixel to a register. They multiply and add in the order of
 * plain_float.c, and never in one instruction, so they give the same bytes. */
#include "algorithms/kernels/non_finite.h"

#if defined(__aarch64__)
#include <arm_neon.h>

static inline float32x4_t add_tap(float32x4_t sum, const char *tap, float weight)
{
    return vaddq_f32(sum, vmulq_n_f32(vld1q_f32((const float *)tap), weight));
}

/* Returns `flaws` with some bit set if the pixel is not finite: only then is x - x not +0. */
static inline uint32x4_t store(float *out, float32x4_t pixel, uint32x4_t flaws)
{
    vst1q_f32(out, pixel);
    return vorrq_u32(flaws, vreinterpretq_u32_f32(vsubq_f32(pixel, pixel)));
}

/* Starting from -0 leaves the first product as it is. */
WARP_TEMPLATE float32x4_t sum_taps(const char *first, ptrdiff_t step, const float *weights,
                                   int length)
{
    float32x4_t sum = vdupq_n_f32(-0.0F);
    int t = 0;
    for (; t + 4 <= length; t += 4) {
        float32x4_t four = vld1q_f32(weights + t);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sum = add_tap(sum, first + (t + k) * step, four[k]);
    }
    for (; t < length; t++)
        sum = add_tap(sum, first + t * step, weights[t]);
    return sum;
}

/* Four neighbouring columns share every weight, and their sums do not wait for each other. */
WARP_TEMPLATE void sum_four_columns(const char *first, ptrdiff_t across, ptrdiff_t down,
                                    const float *weights, int length, float32x4_t sums[4])
{
    sums[0] = sums[1] = sums[2] = sums[3] = vdupq_n_f32(-0.0F);
    for (int r = 0; r < length; r++)
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = add_tap(sums[k], first + r * down + k * across, weights[r]);
}

WARP_TEMPLATE bool filter_each(warp_taps taps, warp_lines lines, int length, float *out)
{
    uint32x4_t flaws = vdupq_n_u32(0);
    int i = 0;
    for (; taps.uniform && i + 4 <= taps.count; i += 4) {
        float32x4_t sums[4];
        sum_four_columns(warp_first_tap(&lines, i, taps.start[0]), lines.line_step, lines.tap_step,
                         warp_filter_of(&taps, 0), length, sums);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            flaws = store(out + 4 * (i + k), sums[k], flaws);
    }
    for (; i < taps.count; i++) {
        int entry = taps.uniform ? 0 : i;
        const char *first = warp_first_tap(&lines, i, taps.start[entry]);
        if (lines.line_step != 0)
            __builtin_prefetch(first + lines.ahead, 0, 2);
        flaws = store(out + 4 * i,
                      sum_taps(first, lines.tap_step, warp_filter_of(&taps, entry), length), flaws);
    }
    return vmaxvq_u32(flaws) == 0;
}

static void filter(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (!(taps->length == 4 ? filter_each(*taps, *lines, 4, out)
                            : filter_each(*taps, *lines, taps->length, out)))
        warp_redo_non_finite_pass(taps, lines, out);
}

WARP_TEMPLATE bool convolve_each(warp_convolution job, int width, int height, float *out)
{
    uint32x4_t flaws = vdupq_n_u32(0);
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        const float *across = warp_filter_of(&job.across, i), *down = warp_filter_of(&job.down, i);
        __builtin_prefetch(corner + job.ahead, 0, 2);
        float32x4_t sum = vdupq_n_f32(-0.0F), columns[4];
        int t = 0;
        for (; t + 4 <= width; t += 4) {
            sum_four_columns(corner + t * job.pixel_step, job.pixel_step, job.stride, down, height,
                             columns);
#pragma GCC unroll 4
            for (int k = 0; k < 4; k++)
                sum = vaddq_f32(sum, vmulq_n_f32(columns[k], across[t + k]));
        }
        for (; t < width; t++)
            sum = vaddq_f32(
                sum, vmulq_n_f32(sum_taps(corner + t * job.pixel_step, job.stride, down, height),
                                 across[t]));
        flaws = store(out + 4 * i, sum, flaws);
    }
    return vmaxvq_u32(flaws) == 0;
}

static void convolve(const warp_convolution *job, void *out)
{
    int width = job->across.length, height = job->down.length;
    if (!(width == 4 && height == 4 ? convolve_each(*job, 4, 4, out)
                                    : convolve_each(*job, width, height, out)))
        warp_redo_non_finite_convolution(job, out);
}

void warp_use_neon_float(warp_kernels *kernels)
{
    kernels->first_pass = kernels->middle_pass = kernels->second_pass = filter;
    kernels->convolve = convolve;
}
#endif
