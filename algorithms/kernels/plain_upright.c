/* The upright kernels for 8-bit pixels, in plain C. */
#include "algorithms/kernels/plain_upright.h"

/* A pass down sums this many pixels at a time, in loops that a compiler can vectorise. */
#define BLOCK 16

static inline void round_to_row_pixel(int32_t sums[4], int bits)
{
#pragma GCC unroll 4
    for (int c = 0; c < 4; c++)
        sums[c] = warp_clamp(warp_round_shift(sums[c], bits), INT16_MIN, INT16_MAX);
}

void warp_gather_pairs(warp_across_job *job, int32_t *pairs)
{
    const int entries = job->count + WARP_UPRIGHT_SLACK;
    job->pairs = pairs;
    job->pairs_stride = entries;
    for (int t = 0; t < job->length; t += 2, pairs += entries) {
        const char *weights = job->weights + t * sizeof(int16_t);
        for (int i = 0; i < entries; i++)
            memcpy(&pairs[i], weights + job->filter[i], sizeof *pairs);
    }
    int step = job->start[job->count - 1] < job->start[0] ? -1 : 1;
    bool skips = false;
    for (int i = 1; i < job->count; i++)
        skips |= (unsigned)((job->start[i] - job->start[i - 1]) * step) > 1;
    job->step = skips ? 0 : step;
}

WARP_TEMPLATE void across_pixels(warp_across_job job, bool finishes, char *out)
{
    for (ptrdiff_t i = 0; i < job.count; i++) {
        const uint32_t *pixels = (const uint32_t *)job.line + job.start[i];
        const int16_t *weights = (const int16_t *)(job.weights + job.filter[i]);
        int32_t sums[4] = {0};
        for (int t = 0; t < job.length; t++)
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                sums[c] += weights[t] * (int32_t)(pixels[t] >> 8 * c & 255);
        round_to_row_pixel(sums, WARP_FIRST_PASS_SHIFT);
        if (finishes)
            ((uint32_t *)out)[i] = warp_finish_row_pixel(sums, job.opaque_bits);
        else
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                ((int16_t *)out)[4 * i + c] = (int16_t)sums[c];
    }
}

static void across_first(const warp_across_job *job, char *out)
{
    across_pixels(*job, false, out);
}

static void across_only(const warp_across_job *job, char *out)
{
    across_pixels(*job, true, out);
}

static void across_last(const warp_across_job *job, char *out)
{
    for (int i = 0; i < job->count; i++) {
        const int16_t *weights = (const int16_t *)(job->weights + job->filter[i]);
        const int16_t *pair = (const int16_t *)job->line + warp_band_index(job->start[i], 0, 0);
        int32_t sums[4 * WARP_BAND_ROWS] = {0};
        for (int t = 0; t < job->length; t += 2, pair += warp_band_index(2, 0, 0))
            for (int k = 0; k < 4 * WARP_BAND_ROWS; k++)
                sums[k] += weights[t] * pair[2 * k] + weights[t + 1] * pair[2 * k + 1];
        for (int row = 0; row < job->rows; row++) {
            round_to_row_pixel(&sums[4 * row], WARP_WEIGHT_BITS);
            ((uint32_t *)(out + row * job->stride))[i] =
                warp_finish_row_pixel(&sums[4 * row], job->opaque_bits);
        }
    }
}

/* Where channel c, blue first, is among a pixel's bytes. */
static inline int byte_of(int channel)
{
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 3 - channel : channel;
}

