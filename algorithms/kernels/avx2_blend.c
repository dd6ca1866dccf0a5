/* The AVX2 cross-fade between two rows of 8-bit pixels. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

/* With the shares as pairs of bytes, 128 is taken off the pixels, as in avx2_bilinear.c. */
static inline __m256i blend_four(__m256i pixels, __m256i shares)
{
    __m256i sums = _mm256_maddubs_epi16(shares, _mm256_xor_si256(pixels, _mm256_set1_epi8(-128)));
    return _mm256_mulhrs_epi16(sums, _mm256_set1_epi16(1 << (15 - WARP_BLEND_BITS)));
}

void warp_avx2_blend(const void *from, const uint16_t *shares, int count, void *to)
{
    for (int i = 0; i < count; i += 8) {
        __m256i wanted = _mm256_cmpgt_epi32(_mm256_set1_epi32(count - i),
                                            _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7));
        __m256i kept = _mm256_maskload_epi32((int *)to + i, wanted);
        __m256i mixed_in = _mm256_maskload_epi32((const int *)from + i, wanted);
        /* Twice (128 - share) + (share << 8), for each pixel. */
        __m256i pairs = _mm256_add_epi32(_mm256_mullo_epi32(_mm256_cvtepu16_epi32(_mm_loadu_si128(
                                                                (const __m128i *)(shares + i))),
                                                            _mm256_set1_epi32(0x00ff00ff)),
                                         _mm256_set1_epi16(1 << WARP_BLEND_BITS));
        __m256i pixels = _mm256_packs_epi16(
            blend_four(_mm256_unpacklo_epi8(kept, mixed_in), _mm256_unpacklo_epi32(pairs, pairs)),
            blend_four(_mm256_unpackhi_epi8(kept, mixed_in), _mm256_unpackhi_epi32(pairs, pairs)));
        _mm256_maskstore_epi32((int *)to + i, wanted,
                               _mm256_xor_si256(pixels, _mm256_set1_epi8(-128)));
    }
}
#endif
