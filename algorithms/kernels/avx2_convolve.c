/* The AVX2 one-pass kernel for 8-bit pixels. A register holds two outputs, one in each lane. Each
 * row of taps is summed as in a first pass, and pairs of those sums as in a second. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_corners.h"
#include "algorithms/kernels/avx2_taps.h"

/* Four taps of both outputs, from `tap` on, as the pairs (0, 1) and (2, 3). With `only_two` the
 * second pair is not read. `step` is from tap to tap: 4, -4 or 0. */
WARP_TEMPLATE void fetch(const char *const rows[2], int step, int tap, bool only_two,
                         __m256i pairs[2])
{
    ptrdiff_t at = (ptrdiff_t)tap * step - (step >= 0 ? 0 : only_two ? 4 : 12);
    int first = step >= 0 ? 0 : only_two ? 1 : 3, next = step / 4;
    __m256i pixels = step == 0  ? warp_fetch_one_each(WARP_FIRST_PASS, rows[0], rows[1])
                     : only_two ? _mm256_blend_epi32(warp_spread_64(rows[0] + at),
                                                     warp_spread_64(rows[1] + at), 0xf0)
                                : warp_load_lanes(rows[0] + at, rows[1] + at);
    pairs[0] = warp_pair_bytes(pixels, first, first + next, first, first + next);
    first += only_two ? 0 : 2 * next;
    pairs[1] = warp_pair_bytes(pixels, first, first + next, first, first + next);
}

/* Adds those taps of one row, and of the next if `rows` is 2. */
WARP_TEMPLATE void add_taps(const warp_two_outputs *two, ptrdiff_t stride, int step, int tap,
                            bool only_two, int rows, __m256i sums[2])
{
    __m256i weights = warp_load_lanes(two->weights[0] + 2 * tap, two->weights[1] + 2 * tap);
#pragma GCC unroll 2
    for (int r = 0; r < rows; r++) {
        __m256i pairs[2];
        fetch((const char *[]){two->taps[0] + r * stride, two->taps[1] + r * stride}, step, tap,
              only_two, pairs);
        __m256i sum = _mm256_madd_epi16(pairs[0], _mm256_shuffle_epi32(weights, 0x00));
        if (!only_two)
            sum = _mm256_add_epi32(
                sum, _mm256_madd_epi16(pairs[1], _mm256_shuffle_epi32(weights, 0x55)));
        sums[r] = _mm256_add_epi32(sums[r], sum);
    }
}

/* The sums of one row or two, as row pixels interleaved channel by channel. */
WARP_TEMPLATE __m256i sum_rows(const warp_two_outputs *two, ptrdiff_t stride, int step, int length,
                               int rows)
{
    __m256i sums[2] = {_mm256_setzero_si256(), _mm256_setzero_si256()};
    int tap = 0;
#pragma GCC unroll 2
    for (; tap + 2 < length; tap += 4)
        add_taps(two, stride, step, tap, false, rows, sums);
    if (tap < length)
        add_taps(two, stride, step, tap, true, rows, sums);
    return _mm256_blend_epi16(_mm256_srli_epi32(sums[0], WARP_FIRST_PASS_SHIFT),
                              _mm256_slli_epi32(sums[1], 16 - WARP_FIRST_PASS_SHIFT), 0xaa);
}

/* The arguments that are constant in a specialisation; a length of 0 is not. */
typedef struct known {
    int step, across, down;
} known;

/* Moves the outputs' taps on by those rows. */
WARP_TEMPLATE __m256i add_two_rows(known k, const warp_convolution *job, warp_two_outputs *two,
                                   int across, __m256i weights, __m256i sum)
{
    __m256i rows = sum_rows(two, job->stride, k.step, across, 2);
    two->taps[0] += 2 * job->stride;
    two->taps[1] += 2 * job->stride;
    return _mm256_add_epi32(sum, _mm256_madd_epi16(rows, weights));
}

WARP_TEMPLATE __m256i convolve_two(known k, const warp_convolution *job, const int32_t *corners,
                                   ptrdiff_t a, ptrdiff_t b)
{
    int across = k.across ? k.across : job->across.length;
    int down = k.down ? k.down : job->down.length;
    /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): vector stores set them */
    warp_two_outputs two = {{job->base + corners[a], job->base + corners[b]},
                            {warp_filter_of(&job->across, a), warp_filter_of(&job->across, b)}};
    const char *down_a = warp_filter_of(&job->down, a), *down_b = warp_filter_of(&job->down, b);
    __builtin_prefetch(two.taps[0] + job->ahead);
    __m256i sum = _mm256_set1_epi32(WARP_TRUNCATION_BIAS);
    int r = 0;
    if (k.down) {
#pragma GCC unroll 3
        for (; r < k.down; r += 2)
            sum = add_two_rows(k, job, &two, across,
                               _mm256_castps_si256(_mm256_permutevar_ps(
                                   _mm256_castsi256_ps(warp_load_lanes(down_a, down_b)),
                                   _mm256_set1_epi32(r / 2))),
                               sum);
    }
    for (; r + 1 < down; r += 2)
        sum =
            add_two_rows(k, job, &two, across,
                         warp_fetch_one_each(WARP_FIRST_PASS, down_a + 2 * r, down_b + 2 * r), sum);
    if (r == down)
        return sum;
    __m256i weights = warp_fetch_one_each(WARP_FIRST_PASS, down_a + 2 * r, down_b + 2 * r);
    return _mm256_add_epi32(
        sum, _mm256_madd_epi16(sum_rows(&two, job->stride, k.step, across, 1), weights));
}

