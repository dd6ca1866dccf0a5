/* The float kernels in plain C. Taps are added in order, which fixes the rounding. */
#include "algorithms/kernels/non_finite.h"

#define PIXEL_BYTES (4 * sizeof(float))

WARP_TEMPLATE void sum_taps(const char *first, ptrdiff_t step, const float *weights, int length,
                            float sum[4])
{
    for (int c = 0; c < 4; c++)
        sum[c] = weights[0] * ((const float *)first)[c];
#pragma GCC unroll 6
    for (int t = 1; t < length; t++)
        for (int c = 0; c < 4; c++)
            sum[c] += weights[t] * ((const float *)(first + t * step))[c];
}

/* The sum of all outputs is finite only if each is. An overflow merely costs a second look. */
WARP_TEMPLATE void store(const float pixel[4], float *out, float total[4])
{
    memcpy(out, pixel, PIXEL_BYTES);
    for (int c = 0; c < 4; c++)
        total[c] += pixel[c];
}

WARP_TEMPLATE bool filter_each(warp_taps taps, warp_lines lines, int length, float *out)
{
    float total[4] = {0};
    for (int i = 0; i < taps.count; i++) {
        int entry = taps.uniform ? 0 : i;
        float sum[4];
        sum_taps(warp_first_tap(&lines, i, taps.start[entry]), lines.tap_step,
                 warp_filter_of(&taps, entry), length, sum);
        store(sum, out + 4 * i, total);
    }
    return isfinite(total[0] + total[1] + total[2] + total[3]);
}

static void filter(const warp_taps *taps, const warp_lines *lines, void *out)
{
    bool finite = taps->length == 2   ? filter_each(*taps, *lines, 2, out)
                  : taps->length == 4 ? filter_each(*taps, *lines, 4, out)
                                      : filter_each(*taps, *lines, taps->length, out);
    if (!finite)
        warp_redo_non_finite_pass(taps, lines, out);
}

/* Columns go first, so that SIMD can load neighbouring taps together. Starting from -0 leaves the
 * first product as it is. */
WARP_TEMPLATE bool convolve_each(warp_convolution job, int height, float *out)
{
    float total[4] = {0};
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        const float *across = warp_filter_of(&job.across, i), *down = warp_filter_of(&job.down, i);
        float sum[4] = {-0.0F, -0.0F, -0.0F, -0.0F}, column[4];
        for (int t = 0; t < job.across.length; t++) {
            sum_taps(corner + t * job.pixel_step, job.stride, down, height, column);
            for (int c = 0; c < 4; c++)
                sum[c] += across[t] * column[c];
        }
        store(sum, out + 4 * i, total);
    }
    return isfinite(total[0] + total[1] + total[2] + total[3]);
}

static void convolve(const warp_convolution *job, void *out)
{
    bool finite = job->down.length == 2   ? convolve_each(*job, 2, out)
                  : job->down.length == 4 ? convolve_each(*job, 4, out)
                                          : convolve_each(*job, job->down.length, out);
    if (!finite)
        warp_redo_non_finite_convolution(job, out);
}

static void transpose(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
                      int width, int height)
{
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            memcpy(to + x * to_stride + y * PIXEL_BYTES, from + y * from_stride + x * PIXEL_BYTES,
                   PIXEL_BYTES);
}

static void blend(const void *from, const uint16_t *shares, int count, void *to)
{
    for (int i = 0; i < count; i++) {
        float share = (float)shares[i] / (1 << WARP_BLEND_BITS), *pixel = (float *)to + 4 * i;
        for (int c = 0; c < 4 && share > 0; c++)
            pixel[c] =
                share * ((const float *)from)[4 * i + c] + (share < 1 ? (1 - share) * pixel[c] : 0);
    }
}

void warp_use_plain_float(warp_kernels *kernels)
{
    kernels->row_pixel_bytes = PIXEL_BYTES;
    kernels->first_pass = kernels->middle_pass = kernels->second_pass = filter;
    kernels->convolve = convolve;
    kernels->blend = blend;
    kernels->transpose = transpose;
    warp_use_plain_upright_float(&kernels->upright);
}
