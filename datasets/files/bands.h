/* Compressing a picture on many threads, a band of rows at a time. The bands do not depend on the
 * number of threads, so neither does the file. */
#ifndef DATASETS_FILES_BANDS_H
#define DATASETS_FILES_BANDS_H

#include "algorithms/warp.h"

typedef struct band {
    int top, rows;
    unsigned char *bytes; /* from malloc, and freed for you */
    size_t size;
    unsigned long checksum;
} band;

typedef struct band_encoder {
    int band_rows;
    /* Fills in the bytes, on any thread. */
    warp_status (*compress)(const void *state, band *piece, warp_message *message);
    /* Gets each band in turn, on the calling thread. */
    warp_status (*write)(void *state, const band *piece, warp_message *message);
    void *state;
} band_encoder;

warp_status bands_encode(const warp_image *image, const band_encoder *encoder, int threads,
                         warp_message *message);

#endif
