/* One destination row in a single pass: a separable filter along the source's axes. */
#ifndef WARP_PASSES_ONE_PASS_H
#define WARP_PASSES_ONE_PASS_H

#include "algorithms/passes/pass.h"
#include "algorithms/passes/patch.h"

typedef struct warp_one_pass_row {
    const warp_plane *source; /* lines are u, taps are v */
    warp_row_mapping across, down;
    const warp_weight_source *across_weights, *down_weights;
    bool unfinished;      /* leaves row pixels, for a later pass */
    ptrdiff_t out_stride; /* to the next row's pixels, which are prefetched */
} warp_one_pass_row;

/* `out` is the first of the pixels. Invisible ones become transparent. False without memory. */
bool warp_one_pass_run(warp_passes *passes, const warp_one_pass_row *row, warp_span pixels,
                       char *out);

/* A bound on the source pixels that these visible pixels read: x is u, and y is v. */
warp_area warp_one_pass_reads(const warp_one_pass_row *row, warp_span pixels);

/* The plane to read in place of the row's source, for these destination pixels: warp_patch_under
 * with the row's reach, and with `ahead` set. Call it for every WARP_PATCH_ROWS rows of a strip. */
warp_plane warp_one_pass_source(warp_passes *passes, const warp_one_pass_row *row,
                                const warp_matrix *m, warp_area pixels);

/* warp_strip_width_over, at pixel x of this row. */
int warp_one_pass_strip_width(const warp_one_pass_row *row, double x);

#endif
