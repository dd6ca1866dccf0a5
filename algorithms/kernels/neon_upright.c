/* The upright kernels for 8-bit pixels, in NEON. Pixels are finished four at a time. */
#include "algorithms/kernels/plain_upright.h"

#if defined(__aarch64__)
#include "algorithms/kernels/neon_taps.h"

/* Adds one less than a half, and one more if the whole part is odd. */
static inline uint8x8_t round_to_even(int16x8_t words)
{
    int16x8_t is_even = vbicq_s16(vdupq_n_s16(1), vshrq_n_s16(words, WARP_ROW_BITS));
    return vqrshrun_n_s16(vqsubq_s16(words, is_even), WARP_ROW_BITS);
}

/* For the rare pixels whose alpha rings past opaque. */
static uint8x16_t finish_slowly(int16x8_t first, int16x8_t second)
{
    int16_t words[16];
    uint32_t pixels[4];
    vst1q_s16(words, first);
    vst1q_s16(words + 8, second);
    for (int i = 0; i < 4; i++) {
        const int16_t *w = words + 4 * i;
        pixels[i] = warp_finish_row_pixel((const int32_t[]){w[0], w[1], w[2], w[3]}, 0);
    }
    return vreinterpretq_u8_u32(vld1q_u32(pixels));
}

/* Each register holds two row pixels. */
static inline uint8x16_t finish(int16x8_t first, int16x8_t second, uint32_t opaque_bits)
{
    static const uint8_t alphas[] = {3, 3, 3, 3, 7, 7, 7, 7, 11, 11, 11, 11, 15, 15, 15, 15};
    /* Alpha is the high half of every second 32-bit element. */
    int32x4_t highest = vreinterpretq_s32_s16(vmaxq_s16(first, second));
    bool rings = vmaxvq_s32(vuzp2q_s32(highest, highest)) >= WARP_PAST_OPAQUE(WARP_ROW_BITS) << 16;
    if (__builtin_expect(rings && !opaque_bits, 0))
        return finish_slowly(first, second);
    uint8x16_t pixels = vorrq_u8(vcombine_u8(round_to_even(first), round_to_even(second)),
                                 vreinterpretq_u8_u32(vdupq_n_u32(opaque_bits)));
    return vminq_u8(pixels, vqtbl1q_u8(pixels, vld1q_u8(alphas)));
}

/* These two move up to four pixels. */
static inline void store_pixels(char *out, uint8x16_t pixels, ptrdiff_t count)
{
    uint8_t bytes[16];
    vst1q_u8(count >= 4 ? (uint8_t *)out : bytes, pixels);
    if (count < 4)
        memcpy(out, bytes, 4 * count);
}

static inline uint8x16_t load_pixels(const char *from, ptrdiff_t count)
{
    if (count >= 4)
        return vld1q_u8((const uint8_t *)from);
    uint8_t bytes[16] = {0};
    memcpy(bytes, from, 4 * count);
    return vld1q_u8(bytes);
}

static inline int16x8_t first_pass_pair(int32x4_t first, int32x4_t second)
{
    return vqrshrn_high_n_s32(vqrshrn_n_s32(first, WARP_FIRST_PASS_SHIFT), second,
                              WARP_FIRST_PASS_SHIFT);
}

WARP_TEMPLATE void across_row(warp_across_job job, int length, bool finishes, char *out)
{
    for (ptrdiff_t i = 0; i < job.count; i += 4) {
        int32x4_t sums[4];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            sums[k] = warp_sum_taps(true, true, job.line + 4 * (ptrdiff_t)job.start[i + k], 4,
                                    (const int16_t *)(job.weights + job.filter[i + k]), length);
        int16x8x2_t words = {
            {first_pass_pair(sums[0], sums[1]), first_pass_pair(sums[2], sums[3])}};
        if (finishes)
            store_pixels(out + 4 * i, finish(words.val[0], words.val[1], job.opaque_bits),
                         job.count - i);
        else
            vst1q_s16_x2((int16_t *)out + 4 * i, words);
    }
}

