/* The AVX-512 one-pass kernel for 8-bit pixels: avx2_convolve.c with four outputs to a register,
 * and with VNNI's multiply and add in one instruction. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_corners.h"
#include "algorithms/kernels/avx512_taps.h"

/* A row is so many blocks of four pairs of taps, and then one to four pairs. A negative number of
 * blocks, or 0 rows, is not known until the job is. */
typedef struct known {
    int blocks, last_pairs, rows;
} known;

/* One row of four outputs, or two rows, as row pixels interleaved channel by channel. */
WARP_TEMPLATE __m512i sum_rows(known v, const warp_convolution *job, const warp_four *pixels,
                               ptrdiff_t offset, const warp_four *filters, bool two)
{
    __m512i upper = _mm512_setzero_si512(), lower = upper;
    ptrdiff_t blocks = v.blocks < 0 ? (job->across.length - 1) / 8 : v.blocks;
    for (ptrdiff_t block = 0; block < blocks; block++, offset += 32) {
        __m512i weights = warp_load_four(filters, 16 * block);
        upper = warp_add_pairs(upper, v.blocks == 1, pixels, offset, 4, 4, weights);
        if (two)
            lower =
                warp_add_pairs(lower, v.blocks == 1, pixels, offset + job->stride, 4, 4, weights);
    }
    __m512i weights = warp_load_four(filters, 16 * blocks);
    upper = warp_add_pairs(upper, v.blocks == 0, pixels, offset, 4, v.last_pairs, weights);
    if (two)
        lower = warp_add_pairs(lower, v.blocks == 0, pixels, offset + job->stride, 4, v.last_pairs,
                               weights);
    return warp_pair_row_pixels_512(upper, lower);
}

WARP_TEMPLATE __m512i convolve_four(known v, const warp_convolution *job, warp_offsets all,
                                    ptrdiff_t i)
{
    warp_four pixels = warp_four_at(job->base, all.corner + i);
    warp_four across = warp_four_at(job->across.weights, all.across + i);
    __builtin_prefetch(pixels.at[0] + job->ahead);
    __builtin_prefetch(pixels.at[2] + job->ahead);
    __m512i total = _mm512_set1_epi32(WARP_TRUNCATION_BIAS);
    ptrdiff_t rows = v.rows ? v.rows : job->down.length, offset = 0;
    for (ptrdiff_t first = 0; first < rows; first += 8) {
        warp_four down = warp_four_at(job->down.weights, all.down + i);
        __m512i weights = warp_load_four(&down, 2 * first);
        ptrdiff_t left = rows - first < 8 ? rows - first : 8;
        for (ptrdiff_t pair = 0; !v.rows && pair < left / 2; pair++, offset += 2 * job->stride) {
            total = _mm512_dpwssd_epi32(total, sum_rows(v, job, &pixels, offset, &across, true),
                                        warp_pair_of_weights(weights, 0));
            weights = _mm512_bsrli_epi128(weights, 4);
        }
#pragma GCC unroll 3
        for (int pair = 0; pair < v.rows / 2; pair++, offset += 2 * job->stride)
            total = _mm512_dpwssd_epi32(total, sum_rows(v, job, &pixels, offset, &across, true),
                                        warp_pair_of_weights(weights, pair));
        if (left % 2)
            total = _mm512_dpwssd_epi32(total, sum_rows(v, job, &pixels, offset, &across, false),
                                        warp_pair_of_weights(weights, v.rows / 2));
    }
    return total;
}

/* Up to sixteen outputs, from the sums of four neighbours to a register. */
WARP_TEMPLATE void store(const warp_convolution *job, __m512i sums[4], ptrdiff_t i, void *out)
{
    __mmask16 real = warp_first_of_16(job->across.count - i);
    if (!job->unfinished) {
        __builtin_prefetch((char *)out + 4 * i + job->out_ahead, 1);
        warp_break_ties_512(sums, warp_tie_margin(job));
        __m512i order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
        _mm512_mask_storeu_epi32(
            (uint32_t *)out + i, real,
            _mm512_permutexvar_epi32(order, warp_pack_pixels_512(sums, job->opaque_bits)));
        return;
    }
#pragma GCC unroll 2
    for (int half = 0; half < 2; half++) {
        __m512i words = _mm512_packs_epi32(_mm512_srai_epi32(sums[2 * half], WARP_WEIGHT_BITS),
                                           _mm512_srai_epi32(sums[2 * half + 1], WARP_WEIGHT_BITS));
        _mm512_mask_storeu_epi64(
            (uint64_t *)out + i + 8 * half, (__mmask8)(real >> 8 * half),
            _mm512_permutexvar_epi64(_mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7), words));
    }
}

