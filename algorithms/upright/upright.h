/* Upright warps: affine, with their axes along the source's, perhaps after a quarter turn. They are
 * `adaptive`'s fast path, which docs/upright.md describes. */
#ifndef WARP_UPRIGHT_UPRIGHT_H
#define WARP_UPRIGHT_UPRIGHT_H

#include "algorithms/warp.h"

/* Whether warp_upright is the way to draw this checked request. It reads no text. */
bool warp_upright_accepts(const warp_request *request);

/* It is not in the table of algorithms. `adaptive` hands requests to it. */
extern const warp_algorithm warp_upright;

#endif
