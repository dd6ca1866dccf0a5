/* The parts of a canvas that compare scores. The reference is too slow for all of a photograph, so
 * a large result is sampled in windows, which are laid side by side in a mosaic. */
#ifndef HARNESS_COMPARE_WINDOWS_H
#define HARNESS_COMPARE_WINDOWS_H

#include "algorithms/warp.h"

#include <stdint.h>

#define WINDOWS_ACROSS 4

typedef struct box {
    int x, y, width, height;
} box;

typedef struct window_set {
    box windows[WINDOWS_ACROSS * WINDOWS_ACROSS]; /* on the canvas, all of one size */
    int count, columns;
    int mosaic_width, mosaic_height;
} window_set;

/* For a request whose matrix is normalised. */
window_set windows_choose(const warp_request *request);

box windows_place_in_mosaic(const window_set *set, int index);

/* Plans the whole warp, and runs it on each window. An algorithm that has no pieces may draw the
 * whole canvas for any tile, so it gets each window as a warp of its own. After WARP_OK the message
 * is the plan's. */
warp_status windows_warp(const window_set *set, const warp_algorithm *algorithm,
                         const warp_request *request, const warp_image *source,
                         const warp_image *mosaic, warp_message *message);

/* A mask of the mosaic, as metrics/difference.h takes it: the interior, less the seams between
 * windows. Without a request, only the seams are left out. Free it; NULL if memory ran out. */
uint8_t *windows_interior(const window_set *set, const warp_request *request);

#endif
