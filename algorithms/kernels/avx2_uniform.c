/* The AVX2 ARGB32 kernels for a row parallel to the source: eight columns share every load and
 * every weight. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_taps.h"
#include "algorithms/kernels/uniform.h"

static inline __m256i load(const char *from)
{
    return _mm256_loadu_si256((const __m256i *)from);
}

/* For bytes the sums hold columns (0, 4), (1, 5), (2, 6), (3, 7); for words (0, 2), (1, 3), (4, 6),
 * (5, 7). */
WARP_TEMPLATE void add_rows(warp_stage stage, const char *a, const char *b, __m256i weights,
                            __m256i sums[4])
{
    __m256i pairs[4], zero = _mm256_setzero_si256();
    if (stage == WARP_FIRST_PASS) {
        __m256i low = _mm256_unpacklo_epi8(load(a), load(b));
        __m256i high = _mm256_unpackhi_epi8(load(a), load(b));
        pairs[0] = _mm256_unpacklo_epi8(low, zero);
        pairs[1] = _mm256_unpackhi_epi8(low, zero);
        pairs[2] = _mm256_unpacklo_epi8(high, zero);
        pairs[3] = _mm256_unpackhi_epi8(high, zero);
    } else {
        pairs[0] = _mm256_unpacklo_epi16(load(a), load(b));
        pairs[1] = _mm256_unpackhi_epi16(load(a), load(b));
        pairs[2] = _mm256_unpacklo_epi16(load(a + 32), load(b + 32));
        pairs[3] = _mm256_unpackhi_epi16(load(a + 32), load(b + 32));
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; i++)
        sums[i] = _mm256_add_epi32(sums[i], _mm256_madd_epi16(pairs[i], weights));
}

WARP_TEMPLATE void store(warp_stage stage, __m256i sums[4], uint32_t opaque_bits, char *out)
{
    if (stage == WARP_SECOND_PASS) {
        _mm256_storeu_si256((__m256i *)out,
                            _mm256_permute4x64_epi64(warp_pack_pixels(sums, opaque_bits), 0xd8));
        return;
    }
    if (stage == WARP_MIDDLE_PASS) {
        _mm256_storeu_si256((__m256i *)out, warp_pack_words(stage, sums[0], sums[1]));
        _mm256_storeu_si256((__m256i *)out + 1, warp_pack_words(stage, sums[2], sums[3]));
        return;
    }
    _mm256_storeu2_m128i((__m128i *)(out + 32), (__m128i *)out,
                         warp_pack_words(stage, sums[0], sums[1]));
    _mm256_storeu2_m128i((__m128i *)(out + 48), (__m128i *)(out + 16),
                         warp_pack_words(stage, sums[2], sums[3]));
}

WARP_TEMPLATE void add_batch(warp_stage stage, warp_batch batch, int length, char *out)
{
    __m256i(*partial)[4] = batch.partial;
    for (ptrdiff_t column = 0; column < batch.count; column += 8) {
        /* The last step overlaps the one before. */
        ptrdiff_t i = column + 8 <= batch.count ? column : batch.count - 8;
        const char *top = batch.top + i * warp_input_bytes(stage);
        __m256i sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = batch.first ? _mm256_setzero_si256() : partial[column / 8][k];
        int t = 0;
#pragma GCC unroll 2
        for (; t + 1 < length; t += 2) {
            add_rows(stage, top + t * batch.step, top + (t + 1) * batch.step,
                     warp_spread_32(batch.weights + 2 * t), sums);
            if (!batch.last) {
                __builtin_prefetch(top + (t + length) * batch.step, 0, 2);
                __builtin_prefetch(top + (t + length + 1) * batch.step, 0, 2);
            }
        }
        /* The weight after the last is zero. */
        if (t < length)
            add_rows(stage, top + t * batch.step, top + t * batch.step,
                     warp_spread_32(batch.weights + 2 * t), sums);
        if (batch.last) {
            warp_break_ties_256(sums, stage == WARP_SECOND_PASS && batch.ties_to_even);
            store(stage, sums, batch.opaque_bits, out + i * warp_output_bytes(stage));
            continue;
        }
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            partial[column / 8][k] = sums[k];
    }
}

void warp_avx2_uniform_first_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    warp_filter_in_batches(WARP_FIRST_PASS, taps, lines, out);
}

void warp_avx2_uniform_middle_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    warp_filter_in_batches(WARP_MIDDLE_PASS, taps, lines, out);
}

void warp_avx2_uniform_second_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    warp_filter_in_batches(WARP_SECOND_PASS, taps, lines, out);
}
#endif
