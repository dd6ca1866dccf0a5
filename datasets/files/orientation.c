#include "algorithms/core/image.h"
#include "datasets/files/description.h"
#include "datasets/files/memory.h"

#include <string.h>

#define BAND_ROWS 32

/* Where the stored pixel that belongs at (x, y) lies. */
static const void *stored_pixel(const warp_image *stored, int orientation, int x, int y)
{
    static const struct {
        bool transposed, from_right, from_bottom;
    } ways[] = {[2] = {false, true, false}, [3] = {false, true, true}, [4] = {false, false, true},
                [5] = {true, false, false}, [6] = {true, false, true}, [7] = {true, true, true},
                [8] = {true, true, false}};
    int u = ways[orientation].transposed ? y : x, v = ways[orientation].transposed ? x : y;
    return warp_pixel_at(stored, ways[orientation].from_right ? stored->width - 1 - u : u,
                         ways[orientation].from_bottom ? stored->height - 1 - v : v);
}

warp_status turn_upright(picture *subject, int orientation, warp_message *message)
{
    if (orientation < 2 || orientation > 8)
        return WARP_OK;
    warp_image *image = &subject->image;
    bool transposed = orientation >= 5;
    warp_image upright;
    warp_status status = memory_allocate_image(&upright, transposed ? image->height : image->width,
                                               transposed ? image->width : image->height,
                                               image->format, image, message);
    if (status != WARP_OK)
        return status;
    /* Bands keep both sides of a transposition in the cache. */
    for (int top = 0; top < upright.height; top += BAND_ROWS)
        for (int x = 0; x < upright.width; x++)
            for (int y = top; y < top + BAND_ROWS && y < upright.height; y++)
                memcpy(warp_pixel_at(&upright, x, y), stored_pixel(image, orientation, x, y),
                       (size_t)warp_pixel_bytes(image->format));
    warp_image_free(image);
    *image = upright;
    picture_density stored = subject->density;
    if (transposed)
        subject->density = (picture_density){stored.y, stored.x, stored.per_inch};
    return WARP_OK;
}
