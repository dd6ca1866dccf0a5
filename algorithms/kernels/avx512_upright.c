/* The upright kernels for 8-bit pixels, in AVX-512: the steps of avx2_upright.h, twice as wide. */
#include "algorithms/kernels/plain_upright.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_finish.h"
#include "algorithms/kernels/upright_band.h"

static inline __m512i scaled_to_opaque(__m512i words)
{
    __m512i signs = _mm512_srai_epi16(words, 15);
    return _mm512_packs_epi32(
        warp_scaled_to_opaque_512(_mm512_unpacklo_epi16(words, signs), WARP_ROW_BITS),
        warp_scaled_to_opaque_512(_mm512_unpackhi_epi16(words, signs), WARP_ROW_BITS));
}

static inline __m512i round_to_even(__m512i words)
{
    __mmask32 is_even = _mm512_testn_epi16_mask(words, _mm512_set1_epi16(1 << WARP_ROW_BITS));
    return _mm512_mulhrs_epi16(_mm512_mask_subs_epi16(words, is_even, words, _mm512_set1_epi16(1)),
                               _mm512_set1_epi16(1 << (15 - WARP_ROW_BITS)));
}

/* Sixteen pixels: in each lane, two from the first register and two from the second. */
WARP_TEMPLATE __m512i finish(__m512i first, __m512i second, uint32_t opaque_bits)
{
    const __mmask32 alphas = opaque_bits ? 0 : 0x88888888;
    if (__builtin_expect(
            _mm512_mask_cmpge_epi16_mask(alphas, _mm512_max_epi16(first, second),
                                         _mm512_set1_epi16(WARP_PAST_OPAQUE(WARP_ROW_BITS))),
            0)) {
        first = scaled_to_opaque(first);
        second = scaled_to_opaque(second);
    }
    __m512i pixels =
        _mm512_or_si512(_mm512_packus_epi16(round_to_even(first), round_to_even(second)),
                        _mm512_set1_epi32((int)opaque_bits));
    __m128i spread = _mm_setr_epi8(3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15);
    return _mm512_min_epu8(pixels, _mm512_shuffle_epi8(pixels, warp_in_every_lane(spread)));
}

/* Sums start from a half, so that this rounds them. */
static inline __m512i to_row_pixels(__m512i first, __m512i second, int bits)
{
    return _mm512_packs_epi32(_mm512_srai_epi32(first, bits), _mm512_srai_epi32(second, bits));
}

WARP_TEMPLATE void start_sums(__m512i *sums, int count, int bits)
{
#pragma GCC unroll 8
    for (int k = 0; k < count; k++)
        sums[k] = _mm512_set1_epi32(1 << (bits - 1));
}

WARP_TEMPLATE __m512i finish_sums(const __m512i sums[4], int bits, uint32_t opaque_bits)
{
    return finish(to_row_pixels(sums[0], sums[1], bits), to_row_pixels(sums[2], sums[3], bits),
                  opaque_bits);
}

/* Two taps of sixteen outputs, interleaved as words. Register k holds output k of each lane. */
WARP_TEMPLATE void interleave(__m512i first, __m512i second, __m512i pairs[4])
{
    const __m512i zero = _mm512_setzero_si512();
    __m512i left = _mm512_unpacklo_epi8(first, second), right = _mm512_unpackhi_epi8(first, second);
    pairs[0] = _mm512_unpacklo_epi8(left, zero);
    pairs[1] = _mm512_unpackhi_epi8(left, zero);
    pairs[2] = _mm512_unpacklo_epi8(right, zero);
    pairs[3] = _mm512_unpackhi_epi8(right, zero);
}

