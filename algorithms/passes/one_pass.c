#include "algorithms/passes/one_pass.h"

#include "algorithms/passes/counting.h"

#include <stdlib.h>

/* Filters that straddle an edge read a copy of their bounding box. Neighbours share one box while
 * it has no more pixels than this, or than two filters. */
#define SHARED_BOX_PIXELS 1024

/* Drops a run's first outputs. */
static void advance(warp_located *run, int count)
{
    run->taps.start += count;
    run->taps.filter += count;
    run->taps.count -= count;
}

/* The pixels that output i reads along one axis. */
static warp_span reads_of(const warp_located *run, int i, int overread)
{
    int64_t start = run->origin + run->taps.start[i];
    return (warp_span){start, start + run->taps.length + overread};
}

static warp_area box_of(const warp_located *across, const warp_located *down, int i)
{
    return (warp_area){reads_of(across, i, WARP_OVERREAD), reads_of(down, i, 0)};
}

static bool is_within(warp_span inner, warp_span outer)
{
    return inner.from >= outer.from && inner.to <= outer.to;
}

static int64_t pixels_in(warp_area box)
{
    return warp_span_length(box.x) * warp_span_length(box.y);
}

/* Takes the first output, and the next ones that also reach beyond the picture. Sets the job's
 * pixels, and returns how many it took; or 0 without memory. */
static int gather(warp_passes *passes, const warp_plane *source, const warp_located *across,
                  const warp_located *down, int count, warp_convolution *job)
{
    warp_area first = box_of(across, down, 0), box = first;
    int64_t limit = warp_max(SHARED_BOX_PIXELS, 2 * pixels_in(first));
    int taken = 1;
    for (; taken < count; taken++) {
        warp_area next = box_of(across, down, taken);
        warp_area grown = {warp_span_union(box.x, next.x), warp_span_union(box.y, next.y)};
        if (pixels_in(grown) > limit || (is_within(next.x, warp_axis_extent(&source->lines)) &&
                                         is_within(next.y, warp_axis_extent(&source->taps))))
            break;
        box = grown;
    }
    job->pixel_step = source->lines.step;
    job->stride = warp_span_length(box.x) * job->pixel_step;
    if (!warp_buffer_reserve(&passes->box, (size_t)(limit * job->pixel_step)))
        return 0;
    warp_gather_box(source, box, passes->box.memory, job->stride);
    job->base = passes->box.memory + (first.x.from - box.x.from) * job->pixel_step +
                (first.y.from - box.y.from) * job->stride;
    return taken;
}

/* Draws the first outputs that meet the edges alike. Returns how many; or 0 without memory. */
static int convolve_some(warp_passes *passes, const warp_one_pass_row *row,
                         const warp_located *across, const warp_located *down, char *out)
{
    const warp_plane *source = row->source;
    warp_area first = box_of(across, down, 0);
    warp_edge_segment columns = warp_segment_around(&source->lines, first.x.from);
    warp_edge_segment rows = warp_segment_around(&source->taps, first.y.from);
    int count = (int)warp_min(across->taps.count, down->taps.count);
    int in_columns = warp_starts_within(across, across->taps.start, count, columns.span.from,
                                        columns.span.to - warp_span_length(first.x));
    int in_rows = warp_starts_within(down, down->taps.start, count, rows.span.from,
                                     rows.span.to - warp_span_length(first.y));
    int inside = (int)warp_min(in_columns, in_rows);
    int empty = (int)warp_max(columns.first < 0 ? in_columns : 0, rows.first < 0 ? in_rows : 0);
    if (empty > 0) {
        warp_pass_clear(warp_last_kernel(passes, row->unfinished), out, empty);
        return empty;
    }
    warp_convolution job = {across->taps, down->taps, .out_ahead = row->out_stride,
                            .unfinished = row->unfinished,
                            .opaque_bits = passes->kernels->opaque_bits};
    if (inside > 0) {
        job.base = source->base + warp_segment_index(&columns, first.x.from) * source->lines.step +
                   warp_segment_index(&rows, first.y.from) * source->taps.step;
        job.pixel_step = columns.direction * source->lines.step;
        job.stride = rows.direction * source->taps.step;
        job.ahead = source->ahead;
    }
    count = inside > 0 ? inside : gather(passes, source, across, down, count, &job);
    job.across.count = job.down.count = count;
    if (count > 0)
        passes->kernels->convolve(&job, out);
    return count;
}

