/* The upright kernels for 8-bit pixels, in AVX2. Pixels are finished eight at a time, from two
 * registers of row pixels: each 128-bit lane gives two from the first and two from the second. */
#include "algorithms/kernels/plain_upright.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_taps.h"

typedef struct finisher {
    __m256i opaque_bits;
    __m256i max; /* of each channel of a row pixel, beyond which its colour is scaled back */
} finisher;

static inline finisher finisher_for(uint32_t opaque_bits)
{
    int64_t alpha = opaque_bits ? INT16_MAX : WARP_PAST_OPAQUE_ROW - 1;
    return (finisher){_mm256_set1_epi32((int)opaque_bits),
                      _mm256_set1_epi64x(alpha << 48 | 0x7fff7fff7fff)};
}

static inline __m256i scaled_pixels(__m256i channels)
{
    __m256i alpha = _mm256_shuffle_epi32(channels, 0xff);
    __m256 scale = _mm256_div_ps(_mm256_set1_ps(WARP_OPAQUE_ROW), _mm256_cvtepi32_ps(alpha));
    __m256i scaled = _mm256_cvttps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(channels), scale));
    return _mm256_blendv_epi8(scaled, channels,
                              _mm256_cmpgt_epi32(_mm256_set1_epi32(WARP_PAST_OPAQUE_ROW), alpha));
}

static inline __m256i scaled_to_opaque(__m256i words)
{
    __m256i signs = _mm256_srai_epi16(words, 15);
    return _mm256_packs_epi32(scaled_pixels(_mm256_unpacklo_epi16(words, signs)),
                              scaled_pixels(_mm256_unpackhi_epi16(words, signs)));
}

static inline __m256i round_to_even(__m256i words)
{
    __m256i is_even =
        _mm256_andnot_si256(_mm256_srli_epi16(words, WARP_ROW_BITS), _mm256_set1_epi16(1));
    return _mm256_mulhrs_epi16(_mm256_subs_epi16(words, is_even),
                               _mm256_set1_epi16(1 << (15 - WARP_ROW_BITS)));
}

WARP_TEMPLATE __m256i finish(const finisher *with, __m256i first, __m256i second)
{
    __m256i rings = _mm256_cmpgt_epi16(_mm256_max_epi16(first, second), with->max);
    if (__builtin_expect(_mm256_movemask_epi8(rings), 0)) {
        first = scaled_to_opaque(first);
        second = scaled_to_opaque(second);
    }
    __m256i pixels = _mm256_packus_epi16(round_to_even(first), round_to_even(second));
    return warp_limit_to_alpha(_mm256_or_si256(pixels, with->opaque_bits));
}

/* The same for registers that each hold four pixels in order. */
WARP_TEMPLATE __m256i finish_in_order(const finisher *with, __m256i first, __m256i second)
{
    return _mm256_permute4x64_epi64(finish(with, first, second), 0xd8);
}

static inline __m256i first_of_eight(ptrdiff_t count)
{
    return _mm256_cmpgt_epi32(_mm256_set1_epi32((int)count),
                              _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
}

/* Stores up to eight pixels. */
static inline void store_pixels(char *out, __m256i pixels, ptrdiff_t count)
{
    if (__builtin_expect(count >= 8, 1))
        _mm256_storeu_si256((__m256i *)out, pixels);
    else
        _mm256_maskstore_epi32((int *)out, first_of_eight(count), pixels);
}

/* Sums start from a half, so that this rounds them. */
static inline __m256i to_row_pixels(__m256i first, __m256i second, int bits)
{
    return _mm256_packs_epi32(_mm256_srai_epi32(first, bits), _mm256_srai_epi32(second, bits));
}

static inline __m256i half_of(int bits)
{
    return _mm256_set1_epi32(1 << (bits - 1));
}

static inline __m256i add_products(__m256i sums, __m256i pairs, __m256i weights)
{
    return _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, weights));
}

/* The sums of outputs i and i + 2, one in each lane. */
WARP_TEMPLATE __m256i across_two(const warp_across_job *job, ptrdiff_t i, int length)
{
    const __m256i first_pair = _mm256_broadcastsi128_si256(
        _mm_setr_epi8(0, -1, 4, -1, 1, -1, 5, -1, 2, -1, 6, -1, 3, -1, 7, -1));
    const __m256i second_pair = _mm256_or_si256(first_pair, _mm256_set1_epi8(8));
    const char *taps[] = {job->line + 4 * (ptrdiff_t)job->start[i],
                          job->line + 4 * (ptrdiff_t)job->start[i + 2]};
    const char *filters[] = {job->weights + job->filter[i], job->weights + job->filter[i + 2]};
    __m256i sums = half_of(WARP_FIRST_PASS_SHIFT);
    for (ptrdiff_t t = 0; t < length; t += 4) {
        __m256i pixels = warp_load_lanes(taps[0] + 4 * t, taps[1] + 4 * t);
        __m256i weights = warp_load_lanes(filters[0] + 2 * t, filters[1] + 2 * t);
        sums = add_products(sums, _mm256_shuffle_epi8(pixels, first_pair),
                            _mm256_shuffle_epi32(weights, 0x00));
        if (t + 2 < length)
            sums = add_products(sums, _mm256_shuffle_epi8(pixels, second_pair),
                                _mm256_shuffle_epi32(weights, 0x55));
    }
    return sums;
}

