/* The AVX-512 one-pass kernel for 8-bit pixels: avx2_convolve.c with four outputs to a register,
 * and with VNNI's multiply and add in one instruction. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx512_finish.h"

/* For each output, the offsets of its first tap and of its two filters. Past the count they are 0,
 * which is safe to read. */
typedef struct offsets {
    _Alignas(64) int32_t corner[WARP_RUN_CAPACITY], across[WARP_RUN_CAPACITY],
        down[WARP_RUN_CAPACITY];
} offsets;

static void find_offsets(const warp_convolution *job, offsets *found)
{
    __m512i first_column = _mm512_set1_epi32(job->across.start[0]);
    __m512i first_row = _mm512_set1_epi32(job->down.start[0]);
    __m512i stride = _mm512_set1_epi32((int)job->stride);
    const warp_taps across = job->across, down = job->down;
    for (ptrdiff_t i = 0; i < across.count; i += 16) {
        __mmask16 real = warp_first_of_16(across.count - i);
        __m512i columns = _mm512_sub_epi32(_mm512_loadu_si512(across.start + i), first_column);
        __m512i rows = _mm512_sub_epi32(_mm512_loadu_si512(down.start + i), first_row);
        _mm512_store_si512(found->corner + i,
                           _mm512_maskz_add_epi32(real, _mm512_slli_epi32(columns, 2),
                                                  _mm512_mullo_epi32(rows, stride)));
        _mm512_store_si512(found->across + i, _mm512_maskz_loadu_epi32(real, across.filter + i));
        _mm512_store_si512(found->down + i, _mm512_maskz_loadu_epi32(real, down.filter + i));
    }
}

/* An address for each of four outputs. */
typedef struct four {
    const char *at[4];
} four;

WARP_TEMPLATE four four_at(const char *base, const int32_t *offset)
{
    return (four){{base + offset[0], base + offset[1], base + offset[2], base + offset[3]}};
}

/* Loads 16 bytes for each output, or 8. */
WARP_TEMPLATE __m512i load_lanes(const four *from, ptrdiff_t offset, bool only_8)
{
#define LANE(i)                                                                                    \
    (only_8 ? _mm_loadl_epi64((const __m128i *)(from->at[i] + offset))                             \
            : _mm_loadu_si128((const __m128i *)(from->at[i] + offset)))
    __m512i lanes = _mm512_castsi128_si512(LANE(0));
    if (only_8) {
        lanes = _mm512_mask_broadcastq_epi64(lanes, 0x0c, LANE(1));
        lanes = _mm512_mask_broadcastq_epi64(lanes, 0x30, LANE(2));
        return _mm512_mask_broadcastq_epi64(lanes, 0xc0, LANE(3));
    }
    lanes = _mm512_inserti32x4(lanes, LANE(1), 1);
    lanes = _mm512_inserti32x4(lanes, LANE(2), 2);
    return _mm512_inserti32x4(lanes, LANE(3), 3);
#undef LANE
}

/* Widens pixels `first` and `first + 1` of each lane, and interleaves them channel by channel. */
WARP_TEMPLATE __m512i pair_bytes(__m512i pixels, int first)
{
    __m128i order =
        _mm_setr_epi8(0, -128, 4, -128, 1, -128, 5, -128, 2, -128, 6, -128, 3, -128, 7, -128);
    return _mm512_shuffle_epi8(
        pixels, warp_in_every_lane(_mm_add_epi8(order, _mm_set1_epi8((char)(4 * first)))));
}

WARP_TEMPLATE __m512i add_products(bool first, __m512i sums, __m512i pairs, __m512i weights)
{
    return first ? _mm512_madd_epi16(pairs, weights) : _mm512_dpwssd_epi32(sums, pairs, weights);
}

/* Adds four taps from `tap` on, or two, for one row or two. */
WARP_TEMPLATE void add_taps(const four *pixels, ptrdiff_t stride, const four *weights, int tap,
                            bool first, bool only_two, int rows, __m512i sums[2])
{
    __m512i four_weights = load_lanes(weights, 2 * tap, false);
#pragma GCC unroll 2
    for (int r = 0; r < rows; r++) {
        __m512i taps = load_lanes(pixels, r * stride + 4 * tap, only_two);
        sums[r] = add_products(first, sums[r], pair_bytes(taps, 0),
                               _mm512_shuffle_epi32(four_weights, _MM_PERM_AAAA));
        if (!only_two)
            sums[r] = add_products(false, sums[r], pair_bytes(taps, 2),
                                   _mm512_shuffle_epi32(four_weights, _MM_PERM_BBBB));
    }
}

