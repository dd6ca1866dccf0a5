#include "algorithms/peers/modules/planes.h"

#include "algorithms/core/image.h"

#include <stdlib.h>
#include <string.h>

static const int argb32_shifts[PLANE_COUNT] = {16, 8, 0, 24};

static void split_row(const warp_image *image, int y, int channel, void *samples)
{
    const void *row = warp_pixel_at(image, 0, y);
    int width = image->width, shift = argb32_shifts[channel];
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        for (int x = 0; x < width; x++)
            ((uint8_t *)samples)[x] = (uint8_t)(((const uint32_t *)row)[x] >> shift);
        break;
    case WARP_RGBA_FLOAT:
        for (int x = 0; x < width; x++)
            ((float *)samples)[x] = ((const float *)row)[PLANE_COUNT * x + channel];
        break;
    }
}

bool peer_split(const warp_image *image, peer_planes *planes)
{
    size_t row_bytes = (size_t)image->width * warp_formats[image->format].channel_bits / 8;
    /* An odd number of cache lines keeps the rows of a column out of each other's cache sets. */
    size_t stride = ((row_bytes + PLANE_ALIGNMENT - 1) / PLANE_ALIGNMENT | 1) * PLANE_ALIGNMENT;
    char *memory = aligned_alloc(PLANE_ALIGNMENT, PLANE_COUNT * stride * image->height);
    *planes = (peer_planes){.stride = (ptrdiff_t)stride};
    for (int c = 0; memory && c < PLANE_COUNT; c++)
        planes->plane[c] = memory + c * stride * image->height;
    for (int y = 0; memory && y < image->height; y++) {
        for (int c = 0; c < PLANE_COUNT; c++) {
            char *row = planes->plane[c] + y * stride;
            split_row(image, y, c, row);
            /* SIMD code reads past the last sample, and a stray NaN would survive a zero weight. */
            memset(row + row_bytes, 0, stride - row_bytes);
        }
    }
    return memory;
}

static void merge_row(const peer_planes *planes, int count, const warp_image *image, int y)
{
    void *row = warp_pixel_at(image, 0, y);
    const void *samples[PLANE_COUNT];
    for (int c = 0; c < PLANE_COUNT; c++)
        samples[c] = planes->plane[c] + y * planes->stride;
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        for (int x = 0; x < image->width; x++) {
            uint32_t pixel = 0;
            for (int c = 0; c < PLANE_COUNT; c++)
                pixel |= (c < count ? ((const uint8_t *)samples[c])[x] : 255U) << argb32_shifts[c];
            ((uint32_t *)row)[x] = pixel;
        }
        break;
    case WARP_RGBA_FLOAT:
        for (int x = 0; x < image->width; x++)
            for (int c = 0; c < PLANE_COUNT; c++)
                ((float *)row)[PLANE_COUNT * x + c] =
                    c < count ? ((const float *)samples[c])[x] : 1;
        break;
    }
}

void peer_merge(const peer_planes *planes, bool opaque, const warp_image *image)
{
    for (int y = 0; y < image->height; y++)
        merge_row(planes, opaque ? ALPHA_PLANE : PLANE_COUNT, image, y);
}

void peer_planes_free(peer_planes *planes)
{
    free(planes->plane[0]);
}
