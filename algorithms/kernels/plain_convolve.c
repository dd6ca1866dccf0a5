/* The one-pass kernels in plain C: the definition that the others must match. */
#include "algorithms/kernels/plain_finish.h"

#define LANES 0x100000001 /* two channels share a 64-bit multiply, as in plain_argb32.c */

/* Each lane starts from an offset that keeps it positive, so that neither borrows from the other.
 */
WARP_TEMPLATE void add_row(const char *row, ptrdiff_t step, const int16_t *weights, int length,
                           int32_t weight, int32_t sums[4])
{
    const uint64_t bytes = 255 * (uint64_t)LANES;
    uint64_t blue_red = (uint64_t)LANES << 30, green_alpha = blue_red;
#pragma GCC unroll 6
    for (int t = 0; t < length; t++) {
        uint64_t pixel = *(const uint32_t *)(row + t * step);
        uint64_t spread = pixel << 16 | pixel;
        blue_red += (spread & bytes) * (uint64_t)weights[t];
        green_alpha += (spread >> 8 & bytes) * (uint64_t)weights[t];
    }
    sums[0] += weight * (int16_t)(blue_red >> WARP_FIRST_PASS_SHIFT);
    sums[1] += weight * (int16_t)(green_alpha >> WARP_FIRST_PASS_SHIFT);
    sums[2] += weight * (int16_t)(blue_red >> (32 + WARP_FIRST_PASS_SHIFT));
    sums[3] += weight * (int16_t)(green_alpha >> (32 + WARP_FIRST_PASS_SHIFT));
}

WARP_TEMPLATE void convolve_each(warp_convolution job, int length, char *out)
{
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        const int16_t *across = warp_filter_of(&job.across, i),
                      *down = warp_filter_of(&job.down, i);
        int32_t sums[4] = {WARP_TRUNCATION_BIAS, WARP_TRUNCATION_BIAS, WARP_TRUNCATION_BIAS,
                           WARP_TRUNCATION_BIAS};
        for (int r = 0; r < job.down.length; r++)
            add_row(corner + r * job.stride, job.pixel_step, across, length, down[r], sums);
        if (!job.unfinished) {
            ((uint32_t *)out)[i] = warp_finish_pixel(sums, job.opaque_bits);
            continue;
        }
        for (int c = 0; c < 4; c++)
            ((int16_t *)out)[4 * i + c] =
                (int16_t)warp_clamp(sums[c] >> WARP_WEIGHT_BITS, INT16_MIN, INT16_MAX);
    }
}

/* Two channels of one row, with WARP_LERP_BITS of fraction. */
static inline uint64_t lerp_row(const char *row, ptrdiff_t step, int shift, uint64_t weight)
{
    const uint64_t bytes = 255 * (uint64_t)LANES;
    uint64_t left = *(const uint32_t *)row, right = *(const uint32_t *)(row + step);
    left = (left << 16 | left) >> shift & bytes;
    right = (right << 16 | right) >> shift & bytes;
    return left * ((1 << WARP_LERP_BITS) - weight) + right * weight;
}

static void interpolate_each(warp_convolution job, uint32_t *out)
{
    const int shift = WARP_WEIGHT_BITS + WARP_LERP_BITS;
    const uint64_t half = (1 << (WARP_WEIGHT_BITS - 1)) + (1 << (shift - 1));
    for (int i = 0; i < job.across.count; i++) {
        const char *top = warp_first_corner(&job, i);
        uint64_t across = (uint64_t)warp_round_shift(job.across.filter[i] * job.across.lerp_scale,
                                                     WARP_WEIGHT_BITS - WARP_LERP_BITS);
        uint64_t down = (uint64_t)job.down.filter[i] * (uint64_t)job.down.lerp_scale;
        uint32_t pixel = job.opaque_bits;
#pragma GCC unroll 2
        for (int pair = 0; pair < 16; pair += 8) {
            uint64_t sum =
                lerp_row(top, job.pixel_step, pair, across) * ((1 << WARP_WEIGHT_BITS) - down) +
                lerp_row(top + job.stride, job.pixel_step, pair, across) * down;
            sum = (sum + half * LANES) >> shift & 255 * (uint64_t)LANES;
            pixel |= (uint32_t)(sum | sum >> 16) << pair;
        }
        out[i] = pixel;
    }
}

void warp_plain_convolve_argb32(const warp_convolution *job, void *out)
{
    if (warp_is_bilinear(job))
        interpolate_each(*job, out);
    else if (job->across.length == 4)
        convolve_each(*job, 4, out);
    else if (job->across.length == 6)
        convolve_each(*job, 6, out);
    else
        convolve_each(*job, job->across.length, out);
}

/* Taps are added in order along each row, and then the rows in order, which fixes the rounding. */
void warp_plain_convolve_float(const warp_convolution *job, void *out)
{
    for (int i = 0; i < job->across.count; i++) {
        const char *corner = warp_first_corner(job, i);
        const float *across = warp_filter_of(&job->across, i),
                    *down = warp_filter_of(&job->down, i);
        float sum[4] = {-0.0F, -0.0F, -0.0F, -0.0F};
        for (int r = 0; r < job->down.length; r++) {
            const char *row = corner + r * job->stride;
            float along[4] = {-0.0F, -0.0F, -0.0F, -0.0F};
            for (int t = 0; t < job->across.length; t++)
                for (int c = 0; c < 4; c++)
                    along[c] += across[t] * ((const float *)(row + t * job->pixel_step))[c];
            for (int c = 0; c < 4; c++)
                sum[c] += down[r] * along[c];
        }
        memcpy((char *)out + i * sizeof sum, sum, sizeof sum);
    }
}
