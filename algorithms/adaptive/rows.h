/* A recipe's rows, as they are drawn from the source: on its own grid, which may be finer than the
 * destination's, or the destination's transposed. */
#ifndef WARP_ADAPTIVE_ROWS_H
#define WARP_ADAPTIVE_ROWS_H

#include "algorithms/adaptive/plan.h"

typedef struct warp_recipe_rows {
    const warp_adaptive_plan *plan;
    warp_pyramid *pyramid;
    warp_recipe recipe;
    int columns, rows; /* of its grid, for each of the destination's */
    warp_level *level;
    warp_plane plane;   /* the level, transposed if the method is */
    warp_matrix matrix; /* from the grid to the plane */
    warp_plane view;    /* what the current strip reads: the plane, or a copy of part of it */
    ptrdiff_t ahead, out_stride;
} warp_recipe_rows;

/* False without memory. */
bool warp_recipe_rows_open(warp_recipe_rows *rows, const warp_adaptive_plan *plan,
                           warp_pyramid *pyramid, warp_recipe recipe);

/* The width that suits the cache, in destination pixels, for a strip that starts at this point. */
int warp_recipe_rows_strip_width(const warp_recipe_rows *rows, warp_point start);

/* Readies the source for these pixels of the grid, outside which none may then be drawn. */
void warp_recipe_rows_begin(warp_recipe_rows *rows, warp_area pixels);

/* Draws pixels of row y of the grid, as row pixels if that is finer. False without memory. */
bool warp_recipe_rows_draw(warp_recipe_rows *rows, int64_t y, warp_span pixels, char *out);

#endif
