/* The outer loops of the x86 kernels for uniform taps on neighbouring columns. A long filter goes
 * a batch of a few rows at a time. All at once, its rows would be more streams than the prefetcher
 * follows, and could evict each other from one cache set. */
#ifndef WARP_KERNELS_UNIFORM_H
#define WARP_KERNELS_UNIFORM_H

#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

#define WARP_LONGEST_AT_ONCE 8
#define WARP_BATCH_ROWS 4
#define WARP_BATCH_COLUMNS 512

typedef struct warp_batch {
    const char *top, *weights;
    ptrdiff_t step, count;
    void *partial; /* the sums of the batches before, unless this is the first */
    bool first, last, ties_to_even;
    uint32_t opaque_bits;
} warp_batch;

/* The including file defines this. It adds the batch's `length` rows to the partial sums, or if the
 * batch is the last, writes the outputs. */
WARP_TEMPLATE void add_batch(warp_stage stage, warp_batch batch, int length, char *out);

WARP_TEMPLATE void warp_filter_long(warp_stage stage, warp_batch whole, int length, char *out)
{
    /* The last columns join those before them if they are too few to fill a step. */
    const ptrdiff_t widest = WARP_BATCH_COLUMNS + 16;
    _Alignas(64) int32_t partial[WARP_BATCH_COLUMNS + 16][4];
    for (ptrdiff_t left = 0; left < whole.count;) {
        warp_batch batch = whole;
        batch.top += left * warp_input_bytes(stage);
        batch.count = whole.count - left < widest ? whole.count - left : WARP_BATCH_COLUMNS;
        batch.partial = partial;
        batch.last = false;
        int rows = length;
        for (; rows > WARP_BATCH_ROWS; rows -= WARP_BATCH_ROWS) {
            add_batch(stage, batch, WARP_BATCH_ROWS, NULL);
            batch.top += WARP_BATCH_ROWS * batch.step;
            batch.weights += WARP_BATCH_ROWS * sizeof(int16_t);
            batch.first = false;
        }
        batch.last = true;
        add_batch(stage, batch, rows, out + left * warp_output_bytes(stage));
        left += batch.count;
    }
}

WARP_TEMPLATE void warp_filter_in_batches(warp_stage stage, const warp_taps *taps,
                                          const warp_lines *lines, char *out)
{
    warp_batch whole = {.top = warp_first_tap(lines, 0, taps->start[0]),
                        .weights = warp_filter_of(taps, 0),
                        .step = lines->tap_step,
                        .count = taps->count,
                        .first = true,
                        .last = true,
                        .ties_to_even = taps->ties_to_even,
                        .opaque_bits = lines->opaque_bits};
    if (taps->length == 2)
        add_batch(stage, whole, 2, out);
    else if (taps->length == 4)
        add_batch(stage, whole, 4, out);
    else if (taps->length <= WARP_LONGEST_AT_ONCE)
        add_batch(stage, whole, taps->length, out);
    else
        warp_filter_long(stage, whole, taps->length, out);
}

#endif
