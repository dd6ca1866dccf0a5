/* A copy of the source under a few rows of a rotation, for strides that defeat the cache. At a
 * stride that is a multiple of 2048 bytes, as textures have, the pixels of a column compete for one
 * or two of the first cache's sets, and a steep rotation takes twice as long. */
#ifndef WARP_PASSES_PATCH_H
#define WARP_PASSES_PATCH_H

#include "algorithms/passes/plane.h"
#include "algorithms/passes/scratch.h"

/* The destination rows that one patch should serve. */
#define WARP_PATCH_ROWS 128

/* The plane to draw these destination pixels from, with the same bytes as from `source`: a copy in
 * `buffer`, or `source` itself if a copy would not pay or finds no memory. Its lines are u and lie
 * side by side. No tap is further than `reach`, in u and in v, from a pixel's sample. */
warp_plane warp_patch_under(const warp_plane *source, const warp_matrix *m, warp_area pixels,
                            warp_point reach, warp_buffer *buffer);

#endif
