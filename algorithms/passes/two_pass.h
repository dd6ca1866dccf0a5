/* Both passes for one destination row, through a buffer that holds only what they use. */
#ifndef WARP_PASSES_TWO_PASS_H
#define WARP_PASSES_TWO_PASS_H

#include "algorithms/passes/pass.h"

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

/* The source's `ahead` for these pixels of this row, and of the rows near it. */
ptrdiff_t warp_row_prefetch_distance(const warp_two_pass_row *row, warp_span pixels);

/* warp_strip_width_over, at pixel x of this row. */
int warp_strip_width(const warp_two_pass_row *row, double x);

#endif
