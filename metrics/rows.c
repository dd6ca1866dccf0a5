#include "metrics/rows.h"

/* Rounded to float, as warp_image_convert stores it, so that a converted copy differs by nothing.
 */
static void load_row(const warp_image *image, int x, int y, int count, warp_rgba *row)
{
    const void *pixels = warp_pixel_at(image, x, y);
    float full_scale = (float)(1 / warp_rgba_unit(image->format));
    for (int i = 0; i < count; i++) {
        warp_rgba raw = warp_rgba_raw(pixels, image->format, i);
        row[i] = (warp_rgba){{(float)raw.rg[0] / full_scale, (float)raw.rg[1] / full_scale},
                             {(float)raw.ba[0] / full_scale, (float)raw.ba[1] / full_scale}};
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
    if (warp_formats[result->format].is_float || !warp_formats[reference->format].is_float)
        return;
    for (int i = 0; i < count; i++) {
        warp_rgba p = reference_row[i];
        if (warp_formats[result->format].opaque_bits)
            p.ba[1] = 1;
        /* Colour overshoots together with alpha at an outline, and comes back down with it. */
        if (p.ba[1] > 1)
            p = warp_rgba_scaled(1 / p.ba[1], p);
        double alpha = clamped(p.ba[1], 1);
        reference_row[i] = (warp_rgba){{clamped(p.rg[0], alpha), clamped(p.rg[1], alpha)},
                                       {clamped(p.ba[0], alpha), alpha}};
    }
}
