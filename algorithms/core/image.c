#include "algorithms/core/image.h"

#include "algorithms/core/message.h"

#include <stdlib.h>
#include <string.h>

const char *const warp_edge_names[] = {"none", "pad", "repeat", "reflect", NULL};

warp_status warp_check_size(int64_t width, int64_t height, const char *what, warp_message *message)
{
    if (width < 1 || height < 1)
        return warp_fail(message, WARP_INVALID, "%s is %lldx%lld; each side must be at least 1",
                         what, (long long)width, (long long)height);
    if (width > WARP_MAX_SIDE || height > WARP_MAX_SIDE || width * height > WARP_MAX_PIXELS)
        return warp_fail(message, WARP_TOO_LARGE,
                         "%s is %lldx%lld; the limits are %d pixels a side and %lld in all", what,
                         (long long)width, (long long)height, WARP_MAX_SIDE,
                         (long long)WARP_MAX_PIXELS);
    return WARP_OK;
}

warp_status warp_image_allocate(warp_image *image, int width, int height, warp_format format,
                                warp_message *message)
{
    *image = (warp_image){0};
    warp_status status = warp_check_size(width, height, "the picture", message);
    if (status != WARP_OK)
        return status;
    ptrdiff_t stride = (ptrdiff_t)width * warp_pixel_bytes(format);
    void *pixels = calloc((size_t)height, (size_t)stride);
    if (!pixels)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a %dx%d picture", width,
                         height);
    *image = (warp_image){pixels, width, height, stride, format};
    return WARP_OK;
}

void warp_image_free(warp_image *image)
{
    free(image->pixels);
    *image = (warp_image){0};
}

void warp_image_clear(const warp_image *image)
{
    size_t row_bytes = (size_t)image->width * warp_pixel_bytes(image->format);
    for (int y = 0; y < image->height; y++)
        warp_clear_bytes(warp_pixel_at(image, 0, y), row_bytes,
                         warp_formats[image->format].opaque_bits);
}

void warp_pixel_load(const warp_image *image, int x, int y, double rgba[4])
{
    warp_formats[image->format].load(warp_pixel_at(image, x, y), rgba);
}

void warp_pixel_store(const warp_image *image, int x, int y, const double rgba[4])
{
    warp_formats[image->format].store(warp_pixel_at(image, x, y), rgba);
}

void warp_image_convert(const warp_image *from, const warp_image *to)
{
    for (int y = 0; y < from->height; y++) {
        if (from->format == to->format) {
            memcpy(warp_pixel_at(to, 0, y), warp_pixel_at(from, 0, y),
                   (size_t)from->width * warp_pixel_bytes(from->format));
            continue;
        }
        for (int x = 0; x < from->width; x++) {
            double rgba[4];
            warp_pixel_load(from, x, y, rgba);
            warp_pixel_store(to, x, y, rgba);
        }
    }
}
