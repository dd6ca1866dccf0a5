/* The NEON one-pass kernel for 8-bit pixels. */
#include "algorithms/kernels/kernels.h"

#if defined(__aarch64__)
#include "algorithms/kernels/neon_taps.h"

WARP_TEMPLATE void convolve_each(warp_convolution job, bool contiguous, int length, void *out)
{
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        const int16_t *across = warp_filter_of(&job.across, i),
                      *down = warp_filter_of(&job.down, i);
        int32x4_t sum = vdupq_n_s32(WARP_TRUNCATION_BIAS);
        __builtin_prefetch(corner + job.ahead);
        for (int r = 0; r < job.down.length; r++) {
            int32x4_t along = warp_sum_taps(true, contiguous, corner + r * job.stride,
                                            job.pixel_step, across, length);
            sum = vmlal_n_s16(sum, vshrn_n_s32(along, WARP_FIRST_PASS_SHIFT), down[r]);
        }
        if (job.unfinished)
            vst1_s16((int16_t *)out + 4 * i, vqshrn_n_s32(sum, WARP_WEIGHT_BITS));
        else
            vst1_lane_u32(
                (uint32_t *)out + i,
                warp_to_pixel(warp_ties_broken(sum, warp_tie_margin(&job)), job.opaque_bits), 0);
    }
}

/* The pixel at `top`, and the one below it. */
static inline uint8x8_t load_column(const char *top, ptrdiff_t stride)
{
    return vreinterpret_u8_u32(
        vld1_lane_u32((const uint32_t *)(top + stride), vld1_dup_u32((const uint32_t *)top), 1));
}

static void interpolate_each(warp_convolution job, uint32_t *out)
{
    for (int i = 0; i < job.across.count; i++) {
        const char *corner = warp_first_corner(&job, i);
        int right = warp_round_shift(job.across.filter[i] * job.across.lerp_scale,
                                     WARP_WEIGHT_BITS - WARP_LERP_BITS);
        uint16x8_t left = vmull_u8(load_column(corner, job.stride),
                                   vdup_n_u8((uint8_t)((1 << WARP_LERP_BITS) - right)));
        int16x8_t rows = vreinterpretq_s16_u16(vmlal_u8(
            left, load_column(corner + job.pixel_step, job.stride), vdup_n_u8((uint8_t)right)));
        int16x4_t top = vget_low_s16(rows), change = vsub_s16(vget_high_s16(rows), top);
        int16x4_t sum = vadd_s16(
            top, vqrdmulh_n_s16(change, (int16_t)(2 * job.down.filter[i] * job.down.lerp_scale)));
        if (warp_tie_margin(&job))
            sum = vsub_s16(sum, vbic_s16(vdup_n_s16(1), vshr_n_s16(sum, WARP_LERP_BITS)));
        uint8x8_t pixel = vqrshrun_n_s16(vcombine_s16(sum, sum), WARP_LERP_BITS);
        out[i] = vget_lane_u32(vreinterpret_u32_u8(pixel), 0) | job.opaque_bits;
    }
}

void warp_neon_convolve_argb32(const warp_convolution *job, void *out)
{
    if (warp_is_bilinear(job))
        interpolate_each(*job, out);
    else if (job->pixel_step != 4)
        convolve_each(*job, false, job->across.length, out);
    else if (job->across.length == 4)
        convolve_each(*job, true, 4, out);
    else
        convolve_each(*job, true, job->across.length, out);
}
#endif
