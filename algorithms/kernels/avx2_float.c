/* The AVX2 float kernels: two outputs to a register. They multiply and add in the order of
 * plain_float.c, so they give the same bytes. */
#include "algorithms/kernels/non_finite.h"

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

/* Sets some bit of `flaws` if a pixel is not finite: only then is x - x not +0. */
static inline __m256 checked(__m256 pixels, __m256 *flaws)
{
    *flaws = _mm256_or_ps(*flaws, _mm256_sub_ps(pixels, pixels));
    return pixels;
}

static inline bool is_flawless(__m256 flaws)
{
    return _mm256_testz_si256(_mm256_castps_si256(flaws), _mm256_castps_si256(flaws));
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

WARP_TEMPLATE bool filter_each(warp_taps taps, warp_lines lines, char *out, int length)
{
    __m256 flaws = _mm256_setzero_ps();
    int i = 0;
    for (; i + 2 <= taps.count; i += 2) {
        two_outputs two = outputs_at(&taps, &lines, i, i + 1);
        if (lines.line_step != 0) {
            __builtin_prefetch(two.taps[0] + lines.ahead, 0, 2);
            __builtin_prefetch(two.taps[1] + lines.ahead, 0, 2);
        }
        _mm256_storeu_ps((float *)(out + i * PIXEL_BYTES),
                         checked(filter_two(&two, lines.tap_step, length), &flaws));
    }
    if (i < taps.count) {
        two_outputs two = outputs_at(&taps, &lines, i, i);
        _mm_storeu_ps(
            (float *)(out + i * PIXEL_BYTES),
            _mm256_castps256_ps128(checked(filter_two(&two, lines.tap_step, length), &flaws)));
    }
    return is_flawless(flaws);
}

/* Eight neighbouring columns share every weight. The last step overlaps the one before. */
static bool filter_uniform(const warp_taps *taps, const warp_lines *lines, char *out)
{
    const char *first = warp_first_tap(lines, 0, taps->start[0]);
    const float *weights = (const float *)(taps->weights + taps->filter[0]);
    ptrdiff_t step = lines->tap_step, count = taps->count;
    __m256 flaws = _mm256_setzero_ps();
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
            _mm256_storeu_ps((float *)(out + offset) + 8 * i, checked(sums[i], &flaws));
    }
    return is_flawless(flaws);
}

WARP_TEMPLATE bool filter_any_length(warp_taps taps, warp_lines lines, char *out)
{
#define CASE(known)                                                                                \
    case known:                                                                                    \
        return filter_each(taps, lines, out, known)
    switch (taps.length) {
        CASE(2);
        CASE(3);
        CASE(4);
        CASE(5);
        CASE(6);
    default:
        return filter_each(taps, lines, out, taps.length);
    }
#undef CASE
}

void warp_avx2_filter_float(const warp_taps *taps, const warp_lines *lines, void *out)
{
    bool finite;
    if (taps->uniform && lines->line_step == PIXEL_BYTES && taps->count >= 8)
        finite = filter_uniform(taps, lines, out);
    else if (taps->uniform)
        finite = filter_each(*taps, *lines, out, taps->length);
    else if (lines->line_step == 0 && lines->tap_step == PIXEL_BYTES)
        finite = filter_any_length(
            *taps, (warp_lines){lines->base, PIXEL_BYTES, .shift = lines->shift}, out);
    else
        finite = filter_any_length(*taps, *lines, out);
    if (!finite)
        warp_redo_non_finite_pass(taps, lines, out);
}

/* Adds up to four columns of both outputs, from `tap` on. A load takes two columns of one output.
 * `rows` has the outputs' corners and their weights down. */
WARP_TEMPLATE __m256 add_columns(const two_outputs *rows, const warp_convolution *job, int height,
                                 int tap, int count, __m256 across, __m256 sum)
{
    __m256 zero = _mm256_set1_ps(-0.0F), columns[2][2] = {{zero, zero}, {zero, zero}};
    ptrdiff_t step = job->pixel_step, offset = tap * step;
#pragma GCC unroll 4
    for (int r = 0; r < height; r++, offset += job->stride) {
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            int output = k / 2, pair = k % 2;
            if (2 * pair >= count)
                continue;
            const char *at = rows->taps[output] + offset + 2 * pair * step;
            __m256 pixels = step == PIXEL_BYTES ? _mm256_loadu_ps((const float *)at)
                                                : load_lanes((const char *[]){at, at + step}, 0);
            columns[output][pair] += pixels * ((const float *)rows->weights[output])[r];
        }
    }
#define ADD_COLUMN(t, lanes, selector)                                                             \
    _mm256_add_ps(sum, _mm256_mul_ps(_mm256_permute_ps(across, selector),                          \
                                     _mm256_permute2f128_ps(columns[0][(t) / 2],                   \
                                                            columns[1][(t) / 2], lanes)))
    sum = ADD_COLUMN(0, 0x20, 0x00);
    sum = count > 1 ? ADD_COLUMN(1, 0x31, 0x55) : sum;
    sum = count > 2 ? ADD_COLUMN(2, 0x20, 0xaa) : sum;
    return count > 3 ? ADD_COLUMN(3, 0x31, 0xff) : sum;
#undef ADD_COLUMN
}

WARP_TEMPLATE bool convolve_each(warp_convolution job, ptrdiff_t step, int width, int height,
                                 float *out)
{
    __m256 flaws = _mm256_setzero_ps();
    job.pixel_step = step;
    for (int a = 0; a < job.across.count; a += 2) {
        int b = a + (a + 1 < job.across.count);
        two_outputs rows = {{warp_first_corner(&job, a), warp_first_corner(&job, b)},
                            {warp_filter_of(&job.down, a), warp_filter_of(&job.down, b)}};
        const char *across[2] = {warp_filter_of(&job.across, a), warp_filter_of(&job.across, b)};
        __builtin_prefetch(rows.taps[0] + job.ahead, 0, 2);
        __builtin_prefetch(rows.taps[1] + job.ahead, 0, 2);
        __m256 sum = _mm256_set1_ps(-0.0F);
        int t = 0;
        for (; t + 4 <= width; t += 4)
            sum = add_columns(&rows, &job, height, t, 4, load_lanes(across, 4 * t), sum);
        if (width % 4 == 3)
            sum = add_columns(&rows, &job, height, t, 3, load_lanes(across, 4 * t), sum);
        else if (t < width)
            sum = add_columns(&rows, &job, height, t, width % 2 ? 1 : 2, load_lanes(across, 4 * t),
                              sum);
        _mm256_storeu2_m128(out + 4 * b, out + 4 * a, checked(sum, &flaws));
    }
    return is_flawless(flaws);
}

static void convolve(const warp_convolution *job, void *out)
{
    int width = job->across.length, height = job->down.length;
    bool finite =
        job->pixel_step != PIXEL_BYTES ? convolve_each(*job, job->pixel_step, width, height, out)
        : width == 2 && height == 2    ? convolve_each(*job, PIXEL_BYTES, 2, 2, out)
        : width == 4 && height == 4    ? convolve_each(*job, PIXEL_BYTES, 4, 4, out)
                                       : convolve_each(*job, PIXEL_BYTES, width, height, out);
    if (!finite)
        warp_redo_non_finite_convolution(job, out);
}

void warp_use_avx2_float(warp_kernels *kernels)
{
    kernels->first_pass = kernels->middle_pass = kernels->second_pass = warp_avx2_filter_float;
    kernels->convolve = convolve;
    warp_use_avx2_upright_float(&kernels->upright);
}
#endif