WARP_TEMPLATE __m256i across_four(const warp_across_job *job, ptrdiff_t i, int length)
{
    return to_row_pixels(across_two(job, i, length), across_two(job, i + 1, length),
                         WARP_FIRST_PASS_SHIFT);
}

WARP_TEMPLATE void across_row(warp_across_job job, int length, bool finishes, char *out)
{
    finisher with = finisher_for(job.opaque_bits);
    for (ptrdiff_t i = 0; i < job.count; i += 8) {
        __m256i first = across_four(&job, i, length), second = across_four(&job, i + 4, length);
        if (finishes) {
            store_pixels(out + 4 * i, finish_in_order(&with, first, second), job.count - i);
        } else {
            _mm256_storeu_si256((__m256i *)(out + 8 * i), first);
            _mm256_storeu_si256((__m256i *)(out + 8 * i + 32), second);
        }
    }
}

WARP_TEMPLATE void across_pixels(const warp_across_job *job, bool finishes, char *out)
{
    if (job->length <= 2)
        across_row(*job, 2, finishes, out);
    else if (job->length <= 4)
        across_row(*job, 4, finishes, out);
    else if (job->length <= 6)
        across_row(*job, 6, finishes, out);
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

/* Stores up to four pixels of row `top` of a band, and of the row below. */
WARP_TEMPLATE void store_two_rows(const warp_across_job *job, int top, __m256i pixels,
                                  ptrdiff_t count, char *out)
{
    __m128i rows[] = {_mm256_castsi256_si128(pixels), _mm256_extracti128_si256(pixels, 1)};
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++) {
        if (top + k >= job->rows)
            return;
        char *row = out + (top + k) * job->stride;
        if (__builtin_expect(count >= 4, 1))
            _mm_storeu_si128((__m128i *)row, rows[k]);
        else
            _mm_maskstore_epi32((int *)row, _mm256_castsi256_si128(first_of_eight(count)), rows[k]);
    }
}

/* Four columns at a time. A register holds one column of two rows. */
static void across_last(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    finisher with = finisher_for(job.opaque_bits);
    for (ptrdiff_t i = 0; i < job.count; i += 4) {
        const char *taps[4], *filters[4];
        __m256i sums[2][4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++) {
            taps[k] = job.line + 8 * WARP_BAND_ROWS * (ptrdiff_t)job.start[i + k];
            filters[k] = job.weights + job.filter[i + k];
            sums[0][k] = sums[1][k] = half_of(WARP_WEIGHT_BITS);
        }
        for (ptrdiff_t t = 0; t < job.length; t += 2) {
#pragma GCC unroll 4
            for (int k = 0; k < 4; k++) {
                const __m256i *pairs = (const __m256i *)(taps[k] + 8 * WARP_BAND_ROWS * t);
                __m256i weights = warp_spread_32(filters[k] + 2 * t);
                sums[0][k] = add_products(sums[0][k], _mm256_loadu_si256(pairs), weights);
                sums[1][k] = add_products(sums[1][k], _mm256_loadu_si256(pairs + 1), weights);
            }
        }
#pragma GCC unroll 2
        for (int half = 0; half < 2; half++) {
            const __m256i *s = sums[half];
            __m256i pixels = finish(&with, to_row_pixels(s[0], s[1], WARP_WEIGHT_BITS),
                                    to_row_pixels(s[2], s[3], WARP_WEIGHT_BITS));
            store_two_rows(&job, 2 * half, pixels, job.count - i, out + 4 * i);
        }
    }
}

/* Adds eight pixels of two rows. Register k sums pixels k and k + 4. */
WARP_TEMPLATE void add_two_rows(__m256i sums[4], __m256i upper, __m256i lower, __m256i weights)
{
    const __m256i zero = _mm256_setzero_si256();
    __m256i left = _mm256_unpacklo_epi8(upper, lower), right = _mm256_unpackhi_epi8(upper, lower);
    sums[0] = add_products(sums[0], _mm256_unpacklo_epi8(left, zero), weights);
    sums[1] = add_products(sums[1], _mm256_unpackhi_epi8(left, zero), weights);
    sums[2] = add_products(sums[2], _mm256_unpacklo_epi8(right, zero), weights);
    sums[3] = add_products(sums[3], _mm256_unpackhi_epi8(right, zero), weights);
}

