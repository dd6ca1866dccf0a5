/* The walk that the SIMD versions of down_band share. Filtering dozens of rows at once, for one
 * output after another, waits on the cache, and at a power-of-two stride all the rows compete for
 * one of its sets. So four source rows at a time are unpacked once, and added to the sums of every
 * row of the band that weighs them. */
#ifndef WARP_KERNELS_UPRIGHT_BAND_H
#define WARP_KERNELS_UPRIGHT_BAND_H

#include "algorithms/core/template.h"
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/upright.h"

#include <string.h>

/* The columns of one chunk. Their sums, at 16 bytes a pixel, fill half a first-level cache. */
#define WARP_CHUNK 256

/* Four source rows of a chunk, and the rows of the band that weigh them. */
typedef struct warp_quad {
    const char *rows[WARP_QUAD];
    ptrdiff_t to_next_quad, to_next_chunk; /* in bytes */
    int count;
    const int16_t *weights[WARP_BAND_ROWS];
    char *sums[WARP_BAND_ROWS];
} warp_quad;

/* The next chunk comes into the second-level cache, and the next quad from there into the first. */
static inline void warp_prefetch_quad(const warp_quad *quad, ptrdiff_t column)
{
#pragma GCC unroll 4
    for (int t = 0; t < WARP_QUAD; t++) {
        __builtin_prefetch(quad->rows[t] + (4 * column + quad->to_next_chunk), 0, 2);
        __builtin_prefetch(quad->rows[t] + (4 * column + quad->to_next_quad));
    }
}

/* The taps that a row of the band weighs, in whole quads. */
static inline warp_span warp_weighted_quads(const int16_t *weights, int length)
{
    static const int16_t zeros[WARP_QUAD];
    warp_span taps = {0, length};
    while (taps.from < taps.to && !memcmp(weights + taps.from, zeros, sizeof zeros))
        taps.from += WARP_QUAD;
    while (taps.from < taps.to && !memcmp(weights + taps.to - WARP_QUAD, zeros, sizeof zeros))
        taps.to -= WARP_QUAD;
    return taps;
}

/* `add` adds a quad to its targets' sums. `flush` rounds one row's sums into the band, and leaves
 * zeros in their place. */
WARP_TEMPLATE void warp_walk_band(const warp_band_job *job, void (*add)(warp_quad, int targets),
                                  void (*flush)(char *sums, int count, char *out), char *out)
{
    /* Equal chunks, so that each prefetches as much as the next one reads. */
    int chunks = (job->count + WARP_CHUNK - 1) / WARP_CHUNK;
    ptrdiff_t width = ((job->count - 1) / chunks / 16 + 1) * 16;
    /* The padding keeps the rows from sharing cache sets. */
    _Alignas(64) char sums[WARP_BAND_ROWS][16 * WARP_CHUNK + 5 * 64];
    warp_span taps[WARP_BAND_ROWS];
    for (int row = 0; row < job->band_rows; row++) {
        memset(sums[row], 0, 16 * width);
        taps[row] = warp_weighted_quads(job->weights[row], job->length);
    }
    for (ptrdiff_t i = 0; i < job->count; i += width) {
        warp_quad quad = {.count = (int)warp_min(width, job->count - i)};
        quad.to_next_chunk = i + width < job->count ? 4 * width : job->ahead - 4 * i;
        for (int tap = 0; tap < job->length; tap += WARP_QUAD) {
            quad.to_next_quad =
                tap + WARP_QUAD < job->length ? job->rows[tap + WARP_QUAD] - job->rows[tap] : 0;
#pragma GCC unroll 4
            for (int t = 0; t < WARP_QUAD; t++)
                quad.rows[t] = job->rows[tap + t] + job->offset + 4 * i;
            int targets = 0;
            for (int row = 0; row < job->band_rows; row++) {
                if (tap < taps[row].from || tap >= taps[row].to)
                    continue;
                quad.weights[targets] = job->weights[row] + tap;
                quad.sums[targets++] = sums[row];
            }
            /* A constant number of targets keeps their pointers in registers. */
            if (targets == 1)
                add(quad, 1);
            else if (targets == 2)
                add(quad, 2);
            else if (targets == 3)
                add(quad, 3);
            else if (targets == 4)
                add(quad, 4);
        }
        for (int row = 0; row < job->band_rows; row++)
            flush(sums[row], quad.count, out + warp_band_index(i, row, 0) * sizeof(int16_t));
    }
}

#endif
