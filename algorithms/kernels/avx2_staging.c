/* The AVX2 ARGB32 kernels that prepare tiles: midpoints and transposition. */
#include "algorithms/kernels/kernels.h"

#if defined(__x86_64__)
#include "algorithms/kernels/avx2_taps.h"

/* Sums start from this, to round. */
#define HALF (1 << (WARP_MIDPOINT_BITS - 1))

static inline bool rings_past_opaque(__m256i low, __m256i high)
{
    const short any = INT16_MAX, opaque = (256 << WARP_MIDPOINT_BITS) - 1;
    __m256i max =
        _mm256_broadcastsi128_si256(_mm_setr_epi16(any, any, any, opaque, any, any, any, opaque));
    return _mm256_movemask_epi8(_mm256_cmpgt_epi16(_mm256_max_epi16(low, high), max)) != 0;
}

/* The products are below 2^24, so float division truncates as integer division does. */
static inline __m256i scale_pixels(__m256i sums)
{
    __m256i alpha = _mm256_srai_epi32(_mm256_shuffle_epi32(sums, 0xff), WARP_MIDPOINT_BITS);
    __m256 unrounded = _mm256_cvtepi32_ps(_mm256_sub_epi32(sums, _mm256_set1_epi32(HALF)));
    __m256 scaled =
        _mm256_div_ps(_mm256_mul_ps(unrounded, _mm256_set1_ps(255)),
                      _mm256_cvtepi32_ps(_mm256_max_epi32(alpha, _mm256_set1_epi32(255))));
    return _mm256_add_epi32(_mm256_cvttps_epi32(scaled), _mm256_set1_epi32(HALF));
}

static inline __m256i scaled_to_opaque(__m256i sums)
{
    __m256i signs = _mm256_srai_epi16(sums, 15);
    return _mm256_packs_epi32(scale_pixels(_mm256_unpacklo_epi16(sums, signs)),
                              scale_pixels(_mm256_unpackhi_epi16(sums, signs)));
}

WARP_TEMPLATE void midpoints_of(const warp_midpoints *given, char *out, bool interleaved)
{
    const warp_midpoints job = *given;
    __m256i weights[WARP_MIDPOINT_TAPS / 2];
#pragma GCC unroll 4
    for (int t = 0; t < WARP_MIDPOINT_TAPS / 2; t++)
        weights[t] = _mm256_set1_epi8(job.weights[t]);
    /* The last step overlaps the one before. */
    for (ptrdiff_t pixel = 0; pixel < job.count; pixel += 8) {
        ptrdiff_t offset = 4 * (pixel + 8 <= job.count ? pixel : job.count - 8);
        __m256i low = _mm256_set1_epi16(HALF), high = low, before;
#pragma GCC unroll 4
        for (int t = 0; t < WARP_MIDPOINT_TAPS / 2; t++) {
            before = _mm256_loadu_si256((const __m256i *)(job.lines[t] + offset));
            __m256i after = _mm256_loadu_si256(
                (const __m256i *)(job.lines[WARP_MIDPOINT_TAPS - 1 - t] + offset));
            low = _mm256_add_epi16(
                low, _mm256_maddubs_epi16(_mm256_unpacklo_epi8(before, after), weights[t]));
            high = _mm256_add_epi16(
                high, _mm256_maddubs_epi16(_mm256_unpackhi_epi8(before, after), weights[t]));
        }
        if (__builtin_expect(rings_past_opaque(low, high), 0)) {
            low = scaled_to_opaque(low);
            high = scaled_to_opaque(high);
        }
        __m256i middle = _mm256_packus_epi16(_mm256_srai_epi16(low, WARP_MIDPOINT_BITS),
                                             _mm256_srai_epi16(high, WARP_MIDPOINT_BITS));
        if (!interleaved) {
            _mm256_storeu_si256((__m256i *)(job.kept + offset), before);
            _mm256_storeu_si256((__m256i *)(out + offset), middle);
            continue;
        }
        low = _mm256_unpacklo_epi32(before, middle);
        high = _mm256_unpackhi_epi32(before, middle);
        _mm256_storeu_si256((__m256i *)(out + 2 * offset),
                            _mm256_permute2x128_si256(low, high, 0x20));
        _mm256_storeu_si256((__m256i *)(out + 2 * offset + 32),
                            _mm256_permute2x128_si256(low, high, 0x31));
    }
}

static void midpoints(const warp_midpoints *job, char *out)
{
    if (!job->kept)
        midpoints_of(job, out, true);
    else
        midpoints_of(job, out, false);
}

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
static void transpose(const char *from, ptrdiff_t from_stride, char *to, ptrdiff_t to_stride,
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

/* With the shares as pairs of bytes, 128 is taken off the pixels, as in avx2_bilinear.c. */
static inline __m256i blend_four(__m256i pixels, __m256i shares)
{
    __m256i sums = _mm256_maddubs_epi16(shares, _mm256_xor_si256(pixels, _mm256_set1_epi8(-128)));
    return _mm256_mulhrs_epi16(sums, _mm256_set1_epi16(1 << (15 - WARP_BLEND_BITS)));
}

static void blend(const void *from, const uint16_t *shares, int count, void *to)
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

void warp_use_avx2_staging(warp_kernels *kernels)
{
    kernels->midpoints = midpoints;
    kernels->blend = blend;
    kernels->transpose = transpose;
}
#endif
