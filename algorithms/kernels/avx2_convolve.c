/* The AVX2 one-pass kernel for 8-bit pixels. A register holds two outputs, one in each lane. Each
 * row of taps is summed as in a first pass, and pairs of those sums as in a second. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_convolve.h"
#include "algorithms/kernels/avx2_corners.h"

/* This many outputs are summed, and then finished. Their sums stay in the first-level cache. */
#define BLOCK 128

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
    return warp_pair_row_pixels(sums[0], sums[1]);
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

WARP_TEMPLATE __m256i sum_two(known k, const warp_convolution *job, warp_offsets at, ptrdiff_t i)
{
    int across = k.across ? k.across : job->across.length;
    int down = k.down ? k.down : job->down.length;
    warp_two_outputs two = {
        {job->base + at.corner[i], job->base + at.corner[i + 1]},
        {job->across.weights + at.across[i], job->across.weights + at.across[i + 1]}};
    const char *down_a = job->down.weights + at.down[i];
    const char *down_b = job->down.weights + at.down[i + 1];
    __builtin_prefetch(two.taps[0] + job->ahead);
    __m256i sum = _mm256_set1_epi32(WARP_TRUNCATION_BIAS);
    int r = 0;
    if (k.down) {
#pragma GCC unroll 3
        for (; r + 1 < k.down; r += 2)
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

#define SPECIALISATION(name, step, across, down)                                                   \
    static void name(const warp_convolution *job, const warp_offsets *offsets, ptrdiff_t pairs,    \
                     __m256i *restrict sums)                                                       \
    {                                                                                              \
        const warp_offsets at = *offsets;                                                          \
        for (ptrdiff_t pair = 0; pair < pairs; pair++)                                             \
            sums[pair] = sum_two((known){step, across, down}, job, at, 2 * pair);                  \
    }
SPECIALISATION(six_by_five, 4, 6, 5)
SPECIALISATION(six_by_six, 4, 6, 6)
SPECIALISATION(two_wide, 4, 2, 0)
SPECIALISATION(four_wide, 4, 4, 0)
SPECIALISATION(six_wide, 4, 6, 0)
SPECIALISATION(eight_wide, 4, 8, 0)
SPECIALISATION(ten_wide, 4, 10, 0)
SPECIALISATION(any_width, 4, 0, 0)
SPECIALISATION(mirrored, -4, 0, 0)
SPECIALISATION(padded, 0, 0, 0)

static warp_summing_kernel *choose(const warp_convolution *job)
{
    static warp_summing_kernel *const by_pairs_of_taps[] = {any_width, two_wide,   four_wide,
                                                            six_wide,  eight_wide, ten_wide};
    int pairs = (job->across.length + 1) / 2, rows = job->down.length;
    if (job->pixel_step <= 0)
        return job->pixel_step < 0 ? mirrored : padded;
    if (pairs == 2 && rows == 4)
        return warp_avx2_sum_four_by_four;
    if (pairs == 3 && (rows == 5 || rows == 6))
        return rows == 5 ? six_by_five : six_by_six;
    return by_pairs_of_taps[pairs <= 5 ? pairs : 0];
}

/* An odd last output is paired with itself, since the filters past a job's count may be anything.
 * The sums are padded to whole eights. */
static void sum_block(warp_summing_kernel *sum, const warp_convolution *job, const int32_t *corners,
                      int first, int count, __m256i *sums)
{
    warp_offsets at = {corners + first, job->across.filter + first, job->down.filter + first};
    int pairs = count / 2, last = count - 1;
    if (pairs > 0)
        sum(job, &at, pairs, sums);
    if (count % 2) {
        const int32_t across[] = {at.across[last], at.across[last]};
        const int32_t down[] = {at.down[last], at.down[last]};
        sum(job, &(warp_offsets){at.corner + last, across, down}, 1, sums + pairs++);
    }
    for (; pairs % 4; pairs++)
        sums[pairs] = sums[0];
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

/* This and the next take the job by value, so that their stores cannot alias it. */
WARP_TEMPLATE void finish_block(warp_convolution job, __m256i *sums, int count, char *out)
{
    ptrdiff_t bytes = job.unfinished ? 8 : 4, i = 0;
    for (; i + 8 <= count; i += 8)
        store_eight(&job, sums + i / 2, out + i * bytes);
    if (i == count)
        return;
    char last[64];
    store_eight(&job, sums + i / 2, last);
    memcpy(out + i * bytes, last, (size_t)((count - i) * bytes));
}

/* The spare entries repeat the last one. */
WARP_TEMPLATE void find_corners(warp_convolution job, int32_t *restrict corners)
{
    int count = job.across.count;
    for (int i = 0; i < count; i += 8)
        _mm256_store_si256((__m256i *)(corners + i), warp_eight_corners(&job, i));
    int32_t last = (int32_t)(warp_first_corner(&job, count - 1) - job.base);
    for (int i = 0; i < WARP_CORNERS_AHEAD; i++)
        corners[count + i] = last;
}

void warp_avx2_convolve_argb32(const warp_convolution *job, void *out)
{
    if (warp_is_bilinear(job)) {
        warp_avx2_interpolate_argb32(job, out);
        return;
    }
    _Alignas(32) int32_t corners[WARP_RUN_CAPACITY + WARP_CORNERS_AHEAD];
    find_corners(*job, corners);
    warp_summing_kernel *sum = choose(job);
    __m256i sums[BLOCK / 2];
    for (int first = 0, count = job->across.count; first < count; first += BLOCK) {
        int some = count - first < BLOCK ? count - first : BLOCK;
        sum_block(sum, job, corners, first, some, sums);
        finish_block(*job, sums, some, (char *)out + first * (job->unfinished ? 8 : 4));
    }
}
#endif
