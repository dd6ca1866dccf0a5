#include "datasets/files/samples.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/memory.h"

#include <math.h>
#include <string.h>

warp_status samples_allocate(picture *result, int64_t width, int64_t height, int depth,
                             warp_message *message)
{
    warp_status status = warp_check_size(width, height, "the picture", message);
    if (status != WARP_OK)
        return status;
    result->depth = depth;
    return memory_allocate_image(&result->image, (int)width, (int)height,
                                 depth == 8 ? WARP_ARGB32 : WARP_RGBA_FLOAT, NULL, message);
}

/* From the right, so that the floats may overwrite the samples that they come from. */
static void expand_row(const unsigned char *samples, int depth, int width, float *pixels)
{
    for (int x = width - 1; x >= 0; x--) {
        double rgba[4];
        for (int c = 0; c < 4; c++) {
            const unsigned char *sample = samples + (4 * x + c) * (depth / 8);
            rgba[c] = depth == 8 ? sample[0] / 255.0 : (sample[0] << 8 | sample[1]) / 65535.0;
        }
        for (int c = 0; c < 3; c++)
            pixels[4 * x + c] = (float)(rgba[c] * rgba[3]);
        pixels[4 * x + 3] = (float)rgba[3];
    }
}

static void expand(const warp_image *samples, int depth, const warp_image *floats)
{
    for (int y = 0; y < samples->height; y++)
        expand_row(warp_pixel_at(samples, 0, y), depth, samples->width,
                   warp_pixel_at(floats, 0, y));
}

static bool bytes_are_opaque(const warp_image *samples)
{
    for (int y = 0; y < samples->height; y++) {
        const unsigned char *row = warp_pixel_at(samples, 0, y);
        for (int x = 0; x < samples->width; x++)
            if (row[4 * x + 3] != 255)
                return false;
    }
    return true;
}

static void bytes_to_words(const warp_image *samples)
{
    for (int y = 0; y < samples->height; y++) {
        uint32_t *row = warp_pixel_at(samples, 0, y);
        for (int x = 0; x < samples->width; x++) {
            const unsigned char *rgba = (const unsigned char *)&row[x];
            row[x] = 0xFF000000U | (uint32_t)(rgba[0] << 16 | rgba[1] << 8 | rgba[2]);
        }
    }
}

warp_status samples_premultiply(picture *result, warp_message *message)
{
    warp_image *image = &result->image;
    if (result->depth == 16) {
        expand(image, 16, image);
        return WARP_OK;
    }
    if (!result->has_alpha || bytes_are_opaque(image)) {
        bytes_to_words(image);
        return WARP_OK;
    }
    warp_image floats;
    warp_status status = memory_allocate_image(&floats, image->width, image->height,
                                               WARP_RGBA_FLOAT, image, message);
    if (status != WARP_OK)
        return status;
    expand(image, 8, &floats);
    warp_image_free(image);
    *image = floats;
    return WARP_OK;
}

/* NaN becomes 0. */
static unsigned quantise(double value, unsigned max)
{
    double scaled = value * max + 0.5;
    return scaled >= max ? max : scaled > 0 ? (unsigned)scaled : 0;
}

static bool words_are_opaque(const uint32_t *row, int width)
{
    uint32_t common = UINT32_MAX;
    int x = 0;
    for (; x + 16 <= width; x += 16) /* in blocks, which compilers vectorise */
        for (int i = 0; i < 16; i++)
            common &= row[x + i];
    for (; x < width; x++)
        common &= row[x];
    return common >= 0xFF000000U;
}

static bool row_is_opaque(const warp_image *image, int y, unsigned max)
{
    switch (image->format) {
    case WARP_ARGB32:
        return words_are_opaque(warp_pixel_at(image, 0, y), image->width);
    case WARP_XRGB32:
        return true;
    case WARP_RGBA_FLOAT:
        break;
    }
    const float *row = warp_pixel_at(image, 0, y);
    for (int x = 0; x < image->width; x++)
        if (quantise(row[4 * x + 3], max) != max)
            return false;
    return true;
}

bool samples_are_opaque(const warp_image *image, int depth)
{
    for (int y = 0; y < image->height; y++)
        if (!row_is_opaque(image, y, depth == 8 ? 255 : 65535))
            return false;
    return true;
}

static bool same_float(float a, float b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool pixel_is_grey(const void *pixel, warp_format format)
{
    switch (format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        return (*(const uint32_t *)pixel & 0xFFFF) == (*(const uint32_t *)pixel >> 8 & 0xFFFF);
    case WARP_RGBA_FLOAT:
        break;
    }
    const float *rgba = pixel;
    return same_float(rgba[0], rgba[1]) && same_float(rgba[0], rgba[2]);
}

bool samples_are_grey(const warp_image *image)
{
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (!pixel_is_grey(warp_pixel_at(image, x, y), image->format))
                return false;
    return true;
}

static void straight_samples(const warp_image *image, int x, int y, const file_layout *layout,
                             unsigned samples[4])
{
    unsigned max = layout->depth == 8 ? 255 : 65535;
    double rgba[4];
    warp_pixel_load(image, x, y, rgba);
    samples[3] = quantise(rgba[3], max);
    /* A kernel that overshoots does so in colour and alpha alike, so divide before clamping. */
    double divisor = !layout->alpha ? 1 : samples[3] > 0 ? rgba[3] : INFINITY;
    for (int c = 0; c < 3; c++)
        samples[c] = quantise(rgba[c] / divisor, max);
}

static unsigned char *put_sample(unsigned char *out, unsigned sample, int depth)
{
    if (depth == 16)
        *out++ = (unsigned char)(sample >> 8);
    *out = (unsigned char)sample;
    return out + 1;
}

static unsigned char *pack_pixel(const warp_image *image, int x, int y, const file_layout *layout,
                                 unsigned char *out)
{
    unsigned samples[4];
    straight_samples(image, x, y, layout, samples);
    for (int c = 0; c < (layout->grey ? 1 : 3); c++)
        out = put_sample(out, samples[c], layout->depth);
    return layout->alpha ? put_sample(out, samples[3], layout->depth) : out;
}

/* Only a shortcut for the pixels that need no division. */
static void pack_words(const warp_image *image, int y, const file_layout *layout,
                       unsigned char *out)
{
    const uint32_t *words = warp_pixel_at(image, 0, y);
    const bool grey = layout->grey, alpha = layout->alpha;
    for (int x = 0, width = image->width; x < width; x++) {
        uint32_t word = words[x];
        if (alpha && word < 0xFF000000U && word != 0) {
            out = pack_pixel(image, x, y, layout, out);
            continue;
        }
        *out++ = (unsigned char)(word >> 16);
        if (!grey) {
            *out++ = (unsigned char)(word >> 8);
            *out++ = (unsigned char)word;
        }
        if (alpha)
            *out++ = (unsigned char)(word >> 24);
    }
}

void samples_pack_row(const warp_image *image, int y, const file_layout *layout, unsigned char *row)
{
    if (image->format == WARP_ARGB32 && layout->depth == 8)
        pack_words(image, y, layout, row);
    else
        for (int x = 0; x < image->width; x++)
            row = pack_pixel(image, x, y, layout, row);
}

void samples_pack_floats(const warp_image *image, int y, const file_layout *layout, float *row)
{
    for (int x = 0; x < image->width; x++) {
        double rgba[4];
        warp_pixel_load(image, x, y, rgba);
        for (int c = 0; c < (layout->grey ? 1 : 3); c++)
            *row++ = (float)rgba[c];
        if (layout->alpha)
            *row++ = (float)rgba[3];
    }
}
