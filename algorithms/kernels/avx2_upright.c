/* The upright passes down 8-bit pixels, and their copies, in AVX2. */
#include "algorithms/kernels/plain_upright.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_upright.h"
#include "algorithms/kernels/upright_band.h"

/* Up to eight pixels of two rows, interleaved as words. Register k holds pixels k and k + 4. */
WARP_TEMPLATE void interleave(const char *const rows[2], ptrdiff_t offset, ptrdiff_t count,
                              __m256i pairs[4])
{
    const __m256i zero = _mm256_setzero_si256();
    __m256i upper = load_pixels(rows[0] + offset, count),
            lower = load_pixels(rows[1] + offset, count);
    /* Or GCC loads them again for each use. */
    __asm__("" : "+x"(upper), "+x"(lower));
    __m256i left = _mm256_unpacklo_epi8(upper, lower), right = _mm256_unpackhi_epi8(upper, lower);
    pairs[0] = _mm256_unpacklo_epi8(left, zero);
    pairs[1] = _mm256_unpackhi_epi8(left, zero);
    pairs[2] = _mm256_unpacklo_epi8(right, zero);
    pairs[3] = _mm256_unpackhi_epi8(right, zero);
}

/* Eight columns of one row of a band. */
WARP_TEMPLATE void store_in_band(char *band, ptrdiff_t column, const __m256i sums[4])
{
    __m128i *twos = (__m128i *)(band + 8 * WARP_BAND_ROWS * column);
    _mm256_storeu2_m128i(twos + 2 * WARP_BAND_ROWS, twos, warp_pair_row_pixels(sums[0], sums[1]));
    _mm256_storeu2_m128i(twos + 3 * WARP_BAND_ROWS, twos + WARP_BAND_ROWS,
                         warp_pair_row_pixels(sums[2], sums[3]));
}

/* 16 pixels, which is a cache line of each row, or else up to eight. */
WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t first, int halves,
                              ptrdiff_t count, bool finishes, char *out)
{
    ptrdiff_t offset = job->offset + 4 * first;
    __m256i sums[2][4], taps[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        sums[0][k] = sums[1][k] = half_of(WARP_FIRST_PASS_SHIFT);
    for (ptrdiff_t t = 0; t < job->length; t += 2) {
        __m256i weights = warp_spread_32((const char *)job->weights + 2 * t);
#pragma GCC unroll 2
        for (int h = 0; h < halves; h++) {
            interleave(job->rows + t, offset + 32 * h, count, taps);
#pragma GCC unroll 4
            for (int k = 0; k < 4; k++)
                sums[h][k] = add_products(sums[h][k], taps[k], weights);
        }
    }
#pragma GCC unroll 2
    for (int h = 0; h < halves; h++) {
        const __m256i *s = sums[h];
        if (finishes) {
            finisher with = finisher_for(job->opaque_bits);
            __m256i pixels = finish(&with, to_row_pixels(s[0], s[1], WARP_FIRST_PASS_SHIFT),
                                    to_row_pixels(s[2], s[3], WARP_FIRST_PASS_SHIFT));
            store_pixels(out + 4 * (first + 8 * h), pixels, count);
        } else {
            store_in_band(out, first + 8 * h, s);
        }
    }
}

WARP_TEMPLATE void down_pixels(warp_down_job job, bool finishes, char *out)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= job.count; i += 16) {
        warp_prefetch_upcoming(&job, 4 * i);
        down_block(&job, i, 2, 8, finishes, out);
    }
    warp_prefetch_upcoming(&job, 4 * i);
    for (; i < job.count; i += 8)
        down_block(&job, i, 1, job.count - i, finishes, out);
}

static void down_first(const warp_down_job *job, char *out)
{
    down_pixels(*job, false, out);
}

static void down_only(const warp_down_job *job, char *out)
{
    down_pixels(*job, true, out);
}

WARP_TEMPLATE void add_quad_block(const warp_quad *quad, int targets, ptrdiff_t i, ptrdiff_t count)
{
    __m256i taps[2][4];
    interleave(quad->rows, 4 * i, count, taps[0]);
    interleave(quad->rows + 2, 4 * i, count, taps[1]);
#pragma GCC unroll 4
    for (int j = 0; j < targets; j++) {
        __m256i *sums = (__m256i *)(quad->sums[j] + 16 * i);
        __m256i upper = warp_spread_32((const char *)quad->weights[j]);
        __m256i lower = warp_spread_32((const char *)(quad->weights[j] + 2));
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = add_products(add_products(sums[k], taps[0][k], upper), taps[1][k], lower);
    }
}

WARP_TEMPLATE void add_quad(warp_quad quad, int targets)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= quad.count; i += 16) {
        warp_prefetch_quad(&quad, i);
        add_quad_block(&quad, targets, i, 8);
        add_quad_block(&quad, targets, i + 8, 8);
    }
    for (; i < quad.count; i += 8)
        add_quad_block(&quad, targets, i, quad.count - i);
}

static void flush_sums(char *from, int count, char *out)
{
    __m256i *sums = (__m256i *)from, rounded[4];
    for (ptrdiff_t i = 0; i < count; i += 8, sums += 4) {
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            rounded[k] = _mm256_add_epi32(sums[k], half_of(WARP_FIRST_PASS_SHIFT));
            sums[k] = _mm256_setzero_si256();
        }
        store_in_band(out, i, rounded);
    }
}

