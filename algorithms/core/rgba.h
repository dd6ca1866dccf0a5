/* Pixels in double precision, and the one operation that a filter needs. */
#ifndef WARP_CORE_RGBA_H
#define WARP_CORE_RGBA_H

#include "algorithms/core/image.h"

/* Pairs, because compilers vectorise four loose doubles badly. */
typedef double warp_pair __attribute__((vector_size(16)));

typedef struct warp_rgba {
    warp_pair rg, ba;
} warp_rgba;

static const warp_rgba warp_rgba_zero = {{0, 0}, {0, 0}};

static inline void warp_rgba_add(warp_rgba *sum, double weight, warp_rgba pixel)
{
    sum->rg += weight * pixel.rg;
    sum->ba += weight * pixel.ba;
}

static inline void warp_rgba_store(const warp_image *image, int x, int y, warp_rgba pixel)
{
    warp_pixel_store(image, x, y,
                     (const double[]){pixel.rg[0], pixel.rg[1], pixel.ba[0], pixel.ba[1]});
}

static inline warp_rgba warp_rgba_scaled(double weight, warp_rgba pixel)
{
    return (warp_rgba){weight * pixel.rg, weight * pixel.ba};
}

/* Pixel x of a row, in the format's own units: multiply by warp_rgba_unit for 0..1. */
static inline warp_rgba warp_rgba_raw(const void *row, warp_format format, int x)
{
    switch (format) {
    case WARP_ARGB32:
    case WARP_XRGB32: {
        uint32_t word = ((const uint32_t *)row)[x] | (format == WARP_XRGB32 ? 0xFF000000 : 0);
        return (warp_rgba){{word >> 16 & 255, word >> 8 & 255}, {word & 255, word >> 24}};
    }
    case WARP_RGBA_FLOAT: {
        const float *pixel = (const float *)row + 4 * (ptrdiff_t)x;
        return (warp_rgba){{pixel[0], pixel[1]}, {pixel[2], pixel[3]}};
    }
    }
    return warp_rgba_zero;
}

static inline double warp_rgba_unit(warp_format format)
{
    const warp_format_info *info = &warp_formats[format];
    return info->is_float ? 1 : 1.0 / ((1 << info->channel_bits) - 1);
}

/* sums[i] += weight * raw pixel (x + i, y). */
static inline void warp_rgba_add_row(warp_rgba *restrict sums, double weight,
                                     const warp_image *image, int x, int y, int count)
{
    const void *row = warp_pixel_at(image, x, y);
    /* A constant format in each loop, so that it is not tested for every pixel. */
    switch (image->format) {
    case WARP_ARGB32:
        for (int i = 0; i < count; i++)
            warp_rgba_add(&sums[i], weight, warp_rgba_raw(row, WARP_ARGB32, i));
        break;
    case WARP_XRGB32:
        for (int i = 0; i < count; i++)
            warp_rgba_add(&sums[i], weight, warp_rgba_raw(row, WARP_XRGB32, i));
        break;
    case WARP_RGBA_FLOAT:
        for (int i = 0; i < count; i++)
            warp_rgba_add(&sums[i], weight, warp_rgba_raw(row, WARP_RGBA_FLOAT, i));
        break;
    }
}

#endif
