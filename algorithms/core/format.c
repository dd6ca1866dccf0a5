#include "algorithms/core/format.h"

#include <string.h>
#include <wchar.h>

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

/* If alpha rings past opaque, colour is scaled back with it, as in kernels/plain_finish.h. */
static void store_argb32(void *pixel, const double rgba[4])
{
    double scale = rgba[3] * 255 >= 255.5 ? 1 / rgba[3] : 1;
    uint32_t alpha = to_byte(rgba[3], 255), word = 0;
    for (int c = 0; c < 4; c++)
        word |= to_byte(rgba[c] * scale, alpha) << argb32_shifts[c];
    *(uint32_t *)pixel = word | alpha << 24;
}

static void load_xrgb32(const void *pixel, double rgba[4])
{
    load_argb32(pixel, rgba);
    rgba[3] = 1;
}

static void store_xrgb32(void *pixel, const double rgba[4])
{
    store_argb32(pixel, (const double[]){rgba[0], rgba[1], rgba[2], 1});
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
    [WARP_ARGB32] = {"argb32", sizeof(uint32_t), 8, false, 0, &warp_fixed_point_weights,
                     load_argb32, store_argb32},
    [WARP_RGBA_FLOAT] = {"float", sizeof(float[4]), 32, true, 0, &warp_float_weights, load_float,
                         store_float},
    [WARP_XRGB32] = {"xrgb32", sizeof(uint32_t), 8, false, 0xFF000000, &warp_fixed_point_weights,
                     load_xrgb32, store_xrgb32},
};

void warp_clear_bytes(void *pixels, size_t bytes, uint32_t opaque_bits)
{
    _Static_assert(sizeof(wchar_t) == sizeof opaque_bits, "wmemset must fill 32-bit words");
    if (opaque_bits)
        wmemset(pixels, (wchar_t)opaque_bits, bytes / sizeof opaque_bits);
    else
        memset(pixels, 0, bytes);
}