WARP_TEMPLATE void across_pixels(const warp_across_job *job, bool finishes, char *out)
{
    if (job->length == 2)
        across_row(*job, 2, finishes, out);
    else if (job->length == 4)
        across_row(*job, 4, finishes, out);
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

/* One column of the band's four rows. */
static inline uint32x4_t across_band(const warp_across_job *job, ptrdiff_t i)
{
    const int16_t *pair = (const int16_t *)job->line + warp_band_index(job->start[i], 0, 0);
    const int16_t *weights = (const int16_t *)(job->weights + job->filter[i]);
    int32x4_t sums[WARP_BAND_ROWS] = {0};
    for (int t = 0; t < job->length; t += 2, pair += warp_band_index(2, 0, 0)) {
#pragma GCC unroll 2
        for (int row = 0; row < WARP_BAND_ROWS; row += 2) {
            int16x8x2_t columns = vld2q_s16(pair + warp_band_index(0, row, 0));
#pragma GCC unroll 2
            for (int k = 0; k < 2; k++) {
                sums[row] = vmlal_n_s16(sums[row], vget_low_s16(columns.val[k]), weights[t + k]);
                sums[row + 1] = vmlal_high_n_s16(sums[row + 1], columns.val[k], weights[t + k]);
            }
        }
    }
    int16x8_t words[2];
#pragma GCC unroll 2
    for (int k = 0; k < 2; k++)
        words[k] = vqrshrn_high_n_s32(vqrshrn_n_s32(sums[2 * k], WARP_WEIGHT_BITS), sums[2 * k + 1],
                                      WARP_WEIGHT_BITS);
    return vreinterpretq_u32_u8(finish(words[0], words[1], job->opaque_bits));
}

static void across_last(const warp_across_job *given, char *out)
{
    const warp_across_job job = *given;
    for (ptrdiff_t i = 0; i < job.count; i++) {
        uint32_t column[WARP_BAND_ROWS];
        vst1q_u32(column, across_band(&job, i));
#pragma GCC unroll 4
        for (int row = 0; row < WARP_BAND_ROWS; row++)
            if (row < job.rows)
                ((uint32_t *)(out + row * job.stride))[i] = column[row];
    }
}

/* Up to eight pixels. */
WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t first, ptrdiff_t count,
                              bool finishes, char *out)
{
    const int halves = count > 4 ? 2 : 1;
    int32x4_t sums[2][4] = {0};
    for (int t = 0; t < job->length; t++) {
        int16_t weight = ((const int16_t *)job->weights)[t];
#pragma GCC unroll 2
        for (int h = 0; h < halves; h++) {
            uint8x16_t pixels =
                load_pixels(job->rows[t] + job->offset + 4 * first + 16 * h, count - 4 * h);
            int16x8_t left = vreinterpretq_s16_u16(vmovl_u8(vget_low_u8(pixels)));
            int16x8_t right = vreinterpretq_s16_u16(vmovl_high_u8(pixels));
            sums[h][0] = vmlal_n_s16(sums[h][0], vget_low_s16(left), weight);
            sums[h][1] = vmlal_high_n_s16(sums[h][1], left, weight);
            sums[h][2] = vmlal_n_s16(sums[h][2], vget_low_s16(right), weight);
            sums[h][3] = vmlal_high_n_s16(sums[h][3], right, weight);
        }
    }
#pragma GCC unroll 2
    for (int h = 0; h < halves; h++) {
        const int32x4_t *s = sums[h];
        if (finishes) {
            uint8x16_t pixels =
                finish(first_pass_pair(s[0], s[1]), first_pass_pair(s[2], s[3]), job->opaque_bits);
            store_pixels(out + 4 * (first + 4 * h), pixels, count - 4 * h);
        } else {
            int16x8_t even = first_pass_pair(s[0], s[2]), odd = first_pass_pair(s[1], s[3]);
            int16_t *pairs = (int16_t *)out + warp_band_index(first + 4 * h, 0, 0);
            vst1q_s16(pairs, vzip1q_s16(even, odd));
            vst1q_s16(pairs + warp_band_index(2, 0, 0), vzip2q_s16(even, odd));
        }
    }
}

