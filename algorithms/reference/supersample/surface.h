/* The source as a continuous, band-limited surface: a grid of samples, each carrying a bump. */
#ifndef WARP_SUPERSAMPLE_SURFACE_H
#define WARP_SUPERSAMPLE_SURFACE_H

#include "algorithms/core/rgba.h"
#include "algorithms/reference/supersample/kernels.h"

#define LEVELS_PER_OCTAVE 8

/* The grid along one axis of the source. Sample j stands at (j + 0.5) * spacing. */
typedef struct surface_axis {
    int level; /* 0 holds all that the source has; higher ones less and less */
    int length;
    warp_edge edge;
    int radius;       /* of the kernel that makes the samples */
    double spacing;   /* in source pixels */
    double bandwidth; /* in cycles a source pixel */
    int period;       /* in samples; zero if the edge does not repeat, and then... */
    int first, last;  /* ...the samples stay constant from these two outwards */
} surface_axis;

/* The coarsest grid that keeps frequencies up to `needed`; its level is a multiple of `step`. */
surface_axis warp_surface_axis(int length, warp_edge edge, double needed, int step);

/* The most source pixels that one sample's kernel can cover. */
static inline int surface_kernel_span(const surface_axis *axis)
{
    return (int)(2 * axis->radius * axis->spacing) + 2;
}

/* Whether the surface is constant along the axis between two source coordinates. */
bool warp_surface_is_flat(const surface_axis *axis, double min, double max);

/* The part of the surface that is needed. Set the axes and the bounds, in source pixels. */
typedef struct surface_window {
    surface_axis axes[2];
    double min[2], max[2];
} surface_window;

void warp_surface_span(const surface_window *window, int along, int *from, int *count);

/* Its samples, and the multiply-adds that make them. */
double warp_surface_size(const surface_window *window);
double warp_surface_work(const surface_window *window);

typedef struct supersample_surface {
    const supersample_kernels *kernels;
    surface_axis axes[2];
    int from[2], count[2];
    warp_rgba *samples;
} supersample_surface;

/* Whole rows of the source, filtered along v, kept for later windows with the same level of v.
 * Start from all zeros. */
typedef struct surface_memo {
    int level, count;
    warp_rgba **rows;
} surface_memo;

void warp_surface_forget(surface_memo *memo);

/* False if memory ran out. Free `samples` either way. A value never depends on the window. */
bool warp_surface_build(const surface_window *window, const warp_image *source, surface_memo *memo,
                        supersample_surface *surface);

typedef struct source_point {
    double at[2];
} source_point;

/* The values at `count` points of the source, which lie in the window. */
void warp_surface_read(const supersample_surface *surface, const source_point *points, int count,
                       warp_rgba *values);

#endif
