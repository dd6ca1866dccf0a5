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
    ptrdiff_t ahead, out_stride;
} warp_recipe_rows;

/* False without memory. */
bool warp_recipe_rows_open(warp_recipe_rows *rows, const warp_adaptive_plan *plan,
                           warp_pyramid *pyramid, warp_recipe recipe);

/* Readies the prefetching for a strip that starts at this point of the destination and is at most
 * `max_width` wide, and returns the width that suits the cache. */
int warp_recipe_rows_begin_strip(warp_recipe_rows *rows, warp_point start, int64_t max_width);

/* Draws pixels of row y of the grid, as row pixels if the grid is the finer. False without memory.
 */
bool warp_recipe_rows_draw(warp_recipe_rows *rows, int64_t y, warp_span pixels, char *out);

#endif
