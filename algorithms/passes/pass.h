/* One pass along one row: locate the taps, then filter the plane. */
#ifndef WARP_PASSES_PASS_H
#define WARP_PASSES_PASS_H

#include "algorithms/passes/edges.h"

typedef struct warp_pass {
    warp_locator locator;
    warp_pass_kernel pass_kernel;
} warp_pass;

/* The most pixels of the intermediate row that are held at a time. */
#define WARP_ROW_CAPACITY 4096

/* What one thread needs for both passes. */
typedef struct warp_passes {
    warp_pass first, second;
    warp_pass_kernel middle; /* in place of the second's, to leave row pixels */
    char *row;               /* WARP_ROW_CAPACITY + WARP_OVERREAD row pixels, if asked for */
} warp_passes;

typedef struct warp_passes_needs {
    bool table, row;
} warp_passes_needs;

/* Release with warp_scratch_free. NULL without memory. */
warp_passes *warp_passes_create(const warp_kernels *kernels, warp_passes_needs needs);

/* Computes these outputs along the mapping; `out` is the first of them. False without memory. */
bool warp_pass_run(warp_pass *pass, const warp_weight_source *weight_source,
                   const warp_row_mapping *mapping, const warp_plane *plane, warp_span outputs,
                   char *out);

/* Cuts the span down to the outputs whose filters may touch the pixels in `inputs`. */
warp_span warp_outputs_touching(const warp_weight_source *weight_source,
                                const warp_row_mapping *mapping, warp_span outputs,
                                warp_span inputs);

/* Zeroes the outputs that are not in `kept`, and returns the address of the first one that is. */
char *warp_clear_around(warp_span outputs, warp_span kept, int pixel_bytes, char *out);

/* A kernel may prefetch for only one line in eight. Adding this makes it another one in each row.
 */
static inline ptrdiff_t warp_prefetch_turn(const warp_plane *plane, int row)
{
    return row % 8 * plane->lines.step;
}

/* Where to prefetch in a plane if each row's samples lie `movement` pixels after the last's. */
ptrdiff_t warp_prefetch_distance(const warp_plane *plane, const warp_weight_source *weight_source,
                                 double movement);

#endif
