/* libtiff over a file in memory, with its messages collected. */
#ifndef DATASETS_FILES_MODULES_TIFF_FILE_H
#define DATASETS_FILES_MODULES_TIFF_FILE_H

#include "datasets/files/module.h"

#include <tiffio.h>

typedef struct tiff_file {
    TIFF *tiff;
    warp_message error, warning; /* the first of each since they were cleared */
} tiff_file;

/* `file` must stay where it is until TIFFClose. */
bool tiff_open(tiff_file *file, byte_file *bytes, const char *mode);

/* Gives libtiff's error as the message, and returns `status`. */
warp_status tiff_fail(const tiff_file *file, warp_status status, warp_message *message);

/* Fills the picture from the current directory, as stored. */
warp_status tiff_read_pixels(tiff_file *file, picture *result, warp_message *message);

warp_status tiff_read(byte_file *bytes, picture *result, warp_message *message);
warp_status tiff_write(byte_file *bytes, const picture *source, file_layout *layout,
                       warp_message *message);

#endif
