#include "algorithms/peers/pixels.h"

#include <string.h>

bool peer_allocate(warp_image *image, int width, int height, warp_format format)
{
    if (warp_image_allocate(image, width, height, format, NULL) != WARP_OK)
        return false;
    warp_image_clear(image);
    return true;
}

bool peer_extend(const warp_image *source, warp_edge edge, warp_span columns, warp_span rows,
                 warp_image *copy)
{
    if (!peer_allocate(copy, peer_length(columns), peer_length(rows), source->format))
        return false;
    for (int y = 0; y < copy->height; y++) {
        int v = warp_edge_index(rows.from + y, source->height, edge);
        for (int x = 0, count; v >= 0 && x < copy->width; x += count) {
            int u = warp_edge_index(columns.from + x, source->width, edge);
            count =
                u >= 0 && u == columns.from + x ? warp_min(source->width - u, copy->width - x) : 1;
            if (u >= 0)
                memcpy(warp_pixel_at(copy, x, y), warp_pixel_at(source, u, v),
                       (size_t)count * warp_pixel_bytes(source->format));
        }
    }
    return true;
}

bool peer_is_packed(const warp_image *image)
{
    return image->stride == (ptrdiff_t)image->width * warp_pixel_bytes(image->format);
}

bool peer_is_opaque(const warp_image *image)
{
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        for (int y = 0; y < image->height; y++) {
            const uint32_t *row = warp_pixel_at(image, 0, y);
            for (int x = 0; x < image->width; x++)
                if (row[x] >> 24 != 255)
                    return false;
        }
        return true;
    case WARP_RGBA_FLOAT:
        for (int y = 0; y < image->height; y++)
            for (int x = 0; x < image->width; x++)
                if (((const float *)warp_pixel_at(image, x, y))[3] != 1)
                    return false;
        return true;
    }
    return false;
}

static void clamp_argb32_row(uint32_t *row, int width)
{
    for (int x = 0; x < width; x++) {
        uint32_t alpha = row[x] >> 24;
        for (int shift = 0; alpha < 255 && shift < 24; shift += 8)
            if ((row[x] >> shift & 255) > alpha)
                row[x] = (row[x] & ~(255U << shift)) | alpha << shift;
    }
}

void peer_clamp_to_alpha(const warp_image *image)
{
    switch (image->format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        for (int y = 0; y < image->height; y++)
            clamp_argb32_row(warp_pixel_at(image, 0, y), image->width);
        break;
    case WARP_RGBA_FLOAT:
        break;
    }
}