WARP_TEMPLATE void convolve_each(known v, warp_convolution job, const int32_t *corners, void *out)
{
    ptrdiff_t count = job.across.count, i = 0;
    for (; v.rows == 4 && i + 16 <= count; i += 16) {
        warp_offsets all = {corners, job.across.filter, job.down.filter};
        __m512i sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = convolve_four(v, &job, all, i + 4 * k);
        store(&job, sums, i, out);
    }
    /* Past the count, a job's filters may be anything. An offset of 0 is safe to read. */
    _Alignas(64) int32_t last[2][16];
    ptrdiff_t whole = count / 16 * 16;
    __mmask16 real = warp_first_of_16(count - whole);
    _mm512_store_si512(last[0], _mm512_maskz_loadu_epi32(real, job.across.filter + whole));
    _mm512_store_si512(last[1], _mm512_maskz_loadu_epi32(real, job.down.filter + whole));
    __m512i zero = _mm512_setzero_si512(), sums[4] = {zero, zero, zero, zero};
    for (; i < count; i += 16) {
        warp_offsets some =
            i < whole ? (warp_offsets){corners + i, job.across.filter + i, job.down.filter + i}
                      : (warp_offsets){corners + i, last[0], last[1]};
        for (ptrdiff_t k = 0; k < 4 && i + 4 * k < count; k++)
            sums[k] = convolve_four(v, &job, some, 4 * k);
        store(&job, sums, i, out);
    }
}

typedef void specialisation(const warp_convolution *job, const int32_t *corners, void *out);

#define SPECIALISATION(name, ...)                                                                  \
    static __attribute__((noinline)) void name(const warp_convolution *job,                        \
                                               const int32_t *corners, void *out)                  \
    {                                                                                              \
        convolve_each((known){__VA_ARGS__}, *job, corners, out);                                   \
    }
SPECIALISATION(four_by_four, 0, 2, 4)
SPECIALISATION(six_by_five, 0, 3, 5)
SPECIALISATION(six_by_six, 0, 3, 6)
SPECIALISATION(four_wide, 0, 2, 0)
SPECIALISATION(six_wide, 0, 3, 0)
SPECIALISATION(eight_wide, 0, 4, 0)
SPECIALISATION(ten_wide, 1, 1, 0)
SPECIALISATION(twelve_wide, 1, 2, 0)
SPECIALISATION(blocks_and_two, -1, 1, 0)
SPECIALISATION(blocks_and_four, -1, 2, 0)
SPECIALISATION(blocks_and_six, -1, 3, 0)
SPECIALISATION(blocks_and_eight, -1, 4, 0)

static specialisation *choose(int pairs, int rows)
{
    static specialisation *const narrow[] = {four_wide, six_wide, eight_wide, ten_wide,
                                             twelve_wide};
    static specialisation *const wide[] = {blocks_and_eight, blocks_and_two, blocks_and_four,
                                           blocks_and_six};
    if (pairs == 2 && rows == 4)
        return four_by_four;
    if (pairs == 3 && (rows == 5 || rows == 6))
        return rows == 5 ? six_by_five : six_by_six;
    return pairs <= 6 ? narrow[pairs - 2] : wide[pairs % 4];
}

void warp_avx512_convolve_argb32(const warp_convolution *job, void *out)
{
    int pairs = (job->across.length + 1) / 2;
    if (warp_is_bilinear(job) && job->pixel_step > 0) {
        warp_avx512_interpolate_argb32(job, out);
        return;
    }
    if (pairs == 1 || job->pixel_step <= 0 || job->across.count <= 2) {
        warp_avx2_convolve_argb32(job, out);
        return;
    }
    _Alignas(64) int32_t corners[WARP_RUN_CAPACITY];
    warp_find_corners(job, corners);
    choose(pairs, job->down.length)(job, corners, out);
}
#endif
