#include "harness/pixels/range.h"

#include "algorithms/core/image.h"

bool range_is_empty(const warp_image *image)
{
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            double rgba[4];
            warp_pixel_load(image, x, y, rgba);
            if (!(rgba[3] < 0.5 / 65535))
                return false;
        }
    }
    return true;
}

double range_lowest(const warp_image *image)
{
    float lowest = 0;
    for (int y = 0; warp_formats[image->format].is_float && y < image->height; y++) {
        const float *row = warp_pixel_at(image, 0, y);
        for (int i = 0; i < 4 * image->width; i++)
            if (row[i] < lowest && i % 4 != 3)
                lowest = row[i];
    }
    return lowest;
}

void range_clamp_negatives(const warp_image *image)
{
    for (int y = 0; warp_formats[image->format].is_float && y < image->height; y++) {
        float *row = warp_pixel_at(image, 0, y);
        for (int i = 0; i < 4 * image->width; i++)
            if (row[i] < 0)
                row[i] = 0;
    }
}
