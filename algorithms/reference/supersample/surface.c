#include "algorithms/reference/supersample/surface.h"

#include <math.h>
#include <stdlib.h>

/* Past this many samples from the origin, rounding could carry a point out of its window. */
#define FARTHEST_TRUSTED 1e9

surface_axis warp_surface_axis(int length, warp_edge edge, double needed, int step)
{
    double extent = edge == WARP_EDGE_REFLECT ? 2.0 * length : length;
    double wanted = floor(log2(2 * COARSE_PASS / needed) * LEVELS_PER_OCTAVE / step);
    double coarsest = ceil(log2(2 * extent) * LEVELS_PER_OCTAVE / step);
    surface_axis axis = {.level = wanted > 0 ? (int)fmin(wanted, coarsest) * step : 0,
                         .length = length,
                         .edge = edge};
    bool full = axis.level == 0;
    axis.radius = full ? IDEAL_RADIUS : COARSE_RADIUS;
    axis.spacing = exp2((double)axis.level / LEVELS_PER_OCTAVE) / 2;
    if (warp_edge_wraps(edge)) {
        axis.period = (int)ceil(extent / axis.spacing);
        axis.spacing = extent / axis.period;
    }
    axis.bandwidth = (full ? IDEAL_STOP : COARSE_STOP) / axis.spacing;
    axis.first = -axis.radius - BUMP_TAPS;
    axis.last = (int)(length / axis.spacing) + axis.radius + BUMP_TAPS;
    return axis;
}

static double grid_position(const surface_axis *axis, double coordinate)
{
    return coordinate / axis->spacing - 0.5;
}

bool warp_surface_is_flat(const surface_axis *axis, double min, double max)
{
    if (axis->period)
        return axis->bandwidth * axis->spacing * axis->period < 1; /* only the mean is left */
    return grid_position(axis, max) < axis->first || grid_position(axis, min) > axis->last;
}

static double clamped(double value, double min, double max)
{
    return value > min ? (value < max ? value : max) : min;
}

void warp_surface_span(const surface_window *window, int along, int *from, int *count)
{
    const surface_axis *axis = &window->axes[along];
    double min = floor(grid_position(axis, window->min[along])) - 1;
    double max = floor(grid_position(axis, window->max[along])) + 1;
    if (!axis->period) {
        min = clamped(min, axis->first, axis->last);
        max = clamped(max, min, axis->last);
    } else if (max - min < axis->period && fabs(min) < FARTHEST_TRUSTED) {
        double shift = floor(min / axis->period) * axis->period;
        min -= shift;
        max -= shift;
    } else {
        min = 0;
        max = axis->period;
    }
    *from = (int)min - (BUMP_RADIUS - 1);
    *count = (int)(max - min) + BUMP_TAPS;
}

double warp_surface_size(const surface_window *window)
{
    int from, columns, rows;
    warp_surface_span(window, 0, &from, &columns);
    warp_surface_span(window, 1, &from, &rows);
    return (double)columns * rows;
}

double warp_surface_work(const surface_window *window)
{
    const surface_axis *u = &window->axes[0], *v = &window->axes[1];
    int from, columns, rows;
    warp_surface_span(window, 0, &from, &columns);
    warp_surface_span(window, 1, &from, &rows);
    double pixels = fmin(columns * u->spacing + surface_kernel_span(u), u->length);
    return rows * (pixels * fmin(surface_kernel_span(v), v->length) +
                   columns * fmin(surface_kernel_span(u), u->length));
}

/* The six samples round a coordinate: the first, counted from the window's start, and weights. */
typedef struct stencil {
    ptrdiff_t first;
    double weights[BUMP_TAPS];
} stencil;

static inline void locate(const supersample_surface *surface, int along, double coordinate,
                          stencil *found)
{
    const surface_axis *axis = &surface->axes[along];
    double position = grid_position(axis, coordinate);
    if (!axis->period)
        position = clamped(position, axis->first, axis->last);
    else if (!(position >= 0 && position < axis->period))
        position =
            clamped(position - floor(position / axis->period) * axis->period, 0, axis->period);
    int whole = (int)(position - axis->first) + axis->first;
    bump_weights(surface->kernels, position - whole, found->weights);
    int offset = whole - (BUMP_RADIUS - 1) - surface->from[along];
    int max = surface->count[along] - BUMP_TAPS;
    offset += offset < 0 ? axis->period : offset > max ? -axis->period : 0;
    found->first = offset < 0 ? 0 : offset > max ? max : offset;
}

static inline warp_rgba interpolate(const supersample_surface *surface, const stencil *across,
                                    const stencil *down)
{
    warp_rgba sum = warp_rgba_zero;
    for (int j = 0; j < BUMP_TAPS; j++) {
        const warp_rgba *row =
            surface->samples + (down->first + j) * surface->count[0] + across->first;
        warp_rgba along_row = warp_rgba_scaled(across->weights[0], row[0]);
#pragma GCC unroll 5
        for (int i = 1; i < BUMP_TAPS; i++)
            warp_rgba_add(&along_row, across->weights[i], row[i]);
        warp_rgba_add(&sum, down->weights[j], along_row);
    }
    return sum;
}

/* Locating a few points ahead lets their long chains of dependent steps overlap. */
void warp_surface_read(const supersample_surface *surface, const source_point *points, int count,
                       warp_rgba *values)
{
    enum { AHEAD = 32 };
    stencil across[AHEAD], down[AHEAD];
    for (int start = 0; start < count; start += AHEAD) {
        int some = count - start < AHEAD ? count - start : AHEAD;
        for (int i = 0; i < some; i++) {
            locate(surface, 0, points[start + i].at[0], &across[i]);
            locate(surface, 1, points[start + i].at[1], &down[i]);
        }
        for (int i = 0; i < some; i++)
            values[start + i] = interpolate(surface, &across[i], &down[i]);
    }
}