/* With starts at most a pixel apart, one load holds the same tap of sixteen outputs. */
WARP_TEMPLATE void across_sixteen(const warp_across_job *job, ptrdiff_t i, int length,
                                  __m512i sums[4])
{
    int32_t lowest = job->start[job->step < 0 ? i + 15 : i];
    const uint32_t *window = (const uint32_t *)job->line + lowest;
    __m512i places =
        _mm512_sub_epi32(_mm512_loadu_si512(job->start + i), _mm512_set1_epi32(lowest));
    start_sums(sums, 4, WARP_FIRST_PASS_SHIFT);
#pragma GCC unroll 2
    for (ptrdiff_t t = 0; t < length; t += 2) {
        __m512i pairs = _mm512_loadu_si512(job->pairs + t / 2 * job->pairs_stride + i);
        const __m512i weights[] = {
            _mm512_shuffle_epi32(pairs, _MM_PERM_AAAA), _mm512_shuffle_epi32(pairs, _MM_PERM_BBBB),
            _mm512_shuffle_epi32(pairs, _MM_PERM_CCCC), _mm512_shuffle_epi32(pairs, _MM_PERM_DDDD)};
        __m512i taps[4];
        interleave(_mm512_permutexvar_epi32(places, _mm512_loadu_si512(window + t)),
                   _mm512_permutexvar_epi32(places, _mm512_loadu_si512(window + t + 1)), taps);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = _mm512_dpwssd_epi32(sums[k], taps[k], weights[k]);
    }
}

WARP_TEMPLATE void across_row(warp_across_job job, int length, bool finishes, char *out)
{
    const __m512i low = _mm512_setr_epi64(0, 1, 8, 9, 2, 3, 10, 11);
    const __m512i high = _mm512_add_epi64(low, _mm512_set1_epi64(4));
    for (ptrdiff_t i = 0; i < job.count; i += 16) {
        __m512i sums[4];
        across_sixteen(&job, i, length, sums);
        if (finishes) {
            _mm512_mask_storeu_epi32(out + 4 * i, warp_first_of_16(job.count - i),
                                     finish_sums(sums, WARP_FIRST_PASS_SHIFT, job.opaque_bits));
            continue;
        }
        __m512i first = to_row_pixels(sums[0], sums[1], WARP_FIRST_PASS_SHIFT);
        __m512i second = to_row_pixels(sums[2], sums[3], WARP_FIRST_PASS_SHIFT);
        _mm512_storeu_si512(out + 8 * i, _mm512_permutex2var_epi64(first, low, second));
        _mm512_storeu_si512(out + 8 * i + 64, _mm512_permutex2var_epi64(first, high, second));
    }
}

WARP_TEMPLATE void across_pixels(const warp_across_job *job, bool finishes, char *out)
{
    if (!job->step)
        (finishes ? warp_avx2_across_only : warp_avx2_across_first)(job, out);
    else if (job->length == 2)
        across_row(*job, 2, finishes, out);
    else if (job->length == 4)
        across_row(*job, 4, finishes, out);
    else
        across_row(*job, job->length, finishes, out);
}

static void across_first(const warp_across_job *job, char *out)
{
    across_pixels(job, false, out);
}

static void across_only(const warp_across_job *job, char *out)
{
    across_pixels(job, true, out);
}

/* Stores the lanes `stride` bytes apart. */
WARP_TEMPLATE void store_lanes(char *out, ptrdiff_t stride, int count, __mmask8 wanted,
                               __m512i lanes)
{
    const __m128i each[] = {_mm512_castsi512_si128(lanes), _mm512_extracti32x4_epi32(lanes, 1),
                            _mm512_extracti32x4_epi32(lanes, 2),
                            _mm512_extracti32x4_epi32(lanes, 3)};
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        if (k < count && wanted == 0xf)
            _mm_storeu_si128((__m128i *)(out + k * stride), each[k]);
        else if (k < count)
            _mm_mask_storeu_epi32(out + k * stride, wanted, each[k]);
    }
}

static inline __m512i spread_pair(const void *weights)
{
    int32_t bits;
    memcpy(&bits, weights, sizeof bits);
    return _mm512_set1_epi32(bits);
}

