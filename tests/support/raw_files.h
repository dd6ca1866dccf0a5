/* PNG and JPEG files as their libraries see them, without the code under test in between. */
#ifndef TESTS_SUPPORT_RAW_FILES_H
#define TESTS_SUPPORT_RAW_FILES_H

#include "datasets/files/picture.h"

#define RAW_MAX_SAMPLES (64 * 64 * 4)
#define RAW_PROFILE_BYTES 400

/* Samples lie row after row, one number each whatever the depth. */
typedef struct raw_png {
    int width, height, depth, type; /* type: PNG_COLOR_TYPE_... */
    bool interlaced;
    bool keyed; /* tRNS: the first pixel's colour is transparent; or the palette has alphas */
    int gamma;  /* in 1/100000; or 0 */
    bool srgb;
    int orientation; /* in an eXIf chunk; or 0 */
    size_t profile_size;
    unsigned char profile[RAW_PROFILE_BYTES];
    unsigned samples[RAW_MAX_SAMPLES];
} raw_png;

int raw_png_channels(const raw_png *file);
void raw_png_write(const char *path, const raw_png *file);
void raw_png_read(const char *path, raw_png *file);

/* Channel `c` (alpha is 3) of the palette's entry. */
unsigned raw_palette(unsigned index, int c);

typedef struct raw_jpeg {
    int width, height;
    int given, stored; /* J_COLOR_SPACE of the samples, and of the file */
    bool progressive;
    int orientation;           /* or 0 */
    bool big_endian;           /* its EXIF data */
    const char *profile_space; /* "RGB ", "GRAY", "CMYK"; or NULL */
    unsigned char samples[RAW_MAX_SAMPLES];
} raw_jpeg;

void raw_jpeg_write(const char *path, const raw_jpeg *file);

/* The least that libpng accepts as an ICC profile. */
void raw_profile(const char *space, unsigned char profile[RAW_PROFILE_BYTES]);

/* These fail the test unless the file is read, or is refused with that cause. */
picture must_read(const char *path);
void assert_refused(const char *path, const char *cause);

/* Straight RGBA in 0..1, against a premultiplied pixel. */
void assert_straight(const picture *found, int x, int y, const double straight[4],
                     double tolerance);

#endif
