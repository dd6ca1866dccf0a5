/* The AVX2 float kernel: two outputs to a register. It multiplies
 * and adds in the order of plain_float.c, so it gives the same bytes. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define PIXEL_BYTES 16

typedef struct two_outputs {
    const char *taps[2], *weights[2];
} two_outputs;

static inline __m256 load_lanes(const char *const from[2], ptrdiff_t offset)
{
    return _mm256_loadu2_m128((const float *)(from[1] + offset), (const float *)(from[0] + offset));
}

/* Adds taps from `tap` on, four at most. Starting from -0 leaves the first product as it is. */
WARP_TEMPLATE __m256 add_block(const two_outputs *two, ptrdiff_t step, int tap, int length,
                               __m256 sum)
{
#define ADD_TAP(t, selector)                                                                       \
    _mm256_add_ps(sum, _mm256_mul_ps(_mm256_permute_ps(weights, selector),                         \
                                     load_lanes(two->taps, (tap + (t)) * step)))
    __m256 weights = load_lanes(two->weights, tap * (ptrdiff_t)sizeof(float));
    sum = ADD_TAP(0, 0x00);
    if (tap + 1 < length)
        sum = ADD_TAP(1, 0x55);
    if (tap + 2 < length)
        sum = ADD_TAP(2, 0xaa);
    if (tap + 3 < length)
        sum = ADD_TAP(3, 0xff);
    return sum;
#undef ADD_TAP
}

static inline two_outputs outputs_at(const warp_taps *taps, const warp_lines *lines, int a, int b)
{
    int entry_a = taps->uniform ? 0 : a, entry_b = taps->uniform ? 0 : b;
    return (two_outputs){
        {warp_first_tap(lines, a, taps->start[entry_a]),
         warp_first_tap(lines, b, taps->start[entry_b])},
        {taps->weights + taps->filter[entry_a], taps->weights + taps->filter[entry_b]}};
}

WARP_TEMPLATE __m256 filter_two(const two_outputs *two, ptrdiff_t step, int length)
{
    __m256 sum = _mm256_set1_ps(-0.0F);
    int tap = 0;
    for (; tap + 4 <= length; tap += 4)
        sum = add_block(two, step, tap, tap + 4, sum);
    return tap < length ? add_block(two, step, tap, length, sum) : sum;
}

WARP_TEMPLATE void filter_each(warp_taps taps, warp_lines lines, char *out, int length)
{
    int i = 0;
    for (; i + 2 <= taps.count; i += 2) {
        two_outputs two = outputs_at(&taps, &lines, i, i + 1);
        if (lines.line_step != 0) {
            __builtin_prefetch(two.taps[0] + lines.ahead, 0, 2);
            __builtin_prefetch(two.taps[1] + lines.ahead, 0, 2);
        }
        _mm256_storeu_ps((float *)(out + i * PIXEL_BYTES),
                         filter_two(&two, lines.tap_step, length));
    }
    if (i < taps.count) {
        two_outputs two = outputs_at(&taps, &lines, i, i);
        _mm_storeu_ps((float *)(out + i * PIXEL_BYTES),
                      _mm256_castps256_ps128(filter_two(&two, lines.tap_step, length)));
    }
}

/* Eight neighbouring columns share every weight. The last step overlaps the one before. */
static void filter_uniform(const warp_taps *taps, const warp_lines *lines, char *out)
{
    const char *first = warp_first_tap(lines, 0, taps->start[0]);
    const float *weights = (const float *)(taps->weights + taps->filter[0]);
    ptrdiff_t step = lines->tap_step, count = taps->count;
    for (ptrdiff_t column = 0; column < count; column += 8) {
        ptrdiff_t offset = (column + 8 <= count ? column : count - 8) * PIXEL_BYTES;
        __m256 zero = _mm256_set1_ps(-0.0F), sums[4] = {zero, zero, zero, zero};
        for (int t = 0; t < taps->length; t++) {
            const float *row = (const float *)(first + offset + t * step);
#pragma GCC unroll 4
            for (int i = 0; i < 4; i++)
                sums[i] = _mm256_add_ps(sums[i], _mm256_mul_ps(_mm256_set1_ps(weights[t]),
                                                               _mm256_loadu_ps(row + 8 * i)));
        }
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++)
            _mm256_storeu_ps((float *)(out + offset) + 8 * i, sums[i]);
    }
}

