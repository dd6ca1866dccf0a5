/* The source with more pixels along u, so that the intermediate row has enough samples. */
#ifndef WARP_ADAPTIVE_UPSAMPLE_H
#define WARP_ADAPTIVE_UPSAMPLE_H

#include "algorithms/adaptive/footprint.h"

/* Stages the footprint. The plane is empty, with no lines, if all of it is transparent. False
 * without memory. */
bool warp_stage_upsampled(warp_adaptive_work *work, const warp_recipe *recipe,
                          const warp_footprint *footprint, warp_plane *plane);

#endif
