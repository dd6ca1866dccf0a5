/* Making and checking the pictures of walk.h. */
#include "tests/support/walk.h"

#include <string.h>

/* The high half of Knuth's 64-bit congruential generator, with its bits folded once. */
uint32_t draw_bits(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*seed ^ *seed >> 29) * 0x9e3779b97f4a7c15U >> 32);
}

int draw_integer(uint64_t *seed, int min, int max)
{
    return min + (int)(draw_bits(seed) % (uint32_t)(max - min + 1));
}

double draw_real(uint64_t *seed, double min, double max)
{
    return min + (max - min) * ldexp(draw_bits(seed), -32);
}

static void set_levels(const warp_image *image, int x, int y, const double rgba[4])
{
    warp_pixel_store(image, x, y,
                     (double[]){rgba[0] / 255, rgba[1] / 255, rgba[2] / 255, rgba[3] / 255});
}

/* Half the values are extremes, which ring the most. */
static int draw_level(uint64_t *seed, int max)
{
    int kind = draw_integer(seed, 0, 3);
    return kind == 0 ? 0 : kind == 1 ? max : draw_integer(seed, 0, max);
}

warp_image noise_image(uint64_t *seed, int width, int height, warp_format format)
{
    warp_image image = guarded_image(width, height, format, GUARD_END);
    for (int i = 0; i < width * height; i++) {
        double rgba[4] = {0, 0, 0, draw_level(seed, 255)};
        for (int c = 0; c < 3; c++)
            rgba[c] = draw_level(seed, (int)rgba[3]);
        set_levels(&image, i % width, i / width, rgba);
    }
    return image;
}

warp_image flat_image(int width, int height, warp_format format, const double rgba[4])
{
    warp_image image = guarded_image(width, height, format, GUARD_END);
    for (int i = 0; i < width * height; i++)
        set_levels(&image, i % width, i / width, rgba);
    return image;
}

double level_at(const warp_image *image, int x, int y, int channel)
{
    double rgba[4];
    warp_pixel_load(image, x, y, rgba);
    return warp_formats[image->format].is_float ? rgba[channel] * 255 : round(rgba[channel] * 255);
}

void set_grey(const warp_image *image, int x, int y, double level)
{
    set_levels(image, x, y, (double[]){level, level, level, 255});
}

void assert_levels(const warp_image *image, int x, int y, const double rgba[4], double tolerance)
{
    for (int c = 0; c < 4; c++)
        if (!(fabs(level_at(image, x, y, c) - rgba[c]) <= tolerance))
            fail_msg("%c at %d,%d is %g, not %g", "RGBA"[c], x, y, level_at(image, x, y, c),
                     rgba[c]);
}

void assert_flat(const warp_image *image, const double rgba[4], double tolerance)
{
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            assert_levels(image, x, y, rgba, tolerance);
}

void assert_alike(const warp_image *actual, const warp_image *expected, double tolerance)
{
    for (int y = 0; y < actual->height; y++) {
        for (int x = 0; x < actual->width; x++) {
            double rgba[4];
            for (int c = 0; c < 4; c++)
                rgba[c] = level_at(expected, x, y, c);
            assert_levels(actual, x, y, rgba, tolerance);
        }
    }
}

void assert_same_bytes(const warp_image *actual, const warp_image *expected)
{
    for (int y = 0; y < actual->height; y++)
        for (int x = 0; x < actual->width; x++)
            if (memcmp(warp_pixel_at(actual, x, y), warp_pixel_at(expected, x, y),
                       (size_t)warp_pixel_bytes(actual->format)) != 0)
                fail_msg("pixel %d,%d differs: red %.9g and %.9g, alpha %.9g and %.9g", x, y,
                         level_at(actual, x, y, 0), level_at(expected, x, y, 0),
                         level_at(actual, x, y, 3), level_at(expected, x, y, 3));
}
