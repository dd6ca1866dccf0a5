/* Both passes for one destination row, through a buffer that holds only what they use. */
#ifndef WARP_PASSES_TWO_PASS_H
#define WARP_PASSES_TWO_PASS_H

#include "algorithms/passes/pass.h"
#include "algorithms/passes/patch.h"

typedef struct warp_two_pass_row {
    const warp_plane *source; /* lines are u, taps are v */
    warp_row_mapping first, second;
    const warp_weight_source *first_weights, *second_weights;
    ptrdiff_t out_stride; /* to the next row's pixels, which are prefetched */
    bool unfinished;      /* leaves row pixels, for a third pass */
} warp_two_pass_row;

/* `out` is the first of the pixels. Invisible ones become transparent. False without memory. */
bool warp_two_pass_run(warp_passes *passes, const warp_two_pass_row *row, warp_span pixels,
                       char *out);

/* A bound on the source pixels that these visible pixels read: x is u, and y is v. */
warp_area warp_two_pass_reads(const warp_two_pass_row *row, warp_span pixels);

/* The plane to read in place of the row's source, for these destination pixels: warp_patch_under
 * with the row's reach, and with `ahead` set. Call it for every WARP_PATCH_ROWS rows of a strip.
 * `m` is not transposed, even if the row's source is. */
warp_plane warp_two_pass_source(warp_passes *passes, const warp_two_pass_row *row,
                                const warp_matrix *m, warp_area pixels);

/* warp_strip_width_over, at pixel x of this row. */
int warp_strip_width(const warp_two_pass_row *row, double x);

#endif
