/* The source as the horizontal pass reads it, a line at a time. When it is transposed its lines are
 * columns, which are copied a cache line's worth at once so that the pass reads them in order. */
#ifndef WARP_FULLBUFFER_LINES_H
#define WARP_FULLBUFFER_LINES_H

#include "algorithms/passes/edges.h"

typedef struct warp_source_lines {
    warp_plane source; /* lines are v, taps are u */
    const warp_kernels *kernels;
    char *copies; /* NULL unless transposed */
    ptrdiff_t copy_stride;
    int first_copied;
    warp_span copied;
} warp_source_lines;

/* False without memory; close the lines all the same. */
bool warp_source_lines_open(warp_source_lines *lines, const warp_image *source, warp_edge edge,
                            bool transposed, const warp_kernels *kernels);
void warp_source_lines_close(warp_source_lines *lines);

/* Line v, which must not be transparent. Only the pixels that `wanted` stands for may be read. */
warp_plane warp_source_line(warp_source_lines *lines, int64_t v, warp_span wanted);

#endif
