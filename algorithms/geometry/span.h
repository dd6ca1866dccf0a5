/* Runs of pixels along a line, and cutting them down to what matters. */
#ifndef WARP_GEOMETRY_SPAN_H
#define WARP_GEOMETRY_SPAN_H

#include "algorithms/core/minmax.h"
#include "algorithms/geometry/passes.h"

#include <stdint.h>

/* Pixels from <= i < to. */
typedef struct warp_span {
    int64_t from, to;
} warp_span;

typedef struct warp_area {
    warp_span x, y;
} warp_area;

static inline int64_t warp_span_length(warp_span span)
{
    return span.to - span.from;
}

static inline bool warp_span_is_empty(warp_span span)
{
    return span.from >= span.to;
}

static inline warp_span warp_span_union(warp_span a, warp_span b)
{
    if (warp_span_is_empty(a) || warp_span_is_empty(b))
        return warp_span_is_empty(a) ? b : a;
    return (warp_span){warp_min(a.from, b.from), warp_max(a.to, b.to)};
}

static inline warp_span warp_span_common(warp_span a, warp_span b)
{
    return (warp_span){warp_max(a.from, b.from), warp_min(a.to, b.to)};
}

/* The coordinates of the first and the last pixel's centre. */
static inline double warp_first_centre(warp_span span)
{
    return (double)span.from + 0.5;
}

static inline double warp_last_centre(warp_span span)
{
    return (double)span.to - 0.5;
}

/* floor() without a call into libm, for values that fit. */
static inline int64_t warp_floor(double value)
{
    int64_t whole = (int64_t)value;
    return whole - (value < (double)whole);
}

/* Exactly the pixels at whose centre the line is positive. An empty result lies within the span. */
warp_span warp_span_where_positive(warp_span span, warp_linear line);

/* The pixels whose position on the mapping is between `low` and `high`; all of them if the mapping
 * has a pole in the span. */
warp_span warp_span_landing_between(warp_span span, const warp_row_mapping *mapping, double low,
                                    double high);

/* A bound on the mapping's filter size over the span; infinite across a pole. */
double warp_largest_derivative(const warp_row_mapping *mapping, warp_span span);

#endif
