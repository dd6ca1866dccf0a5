/* The AVX2 one-pass kernel for bilinear interpolation of 8-bit pixels: eight outputs a step, with
 * their weights computed and not loaded. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_corners.h"
#include "algorithms/kernels/avx2_taps.h"

/* For outputs 0, 1, 4 and 5 from `corners` on: both taps of a row, interleaved by channel.
 * pmaddubsw takes one unsigned operand, and the weights need it, so 128 is taken off the pixels. */
WARP_TEMPLATE __m256i fetch_row(const char *row, const int32_t *corners, int step)
{
    __m256i taps[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        const char *first = row + corners[k + (k & 2)];
        taps[k] = step == 0 ? warp_spread_32(first) : warp_spread_64(step < 0 ? first - 4 : first);
    }
    __m256i pixels = _mm256_blend_epi32(_mm256_blend_epi32(taps[0], taps[1], 0x0c),
                                        _mm256_blend_epi32(taps[2], taps[3], 0xc0), 0xf0);
    __m256i order = _mm256_setr_epi8(0, 4, 1, 5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15, 0, 4, 1,
                                     5, 2, 6, 3, 7, 8, 12, 9, 13, 10, 14, 11, 15);
    order = _mm256_xor_si256(order, _mm256_set1_epi8(step < 0 ? 4 : 0));
    return _mm256_xor_si256(_mm256_shuffle_epi8(pixels, order), _mm256_set1_epi8(-128));
}

/* `weights` has two words for each output: the pair of byte weights across, and the weight down. */
WARP_TEMPLATE __m256i interpolate_four(const warp_convolution *job, const int32_t *corners,
                                       int step, __m256i weights)
{
    __m256i across = _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(weights, 0x00), 0x00);
    __m256i down = _mm256_shufflehi_epi16(_mm256_shufflelo_epi16(weights, 0x55), 0x55);
    __m256i top = _mm256_maddubs_epi16(across, fetch_row(job->base, corners, step));
    __m256i bottom =
        _mm256_maddubs_epi16(across, fetch_row(job->base + job->stride, corners, step));
    __m256i sum = _mm256_add_epi16(top, _mm256_mulhrs_epi16(_mm256_sub_epi16(bottom, top), down));
    if (__builtin_expect(warp_tie_margin(job), 0))
        sum = _mm256_sub_epi16(
            sum, _mm256_andnot_si256(_mm256_srli_epi16(sum, WARP_LERP_BITS), _mm256_set1_epi16(1)));
    return _mm256_mulhrs_epi16(sum, _mm256_set1_epi16(1 << (15 - WARP_LERP_BITS)));
}

WARP_TEMPLATE __m256i interpolate_eight(const warp_convolution *job, const int32_t *corners,
                                        const int32_t *weights, int step)
{
    __m256i both = warp_eight_entries(weights, 0);
    __builtin_prefetch(job->base + corners[0] + job->ahead);
    __builtin_prefetch(job->base + corners[4] + job->ahead);
    __m256i pixels = _mm256_packs_epi16(
        interpolate_four(job, corners, step, _mm256_unpacklo_epi32(both, both)),
        interpolate_four(job, corners + 2, step, _mm256_unpackhi_epi32(both, both)));
    return _mm256_or_si256(_mm256_xor_si256(pixels, _mm256_set1_epi8(-128)),
                           _mm256_set1_epi32((int)job->opaque_bits));
}

static inline __m256i eight_weights(const warp_convolution *job, int i)
{
    const int shift = WARP_WEIGHT_BITS - WARP_LERP_BITS;
    __m256i right =
        _mm256_mulhrs_epi16(_mm256_mullo_epi16(warp_eight_entries(job->across.filter, i),
                                               _mm256_set1_epi32(job->across.lerp_scale)),
                            _mm256_set1_epi32(1 << (15 - shift)));
    /* (128 - right) + (right << 8) */
    __m256i across = _mm256_add_epi32(_mm256_mullo_epi16(right, _mm256_set1_epi32(255)),
                                      _mm256_set1_epi32(1 << WARP_LERP_BITS));
    __m256i down = _mm256_mullo_epi16(warp_eight_entries(job->down.filter, i),
                                      _mm256_set1_epi32(2 * job->down.lerp_scale));
    return _mm256_or_si256(across, _mm256_slli_epi32(down, 16));
}

WARP_TEMPLATE void interpolate_each(warp_convolution job, int step, uint32_t *out)
{
    _Alignas(32) int32_t corners[WARP_RUN_CAPACITY + 8], weights[WARP_RUN_CAPACITY];
    int count = job.across.count, i = 0;
    for (int k = 0; k < count; k += 8) {
        _mm256_store_si256((__m256i *)(corners + k), warp_eight_corners(&job, k));
        _mm256_store_si256((__m256i *)(weights + k), eight_weights(&job, k));
    }
    /* Outputs past the count read the first one's pixels, and are not stored. */
    _mm256_storeu_si256((__m256i *)(corners + count), _mm256_setzero_si256());
    for (; i + 8 <= count; i += 8) {
        __builtin_prefetch((char *)(out + i) + job.out_ahead, 1);
        _mm256_storeu_si256((__m256i *)(out + i),
                            interpolate_eight(&job, corners + i, weights + i, step));
    }
    if (i < count) {
        __m256i last = interpolate_eight(&job, corners + i, weights + i, step);
        memcpy(out + i, &last, (size_t)(count - i) * sizeof *out);
    }
}

void warp_avx2_interpolate_argb32(const warp_convolution *job, void *out)
{
    if (job->pixel_step > 0)
        interpolate_each(*job, 4, out);
    else if (job->pixel_step < 0)
        interpolate_each(*job, -4, out);
    else
        interpolate_each(*job, 0, out);
}
#endif