/* Four columns. A register holds one column of the band, with a row in each lane. */
WARP_TEMPLATE __m512i across_band(const warp_across_job *job, ptrdiff_t i, int length)
{
    const char *taps[4], *filters[4];
    __m512i sums[4];
    start_sums(sums, 4, WARP_WEIGHT_BITS);
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        taps[k] = job->line + 8 * WARP_BAND_ROWS * (ptrdiff_t)job->start[i + k];
        filters[k] = job->weights + job->filter[i + k];
    }
    for (ptrdiff_t t = 0; t < length; t += 2) {
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            sums[k] =
                _mm512_dpwssd_epi32(sums[k], _mm512_loadu_si512(taps[k] + 8 * WARP_BAND_ROWS * t),
                                    spread_pair(filters[k] + 2 * t));
        }
    }
    return finish_sums(sums, WARP_WEIGHT_BITS, job->opaque_bits);
}

static void across_last(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    ptrdiff_t i = 0;
    for (; job.rows == WARP_BAND_ROWS && i + 4 <= job.count; i += 4)
        store_lanes(out + 4 * i, job.stride, WARP_BAND_ROWS, 0xf, across_band(&job, i, job.length));
    for (; i < job.count; i += 4)
        store_lanes(out + 4 * i, job.stride, job.rows, warp_first_of_16(job.count - i) & 0xf,
                    across_band(&job, i, job.length));
}

WARP_TEMPLATE __m512i load_pixels(const char *from, __mmask16 wanted)
{
    __m512i pixels =
        wanted == 0xffff ? _mm512_loadu_si512(from) : _mm512_maskz_loadu_epi32(wanted, from);
    /* Or GCC loads them again for each use, and most loads straddle two cache lines. */
    __asm__("" : "+v"(pixels));
    return pixels;
}

/* Sixteen columns of one row of a band. */
WARP_TEMPLATE void store_in_band(char *band, ptrdiff_t column, const __m512i sums[4])
{
    const ptrdiff_t column_bytes = 8 * WARP_BAND_ROWS;
    store_lanes(band + column * column_bytes, 4 * column_bytes, 4, 0xf,
                warp_pair_row_pixels_512(sums[0], sums[1]));
    store_lanes(band + (column + 2) * column_bytes, 4 * column_bytes, 4, 0xf,
                warp_pair_row_pixels_512(sums[2], sums[3]));
}

WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t i, __mmask16 wanted,
                              bool finishes, char *out)
{
    ptrdiff_t offset = job->offset + 4 * i;
    __m512i sums[4], taps[4];
    start_sums(sums, 4, WARP_FIRST_PASS_SHIFT);
    warp_prefetch_upcoming(job, 4 * i);
    for (ptrdiff_t t = 0; t < job->length; t += 2) {
        __m512i weights = spread_pair((const int16_t *)job->weights + t);
        interleave(load_pixels(job->rows[t] + offset, wanted),
                   load_pixels(job->rows[t + 1] + offset, wanted), taps);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = _mm512_dpwssd_epi32(sums[k], taps[k], weights);
    }
    if (finishes)
        _mm512_mask_storeu_epi32(out + 4 * i, wanted,
                                 finish_sums(sums, WARP_FIRST_PASS_SHIFT, job->opaque_bits));
    else
        store_in_band(out, i, sums);
}

WARP_TEMPLATE void down_pixels(warp_down_job job, bool finishes, char *out)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= job.count; i += 16)
        down_block(&job, i, 0xffff, finishes, out);
    if (i < job.count)
        down_block(&job, i, warp_first_of_16(job.count - i), finishes, out);
}

static void down_first(const warp_down_job *job, char *out)
{
    down_pixels(*job, false, out);
}

static void down_only(const warp_down_job *job, char *out)
{
    down_pixels(*job, true, out);
}