static bool is_in_source(const warp_one_pass_row *row, double x)
{
    return warp_axis_holds(&row->source->lines, warp_mapping_position(&row->across, x)) &&
           warp_axis_holds(&row->source->taps, warp_mapping_position(&row->down, x));
}

static warp_span drawn_pixels(const warp_one_pass_row *row, warp_span pixels)
{
    const warp_plane *source = row->source;
    warp_span drawn = warp_span_where_positive(pixels, row->across.denominator);
    if (source->lines.edge != WARP_EDGE_NONE || warp_span_is_empty(drawn) ||
        (is_in_source(row, warp_first_centre(drawn)) && is_in_source(row, warp_last_centre(drawn))))
        return drawn;
    drawn = warp_outputs_touching(row->across_weights, &row->across, drawn,
                                  warp_axis_extent(&source->lines));
    return warp_outputs_touching(row->down_weights, &row->down, drawn,
                                 warp_axis_extent(&source->taps));
}

/* Locates the next run along one axis, if the last is used up. False without memory. */
static bool refill(warp_located *run, warp_locator *locator, warp_locate_query *query, int64_t from)
{
    if (run->taps.count > 0)
        return true;
    query->outputs.from = from;
    const warp_located *next = warp_locate(locator, query);
    if (next)
        *run = *next;
    return next != NULL;
}

bool warp_one_pass_run(warp_passes *passes, const warp_one_pass_row *row, warp_span pixels,
                       char *out)
{
    const warp_pass_kernel *last = warp_last_kernel(passes, row->unfinished);
    warp_span drawn = drawn_pixels(row, pixels);
    out = warp_clear_around(pixels, drawn, last, out);
    /* The kernels find a run's pixels by 32-bit offsets. */
    int32_t max_rows =
        (int32_t)warp_min(WARP_MAX_OFFSET, (1 << 29) / (labs(row->source->taps.step) + 1));
    warp_locate_query across_query = {row->across_weights, row->across, drawn, WARP_MAX_OFFSET,
                                      .every_entry = true};
    warp_locate_query down_query = {row->down_weights, row->down, drawn, max_rows,
                                    .every_entry = true};
    warp_located across = {0}, down = {0};
    for (int64_t x = drawn.from; x < drawn.to;) {
        if (!refill(&across, &passes->first.locator, &across_query, x) ||
            !refill(&down, &passes->second.locator, &down_query, x))
            return false;
        int count = convolve_some(passes, row, &across, &down, out);
        if (count == 0)
            return false;
        if (warp_counting)
            warp_count_convolution(last, &across, &down, count, row->source, out);
        advance(&across, count);
        advance(&down, count);
        x += count;
        out += (ptrdiff_t)count * last->out_bytes;
    }
    return true;
}

warp_area warp_one_pass_reads(const warp_one_pass_row *row, warp_span pixels)
{
    return (warp_area){warp_inputs_read(row->across_weights, &row->across, pixels),
                       warp_inputs_read(row->down_weights, &row->down, pixels)};
}

/* A few rows on, at the side of the filter that leads. */
static double lead(const warp_weight_source *weights, double movement)
{
    const double rows_ahead = 6;
    double pixels = rows_ahead * fmin(fmax(movement, -WARP_MAX_SIZE), WARP_MAX_SIZE);
    return movement > 0 ? pixels + 2 * warp_weight_source_reach(weights, movement) : pixels;
}

warp_plane warp_one_pass_source(warp_passes *passes, const warp_one_pass_row *row,
                                const warp_matrix *m, warp_area pixels)
{
    warp_point middle = {(double)(pixels.x.from + pixels.x.to) / 2,
                         (double)(pixels.y.from + pixels.y.to) / 2};
    warp_point reach = {
        warp_weight_source_reach(row->across_weights,
                                 warp_mapping_derivative(&row->across, middle.x)),
        warp_weight_source_reach(row->down_weights, warp_mapping_derivative(&row->down, middle.x))};
    warp_plane plane = warp_patch_under(row->source, m, pixels, reach, &passes->patch);
    warp_jacobian j = warp_jacobian_at(m, middle.x, middle.y);
    plane.ahead = (ptrdiff_t)lead(row->across_weights, j.du_dy) * plane.lines.step +
                  (ptrdiff_t)lead(row->down_weights, j.dv_dy) * plane.taps.step;
    return plane;
}

int warp_one_pass_strip_width(const warp_one_pass_row *row, double x)
{
    double rows = fabs(warp_mapping_step(&row->down, x));
    double columns = fabs(warp_mapping_step(&row->across, x));
    return warp_strip_width_over(row->source, row->across.denominator.slope == 0, rows, columns);
}
