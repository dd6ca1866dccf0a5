#include "datasets/files/samples.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/memory.h"

#include <math.h>
#include <stdlib.h>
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

warp_status samples_keep_profile(picture *result, const unsigned char *profile, size_t size,
                                 warp_message *message)
{
    result->colour.profile = malloc(size);
    if (!result->colour.profile)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for its colour profile");
    memcpy(result->colour.profile, profile, size);
    result->colour.profile_size = size;
    return WARP_OK;
}

/* NaN becomes 0. */
static unsigned quantise(double value, unsigned max)
{
    double scaled = value * max + 0.5;
    return scaled >= max ? max : scaled > 0 ? (unsigned)scaled : 0;
}

static bool pixel_is_opaque(const void *pixel, warp_format format, unsigned max)
{
    switch (format) {
    case WARP_ARGB32:
        return *(const uint32_t *)pixel >= 0xFF000000U;
    case WARP_XRGB32:
        return true;
    case WARP_RGBA_FLOAT:
        break;
    }
    return quantise(((const float *)pixel)[3], max) == max;
}

bool samples_are_opaque(const warp_image *image, int depth)
{
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (!pixel_is_opaque(warp_pixel_at(image, x, y), image->format,
                                 depth == 8 ? 255 : 65535))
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
    /* Only a shortcut: the rest serves every format. */
    if (image->format == WARP_ARGB32 && layout->depth == 8) {
        uint32_t word = *(const uint32_t *)warp_pixel_at(image, x, y);
        samples[3] = word >> 24;
        for (int c = 0; c < 3; c++)
            samples[c] = word >> (16 - 8 * c) & 255;
        if (samples[3] == 255 || word == 0 || !layout->alpha)
            return;
    }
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

void samples_pack_row(const warp_image *image, int y, const file_layout *layout, unsigned char *row)
{
    const file_layout form = *layout;
    for (int x = 0; x < image->width; x++) {
        unsigned samples[4];
        straight_samples(image, x, y, &form, samples);
        for (int c = 0; c < (form.grey ? 1 : 3); c++)
            row = put_sample(row, samples[c], form.depth);
        if (form.alpha)
            row = put_sample(row, samples[3], form.depth);
    }
}
