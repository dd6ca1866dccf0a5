/* Pixels as a pass sees them: endless on both axes, by an edge rule. */
#ifndef WARP_PASSES_PLANE_H
#define WARP_PASSES_PLANE_H

#include "algorithms/core/image.h"
#include "algorithms/geometry/span.h"

typedef struct warp_axis {
    ptrdiff_t step; /* bytes */
    int length;
    int64_t origin; /* the coordinate of the first pixel */
    warp_edge edge;
} warp_axis;

/* Filters lie along `taps`. Output i reads line i; with no lines, all outputs read one line. */
typedef struct warp_plane {
    const char *base;
    warp_axis taps, lines;
    ptrdiff_t ahead; /* as in warp_lines */
} warp_plane;

/* An image whose filters run down the columns, or with `transposed` along the rows. */
warp_plane warp_plane_of(const warp_image *image, warp_edge edge, bool transposed);

static inline warp_span warp_axis_extent(const warp_axis *axis)
{
    return (warp_span){axis->origin, axis->origin + axis->length};
}

static inline bool warp_axis_holds(const warp_axis *axis, double position)
{
    return position > (double)axis->origin && position < (double)(axis->origin + axis->length);
}

/* Coordinates that map to pixels in a straight line: `first` for span.from, then by `direction`.
 * Where they are transparent, first is -1. */
typedef struct warp_edge_segment {
    warp_span span;
    int first, direction;
} warp_edge_segment;

warp_edge_segment warp_segment_around(const warp_axis *axis, int64_t coordinate);

static inline int warp_segment_index(const warp_edge_segment *segment, int64_t coordinate)
{
    return segment->first + (int)(segment->direction * (coordinate - segment->span.from));
}

/* Copies a span of a line, whose first real pixel is at `line`, side by side. */
void warp_gather_line(const char *line, const warp_axis *axis, warp_span span, int pixel_bytes,
                      char *to);

/* Copies a box of a plane whose lines are side by side in memory: x is lines, and y is taps. */
void warp_gather_box(const warp_plane *plane, warp_area box, char *to, ptrdiff_t stride);

#endif
