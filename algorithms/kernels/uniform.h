/* The outer loops of the x86 kernels for uniform taps on neighbouring columns. A long filter goes
 * a band of a few rows at a time. All at once, its rows would be more streams than the prefetcher
 * follows, and could evict each other from one cache set. */
#ifndef WARP_KERNELS_UNIFORM_H
#define WARP_KERNELS_UNIFORM_H

#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

#define WARP_LONGEST_AT_ONCE 8
#define WARP_BAND_ROWS 4
#define WARP_BAND_COLUMNS 512

typedef struct warp_band {
    const char *top, *weights;
    ptrdiff_t step, count;
    void *partial; /* the sums of the bands before, unless this is the first */
    bool first, last, ties_to_even;
    uint32_t opaque_bits;
} warp_band;

/* The including file defines this. It adds the band's `length` rows to the partial sums, or if the
 * band is the last, writes the outputs. */
WARP_TEMPLATE void add_band(warp_stage stage, warp_band band, int length, char *out);

WARP_TEMPLATE void warp_filter_long(warp_stage stage, warp_band whole, int length, char *out)
{
    /* The last columns join those before them if they are too few to fill a step. */
    const ptrdiff_t widest = WARP_BAND_COLUMNS + 16;
    _Alignas(64) int32_t partial[WARP_BAND_COLUMNS + 16][4];
    for (ptrdiff_t left = 0; left < whole.count;) {
        warp_band band = whole;
        band.top += left * warp_input_bytes(stage);
        band.count = whole.count - left < widest ? whole.count - left : WARP_BAND_COLUMNS;
        band.partial = partial;
        band.last = false;
        int rows = length;
        for (; rows > WARP_BAND_ROWS; rows -= WARP_BAND_ROWS) {
            add_band(stage, band, WARP_BAND_ROWS, NULL);
            band.top += WARP_BAND_ROWS * band.step;
            band.weights += WARP_BAND_ROWS * sizeof(int16_t);
            band.first = false;
        }
        band.last = true;
        add_band(stage, band, rows, out + left * warp_output_bytes(stage));
        left += band.count;
    }
}

WARP_TEMPLATE void warp_filter_in_bands(warp_stage stage, const warp_taps *taps,
                                        const warp_lines *lines, char *out)
{
    warp_band whole = {.top = warp_first_tap(lines, 0, taps->start[0]),
                       .weights = warp_filter_of(taps, 0),
                       .step = lines->tap_step,
                       .count = taps->count,
                       .first = true,
                       .last = true,
                       .ties_to_even = taps->ties_to_even,
                       .opaque_bits = lines->opaque_bits};
    if (taps->length == 2)
        add_band(stage, whole, 2, out);
    else if (taps->length == 4)
        add_band(stage, whole, 4, out);
    else if (taps->length <= WARP_LONGEST_AT_ONCE)
        add_band(stage, whole, taps->length, out);
    else
        warp_filter_long(stage, whole, taps->length, out);
}

#endif
