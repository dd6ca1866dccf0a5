/* What a file says about how to read its pixels: readers store it, and writers take it. */
#ifndef DATASETS_FILES_DESCRIPTION_H
#define DATASETS_FILES_DESCRIPTION_H

#include "datasets/files/picture.h"

#define METRES_PER_INCH 0.0254
#define CENTIMETRES_PER_INCH 2.54
#define OVERSCAN_WARNING "the overscan, beyond the display window, is not carried"

/* Adds a clause to a warning, unless it is there already. */
void add_warning(warp_message *warning, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Copies an ICC profile without its padding. One for CMYK is left out with a warning. */
warp_status keep_profile(picture *result, const unsigned char *profile, size_t size,
                         warp_message *message);

/* Whether there is a profile with a sound header and tag table, for "RGB " or "GRAY". */
bool profile_is_for(const picture_colour *colour, const char space[4]);

/* In pixels per unit. With `units_per_inch` 0, they give only the shape of a pixel. */
void keep_density(picture *result, double x, double y, double units_per_inch);

/* The density in whole pixels per unit, up to `max`. False if that is out by more than 1%. */
bool density_in_whole_numbers(const picture_density *density, double units_per_inch, uint32_t max,
                              uint32_t whole[2]);

/* x and y of white, red, green and blue. */
void keep_chromaticities(picture *result, const float xy[8]);

/* Whether there are chromaticities, and none lies outside 0 to 1, as ACES's blue does. */
bool chromaticities_are_positive(const picture_colour *colour);

/* Takes the density, unless there is one, and the colour space from EXIF data that starts at its
 * TIFF header. Returns the orientation, which is 1 if it does not say. */
int read_exif(const unsigned char *tiff, size_t size, picture *result);

/* Whether a JPEG's MPF index, from its TIFF header on, lists further pictures that are not mere
 * previews. */
bool mpf_lists_more_pictures(const unsigned char *tiff, size_t size);

/* Turns and mirrors the pixels, and their density, as an EXIF or TIFF orientation asks. */
warp_status turn_upright(picture *subject, int orientation, warp_message *message);

#endif
