/* A phase table: ready-made weights for neighbouring filter sizes that have the same number of
 * taps, at every phase. Within a phase table, finding a filter is arithmetic alone. */
#ifndef WARP_FILTERS_PHASE_TABLE_H
#define WARP_FILTERS_PHASE_TABLE_H

#include "algorithms/core/format.h"
#include "algorithms/core/template.h"
#include "algorithms/filters/shape.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

/* The proposal's range of filter sizes. */
#define WARP_MIN_SIZE (1.0 / 128)
#define WARP_MAX_SIZE 128.0

/* Lanczos5 at the largest size, rounded up to its phase table. */
#define WARP_MAX_TAPS 1280

/* Decides a position that lies on a pixel boundary but for rounding. */
#define WARP_NEAREST_BIAS 0x1p-20

/* Kernels shift a filter by up to this many taps, to share loads between neighbours. */
#define WARP_FILTER_PADDING 2

#define WARP_FLOAT_MANTISSA_BITS 23

/* How sizes fall into classes. A float's exponent and top mantissa bits are a ready logarithmic
 * index, so classes are denser at small sizes and the look-up takes constant time. */
typedef struct warp_size_classes {
    double min, max;
    int dropped_bits;
} warp_size_classes;

/* NaN becomes the least size. */
static inline double warp_clamp_size(const warp_size_classes *classes, double derivative)
{
    double size = fabs(derivative) > classes->min ? fabs(derivative) : classes->min;
    return size < classes->max ? size : classes->max;
}

static inline int32_t warp_size_class(const warp_size_classes *classes, double derivative)
{
    float size = (float)warp_clamp_size(classes, derivative);
    int32_t bits;
    memcpy(&bits, &size, sizeof bits);
    return (bits + (1 << (classes->dropped_bits - 1))) >> classes->dropped_bits;
}

static inline double warp_class_size(const warp_size_classes *classes, int32_t size_class)
{
    int32_t bits = size_class << classes->dropped_bits;
    float size;
    memcpy(&size, &bits, sizeof size);
    return size;
}

typedef struct warp_phase_table {
    int length; /* taps */
    int phase_bits;
    /* The first tap of a sample is floor(position + bias), and the fraction gives the phase. */
    double bias;
    int32_t first_class, last_class;
    int32_t class_bytes, phase_bytes;
    /* If not 0, the filters are linear interpolation: the second weight is the filter's offset
     * times this, so a kernel need not load it. */
    int lerp_scale;
    /* int16_t or float. WARP_FILTER_PADDING zeros lie before and after each filter, and 16 bytes
     * can be read from any of its taps. */
    char *weights;
} warp_phase_table;

/* The taps of a filter of this size. Long ones round up, so that a row crosses few phase tables. */
int warp_filter_length(const warp_shape *shape, double size);

/* From one filter to the next, zeros included. */
static inline int warp_filter_bytes(int length, const warp_weight_type *type)
{
    return ((length + WARP_FILTER_PADDING) * type->bytes + 15) / 16 * 16;
}

/* Builds filters of the given sizes, which share a length, for classes from `first_class` on.
 * `phases` applies from size 1 to 2; it halves with each octave above. The caller frees
 * the result, which is NULL without memory. */
warp_phase_table *warp_phase_table_create(const warp_shape *shape, const warp_weight_type *type,
                                          int phases, const double *sizes, int size_count,
                                          int32_t first_class);

/* One filter, which serves every class. */
warp_phase_table *warp_phase_table_create_single(const warp_shape *shape,
                                                 const warp_weight_type *type, int phases,
                                                 double size);

#endif