WARP_TEMPLATE void down_block(const warp_down_job *job, ptrdiff_t first, int count, bool finishes,
                              char *out)
{
    int32_t sums[4 * BLOCK] = {0};
    for (int t = 0; t < job->length; t++) {
        const uint8_t *bytes = (const uint8_t *)job->rows[t] + job->offset + 4 * first;
        int16_t weight = ((const int16_t *)job->weights)[t];
        for (int k = 0; k < 4 * count; k++)
            sums[k] += weight * bytes[k];
    }
    for (int i = 0; i < count; i++) {
        int32_t pixel[4];
#pragma GCC unroll 4
        for (int c = 0; c < 4; c++)
            pixel[c] = sums[4 * i + byte_of(c)];
        round_to_row_pixel(pixel, WARP_FIRST_PASS_SHIFT);
        if (finishes)
            ((uint32_t *)out)[first + i] = warp_finish_row_pixel(pixel, job->opaque_bits);
        else
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                ((int16_t *)out)[warp_band_index(first + i, 0, c)] = (int16_t)pixel[c];
    }
}

WARP_TEMPLATE void down_pixels(warp_down_job job, bool finishes, char *out)
{
    int i = 0;
    for (; i + BLOCK <= job.count; i += BLOCK)
        down_block(&job, i, BLOCK, finishes, out);
    down_block(&job, i, job.count - i, finishes, out);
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

/* The even taps and the odd ones each fit 16 bits. Their total may not, and saturates. */
static void down_last(const warp_down_job *job, char *out)
{
    for (int first = 0; first < job->count; first += BLOCK) {
        int16_t sums[2][4 * BLOCK] = {{0}};
        for (int t = 0; t < job->length; t++) {
            const int16_t *row = (const int16_t *)(job->rows[t] + job->offset) + 4 * first;
            int16_t weight = warp_product_weight(job, t), *sum = sums[t % 2];
            for (int k = 0; k < 4 * BLOCK; k++)
                sum[k] = (int16_t)(sum[k] + warp_round_shift(weight * row[k], WARP_PRODUCT_BITS));
        }
        for (int i = 0; i < BLOCK && first + i < job->count; i++) {
            int32_t pixel[4];
#pragma GCC unroll 4
            for (int c = 0; c < 4; c++)
                pixel[c] =
                    warp_clamp(sums[1][4 * i + c] - sums[0][4 * i + c], INT16_MIN, INT16_MAX);
            ((uint32_t *)out)[first + i] = warp_finish_row_pixel(pixel, job->opaque_bits);
        }
    }
}

void warp_plain_copy_words(const char *from, int count, uint32_t opaque_bits, char *to)
{
    if (!opaque_bits)
        memcpy(to, from, count * sizeof(uint32_t));
    for (int i = 0; opaque_bits && i < count; i++)
        ((uint32_t *)to)[i] = ((const uint32_t *)from)[i] | opaque_bits;
}

void warp_plain_mirror_words(const char *from, int count, uint32_t opaque_bits, char *to)
{
    for (int i = 0; i < count; i++)
        ((uint32_t *)to)[i] = ((const uint32_t *)from)[count - 1 - i] | opaque_bits;
}

static void pick(const char *row, const int32_t *columns, int count, uint32_t opaque_bits, char *to)
{
#pragma GCC unroll 4
    for (int i = 0; i < count; i++)
        ((uint32_t *)to)[i] = ((const uint32_t *)row)[columns[i]] | opaque_bits;
}

static void copy_column(char *band, ptrdiff_t from, ptrdiff_t to)
{
    const int16_t *source = (int16_t *)band + warp_band_index(from, 0, 0);
    int16_t *target = (int16_t *)band + warp_band_index(to, 0, 0);
#pragma GCC unroll 16
    for (int k = 0; k < 4 * WARP_BAND_ROWS; k++)
        target[2 * k] = source[2 * k];
}

void warp_use_plain_upright(warp_upright_kernels *kernels)
{
    kernels->band_rows = WARP_BAND_ROWS;
    kernels->takes_pairs = true;
    kernels->across_first = across_first;
    kernels->across_last = across_last;
    kernels->across_only = across_only;
    kernels->down_first = down_first;
    kernels->down_band = down_band;
    kernels->down_last = down_last;
    kernels->down_only = down_only;
    kernels->copy = warp_plain_copy_words;
    kernels->mirror = warp_plain_mirror_words;
    kernels->pick = pick;
    kernels->copy_column = copy_column;
}