/* Eight outputs, from the sums of four pairs of neighbours. */
WARP_TEMPLATE void store_eight(const warp_convolution *job, __m256i sums[4], char *out)
{
    if (!job->unfinished) {
        __builtin_prefetch(out + job->out_ahead, 1);
        warp_break_ties_256(sums, warp_tie_margin(job));
        __m256i pixels = _mm256_permutevar8x32_epi32(warp_pack_pixels(sums, job->opaque_bits),
                                                     _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
        _mm256_storeu_si256((__m256i *)out, pixels);
        return;
    }
    for (int half = 0; half < 2; half++) {
        __m256i words = _mm256_packs_epi32(_mm256_srai_epi32(sums[2 * half], WARP_WEIGHT_BITS),
                                           _mm256_srai_epi32(sums[2 * half + 1], WARP_WEIGHT_BITS));
        _mm256_storeu_si256((__m256i *)out + half, _mm256_permute4x64_epi64(words, 0xd8));
    }
}

WARP_TEMPLATE void convolve_each(known k, warp_convolution job, const int32_t *corners, char *out)
{
    ptrdiff_t count = job.across.count, bytes = job.unfinished ? 8 : 4, i = 0;
    __m256i zero = _mm256_setzero_si256(), sums[4] = {zero, zero, zero, zero};
    for (; i + 8 <= count; i += 8) {
        if (k.down && k.across == 4) {
            __m256i unrolled[4] = {convolve_two(k, &job, corners, i, i + 1),
                                   convolve_two(k, &job, corners, i + 2, i + 3),
                                   convolve_two(k, &job, corners, i + 4, i + 5),
                                   convolve_two(k, &job, corners, i + 6, i + 7)};
            store_eight(&job, unrolled, out + i * bytes);
            continue;
        }
        for (ptrdiff_t pair = 0; pair < 4; pair++)
            sums[pair] = convolve_two(k, &job, corners, i + 2 * pair, i + 2 * pair + 1);
        store_eight(&job, sums, out + i * bytes);
    }
    if (i == count)
        return;
    for (ptrdiff_t a = i; a < count; a += 2)
        sums[(a - i) / 2] = convolve_two(k, &job, corners, a, a + (a + 1 < count));
    char last[64];
    store_eight(&job, sums, last);
    memcpy(out + i * bytes, last, (size_t)((count - i) * bytes));
}

#define SPECIALISATION(name, step, across, down)                                                   \
    static __attribute__((noinline)) void name(const warp_convolution *job,                        \
                                               const int32_t *corners, char *out)                  \
    {                                                                                              \
        convolve_each((known){step, across, down}, *job, corners, out);                            \
    }
SPECIALISATION(four_by_four, 4, 4, 4)
SPECIALISATION(six_by_six, 4, 6, 6)
SPECIALISATION(two_wide, 4, 2, 0)
SPECIALISATION(four_wide, 4, 4, 0)
SPECIALISATION(six_wide, 4, 6, 0)
SPECIALISATION(eight_wide, 4, 8, 0)
SPECIALISATION(ten_wide, 4, 10, 0)
SPECIALISATION(any_width, 4, 0, 0)
SPECIALISATION(mirrored, -4, 0, 0)
SPECIALISATION(padded, 0, 0, 0)

void warp_avx2_convolve_argb32(const warp_convolution *job, void *out)
{
    static void (*const by_pairs_of_taps[])(const warp_convolution *, const int32_t *, char *) = {
        any_width, two_wide, four_wide, six_wide, eight_wide, ten_wide};
    if (warp_is_bilinear(job)) {
        warp_avx2_interpolate_argb32(job, out);
        return;
    }
    _Alignas(32) int32_t corners[WARP_RUN_CAPACITY];
    for (int i = 0; i < job->across.count; i += 8)
        _mm256_store_si256((__m256i *)(corners + i), warp_eight_corners(job, i));
    int pairs = (job->across.length + 1) / 2;
    if (job->pixel_step <= 0)
        (job->pixel_step < 0 ? mirrored : padded)(job, corners, out);
    else if (pairs == 2 && job->down.length == 4)
        four_by_four(job, corners, out);
    else if (pairs == 3 && job->down.length == 6)
        six_by_six(job, corners, out);
    else
        by_pairs_of_taps[pairs <= 5 ? pairs : 0](job, corners, out);
}
#endif