static void down_band(const warp_band_job *job, char *out)
{
    warp_walk_band(job, add_quad, flush_sums, out);
}

WARP_TEMPLATE __m256i sum_products(const char *const *rows, const __m256i *weights, int length,
                                   ptrdiff_t offset)
{
    __m256i sums[2] = {_mm256_setzero_si256(), _mm256_setzero_si256()};
#pragma GCC unroll 12
    for (int t = 0; t < length; t++) {
        __m256i row = _mm256_loadu_si256((const __m256i *)(rows[t] + offset));
        sums[t % 2] = _mm256_add_epi16(sums[t % 2], _mm256_mulhrs_epi16(row, weights[t]));
    }
    return _mm256_subs_epi16(sums[1], sums[0]);
}

/* From the order 0 1 4 5 2 3 6 7. Three overlapping stores take less time than a permute does. */
WARP_TEMPLATE void store_in_order(char *out, __m256i pixels, ptrdiff_t count)
{
    if (count < 8) {
        store_pixels(out, _mm256_permute4x64_epi64(pixels, 0xd8), count);
        return;
    }
    _mm256_storeu_si256((__m256i *)out, pixels);
    _mm_storeu_si128((__m128i *)(out + 8), _mm256_extracti128_si256(pixels, 1));
    int64_t middle = _mm256_extract_epi64(pixels, 1);
    memcpy(out + 16, &middle, sizeof middle);
}

typedef enum finish_kind { OPAQUE, CONVEX, RINGING } finish_kind;

/* Finishing is most of this pass, so each kind of job does only the part that it needs. */
WARP_TEMPLATE void down_eight(const char *const *rows, const __m256i *weights, int length,
                              finish_kind kind, ptrdiff_t i, ptrdiff_t count, char *out)
{
    finisher with = finisher_for(0);
    __m256i first = sum_products(rows, weights, length, 8 * i);
    __m256i second = sum_products(rows, weights, length, 8 * i + 32);
    __m256i pixels = kind == RINGING ? finish(&with, first, second)
                     : kind == CONVEX
                         ? warp_limit_to_alpha(to_bytes(first, second))
                         : _mm256_or_si256(to_bytes(first, second),
                                           _mm256_slli_epi32(_mm256_set1_epi32(255), 24));
    store_in_order(out + 4 * i, pixels, count);
}

WARP_TEMPLATE void down_row(const warp_down_job *job, int length, finish_kind kind, char *out)
{
    const char *rows[WARP_MAX_PRODUCTS];
    __m256i weights[WARP_MAX_PRODUCTS];
#pragma GCC unroll 12
    for (int t = 0; t < length; t++) {
        rows[t] = job->rows[t] + job->offset;
        weights[t] = _mm256_set1_epi16(warp_product_weight(job, t));
    }
    ptrdiff_t i = 0, count = job->count;
    for (; i + 8 <= count; i += 8)
        down_eight(rows, weights, length, kind, i, 8, out);
    if (i < count)
        down_eight(rows, weights, length, kind, i, count - i, out);
}

WARP_TEMPLATE void down_products(const warp_down_job *job, int length, char *out)
{
    if (job->opaque_bits)
        down_row(job, length, OPAQUE, out);
    else if (length == 2 && job->convex)
        down_row(job, length, CONVEX, out);
    else
        down_row(job, length, RINGING, out);
}

static void down_last(const warp_down_job *job, char *out)
{
    warp_with_constant_length(down_products, job, out);
}

/* The last vector overlaps the one before. */
WARP_TEMPLATE void copy_words(const char *from, ptrdiff_t count, uint32_t opaque_bits,
                              bool backwards, char *to)
{
    for (ptrdiff_t next = 0; next < count; next += 8) {
        ptrdiff_t i = next + 8 <= count ? next : count - 8;
        __m256i pixels = load_pixels(from + 4 * (backwards ? count - 8 - i : i), 8);
        if (backwards)
            pixels = _mm256_permutevar8x32_epi32(pixels, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0));
        store_pixels(to + 4 * i, _mm256_or_si256(pixels, _mm256_set1_epi32((int)opaque_bits)), 8);
    }
}

static void copy(const char *from, int count, uint32_t opaque_bits, char *to)
{
    if (count < 8 || !opaque_bits)
        warp_plain_copy_words(from, count, opaque_bits, to);
    else
        copy_words(from, count, opaque_bits, false, to);
}

static void mirror(const char *from, int count, uint32_t opaque_bits, char *to)
{
    if (count < 8)
        warp_plain_mirror_words(from, count, opaque_bits, to);
    else
        copy_words(from, count, opaque_bits, true, to);
}

void warp_use_avx2_upright(warp_upright_kernels *kernels)
{
    kernels->across_first = warp_avx2_across_first;
    kernels->across_last = warp_avx2_across_last;
    kernels->across_only = warp_avx2_across_only;
    kernels->down_first = down_first;
    kernels->down_band = down_band;
    kernels->down_last = down_last;
    kernels->down_only = down_only;
    kernels->copy = copy;
    kernels->mirror = mirror;
}
#endif
