/* Drawing a tile in bands of rows; or for a wall, in bands of columns. */
#ifndef WARP_ADAPTIVE_DRAW_H
#define WARP_ADAPTIVE_DRAW_H

#include "algorithms/adaptive/plan.h"

/* The tile's top left is pixel (x, y) of the destination. False without memory. */
bool warp_adaptive_draw(const warp_adaptive_plan *plan, const warp_image *source,
                        const warp_image *tile, int x, int y);

#endif
