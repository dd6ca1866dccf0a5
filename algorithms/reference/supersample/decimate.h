/* A separable low-pass that keeps one sample in every few, fed a row at a time. */
#ifndef WARP_SUPERSAMPLE_DECIMATE_H
#define WARP_SUPERSAMPLE_DECIMATE_H

#include "algorithms/core/rgba.h"

/* Output i is the weighted sum of inputs i * stride to i * stride + 2 * radius. */
typedef struct decimation {
    const double *weights; /* from the centre outwards */
    int radius, stride;
    int outputs;
} decimation;

static inline int decimation_inputs(const decimation *filter)
{
    return (filter->outputs - 1) * filter->stride + 2 * filter->radius + 1;
}

/* Scales the weights of a symmetric filter so that they sum to one. */
void warp_decimation_normalise(double *weights, int radius);

/* Filters input row `index` into `scratch`, and adds that to each output row that it reaches. */
void warp_decimate_row(const decimation filters[2], const warp_rgba *input, int index,
                       warp_rgba *scratch, warp_rgba *output, ptrdiff_t output_stride);

#endif
