/* The AVX2 transposition of 8-bit pixels. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_taps.h"

/* Eight rows of four pixels become four rows of eight. */
static inline void transpose_block(const char *from, ptrdiff_t from_stride, char *to,
                                   ptrdiff_t to_stride)
{
    __m256i rows[4];
#pragma GCC unroll 4
    for (int y = 0; y < 4; y++)
        rows[y] = warp_load_lanes(from + y * from_stride, from + (y + 4) * from_stride);
    __m256i left_top = _mm256_unpacklo_epi32(rows[0], rows[1]);
    __m256i left_bottom = _mm256_unpacklo_epi32(rows[2], rows[3]);
    __m256i right_top = _mm256_unpackhi_epi32(rows[0], rows[1]);
    __m256i right_bottom = _mm256_unpackhi_epi32(rows[2], rows[3]);
    _mm256_storeu_si256((__m256i *)to, _mm256_unpacklo_epi64(left_top, left_bottom));
    _mm256_storeu_si256((__m256i *)(to + to_stride), _mm256_unpackhi_epi64(left_top, left_bottom));
    _mm256_storeu_si256((__m256i *)(to + 2 * to_stride),
                        _mm256_unpacklo_epi64(right_top, right_bottom));
    _mm256_storeu_si256((__m256i *)(to + 3 * to_stride),
                        _mm256_unpackhi_epi64(right_top, right_bottom));
}

/* The last blocks overlap their neighbours. */
void warp_avx2_transpose(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
                         int width, int height)
{
    if (width < 4 || height < 8) {
        for (int y = 0; y < height; y++)
            for (int x = 0; x < width; x++)
                memcpy(to + x * to_stride + 4 * y, from + y * from_stride + 4 * x, 4);
        return;
    }
    for (int row = 0; row < height; row += 8) {
        ptrdiff_t y = row + 8 <= height ? row : height - 8;
        for (int column = 0; column < width; column += 4) {
            ptrdiff_t x = column + 4 <= width ? column : width - 4;
            transpose_block(from + y * from_stride + 4 * x, from_stride, to + x * to_stride + 4 * y,
                            to_stride);
        }
    }
}
#endif
