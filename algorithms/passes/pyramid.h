/* Prereduced copies of the source, which bound the cost of a filter however large it is. As in a
 * ripmap, each axis has its own number of octaves. A level is built cell by cell, when a cell is
 * first read, and a pixel's value does not depend on what was built before it. */
#ifndef WARP_PASSES_PYRAMID_H
#define WARP_PASSES_PYRAMID_H

#include "algorithms/passes/two_pass.h"

/* There is no level of one octave, which would cost about as much as it saves. */
#define WARP_MIN_OCTAVES 2
/* By this reduction even the largest source is less than a pixel. */
#define WARP_MAX_OCTAVES 100

/* Halvings along the source's x and y. */
typedef struct warp_octaves {
    int x, y;
} warp_octaves;

typedef struct warp_level {
    warp_octaves octaves;
    warp_plane plane; /* lines are columns, taps are rows */
    struct warp_level *next;
    int64_t cells_across, cells_missing;
    bool *built; /* for each cell */
} warp_level;

/* What one thread holds. */
typedef struct warp_pyramid {
    warp_level source, *levels;
    warp_passes *passes;
    const warp_weight_source *weights;
    warp_weight_source copying; /* for an axis that is not reduced; opened when first wanted */
} warp_pyramid;

/* The weights that build levels: Catmull-Rom, whose passband is flat, or the tent for a warp whose
 * own kernel does not ring. False without memory. */
bool warp_pyramid_open_weights(warp_weight_source *weights, warp_format format, bool may_ring);

warp_pyramid warp_pyramid_over(const warp_image *source, warp_edge edge, warp_passes *passes,
                               const warp_weight_source *weights);
void warp_pyramid_free(warp_pyramid *pyramid);

/* The matrix that reads a level where `m` reads a source of this size. */
warp_matrix warp_level_matrix(const warp_matrix *m, warp_octaves octaves, int width, int height,
                              warp_edge edge);

/* NULL without memory. Level (0, 0) is the source. */
warp_level *warp_pyramid_level(warp_pyramid *pyramid, warp_octaves octaves);

/* Builds the pixels that these coordinates stand for. False without memory. */
bool warp_pyramid_build(warp_pyramid *pyramid, warp_level *level, warp_area wanted);

#endif