WARP_TEMPLATE __m256i load_pixels(const char *from, ptrdiff_t count)
{
    return count >= 8 ? _mm256_loadu_si256((const __m256i *)from)
                      : _mm256_maskload_epi32((const int *)from, first_of_eight(count));
}

/* Rounds two columns' sums, and interleaves them as a band does. */
static inline __m256i to_band(__m256i even, __m256i odd)
{
    return _mm256_blend_epi16(_mm256_srli_epi32(even, WARP_FIRST_PASS_SHIFT),
                              _mm256_slli_epi32(odd, 16 - WARP_FIRST_PASS_SHIFT), 0xaa);
}

/* Up to 16 pixels, which is a cache line of each row. */
WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t first, ptrdiff_t count,
                              bool finishes, char *out)
{
    const int halves = count > 8 ? 2 : 1;
    ptrdiff_t offset = job->offset + 4 * first;
    __m256i sums[2][4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        sums[0][k] = sums[1][k] = half_of(WARP_FIRST_PASS_SHIFT);
    for (ptrdiff_t t = 0; t < job->length; t += 2) {
        __m256i weights = warp_spread_32((const char *)job->weights + 2 * t);
#pragma GCC unroll 2
        for (int h = 0; h < halves; h++)
            add_two_rows(sums[h], load_pixels(job->rows[t] + offset + 32 * h, count - 8 * h),
                         load_pixels(job->rows[t + 1] + offset + 32 * h, count - 8 * h), weights);
    }
#pragma GCC unroll 2
    for (int h = 0; h < halves; h++) {
        const __m256i *s = sums[h];
        if (finishes) {
            finisher with = finisher_for(job->opaque_bits);
            __m256i pixels = finish(&with, to_row_pixels(s[0], s[1], WARP_FIRST_PASS_SHIFT),
                                    to_row_pixels(s[2], s[3], WARP_FIRST_PASS_SHIFT));
            store_pixels(out + 4 * (first + 8 * h), pixels, count - 8 * h);
        } else {
            __m128i *pairs = (__m128i *)(out + 8 * WARP_BAND_ROWS * (first + 8 * h));
            _mm256_storeu2_m128i(pairs + 2 * WARP_BAND_ROWS, pairs, to_band(s[0], s[1]));
            _mm256_storeu2_m128i(pairs + 3 * WARP_BAND_ROWS, pairs + WARP_BAND_ROWS,
                                 to_band(s[2], s[3]));
        }
    }
}

WARP_TEMPLATE void down_pixels(warp_down_job job, bool finishes, char *out)
{
    ptrdiff_t i = 0;
    for (; i + 16 <= job.count; i += 16) {
        warp_prefetch_upcoming(&job, 4 * i);
        down_block(&job, i, 16, finishes, out);
    }
    warp_prefetch_upcoming(&job, 4 * i);
    for (; i < job.count; i += 8)
        down_block(&job, i, job.count - i < 8 ? job.count - i : 8, finishes, out);
}

static void down_first(const warp_down_job *job, char *out)
{
    down_pixels(*job, false, out);
}

static void down_only(const warp_down_job *job, char *out)
{
    down_pixels(*job, true, out);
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

WARP_TEMPLATE void down_products(const warp_down_job *job, int length, char *out)
{
    finisher with = finisher_for(job->opaque_bits);
    const char *rows[WARP_MAX_PRODUCTS];
    __m256i weights[WARP_MAX_PRODUCTS];
#pragma GCC unroll 12
    for (int t = 0; t < length; t++) {
        rows[t] = job->rows[t] + job->offset;
        weights[t] = _mm256_set1_epi16(warp_product_weight(job, t));
    }
    for (ptrdiff_t i = 0, count = job->count; i < count; i += 8) {
        __m256i pixels = finish_in_order(&with, sum_products(rows, weights, length, 8 * i),
                                         sum_products(rows, weights, length, 8 * i + 32));
        store_pixels(out + 4 * i, pixels, count - i);
    }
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

void warp_use_avx2_upright(warp_upright_kernels *kernels, warp_format format)
{
    if (warp_formats[format].is_float) {
        warp_use_avx2_upright_float(kernels);
        return;
    }
    *kernels = (warp_upright_kernels){across_first, across_last, across_only, down_first,
                                      down_last,    down_only,   copy,        mirror};
}
#endif
