/* The warps of OpenCV, libvips and Qt do not antialias, so their users shrink the source first. */
#ifndef PEERS_MODULES_SHRINK_H
#define PEERS_MODULES_SHRINK_H

#include "algorithms/peers/modules/resize.h"

/* A library's warp; `nearest` is asked for when the warp only moves whole pixels. */
typedef bool peer_warp_function(const warp_request *request, int filter, bool nearest,
                                const warp_image *source, const warp_image *destination);

/* Warns if peer_shrink_and_warp, with a filter of this radius, would resample an upright reduction
 * twice. It is not timed. */
void peer_warn_of_second_resampling(const warp_request *request, double radius,
                                    warp_message *warning);

/* Draws an affine request: shrinks along the axes that it reduces, then warps, unless the shrunk
 * picture is the result already. Both steps get the resizer's filter. False if either fails. */
bool peer_shrink_and_warp(const peer_resizer *resizer, peer_warp_function *warp,
                          const warp_request *request, const warp_image *source,
                          const warp_image *destination);

#endif
