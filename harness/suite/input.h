/* A picture named on the command line: a file, or else a built-in image. */
#ifndef HARNESS_SUITE_INPUT_H
#define HARNESS_SUITE_INPUT_H

#include "datasets/files/picture.h"

/* The side of a synthetic picture that is used whole. */
#define SYNTHETIC_SIDE 512

/* As picture_read and picture_read_image, and they print a file's warning. */
warp_status input_read(const char *name, picture *result, warp_message *message);
warp_status input_read_image(const char *name, warp_format format, warp_image *image,
                             warp_message *message);

#endif
