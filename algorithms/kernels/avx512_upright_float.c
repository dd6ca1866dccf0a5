/* The upright pass across float pixels, in AVX-512. A register holds four outputs. The pass down
 * waits on memory, and keeps its AVX2 kernel. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_finish.h"

/* Lane k holds the 16 bytes at `offset` from place k. */
static inline __m512 load_lanes(const char *const places[4], ptrdiff_t offset)
{
    __m512 lanes = _mm512_castps128_ps512(_mm_loadu_ps((const float *)(places[0] + offset)));
    lanes = _mm512_insertf32x4(lanes, _mm_loadu_ps((const float *)(places[1] + offset)), 1);
    lanes = _mm512_insertf32x4(lanes, _mm_loadu_ps((const float *)(places[2] + offset)), 2);
    return _mm512_insertf32x4(lanes, _mm_loadu_ps((const float *)(places[3] + offset)), 3);
}

static inline __m512 add_tap(__m512 sums, __m512 pixels, __m512 weights)
{
    __mmask16 weighs = _mm512_cmp_ps_mask(weights, _mm512_setzero_ps(), _CMP_NEQ_OQ);
    return _mm512_mask_add_ps(sums, weighs, sums, _mm512_mul_ps(weights, pixels));
}

/* One load of each output's weights serves four taps. */
static inline __m512 across_four(const warp_across_job *job, ptrdiff_t i)
{
    const char *taps[4], *filters[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        taps[k] = job->line + 16 * (ptrdiff_t)job->start[i + k];
        filters[k] = job->weights + job->filter[i + k];
    }
    __m512 sums = _mm512_setzero_ps();
    for (ptrdiff_t t = 0; t < job->length; t += 4) {
        __m512 weights = load_lanes(filters, 4 * t);
        sums = add_tap(sums, load_lanes(taps, 16 * t), _mm512_permute_ps(weights, 0x00));
        if (t + 1 < job->length)
            sums = add_tap(sums, load_lanes(taps, 16 * t + 16), _mm512_permute_ps(weights, 0x55));
        if (t + 2 < job->length)
            sums = add_tap(sums, load_lanes(taps, 16 * t + 32), _mm512_permute_ps(weights, 0xaa));
        if (t + 3 < job->length)
            sums = add_tap(sums, load_lanes(taps, 16 * t + 48), _mm512_permute_ps(weights, 0xff));
    }
    return sums;
}

static void across(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    for (ptrdiff_t i = 0; i < job.count; i += 4)
        _mm512_mask_storeu_ps(out + 16 * i, warp_first_of_16(4 * (job.count - i)),
                              across_four(&job, i));
}

void warp_use_avx512_upright_float(warp_upright_kernels *kernels)
{
    kernels->across_first = kernels->across_last = kernels->across_only = across;
}
#endif
