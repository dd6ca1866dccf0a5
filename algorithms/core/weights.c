#include "algorithms/core/weights.h"

#include <stdint.h>

static double total_of(const double *raw, int length)
{
    double total = 0;
    for (int tap = 0; tap < length; tap++)
        total += raw[tap];
    return total;
}

/* Rounding the running sum makes the total exact, and keeps a wide filter's errors from piling up.
 * Adding `one` keeps the sum positive, where truncation is floor. */
static void store_fixed(const double *raw, int length, void *weights)
{
    const int one = 1 << WARP_WEIGHT_BITS;
    double scale = one / total_of(raw, length), running = 0;
    int stored = 0;
    for (int tap = 0; tap < length; tap++) {
        running += raw[tap];
        int rounded = (int)(running * scale + (one + 0.5)) - one;
        ((int16_t *)weights)[tap] = (int16_t)(rounded - stored);
        stored = rounded;
    }
}

static void reverse_fixed(const void *from, int length, void *to)
{
    for (int tap = 0; tap < length; tap++)
        ((int16_t *)to)[tap] = ((const int16_t *)from)[length - 1 - tap];
}

static void add_fixed(void *sum, const void *weight)
{
    *(int16_t *)sum += *(const int16_t *)weight;
}

static bool is_zero_fixed(const void *weight)
{
    return *(const int16_t *)weight == 0;
}

static void store_float(const double *raw, int length, void *weights)
{
    double total = total_of(raw, length);
    for (int tap = 0; tap < length; tap++)
        ((float *)weights)[tap] = (float)(raw[tap] / total);
}

static void reverse_float(const void *from, int length, void *to)
{
    for (int tap = 0; tap < length; tap++)
        ((float *)to)[tap] = ((const float *)from)[length - 1 - tap];
}

static void add_float(void *sum, const void *weight)
{
    *(float *)sum += *(const float *)weight;
}

static bool is_zero_float(const void *weight)
{
    return *(const float *)weight == 0;
}

static const int16_t fixed_one[16] = {0, 0, 1 << WARP_WEIGHT_BITS};
static const float float_one[8] = {0, 0, 1};

const warp_weight_type warp_fixed_point_weights = {sizeof(int16_t), store_fixed,   reverse_fixed,
                                                   add_fixed,       is_zero_fixed, &fixed_one[2]};
const warp_weight_type warp_float_weights = {sizeof(float), store_float,   reverse_float,
                                             add_float,     is_zero_float, &float_one[2]};