WARP_TEMPLATE void add_quad_block(const warp_quad *quad, int targets, ptrdiff_t i, __mmask16 wanted)
{
    __m512i taps[2][4];
    warp_prefetch_quad(quad, i);
#pragma GCC unroll 2
    for (int p = 0; p < 2; p++)
        interleave(load_pixels(quad->rows[2 * p] + 4 * i, wanted),
                   load_pixels(quad->rows[2 * p + 1] + 4 * i, wanted), taps[p]);
#pragma GCC unroll 4
    for (int j = 0; j < targets; j++) {
        __m512i *sums = (__m512i *)(quad->sums[j] + 16 * i);
        __m512i upper = spread_pair(quad->weights[j]), lower = spread_pair(quad->weights[j] + 2);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = _mm512_dpwssd_epi32(_mm512_dpwssd_epi32(sums[k], taps[0][k], upper),
                                          taps[1][k], lower);
    }
}

WARP_TEMPLATE void add_quad(warp_quad quad, int targets)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= quad.count; i += 16)
        add_quad_block(&quad, targets, i, 0xffff);
    if (i < quad.count)
        add_quad_block(&quad, targets, i, warp_first_of_16(quad.count - i));
}

static void flush_sums(char *from, int count, char *out)
{
    __m512i *sums = (__m512i *)from, rounded[4];
    for (ptrdiff_t i = 0; i < count; i += 16, sums += 4) {
        start_sums(rounded, 4, WARP_FIRST_PASS_SHIFT);
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            rounded[k] = _mm512_add_epi32(rounded[k], sums[k]);
            sums[k] = _mm512_setzero_si512();
        }
        store_in_band(out, i, rounded);
    }
}

static void down_band(const warp_band_job *job, char *out)
{
    warp_walk_band(job, add_quad, flush_sums, out);
}

WARP_TEMPLATE __m512i sum_products(const char *const *rows, const __m512i *weights, int length,
                                   ptrdiff_t offset)
{
    __m512i sums[2] = {_mm512_setzero_si512(), _mm512_setzero_si512()};
#pragma GCC unroll 12
    for (int t = 0; t < length; t++)
        sums[t % 2] = _mm512_add_epi16(
            sums[t % 2], _mm512_mulhrs_epi16(_mm512_loadu_si512(rows[t] + offset), weights[t]));
    return _mm512_subs_epi16(sums[1], sums[0]);
}

WARP_TEMPLATE void down_products(const warp_down_job *job, int length, char *out)
{
    const uint32_t opaque_bits = job->opaque_bits;
    const __m512i in_order = _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7);
    const char *rows[WARP_MAX_PRODUCTS];
    __m512i weights[WARP_MAX_PRODUCTS];
#pragma GCC unroll 12
    for (int t = 0; t < length; t++) {
        rows[t] = job->rows[t] + job->offset;
        weights[t] = _mm512_set1_epi16(warp_product_weight(job, t));
    }
    for (ptrdiff_t i = 0, count = job->count; i < count; i += 16) {
        __m512i pixels = finish(sum_products(rows, weights, length, 8 * i),
                                sum_products(rows, weights, length, 8 * i + 64), opaque_bits);
        pixels = _mm512_permutexvar_epi64(in_order, pixels);
        if (__builtin_expect(i + 16 <= count, 1))
            _mm512_storeu_si512(out + 4 * i, pixels);
        else
            _mm512_mask_storeu_epi32(out + 4 * i, warp_first_of_16(count - i), pixels);
    }
}

static void down_last(const warp_down_job *job, char *out)
{
    warp_with_constant_length(down_products, job, out);
}

void warp_use_avx512_upright(warp_upright_kernels *kernels)
{
    kernels->across_first = across_first;
    kernels->across_last = across_last;
    kernels->across_only = across_only;
    kernels->down_first = down_first;
    kernels->down_band = down_band;
    kernels->down_last = down_last;
    kernels->down_only = down_only;
}
#endif