WARP_TEMPLATE void filter_any_length(warp_taps taps, warp_lines lines, char *out)
{
#define CASE(known)                                                                                \
    case known:                                                                                    \
        filter_each(taps, lines, out, known);                                                      \
        return
    switch (taps.length) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
    default:
        filter_each(taps, lines, out, taps.length);
    }
#undef CASE
}

static void filter(const warp_taps *taps, const warp_lines *lines, void *out)
{
    if (taps->uniform && lines->line_step == PIXEL_BYTES && taps->count >= 8)
        filter_uniform(taps, lines, out);
    else if (taps->uniform)
        filter_each(*taps, *lines, out, taps->length);
    else if (lines->line_step == 0 && lines->tap_step == PIXEL_BYTES)
        filter_any_length(*taps, (warp_lines){lines->base, PIXEL_BYTES, .shift = lines->shift},
                          out);
    else
        filter_any_length(*taps, *lines, out);
}

WARP_TEMPLATE void convolve_each(warp_convolution job, int length, float *out)
{
    for (int a = 0; a < job.across.count; a += 2) {
        int b = a + (a + 1 < job.across.count);
        const char *corners[2] = {warp_first_corner(&job, a), warp_first_corner(&job, b)};
        const float *down[2] = {warp_filter_of(&job.down, a), warp_filter_of(&job.down, b)};
        __builtin_prefetch(corners[0] + job.ahead, 0, 2);
        __builtin_prefetch(corners[1] + job.ahead, 0, 2);
        __m256 sum = _mm256_set1_ps(-0.0F);
        for (int r = 0; r < job.down.length; r++) {
            two_outputs row = {{corners[0] + r * job.stride, corners[1] + r * job.stride},
                               {warp_filter_of(&job.across, a), warp_filter_of(&job.across, b)}};
            __m256 weights =
                _mm256_blend_ps(_mm256_set1_ps(down[0][r]), _mm256_set1_ps(down[1][r]), 0xf0);
            sum = _mm256_add_ps(sum,
                                _mm256_mul_ps(weights, filter_two(&row, job.pixel_step, length)));
        }
        _mm256_storeu2_m128(out + 4 * b, out + 4 * a, sum);
    }
}

static void convolve(const warp_convolution *job, void *out)
{
    if (job->across.length == 2)
        convolve_each(*job, 2, out);
    else if (job->across.length == 4)
        convolve_each(*job, 4, out);
    else if (job->across.length == 6)
        convolve_each(*job, 6, out);
    else
        convolve_each(*job, job->across.length, out);
}

static void midpoints(const warp_midpoints *given, char *out)
{
    const warp_midpoints job = *given;
    __m256 weights[WARP_MIDPOINT_TAPS / 2];
    for (int t = 0; t < WARP_MIDPOINT_TAPS / 2; t++)
        weights[t] = _mm256_set1_ps((float)job.weights[t] / (1 << WARP_MIDPOINT_BITS));
    /* The last step overlaps the one before. */
    for (ptrdiff_t pixel = 0; pixel < job.count; pixel += 2) {
        ptrdiff_t i = pixel + 2 <= job.count ? pixel : job.count - 2;
        __m256 sum = _mm256_setzero_ps();
#pragma GCC unroll 4
        for (int t = 0; t < WARP_MIDPOINT_TAPS / 2; t++) {
            __m256 before = _mm256_loadu_ps((const float *)job.lines[t] + 4 * i);
            __m256 after =
                _mm256_loadu_ps((const float *)job.lines[WARP_MIDPOINT_TAPS - 1 - t] + 4 * i);
            sum = _mm256_add_ps(sum, _mm256_mul_ps(weights[t], _mm256_add_ps(before, after)));
        }
        __m256 kept = _mm256_loadu_ps((const float *)job.lines[3] + 4 * i);
        if (job.kept) {
            _mm256_storeu_ps((float *)job.kept + 4 * i, kept);
            _mm256_storeu_ps((float *)out + 4 * i, sum);
            continue;
        }
        _mm256_storeu_ps((float *)out + 8 * i, _mm256_permute2f128_ps(kept, sum, 0x20));
        _mm256_storeu_ps((float *)out + 8 * i + 8, _mm256_permute2f128_ps(kept, sum, 0x31));
    }
}

void warp_use_avx2_float(warp_kernels *kernels)
{
    kernels->first_pass = kernels->middle_pass = kernels->second_pass = filter;
    kernels->convolve = convolve;
    kernels->midpoints = midpoints;
}
#endif
