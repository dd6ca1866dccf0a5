/* The fixed-point arithmetic of upright warps: the rules that every instruction set follows. */
#ifndef WARP_KERNELS_PLAIN_UPRIGHT_H
#define WARP_KERNELS_PLAIN_UPRIGHT_H

#include "algorithms/kernels/plain_finish.h"

/* Dyadic weights make exact ties common. Rounding them up would brighten a picture each time. */
static inline int32_t warp_round_to_even(int32_t value)
{
    int32_t is_odd = value >> WARP_ROW_BITS & 1;
    return warp_round_shift(value - 1 + is_odd, WARP_ROW_BITS);
}

/* As warp_finish_pixel, but from a row pixel and with ties to even. */
WARP_TEMPLATE uint32_t warp_finish_row_pixel(const int32_t channels[4], uint32_t opaque_bits)
{
    int32_t colour[3] = {channels[0], channels[1], channels[2]};
    if (__builtin_expect(channels[3] >= WARP_PAST_OPAQUE(WARP_ROW_BITS), 0) && !opaque_bits) {
        float scale = WARP_OPAQUE(WARP_ROW_BITS) / (float)channels[3];
#pragma GCC unroll 3
        for (int c = 0; c < 3; c++)
            colour[c] = (int32_t)((float)colour[c] * scale);
    }
    int32_t alpha = opaque_bits ? 255 : warp_clamp(warp_round_to_even(channels[3]), 0, 255);
    uint32_t pixel = (uint32_t)alpha << 24;
#pragma GCC unroll 3
    for (int c = 0; c < 3; c++)
        pixel |= (uint32_t)warp_clamp(warp_round_to_even(colour[c]), 0, alpha) << 8 * c;
    return pixel;
}

/* down_last multiplies by weights with this much fraction, and rounds each product half up. It
 * negates the weights of even taps and subtracts their products. So those round half down, which
 * cancels the bias, and a first weight of 1 fits. */
#define WARP_PRODUCT_BITS 15

static inline int16_t warp_product_weight(const warp_down_job *job, int tap)
{
    int32_t weight =
        ((const int16_t *)job->weights)[tap] * (1 << (WARP_PRODUCT_BITS - WARP_WEIGHT_BITS));
    return (int16_t)warp_clamp(tap % 2 ? weight : -weight, INT16_MIN, INT16_MAX);
}

/* Calls `function` with the job's length as a constant, so that the weights stay in registers. */
typedef void warp_products_template(const warp_down_job *job, int length, char *out);

WARP_TEMPLATE void warp_with_constant_length(warp_products_template *function,
                                             const warp_down_job *job, char *out)
{
    if (job->length == 2)
        function(job, 2, out);
    else if (job->length == 4)
        function(job, 4, out);
    else if (job->length == 6)
        function(job, 6, out);
    else if (job->length == 8)
        function(job, 8, out);
    else if (job->length == 10)
        function(job, 10, out);
    else
        function(job, WARP_MAX_PRODUCTS, out);
}

/* down_band, as one call of a down_first for each row, without the zeros at its filter's ends. */
static inline void warp_down_band_by_rows(warp_down_kernel *down_first, const warp_band_job *job,
                                          char *out)
{
    for (int row = 0; row < job->band_rows; row++) {
        const int16_t *weights = job->weights[row];
        int from = 0, to = job->length;
        while (to - from > 2 && !weights[from] && !weights[from + 1])
            from += 2;
        while (to - from > 2 && !weights[to - 2] && !weights[to - 1])
            to -= 2;
        warp_down_job one = {job->rows + from, weights + from, job->offset, to - from,
                             .count = job->count};
        down_first(&one, out + warp_band_index(0, row, 0) * sizeof(int16_t));
    }
}

/* For what is too short for a vector. */
warp_copy_kernel warp_plain_copy_words, warp_plain_mirror_words;

#endif
