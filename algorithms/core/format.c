#include "algorithms/core/format.h"

#include <stdint.h>

static const int argb32_shifts[4] = {16, 8, 0, 24};

static void load_argb32(const void *pixel, double rgba[4])
{
    for (int c = 0; c < 4; c++)
        rgba[c] = (*(const uint32_t *)pixel >> argb32_shifts[c] & 255) / 255.0;
}

/* NaN becomes 0. */
static uint32_t to_byte(double value, uint32_t max)
{
    double scaled = value * 255 + 0.5;
    return scaled >= max ? max : scaled > 0 ? (uint32_t)scaled : 0;
}

static void store_argb32(void *pixel, const double rgba[4])
{
    uint32_t alpha = to_byte(rgba[3], 255), word = 0;
    for (int c = 0; c < 4; c++)
        word |= to_byte(rgba[c], alpha) << argb32_shifts[c];
    *(uint32_t *)pixel = word;
}

static void load_float(const void *pixel, double rgba[4])
{
    for (int c = 0; c < 4; c++)
        rgba[c] = ((const float *)pixel)[c];
}

static void store_float(void *pixel, const double rgba[4])
{
    for (int c = 0; c < 4; c++)
        ((float *)pixel)[c] = (float)rgba[c];
}

const warp_format_info warp_formats[WARP_FORMAT_COUNT] = {
    [WARP_ARGB32] = {"argb32", sizeof(uint32_t), 8, false, &warp_fixed_point_weights, load_argb32,
                     store_argb32},
    [WARP_RGBA_FLOAT] = {"float", sizeof(float[4]), 32, true, &warp_float_weights, load_float,
                         store_float},
};
