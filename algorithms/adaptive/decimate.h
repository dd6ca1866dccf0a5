/* Reducing a recipe's finer grid to the destination's, along the destination's own axes. The fine
 * rows pass through a ring that holds one filter's worth. */
#ifndef WARP_ADAPTIVE_DECIMATE_H
#define WARP_ADAPTIVE_DECIMATE_H

#include "algorithms/adaptive/regions.h"
#include "algorithms/adaptive/rows.h"

#define WARP_MAX_DECIMATION_TAPS (2 * WARP_HALVING_RADIUS << WARP_MAX_ROW_OCTAVES)

/* With doubled columns and their margins, a strip must fit one call to the kernels. */
#define WARP_DECIMATED_WIDTH (WARP_RUN_CAPACITY / 2 - 2 * WARP_HALVING_RADIUS)

typedef struct warp_decimator {
    warp_recipe_rows *rows;
    const warp_region *region;
    int64_t top;      /* the destination row that is the region's row 0 */
    warp_span strip;  /* of the destination */
    int64_t next_row; /* of the grid */
    int taps, lead;   /* the filter, and how many of its taps come before a pixel's own rows */
    warp_plane ring;  /* lines are the grid's columns; row r is in slot r mod taps */
    /* Twice over, so that the filter can start at any slot. */
    _Alignas(16) char weights[(2 * WARP_MAX_DECIMATION_TAPS + 4) * sizeof(float)];
} warp_decimator;

void warp_decimator_open(warp_decimator *d, warp_recipe_rows *rows, const warp_region *region,
                         int64_t top);

/* Starts a strip, with its ring in the buffer. False without memory. */
bool warp_decimator_begin_strip(warp_decimator *d, warp_span strip, warp_buffer *buffer);

/* Draws the strip's pixels of the region's row y, from the top down. False without memory. */
bool warp_decimator_draw(warp_decimator *d, int y, warp_span pixels, char *out);

#endif
