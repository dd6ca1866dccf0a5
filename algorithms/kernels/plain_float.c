/* The float kernels in plain C. Taps are added in order, which fixes the rounding. */
#include "algorithms/kernels/kernels.h"

#define PIXEL_BYTES (4 * sizeof(float))

static void filter(const warp_taps *taps, const warp_lines *lines, void *out)
{
    for (int i = 0; i < taps->count; i++) {
        int entry = taps->uniform ? 0 : i;
        const char *tap = warp_first_tap(lines, i, taps->start[entry]);
        const float *weights = (const float *)(taps->weights + taps->filter[entry]);
        float sum[4];
        for (int c = 0; c < 4; c++)
            sum[c] = weights[0] * ((const float *)tap)[c];
        for (int t = 1; t < taps->length; t++)
            for (int c = 0; c < 4; c++)
                sum[c] += weights[t] * ((const float *)(tap + t * lines->tap_step))[c];
        memcpy((char *)out + i * PIXEL_BYTES, sum, PIXEL_BYTES);
    }
}

static void midpoints(const warp_midpoints *job, char *out)
{
    for (int i = 0; i < job->count; i++, out += PIXEL_BYTES) {
        memcpy(job->kept ? job->kept + i * PIXEL_BYTES : out, job->lines[3] + i * PIXEL_BYTES,
               PIXEL_BYTES);
        out += job->kept ? 0 : PIXEL_BYTES;
        float sum[4] = {0};
        for (int t = 0; t < WARP_MIDPOINT_TAPS / 2; t++) {
            const float *before = (const float *)job->lines[t] + 4 * i;
            const float *after = (const float *)job->lines[WARP_MIDPOINT_TAPS - 1 - t] + 4 * i;
            float weight = (float)job->weights[t] / (1 << WARP_MIDPOINT_BITS);
            for (int c = 0; c < 4; c++)
                sum[c] += weight * (before[c] + after[c]);
        }
        memcpy(out, sum, PIXEL_BYTES);
    }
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
    kernels->convolve = warp_plain_convolve_float;
    kernels->blend = blend;
    kernels->midpoints = midpoints;
    kernels->transpose = transpose;
}
