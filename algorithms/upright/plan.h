/* The plan of an upright warp. */
#ifndef WARP_UPRIGHT_PLAN_H
#define WARP_UPRIGHT_PLAN_H

#include "algorithms/upright/axis.h"

typedef enum warp_upright_order {
    WARP_COPY,         /* no pass at all */
    WARP_ACROSS_FIRST, /* and then down, unless that axis picks */
    WARP_DOWN_FIRST    /* and then across, likewise */
} warp_upright_order;

typedef struct warp_upright_plan {
    warp_upright_axis across, down; /* the source's u and v */
    bool transposed;                /* rows of outputs are the destination's columns */
    warp_upright_order order;
    warp_kernels kernels;
} warp_upright_plan;

/* Fills the tile whose top left is pixel (x, y) of the destination. False without memory. */
bool warp_upright_draw(const warp_upright_plan *plan, const warp_image *source,
                       const warp_image *tile, int x, int y);

#endif
