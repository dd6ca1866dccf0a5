#include "datasets/files/bands.h"

#include "algorithms/core/image.h"
#include "algorithms/core/minmax.h"
#include "algorithms/core/threads.h"

#include <stdlib.h>

/* This bounds the memory, and the threads that can help. */
#define BANDS_AT_ONCE 32

typedef struct group {
    const band_encoder *encoder;
    band *bands;
} group;

/* In the form of a warp's `run`, which the library shares among threads. */
static warp_status compress_part(const void *state, const warp_image *image, const warp_image *part,
                                 int x, int y, warp_message *message)
{
    (void)image;
    (void)x;
    const group *work = state;
    const band_encoder *encoder = work->encoder;
    warp_status status = WARP_OK;
    for (int top = y; status == WARP_OK && top < y + part->height; top += encoder->band_rows)
        status = encoder->compress(encoder->state, &work->bands[top / encoder->band_rows], message);
    return status;
}

warp_status bands_encode(const warp_image *image, const band_encoder *encoder, int threads,
                         warp_message *message)
{
    const warp_algorithm by_bands = {.run = compress_part, .piece_height = encoder->band_rows};
    warp_status status = WARP_OK;
    for (int top = 0; status == WARP_OK && top < image->height;) {
        band bands[BANDS_AT_ONCE];
        int count = 0, first = top;
        for (; count < BANDS_AT_ONCE && top < image->height; top += bands[count++].rows)
            bands[count] =
                (band){.top = top, .rows = (int)warp_min(encoder->band_rows, image->height - top)};
        warp_image part = warp_image_part(image, 0, first, image->width, top - first);
        status = warp_share_among_threads(&by_bands, &(group){encoder, bands}, image, &part,
                                          (int)warp_max(1, threads), message);
        for (int i = 0; i < count; i++) {
            if (status == WARP_OK)
                status = encoder->write(encoder->state, &bands[i], message);
            free(bands[i].bytes);
        }
    }
    return status;
}
