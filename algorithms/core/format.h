/* The pixel formats, each described once. Code asks the table for the property that it needs, or
 * switches on the format without a default, so that the compiler lists what a new one lacks. */
#ifndef WARP_CORE_FORMAT_H
#define WARP_CORE_FORMAT_H

#include "algorithms/core/weights.h"
#include "algorithms/warp.h"

#include <stdint.h>

#define WARP_FORMAT_COUNT 3

typedef struct warp_format_info {
    const char *name; /* as users write it */
    int pixel_bytes;
    int channel_bits;
    bool is_float; /* otherwise channels are rounded, and clamped so that colour <= alpha */
    /* The bits that are always set in a 32-bit pixel, in place of alpha. Alone, they are what a
     * cleared pixel holds. */
    uint32_t opaque_bits;
    const warp_weight_type *weights;
    /* Premultiplied RGBA, with 1 for full scale. */
    void (*load)(const void *pixel, double rgba[4]);
    void (*store)(void *pixel, const double rgba[4]);
} warp_format_info;

/* Indexed by warp_format. */
extern const warp_format_info warp_formats[WARP_FORMAT_COUNT];

static inline int warp_pixel_bytes(warp_format format)
{
    return warp_formats[format].pixel_bytes;
}

/* Clears pixels of a format with these opaque bits. */
void warp_clear_bytes(void *pixels, size_t bytes, uint32_t opaque_bits);

#endif
