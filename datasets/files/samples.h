/* Between a file's straight integer samples and premultiplied pixels. 16 bits are big-endian. */
#ifndef DATASETS_FILES_SAMPLES_H
#define DATASETS_FILES_SAMPLES_H

#include "datasets/files/formats.h"

/* A reader calls this, puts straight RGBA samples at the start of each row of the image, and then
 * calls samples_premultiply. So no second copy of a large picture is ever made. */
warp_status samples_allocate(picture *result, int64_t width, int64_t height, int depth,
                             warp_message *message);
warp_status samples_premultiply(picture *result, warp_message *message);

/* Whether every alpha rounds to the largest value of this depth. */
bool samples_are_opaque(const warp_image *image, int depth);
bool samples_are_grey(const warp_image *image);

static inline int samples_channels(const file_layout *layout)
{
    return (layout->grey ? 1 : 3) + layout->alpha;
}

static inline size_t samples_row_bytes(const warp_image *image, const file_layout *layout)
{
    return (size_t)image->width * (size_t)(samples_channels(layout) * layout->depth / 8);
}

/* One row of premultiplied floats, in the machine's byte order. */
void samples_pack_floats(const warp_image *image, int y, const file_layout *layout, float *row);

/* One row, clamped and rounded. A layout without alpha gets the picture over black. */
void samples_pack_row(const warp_image *image, int y, const file_layout *layout,
                      unsigned char *row);

#endif
