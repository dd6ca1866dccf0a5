/* Reading and writing picture files. Every message names the file, and the path "-" is standard
 * input or output. */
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
    bool has_cicp; /* PNG's cICP chunk, which names a video colour space such as PQ */
    unsigned char cicp[4];
} picture_colour;

/* Pixels to the inch, or to an unknown length, which gives only their shape. Zero: absent. */
typedef struct picture_density {
    double x, y;
    bool per_inch;
} picture_density;

typedef struct picture_margins {
    int left, top, right, bottom;
} picture_margins;

typedef struct picture {
    /* Upright and premultiplied. ARGB32 for an opaque 8-bit file; otherwise float, because
     * premultiplied bytes cannot hold a translucent colour. */
    warp_image image;
    int depth;      /* bits in a stored sample: 8, 16, or 32 for float */
    bool grey;      /* stored in one channel; so written again, if its pixels are still grey */
    bool has_alpha; /* stored with alpha; a translucent picture is written with it in any case */
    bool bilevel;   /* stored in one bit; so written again to TIFF, if still black and white */
    bool half;      /* its floats were stored in 16 bits */
    picture_colour colour;
    picture_density density;
    int origin_x, origin_y;   /* the corner of OpenEXR's display window */
    picture_margins overscan; /* how far the image reaches beyond that window */
    warp_message warning;     /* of damage, and of what the file held that the picture does not */
} picture;

/* Where and how to write. Zero gives each default. */
typedef struct picture_output {
    const char *path;
    const char *format; /* an extension, which counts in place of the path's */
    int quality;        /* of JPEG, from 1 to 100 */
    int threads;
} picture_output;

/* Recognises the format by content, and cuts any overscan off. Release the result with
 * picture_free. */
warp_status picture_read(const char *path, picture *result, warp_message *message);

warp_status picture_read_with_overscan(const char *path, picture *result, warp_message *message);

/* The same from an open stream, which need not seek. Its messages name no file. */
warp_status picture_read_stream(FILE *stream, picture *result, warp_message *message);

/* Only the pixels, in the given format. Release them with warp_image_free. After WARP_OK the
 * message is the picture's warning, or empty. */
warp_status picture_read_image(const char *path, warp_format format, warp_image *image,
                               warp_message *message);

bool picture_has_overscan(const picture *subject);

/* The part of the image that is not overscan. */
warp_image picture_display_window(const picture *subject);

/* Changes the format of the pixels in memory. */
warp_status picture_convert(picture *subject, warp_format format, warp_message *message);

/* The power that takes stored values to light, if the file gave one that is not sRGB's; or 0. */
double picture_own_gamma(const picture *subject);

void picture_free(picture *subject);

/* Whether it names a format that this build can write, and that can hold a picture of this size. */
warp_status picture_check_output(const picture_output *output, int width, int height,
                                 warp_message *message);

/* Whether a picture of this depth would be stored as floats, unclamped. */
bool picture_output_is_float(const picture_output *output, int depth);

bool picture_output_holds_overscan(const picture_output *output);

/* Writes atomically. After WARP_OK the message is empty, or warns of something that the format
 * cannot hold. */
warp_status picture_write_to(const picture_output *output, const picture *source,
                             warp_message *message);

/* The same with every default. */
warp_status picture_write(const char *path, const picture *source, warp_message *message);

/* The same for bare pixels: 8 bits from ARGB32, and the format's greatest depth from float. */
warp_status picture_write_image(const char *path, const warp_image *image, warp_message *message);

#endif
