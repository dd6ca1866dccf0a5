#include "metrics/rows.h"

/* In float, as warp_image_convert stores it, so that a converted copy differs by nothing. */
static double level(uint32_t word, int shift)
{
    return (float)(word >> shift & 255) / 255;
}

static void load_row(const warp_image *image, int x, int y, int count, warp_rgba *row)
{
    const void *pixels = warp_pixel_at(image, x, y);
    for (int i = 0; i < count; i++) {
        if (image->format == WARP_ARGB32) {
            uint32_t word = ((const uint32_t *)pixels)[i];
            row[i] =
                (warp_rgba){{level(word, 16), level(word, 8)}, {level(word, 0), level(word, 24)}};
        } else {
            row[i] = warp_rgba_raw(pixels, WARP_RGBA_FLOAT, i);
        }
    }
}

static double clamped(double value, double max)
{
    value = value < 0 ? 0 : value;
    return value > max ? max : value;
}

void metric_load_rows(const warp_image *result, const warp_image *reference, int x, int y,
                      int count, warp_rgba *result_row, warp_rgba *reference_row)
{
    load_row(result, x, y, count, result_row);
    load_row(reference, x, y, count, reference_row);
    if (result->format != WARP_ARGB32 || reference->format == WARP_ARGB32)
        return;
    for (int i = 0; i < count; i++) {
        warp_rgba p = reference_row[i];
        double alpha = clamped(p.ba[1], 1);
        reference_row[i] = (warp_rgba){{clamped(p.rg[0], alpha), clamped(p.rg[1], alpha)},
                                       {clamped(p.ba[0], alpha), alpha}};
    }
}