WARP_TEMPLATE void down_pixels(warp_down_job job, bool finishes, char *out)
{
    ptrdiff_t i = 0;
    for (; i + 8 <= job.count; i += 8) {
        if (i % 16 == 0)
            warp_prefetch_upcoming(&job, 4 * i);
        down_block(&job, i, 8, finishes, out);
    }
    for (; i < job.count; i += 4)
        down_block(&job, i, job.count - i < 4 ? job.count - i : 4, finishes, out);
}

static void down_first(const warp_down_job *job, char *out)
{
    down_pixels(*job, false, out);
}

static void down_band(const warp_band_job *job, char *out)
{
    warp_down_band_by_rows(down_first, job, out);
}

static void down_only(const warp_down_job *job, char *out)
{
    down_pixels(*job, true, out);
}

/* vqrdmulh differs from the rule only for a row pixel of -32768, which no first pass makes. */
WARP_TEMPLATE void down_products(const warp_down_job *job, int length, char *out)
{
    const uint32_t opaque_bits = job->opaque_bits;
    const int16_t *rows[WARP_MAX_PRODUCTS];
    int16x8_t weights[WARP_MAX_PRODUCTS];
#pragma GCC unroll 12
    for (int t = 0; t < length; t++) {
        rows[t] = (const int16_t *)(job->rows[t] + job->offset);
        weights[t] = vdupq_n_s16(warp_product_weight(job, t));
    }
    for (ptrdiff_t i = 0, count = job->count; i < count; i += 4) {
        uint16x8_t sums[2][2] = {0};
#pragma GCC unroll 24
        for (int k = 0; k < 2 * length; k++) {
            int t = k / 2, h = k % 2;
            int16x8_t product = vqrdmulhq_s16(vld1q_s16(rows[t] + 4 * i + 8 * h), weights[t]);
            sums[h][t % 2] = vaddq_u16(sums[h][t % 2], vreinterpretq_u16_s16(product));
        }
        int16x8_t words[2];
#pragma GCC unroll 2
        for (int h = 0; h < 2; h++)
            words[h] =
                vqsubq_s16(vreinterpretq_s16_u16(sums[h][1]), vreinterpretq_s16_u16(sums[h][0]));
        store_pixels(out + 4 * i, finish(words[0], words[1], opaque_bits), count - i);
    }
}

static void down_last(const warp_down_job *job, char *out)
{
    warp_with_constant_length(down_products, job, out);
}

static void copy(const char *from, int count, uint32_t opaque_bits, char *to)
{
    ptrdiff_t i = 0;
    for (; opaque_bits && i + 4 <= count; i += 4)
        vst1q_u32((uint32_t *)to + i,
                  vorrq_u32(vld1q_u32((const uint32_t *)from + i), vdupq_n_u32(opaque_bits)));
    warp_plain_copy_words(from + 4 * i, (int)(count - i), opaque_bits, to + 4 * i);
}

static void mirror(const char *from, int count, uint32_t opaque_bits, char *to)
{
    ptrdiff_t i = 0;
    for (; i + 4 <= count; i += 4) {
        uint32x4_t pixels = vrev64q_u32(vld1q_u32((const uint32_t *)from + (count - 4 - i)));
        vst1q_u32((uint32_t *)to + i,
                  vorrq_u32(vextq_u32(pixels, pixels, 2), vdupq_n_u32(opaque_bits)));
    }
    warp_plain_mirror_words(from, (int)(count - i), opaque_bits, to + 4 * i);
}

void warp_use_neon_upright(warp_upright_kernels *kernels)
{
    kernels->across_first = across_first;
    kernels->across_last = across_last;
    kernels->across_only = across_only;
    kernels->down_first = down_first;
    kernels->down_band = down_band;
    kernels->down_last = down_last;
    kernels->down_only = down_only;
    kernels->copy = copy;
    kernels->mirror = mirror;
}
#endif
