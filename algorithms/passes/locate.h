/* From a mapping to the taps of a run of outputs that share a filter length. What an output gets
 * depends on its own coordinate alone, never on where its run began. */
#ifndef WARP_PASSES_LOCATE_H
#define WARP_PASSES_LOCATE_H

#include "algorithms/filters/weight_source.h"
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

typedef struct warp_located {
    warp_taps taps;
    int64_t origin; /* the pixel that a start of 0 stands for */
    warp_extremes starts;
    bool monotonic; /* the starts never rise, or never fall */
} warp_located;

typedef struct warp_locate_query {
    const warp_weight_source *weight_source;
    warp_row_mapping mapping;
    warp_span outputs;
    int32_t max_offset; /* of any start from the first; at most WARP_MAX_OFFSET */
    bool without_gaps;  /* end the run before it skips many pixels between two filters */
    bool every_entry;   /* never answer with uniform taps */
} warp_locate_query;

#define WARP_MAX_OFFSET (1 << 16)

/* Room for the weights that one run samples from Nuke's table. */
#define WARP_SAMPLED_BYTES 16384

typedef struct warp_locator {
    _Alignas(64) int32_t start[WARP_RUN_CAPACITY + WARP_RUN_SLACK],
        filter[WARP_RUN_CAPACITY + WARP_RUN_SLACK];
    const warp_kernels *kernels;
    char *sampled; /* WARP_SAMPLED_BYTES, if a weight source has a table */
    warp_locate_query last_query;
    warp_located located;
} warp_locator;

void warp_locator_init(warp_locator *locator, const warp_kernels *kernels, char *sampled);

/* Covers one or more of the query's first outputs, until the next call. NULL without memory. */
const warp_located *warp_locate(warp_locator *locator, const warp_locate_query *query);

/* How many of these starts, which are some of the run's, are pixels from `low` to `high`, counted
 * up to the first that is not. */
int warp_starts_within(const warp_located *run, const int32_t *start, int count, int64_t low,
                       int64_t high);

/* Computes each output's weights as Nuke does. */
void warp_locate_in_table(warp_locator *locator, const warp_locate_query *query, int count);

#endif
