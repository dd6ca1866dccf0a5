/* Filtering and deflating a band of a PNG file's rows. */
#ifndef DATASETS_FILES_PNG_ROWS_H
#define DATASETS_FILES_PNG_ROWS_H

#include "datasets/files/bands.h"
#include "datasets/files/formats.h"

/* Gives raw deflate data, and the Adler-32 of what went in. Every band ends on a whole byte and
 * only the last is final, so they join into one stream. False if memory ran out. */
bool png_rows_compress(const warp_image *image, const file_layout *layout, band *piece);

#endif
