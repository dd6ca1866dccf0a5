/* What the NEON kernels for 8-bit pixels share: a pixel's four channels to a register, and four
 * taps a step. */
#ifndef WARP_KERNELS_NEON_TAPS_H
#define WARP_KERNELS_NEON_TAPS_H

#include "algorithms/kernels/plain_finish.h"

#include <arm_neon.h>

static inline int16x8_t warp_widen(uint32x2_t pixels)
{
    return vreinterpretq_s16_u16(vmovl_u8(vreinterpret_u8_u32(pixels)));
}

WARP_TEMPLATE int16x4_t warp_load_one(bool bytes, const char *tap)
{
    return bytes ? vget_low_s16(warp_widen(vld1_dup_u32((const uint32_t *)tap)))
                 : vld1_s16((const int16_t *)tap);
}

WARP_TEMPLATE int16x8_t warp_load_two(bool bytes, bool contiguous, const char *tap, ptrdiff_t step)
{
    if (contiguous)
        return bytes ? warp_widen(vld1_u32((const uint32_t *)tap))
                     : vld1q_s16((const int16_t *)tap);
    if (bytes)
        return warp_widen(
            vld1_lane_u32((const uint32_t *)(tap + step), vld1_dup_u32((const uint32_t *)tap), 1));
    return vcombine_s16(warp_load_one(false, tap), warp_load_one(false, tap + step));
}

WARP_TEMPLATE int32x4_t warp_sum_taps(bool bytes, bool contiguous, const char *first,
                                      ptrdiff_t step, const int16_t *weights, int length)
{
    int32x4_t even = vdupq_n_s32(0), odd = even;
    int t = 0;
    for (; t + 4 <= length; t += 4) {
        int16x4_t four = vld1_s16(weights + t);
        int16x8_t near = warp_load_two(bytes, contiguous, first + t * step, step);
        int16x8_t far = warp_load_two(bytes, contiguous, first + (t + 2) * step, step);
        even = vmlal_lane_s16(even, vget_low_s16(near), four, 0);
        odd = vmlal_high_lane_s16(odd, near, four, 1);
        even = vmlal_lane_s16(even, vget_low_s16(far), four, 2);
        odd = vmlal_high_lane_s16(odd, far, four, 3);
    }
    for (; t < length; t++)
        even = vmlal_n_s16(even, warp_load_one(bytes, first + t * step), weights[t]);
    return vaddq_s32(even, odd);
}

/* As warp_break_ties. */
static inline int32x4_t warp_ties_broken(int32x4_t sum, int32_t margin)
{
    if (__builtin_expect(!margin, 1))
        return sum;
    uint32x4_t odd = vtstq_s32(sum, vdupq_n_s32(1 << WARP_SECOND_PASS_SHIFT));
    return vbslq_s32(odd, sum, vsubq_s32(sum, vdupq_n_s32(margin)));
}

static inline uint32x2_t warp_to_pixel(int32x4_t sum, uint32_t opaque_bits)
{
    if (__builtin_expect(vgetq_lane_s32(sum, 3) >= WARP_PAST_OPAQUE(WARP_SECOND_PASS_SHIFT), 0)) {
        int32_t sums[4];
        vst1q_s32(sums, sum);
        return vdup_n_u32(warp_finish_pixel(sums, opaque_bits));
    }
    int16x4_t words = vqmovn_s32(vrshrq_n_s32(sum, WARP_SECOND_PASS_SHIFT));
    uint8x8_t channels = vorr_u8(vqmovun_s16(vcombine_s16(words, words)),
                                 vreinterpret_u8_u32(vdup_n_u32(opaque_bits)));
    return vreinterpret_u32_u8(vmin_u8(channels, vdup_lane_u8(channels, 3)));
}

#endif
