/* Reading and writing PNG, JPEG, PFM and PPM/PGM files. Every message names the file. */
#ifndef DATASETS_FILES_PICTURE_H
#define DATASETS_FILES_PICTURE_H

#include "algorithms/warp.h"

#include <stdint.h>
#include <stdio.h>

/* What the stored values mean. It is carried from input to output, never applied. */
typedef struct picture_colour {
    unsigned char *profile; /* ICC, or NULL */
    size_t profile_size;
    /* PNG's sRGB, gAMA and cHRM chunks, in its units of 1/100000. Zero: absent. */
    int srgb_intent_plus_one;
    int32_t gamma;
    int32_t chromaticities[8];
} picture_colour;

typedef struct picture {
    /* Upright and premultiplied. ARGB32 for an opaque 8-bit file; otherwise float, because
     * premultiplied bytes cannot hold a translucent colour. */
    warp_image image;
    int depth;      /* bits in a stored sample: 8, 16, or 32 for float */
    bool grey;      /* stored in one channel; so written again, if its pixels are still grey */
    bool has_alpha; /* stored with alpha; a translucent picture is written with it in any case */
    picture_colour colour;
    const char *warning; /* what the file held that the picture does not; or NULL */
} picture;

/* Recognises the format by content. Release the result with picture_free. */
warp_status picture_read(const char *path, picture *result, warp_message *message);

/* The same from an open stream, which need not seek. Its messages name no file. */
warp_status picture_read_stream(FILE *stream, picture *result, warp_message *message);

/* Only the pixels, in the given format. Release them with warp_image_free. */
warp_status picture_read_image(const char *path, warp_format format, warp_image *image,
                               warp_message *message);

/* Changes the format of the pixels in memory. */
warp_status picture_convert(picture *subject, warp_format format, warp_message *message);

/* The power that takes stored values to light, if the file gave one that is not sRGB's; or 0. */
double picture_own_gamma(const picture *subject);

void picture_free(picture *subject);

/* Whether the extension names a format that can hold a picture of this size. */
warp_status picture_check_output(const char *path, int width, int height, warp_message *message);

/* Whether that format stores floats, unclamped. */
bool picture_output_is_float(const char *path);

/* Writes atomically, in the format that the extension names. After WARP_OK the message is empty,
 * or warns of something that the format cannot hold. */
warp_status picture_write(const char *path, const picture *source, warp_message *message);

/* The same for bare pixels: 8 bits from ARGB32, and the format's greatest depth from float. */
warp_status picture_write_image(const char *path, const warp_image *image, warp_message *message);

#endif
