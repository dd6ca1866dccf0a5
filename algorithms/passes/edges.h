/* Filtering a plane that has edges. The kernels know none, so a run is cut into edge segments that
 * they can take as they are, and the few filters that straddle an edge. */
#ifndef WARP_PASSES_EDGES_H
#define WARP_PASSES_EDGES_H

#include "algorithms/passes/locate.h"
#include "algorithms/passes/plane.h"

/* Holds the longest filter's taps in the widest format. */
#define WARP_GATHER_BYTES ((WARP_MAX_TAPS + WARP_OVERREAD) * 16)

/* One of the kernels, and what it reads and writes. */
typedef struct warp_pass_kernel {
    warp_filter_kernel *kernel;
    const warp_weight_type *weights;
    int in_bytes, out_bytes;
    char *gathered;       /* WARP_GATHER_BYTES of scratch */
    uint32_t opaque_bits; /* of what it writes */
} warp_pass_kernel;

static inline void warp_pass_clear(const warp_pass_kernel *pass_kernel, char *out, int64_t count)
{
    warp_clear_bytes(out, (size_t)count * pass_kernel->out_bytes, pass_kernel->opaque_bits);
}

/* The run's first output is line `line_index`. */
void warp_filter_plane(const warp_pass_kernel *pass_kernel, const warp_located *run,
                       const warp_plane *plane, int64_t line_index, char *out);

#endif
