/* The upright kernels for float pixels, in AVX2. A register holds two pixels. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

/* Registers of sums in flight, to hide the latency of adding taps in order. */
#define SUMS 4

static inline __m256 load_lanes(const float *low, const float *high)
{
    return _mm256_loadu2_m128(high, low);
}

/* Masking a product of weight zero drops a NaN, and adding the +0 that is left changes no sum. */
WARP_TEMPLATE void across_block(const warp_across_job *job, ptrdiff_t first, __m256 sums[SUMS])
{
    const float *taps[2 * SUMS], *weights[2 * SUMS];
#pragma GCC unroll 8
    for (int i = 0; i < 2 * SUMS; i++) {
        taps[i] = (const float *)job->line + 4 * (ptrdiff_t)job->start[first + i];
        weights[i] = (const float *)(job->weights + job->filter[first + i]);
        sums[i / 2] = _mm256_setzero_ps();
    }
    for (ptrdiff_t t = 0; t < job->length; t++) {
#pragma GCC unroll 4
        for (int k = 0; k < SUMS; k++) {
            __m256 weight = _mm256_blend_ps(_mm256_set1_ps(weights[2 * k][t]),
                                            _mm256_set1_ps(weights[2 * k + 1][t]), 0xf0);
            __m256 product =
                _mm256_mul_ps(weight, load_lanes(taps[2 * k] + 4 * t, taps[2 * k + 1] + 4 * t));
            __m256 weighs = _mm256_cmp_ps(weight, _mm256_setzero_ps(), _CMP_NEQ_OQ);
            sums[k] = _mm256_add_ps(sums[k], _mm256_and_ps(product, weighs));
        }
    }
}

WARP_TEMPLATE void store_block(const __m256 sums[SUMS], ptrdiff_t count, float *out)
{
#pragma GCC unroll 4
    for (int k = 0; k < SUMS; k++) {
        if (2 * k + 2 <= count)
            _mm256_storeu_ps(out + 8 * k, sums[k]);
        else if (2 * k < count)
            _mm_storeu_ps(out + 8 * k, _mm256_castps256_ps128(sums[k]));
    }
}

static void across(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    for (ptrdiff_t i = 0; i < job.count; i += 2 * SUMS) {
        __m256 sums[SUMS];
        across_block(&job, i, sums);
        store_block(sums, job.count - i, (float *)out + 4 * i);
    }
}

/* Either a whole block, or one pixel. */
WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t first, int count, char *out)
{
    ptrdiff_t offset = job->offset + 16 * first;
    __m256 sums[SUMS] = {0};
    for (int t = 0; t < job->length; t++) {
        const float *row = (const float *)(job->rows[t] + offset);
        __m256 weight = _mm256_set1_ps(((const float *)job->weights)[t]);
#pragma GCC unroll 4
        for (int k = 0; 2 * k < count; k++) {
            __m256 pixels = count > 1 ? _mm256_loadu_ps(row + 8 * k) : load_lanes(row, row);
            sums[k] = _mm256_add_ps(sums[k], _mm256_mul_ps(weight, pixels));
        }
    }
    store_block(sums, count, (float *)out + 4 * first);
}

static void down(const warp_down_job *given, char *out)
{
    const warp_down_job job = *given;
    ptrdiff_t i = 0;
    for (; i + 2 * SUMS <= job.count; i += 2 * SUMS) {
        warp_prefetch_upcoming(&job, 16 * i);
        warp_prefetch_upcoming(&job, 16 * i + 64);
        down_block(&job, i, 2 * SUMS, out);
    }
    for (; i < job.count; i++)
        down_block(&job, i, 1, out);
}

void warp_use_avx2_upright_float(warp_upright_kernels *kernels)
{
    kernels->across_first = kernels->across_last = kernels->across_only = across;
    kernels->down_first = kernels->down_last = kernels->down_only = down;
}
#endif
