/* One axis of an upright warp: which source pixels each output weighs, and how. */
#ifndef WARP_UPRIGHT_AXIS_H
#define WARP_UPRIGHT_AXIS_H

#include "algorithms/filters/weight_source.h"
#include "algorithms/geometry/span.h"
#include "algorithms/kernels/kernels.h"

typedef struct warp_upright_axis {
    double step, offset; /* output i samples the source at step * (i + 0.5) + offset */
    int length;          /* of the source */
    warp_edge edge;
    bool picks;      /* each output is one source pixel, so there is nothing to filter */
    bool convex;     /* no weight is negative */
    bool overshoots; /* a weight may be more than 1 */
    int taps, phase_bits, phase_bytes;
    double bias;         /* as in warp_phase_table */
    const char *weights; /* of phase 0 */
    warp_weight_source weight_source;
} warp_upright_axis;

/* Completes an axis that has its first four fields. It borrows the weights of `other`, if that is
 * not NULL and has the same. False without memory; close its weight source whatever the result. */
bool warp_upright_axis_open(warp_upright_axis *axis, const warp_weight_source_options *options,
                            const warp_upright_axis *other);

typedef struct warp_upright_sample {
    int64_t start;  /* the first tap, which may lie beyond the source */
    int32_t filter; /* the offset of its weights, in bytes */
} warp_upright_sample;

/* It depends on the output alone, so every split into tiles gives the same bytes. */
static inline warp_upright_sample warp_upright_locate(const warp_upright_axis *axis, int64_t output)
{
    double position = warp_clamp_position(axis->step * ((double)output + 0.5) + axis->offset);
    int phases = 1 << axis->phase_bits;
    int64_t fixed = warp_floor((position + axis->bias) * phases);
    return (warp_upright_sample){fixed >> axis->phase_bits,
                                 (int32_t)(fixed & (phases - 1)) * axis->phase_bytes};
}

/* Those of the outputs that are not transparent for lying beyond the source. */
warp_span warp_upright_visible(const warp_upright_axis *axis, warp_span outputs);

/* Outputs that take neighbouring source pixels, unfiltered. */
typedef struct warp_upright_run {
    int count;
    int direction; /* 1 or -1; or 0 if these outputs are not like that */
    int lowest;    /* of the pixels */
} warp_upright_run;

/* The first of the visible outputs, and all after it that go on in the same way. */
warp_upright_run warp_upright_run_of(const warp_upright_axis *axis, warp_span outputs);

#endif
