#include "algorithms/passes/two_pass.h"

#include "algorithms/core/image.h"

#include <stdlib.h>

/* A run's starts may stray this far either way, and its taps still fit in the buffer. */
#define MAX_ROW_OFFSET ((WARP_ROW_CAPACITY - WARP_MAX_TAPS) / 2)

/* The part of the intermediate row that the buffer holds. */
typedef struct window {
    int64_t origin; /* the u of the buffer's first pixel */
    warp_span filled;
} window;

/* Where the intermediate row can differ from transparent, with edge `none`. */
static warp_span covered_columns(const warp_two_pass_row *row)
{
    return warp_outputs_touching(row->first_weights, &row->first,
                                 warp_axis_extent(&row->source->lines),
                                 warp_axis_extent(&row->source->taps));
}

static bool first_pass(warp_passes *passes, const warp_two_pass_row *row, const window *w,
                       warp_span columns)
{
    if (warp_span_is_empty(columns))
        return true;
    char *out = passes->row + (columns.from - w->origin) * passes->first.pass_kernel.out_bytes;
    return warp_pass_run(&passes->first, row->first_weights, &row->first, row->source, columns,
                         out);
}

/* Makes the buffer hold `wanted`, keeping what an earlier run has left if that fits. */
static bool fill(warp_passes *passes, const warp_two_pass_row *row, window *w, warp_span wanted)
{
    bool extends = wanted.from <= w->filled.to && wanted.to >= w->filled.from &&
                   wanted.from >= w->origin && wanted.to <= w->origin + WARP_ROW_CAPACITY;
    if (!extends || warp_span_is_empty(w->filled)) {
        bool ascending = row->second.derivative.at_zero >= 0;
        w->origin = ascending ? wanted.from : wanted.to - WARP_ROW_CAPACITY;
        w->filled = (warp_span){wanted.from, wanted.from};
    }
    bool done = first_pass(passes, row, w, (warp_span){wanted.from, w->filled.from}) &&
                first_pass(passes, row, w, (warp_span){w->filled.to, wanted.to});
    w->filled.from = warp_min(w->filled.from, wanted.from);
    w->filled.to = warp_max(w->filled.to, wanted.to);
    /* The overread has no weight, but memory checkers want it defined. */
    int bytes = passes->first.pass_kernel.out_bytes;
    memset(passes->row + (w->filled.to - w->origin) * bytes, 0, WARP_OVERREAD * bytes);
    return done;
}

static bool is_finite(warp_linear line)
{
    return isfinite(line.slope) && isfinite(line.at_zero);
}

static bool is_in_source(const warp_two_pass_row *row, double x)
{
    double u = warp_mapping_position(&row->second, x);
    return warp_axis_holds(&row->source->lines, u) &&
           warp_axis_holds(&row->source->taps, warp_linear_at(row->first.numerator, u));
}

static warp_span drawn_pixels(const warp_two_pass_row *row, warp_span pixels)
{
    /* Only the horizon itself has no first pass. */
    if (!is_finite(row->first.numerator) || !is_finite(row->first.derivative))
        return (warp_span){pixels.from, pixels.from};
    warp_span visible = warp_span_where_positive(pixels, row->second.denominator);
    if (row->source->lines.edge != WARP_EDGE_NONE || warp_span_is_empty(visible) ||
        (is_in_source(row, warp_first_centre(visible)) &&
         is_in_source(row, warp_last_centre(visible))))
        return visible;
    return warp_outputs_touching(row->second_weights, &row->second, visible, covered_columns(row));
}

bool warp_two_pass_run(warp_passes *passes, const warp_two_pass_row *row, warp_span pixels,
                       char *out)
{
    const warp_pass_kernel *second = warp_last_kernel(passes, row->unfinished);
    warp_locate_query query = {row->second_weights, row->second, drawn_pixels(row, pixels),
                               MAX_ROW_OFFSET, .without_gaps = true};
    out = warp_clear_around(pixels, query.outputs, second, out);
    window w = {0};
    while (!warp_span_is_empty(query.outputs)) {
        const warp_located *run = warp_locate(&passes->second.locator, &query);
        if (!run || !fill(passes, row, &w,
                          (warp_span){run->origin + run->starts.lowest,
                                      run->origin + run->starts.highest + run->taps.length}))
            return false;
        warp_plane buffer = {.base = passes->row,
                             .ahead = row->out_stride,
                             .taps = {second->in_bytes, WARP_ROW_CAPACITY + WARP_OVERREAD, w.origin,
                                      WARP_EDGE_NONE}};
        warp_filter_plane(second, run, &buffer, 0, out);
        query.outputs.from += run->taps.count;
        out += (ptrdiff_t)run->taps.count * second->out_bytes;
    }
    return true;
}

static bool is_transposed(const warp_plane *plane)
{
    return labs(plane->lines.step) > labs(plane->taps.step);
}

static warp_plane with_axes_swapped(warp_plane plane)
{
    return (warp_plane){plane.base, plane.lines, plane.taps, plane.ahead};
}

warp_plane warp_two_pass_source(warp_passes *passes, const warp_two_pass_row *row,
                                const warp_matrix *m, warp_area pixels)
{
    warp_plane plane = *row->source;
    if (warp_is_affine(m)) {
        /* The first pass runs on past both ends of the row, as far as the second one reaches. */
        double step = fabs(warp_mapping_step(&row->second, 0));
        double beyond =
            fmin(warp_weight_source_reach(row->second_weights, step) / step + 1, WARP_MAX_SIDE);
        warp_area longer = {{pixels.x.from - (int64_t)beyond, pixels.x.to + (int64_t)beyond},
                            pixels.y};
        double reach =
            warp_weight_source_reach(row->first_weights, warp_mapping_derivative(&row->first, 0));
        bool transposed = is_transposed(&plane);
        plane = transposed ? with_axes_swapped(plane) : plane;
        plane = warp_patch_under(&plane, m, longer,
                                 transposed ? (warp_point){reach, 0} : (warp_point){0, reach},
                                 &passes->patch);
        plane = transposed ? with_axes_swapped(plane) : plane;
    }
    double u = warp_mapping_position(&row->second, (double)(pixels.x.from + pixels.x.to) / 2);
    plane.ahead =
        warp_prefetch_distance(&plane, row->first_weights, warp_mapping_derivative(&row->first, u));
    return plane;
}

int warp_strip_width(const warp_two_pass_row *row, double x)
{
    bool transposed = is_transposed(row->source);
    double along_u = fabs(warp_mapping_derivative(&row->second, x));
    double along_v = along_u * fabs(row->first.numerator.slope);
    return warp_strip_width_over(row->source, row->second.denominator.slope == 0,
                                 transposed ? along_u : along_v, transposed ? along_v : along_u);
}

warp_area warp_two_pass_reads(const warp_two_pass_row *row, warp_span pixels)
{
    warp_span columns = warp_inputs_read(row->second_weights, &row->second, pixels);
    return (warp_area){columns, warp_inputs_read(row->first_weights, &row->first, columns)};
}
