/* Cuts a row of a perspective warp into spans that pixman's general path gets right: every
 * coordinate positive and in range, and the 16.16 matrix true to 1/256 of a pixel. */
#ifndef PEERS_PIXMAN_SPANS_H
#define PEERS_PIXMAN_SPANS_H

#include "algorithms/peers/pixman/state.h"

typedef struct span {
    warp_span pixels;
    pixman_transform_t transform; /* for a row whose pixel 0 is the span's first */
} span;

/* The columns (x) and rows (y) by which the source must be extended to the left and above. */
warp_point spans_margin(const pixman_plan *plan);

/* Fills at most one span for each pixel of `drawn`, left to right, and returns their number. */
int spans_of_row(const pixman_plan *plan, warp_span drawn, int y, span *spans);

#endif
