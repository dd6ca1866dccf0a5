/* Addressing pixels, inside a picture and beyond its edges. */
#ifndef WARP_CORE_IMAGE_H
#define WARP_CORE_IMAGE_H

#include "algorithms/core/format.h"

#include <stdint.h>

/* Limits on any picture. They keep coordinates and filter reach well inside 32 bits. */
#define WARP_MAX_SIDE (1 << 20)
#define WARP_MAX_PIXELS ((int64_t)1 << 30)

static inline void *warp_pixel_at(const warp_image *image, int x, int y)
{
    return (char *)image->pixels + y * image->stride +
           (ptrdiff_t)x * warp_pixel_bytes(image->format);
}

static inline warp_image warp_image_part(const warp_image *image, int x, int y, int width,
                                         int height)
{
    warp_image part = {warp_pixel_at(image, x, y), width, height, image->stride, image->format};
    return part;
}

static inline bool warp_edge_wraps(warp_edge edge)
{
    return edge == WARP_EDGE_REPEAT || edge == WARP_EDGE_REFLECT;
}

/* The pixel that stands at `index` on a side of `length` pixels; -1 if it is transparent. */
static inline int warp_edge_index(int64_t index, int length, warp_edge edge)
{
    if (index >= 0 && index < length)
        return (int)index;
    if (edge == WARP_EDGE_NONE)
        return -1;
    if (edge == WARP_EDGE_PAD)
        return index < 0 ? 0 : length - 1;
    int64_t period = edge == WARP_EDGE_REPEAT ? length : 2 * (int64_t)length;
    int64_t folded = index % period;
    if (folded < 0)
        folded += period;
    return (int)(folded < length ? folded : period - 1 - folded);
}

/* Names by warp_edge, ending in NULL. */
extern const char *const warp_edge_names[];

/* WARP_INVALID unless both sides are positive; WARP_TOO_LARGE past the limits above. */
warp_status warp_check_size(int64_t width, int64_t height, const char *what, warp_message *message);

/* Zeroed pixels from the heap, after warp_check_size. Release them with warp_image_free. */
warp_status warp_image_allocate(warp_image *image, int width, int height, warp_format format,
                                warp_message *message);
void warp_image_free(warp_image *image);

void warp_image_clear(const warp_image *image);

/* RGBA in 0..1. Storing to ARGB32 rounds, and clamps so that colour <= alpha. */
void warp_pixel_load(const warp_image *image, int x, int y, double rgba[4]);
void warp_pixel_store(const warp_image *image, int x, int y, const double rgba[4]);

/* Copies between pictures of one size and any formats. */
void warp_image_convert(const warp_image *from, const warp_image *to);

#endif
