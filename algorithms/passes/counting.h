/* Counting the passes' work, tap by tap, while warp_counting is set. */
#ifndef WARP_PASSES_COUNTING_H
#define WARP_PASSES_COUNTING_H

#include "algorithms/core/counts.h"
#include "algorithms/passes/edges.h"
#include "algorithms/passes/scratch.h"

void warp_count_run(const warp_pass_kernel *pass_kernel, const warp_located *run,
                    const warp_plane *plane, int64_t line_index, const char *out);

/* The same for the first `count` outputs of a single pass. */
void warp_count_convolution(const warp_pass_kernel *last, const warp_located *across,
                            const warp_located *down, int count, const warp_plane *plane,
                            const char *out);

/* For pixels made without a run. Call these only while counting. */
void warp_count_reads(const void *first, ptrdiff_t step, int count);
void warp_count_writes(const void *first, ptrdiff_t step, int count);

#endif
