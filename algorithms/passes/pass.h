/* One pass along one row: locate the taps, then filter the plane. */
#ifndef WARP_PASSES_PASS_H
#define WARP_PASSES_PASS_H

#include "algorithms/passes/edges.h"
#include "algorithms/passes/scratch.h"

typedef struct warp_pass {
    warp_locator locator;
    warp_pass_kernel pass_kernel;
} warp_pass;

/* The most pixels of the intermediate row that are held at a time. */
#define WARP_ROW_CAPACITY 4096

/* What one thread needs for both passes. */
typedef struct warp_passes {
    warp_pass first, second;
    const warp_kernels *kernels;
    warp_buffer box;         /* a copy of the pixels round an edge, for a single pass */
    warp_buffer patch;       /* for warp_patch_under */
    warp_pass_kernel middle; /* in place of the second's, to leave row pixels */
    char *row;               /* WARP_ROW_CAPACITY + WARP_OVERREAD row pixels, if asked for */
} warp_passes;

typedef struct warp_passes_needs {
    bool table, row;
} warp_passes_needs;

/* NULL without memory, which may be freed too. */
warp_passes *warp_passes_create(const warp_kernels *kernels, warp_passes_needs needs);
void warp_passes_free(warp_passes *passes);

/* The kernel that ends a row: in pixels, or with `unfinished` in row pixels. */
static inline const warp_pass_kernel *warp_last_kernel(const warp_passes *passes, bool unfinished)
{
    return unfinished ? &passes->middle : &passes->second.pass_kernel;
}

/* Computes these outputs along the mapping; `out` is the first of them. False without memory. */
bool warp_pass_run(warp_pass *pass, const warp_weight_source *weight_source,
                   const warp_row_mapping *mapping, const warp_plane *plane, warp_span outputs,
                   char *out);

/* Cuts the span down to the outputs whose filters may touch the pixels in `inputs`. */
warp_span warp_outputs_touching(const warp_weight_source *weight_source,
                                const warp_row_mapping *mapping, warp_span outputs,
                                warp_span inputs);

/* A bound on the inputs that these outputs read; all of them if the mapping has a pole there. */
warp_span warp_inputs_read(const warp_weight_source *weight_source, const warp_row_mapping *mapping,
                           warp_span outputs);

/* Clears the outputs that are not in `kept`, and returns the address of the first one that is. */
char *warp_clear_around(warp_span outputs, warp_span kept, const warp_pass_kernel *pass_kernel,
                        char *out);

/* A kernel may prefetch for only one line in eight. Adding this to `ahead` has the lines take
 * turns, from row to row. */
static inline ptrdiff_t warp_prefetch_turn(const warp_plane *plane, int row)
{
    return row % 8 * plane->lines.step;
}

/* Where to prefetch in a plane if each row's samples lie `movement` pixels after the last's. */
ptrdiff_t warp_prefetch_distance(const warp_plane *plane, const warp_weight_source *weight_source,
                                 double movement);

/* Rows are drawn in strips, so that the source under one row is still in the cache for the next.
 * This is their width if each pixel moves on by so many of the source's rows and columns. */
int warp_strip_width_over(const warp_plane *source, bool affine_rows, double rows, double columns);

#endif
