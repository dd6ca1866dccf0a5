/* The upright passes across 8-bit pixels, in AVX2. */
#include "algorithms/kernels/plain_upright.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_upright.h"

/* Eight row pixels, in the order in which they are finished: 0 1 4 5, and 2 3 6 7. */
typedef struct eight_outputs {
    __m256i first, second;
} eight_outputs;

static inline __m256i load_pairs(const warp_across_job *job, ptrdiff_t i, ptrdiff_t tap)
{
    return _mm256_loadu_si256((const __m256i *)(job->pairs + tap / 2 * job->pairs_stride + i));
}

/* Register k holds four taps of outputs k and k + 4. This adds the first two, or the second. */
WARP_TEMPLATE void add_pair(__m256i sums[4], const __m256i taps[4], bool second, __m256i weights)
{
    const __m256i widen =
        _mm256_or_si256(_mm256_broadcastsi128_si256(
                            _mm_setr_epi8(0, -1, 4, -1, 1, -1, 5, -1, 2, -1, 6, -1, 3, -1, 7, -1)),
                        _mm256_set1_epi8(second ? 8 : 0));
    const __m256i spread[] = {
        _mm256_shuffle_epi32(weights, 0x00), _mm256_shuffle_epi32(weights, 0x55),
        _mm256_shuffle_epi32(weights, 0xaa), _mm256_shuffle_epi32(weights, 0xff)};
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        sums[k] = add_products(sums[k], _mm256_shuffle_epi8(taps[k], widen), spread[k]);
}

WARP_TEMPLATE eight_outputs filter_eight(const warp_across_job *job, ptrdiff_t i, int length)
{
    __m256i sums[4], taps[4];
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        sums[k] = half_of(WARP_FIRST_PASS_SHIFT);
#pragma GCC unroll 2
    for (ptrdiff_t t = 0; t < length; t += 4) {
        const char *line = job->line + 4 * t;
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            taps[k] = warp_load_lanes(line + 4 * (ptrdiff_t)job->start[i + k],
                                      line + 4 * (ptrdiff_t)job->start[i + k + 4]);
        add_pair(sums, taps, false, load_pairs(job, i, t));
        if (t + 2 < length)
            add_pair(sums, taps, true, load_pairs(job, i, t + 2));
    }
    return (eight_outputs){to_row_pixels(sums[0], sums[1], WARP_FIRST_PASS_SHIFT),
                           to_row_pixels(sums[2], sums[3], WARP_FIRST_PASS_SHIFT)};
}

/* left + weight * (right - left), which fits 16 bits and rounds exactly as the sum of two products
 * does. `taps` interleaves left and right. Both factors are negated, so that a weight of 1 fits. */
static inline __m256i interpolate(__m256i taps, __m256i negated_weights)
{
    const int one = 1 << WARP_ROW_BITS;
    __m256i left = _mm256_maddubs_epi16(taps, _mm256_set1_epi16(one));
    __m256i fall = _mm256_maddubs_epi16(taps, _mm256_set1_epi16((short)(one - 256 * one)));
    return _mm256_add_epi16(left, _mm256_mulhrs_epi16(fall, negated_weights));
}

/* One load holds the left taps of eight outputs, and another their right taps. */
static inline eight_outputs interpolate_eight(const warp_across_job *job, ptrdiff_t i)
{
    const __m256i low =
        _mm256_broadcastsi128_si256(_mm_setr_epi8(2, 3, 2, 3, 2, 3, 2, 3, 6, 7, 6, 7, 6, 7, 6, 7));
    const __m256i high = _mm256_add_epi8(low, _mm256_set1_epi8(8));
    const int32_t *lowest = &job->start[job->step < 0 ? i + 7 : i];
    const char *window = job->line + 4 * (ptrdiff_t)*lowest;
    __m256i places = _mm256_sub_epi32(load_pixels((const char *)(job->start + i), 8),
                                      warp_spread_32((const char *)lowest));
    __m256i left = _mm256_permutevar8x32_epi32(load_pixels(window, 8), places);
    __m256i right = _mm256_permutevar8x32_epi32(load_pixels(window + 4, 8), places);
    __m256i weights = _mm256_mullo_epi16(
        load_pairs(job, i, 0), _mm256_set1_epi16(-(1 << (WARP_PRODUCT_BITS - WARP_WEIGHT_BITS))));
    return (eight_outputs){
        interpolate(_mm256_unpacklo_epi8(left, right), _mm256_shuffle_epi8(weights, low)),
        interpolate(_mm256_unpackhi_epi8(left, right), _mm256_shuffle_epi8(weights, high))};
}

/* In place of a length. */
#define INTERPOLATING 0

WARP_TEMPLATE void across_row(warp_across_job job, int length, bool finishes, char *out)
{
    finisher with = finisher_for(job.opaque_bits);
    for (ptrdiff_t i = 0; i < job.count; i += 8) {
        eight_outputs made =
            length == INTERPOLATING ? interpolate_eight(&job, i) : filter_eight(&job, i, length);
        if (finishes) {
            store_pixels(out + 4 * i, finish(&with, made.first, made.second), job.count - i);
        } else {
            __m128i *twos = (__m128i *)(out + 8 * i);
            _mm256_storeu2_m128i(twos + 2, twos, made.first);
            _mm256_storeu2_m128i(twos + 3, twos + 1, made.second);
        }
    }
}

WARP_TEMPLATE void across_pixels(const warp_across_job *job, bool finishes, char *out)
{
    if (job->length == 2 && job->convex && job->step)
        across_row(*job, INTERPOLATING, finishes, out);
    else if (job->length == 3 || job->length == 4)
        across_row(*job, 4, finishes, out);
    else if (job->length == 5 || job->length == 6)
        across_row(*job, 6, finishes, out);
    else if (job->length > 0)
        across_row(*job, job->length, finishes, out);
}

void warp_avx2_across_first(const warp_across_job *job, char *out)
{
    across_pixels(job, false, out);
}

void warp_avx2_across_only(const warp_across_job *job, char *out)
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
void warp_avx2_across_last(const warp_across_job *given, char *out)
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

#endif
