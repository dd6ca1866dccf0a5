/* The source reduced along its own axes by a tent, by any factor. */
#ifndef WARP_ADAPTIVE_PREREDUCE_H
#define WARP_ADAPTIVE_PREREDUCE_H

#include "algorithms/adaptive/footprint.h"

/* The pixels of the level's window for a block of the destination. */
double warp_prereduced_pixels(const warp_adaptive_plan *plan, const warp_recipe *recipe,
                              warp_area block);

/* False without memory. */
bool warp_stage_prereduced(warp_adaptive_work *work, const warp_recipe *recipe, warp_area block,
                           warp_plane *plane);

/* Fills the windows, along x and y, of the source reduced by any factors. False without memory. */
bool warp_large_reduction(warp_adaptive_work *work, const double factors[2],
                          const warp_axis windows[2], char *out);

#endif
