/* The proposal written literally, for one channel in double precision. */
#ifndef WARP_LITERAL_H
#define WARP_LITERAL_H

#include "algorithms/warp.h"

typedef struct literal_warp {
    warp_matrix matrix;
    double (*source)(int column, int row); /* any pixel, beyond the edges too */
    double (*kernel)(double distance);     /* zero from `radius` outwards */
    double radius;
} literal_warp;

/* Draws the destination row whose centre is at y. False without memory. */
bool literal_row(const literal_warp *warp, double y, int width, double *destination);

#endif