/* Adds one row or two to the total, and moves `pixels` on. The length is at least 3. */
WARP_TEMPLATE __m512i add_rows(four *pixels, ptrdiff_t stride, const four *weights, int length,
                               int rows, __m512i down_weights, __m512i total)
{
    __m512i sums[2] = {_mm512_setzero_si512(), _mm512_setzero_si512()};
    add_taps(pixels, stride, weights, 0, true, false, rows, sums);
    int tap = 4;
    for (; tap + 2 < length; tap += 4)
        add_taps(pixels, stride, weights, tap, false, false, rows, sums);
    if (tap < length)
        add_taps(pixels, stride, weights, tap, false, true, rows, sums);
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        pixels->at[i] += rows * stride;
    /* A row pixel is the middle two bytes of a sum. */
    _Static_assert(WARP_FIRST_PASS_SHIFT == 8, "row pixels must be whole bytes of the sums");
    __m128i to_high_halves = _mm_setr_epi8(0, 0, 1, 2, 0, 0, 5, 6, 0, 0, 9, 10, 0, 0, 13, 14);
    __m512i both = _mm512_mask_shuffle_epi8(_mm512_srli_epi32(sums[0], 8), 0xcccccccccccccccc,
                                            sums[1], warp_in_every_lane(to_high_halves));
    return _mm512_dpwssd_epi32(total, both, down_weights);
}

WARP_TEMPLATE __m512i convolve_four(const warp_convolution *job, const offsets *all, ptrdiff_t i,
                                    int across, int down)
{
    four pixels = four_at(job->base, all->corner + i);
    four across_weights = four_at(job->across.weights, all->across + i);
    four down_weights = four_at(job->down.weights, all->down + i);
    __builtin_prefetch(pixels.at[0] + job->ahead);
    __builtin_prefetch(pixels.at[2] + job->ahead);
    __m512i total = _mm512_set1_epi32(WARP_TRUNCATION_BIAS);
    for (int r = 0; r < down; r += 4) {
        __m512i weights = load_lanes(&down_weights, 2 * r, false);
        __m512i first = _mm512_shuffle_epi32(weights, _MM_PERM_AAAA);
        __m512i second = _mm512_shuffle_epi32(weights, _MM_PERM_BBBB);
        if (r + 1 < down)
            total = add_rows(&pixels, job->stride, &across_weights, across, 2, first, total);
        if (r + 3 < down)
            total = add_rows(&pixels, job->stride, &across_weights, across, 2, second, total);
        else if (down % 2)
            total = add_rows(&pixels, job->stride, &across_weights, across, 1,
                             r + 1 < down ? second : first, total);
    }
    return total;
}

/* Up to sixteen outputs, from the sums of four neighbours to a register. */
WARP_TEMPLATE void store(const warp_convolution *job, const __m512i sums[4], ptrdiff_t i, void *out)
{
    __mmask16 real = warp_first_of_16(job->across.count - i);
    if (!job->unfinished) {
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

WARP_TEMPLATE void convolve_each(warp_convolution job, const offsets *all, int across, int down,
                                 bool unrolled, void *out)
{
    ptrdiff_t count = job.across.count, i = 0;
    for (; unrolled && i + 16 <= count; i += 16) {
        __m512i sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = convolve_four(&job, all, i + 4 * k, across, down);
        store(&job, sums, i, out);
    }
    __m512i zero = _mm512_setzero_si512(), sums[4] = {zero, zero, zero, zero};
    for (; i < count; i += 16) {
        for (ptrdiff_t k = 0; k < 4 && i + 4 * k < count; k++)
            sums[k] = convolve_four(&job, all, i + 4 * k, across, down);
        store(&job, sums, i, out);
    }
}

#define SPECIALISATION(name, across, down, unrolled)                                               \
    static __attribute__((noinline)) void name(const warp_convolution *job, const offsets *all,    \
                                               void *out)                                          \
    {                                                                                              \
        convolve_each(*job, all, across, down, unrolled, out);                                     \
    }
SPECIALISATION(four_by_four, 4, 4, true)
SPECIALISATION(six_by_six, 6, 6, false)
SPECIALISATION(four_wide, 4, job->down.length, false)
SPECIALISATION(six_wide, 6, job->down.length, false)
SPECIALISATION(eight_wide, 8, job->down.length, false)
SPECIALISATION(ten_wide, 10, job->down.length, false)
SPECIALISATION(any_width, job->across.length, job->down.length, false)

static void convolve(const warp_convolution *job, void *out)
{
    static void (*const by_pairs_of_taps[])(const warp_convolution *, const offsets *, void *) = {
        any_width, NULL, four_wide, six_wide, eight_wide, ten_wide};
    int pairs = (job->across.length + 1) / 2;
    /* Two taps are bound by their loads, and gain nothing from wider registers. */
    if (pairs == 1 || job->pixel_step <= 0 || job->across.count <= 2) {
        warp_avx2_convolve_argb32(job, out);
        return;
    }
    offsets all;
    find_offsets(job, &all);
    if (pairs == 2 && job->down.length == 4)
        four_by_four(job, &all, out);
    else if (pairs == 3 && job->down.length == 6)
        six_by_six(job, &all, out);
    else
        by_pairs_of_taps[pairs <= 5 ? pairs : 0](job, &all, out);
}

void warp_use_avx512_convolve(warp_kernels *kernels)
{
    kernels->convolve = convolve;
}
#endif
