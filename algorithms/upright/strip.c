#include "algorithms/upright/strip.h"

#include "algorithms/core/image.h"

/* One pixel for the rounding of starts, and one at each end for making a band's pairs whole. */
int warp_max_line_length(const warp_upright_axis *across, int width)
{
    return (int)(fabs(across->step) * (width - 1)) + across->taps + 4;
}

/* The whole periods that bring the middle of these columns nearest to the source. */
static int64_t periods_before(const warp_upright_axis *axis, warp_span columns)
{
    int64_t middle = (columns.from + columns.to) / 2;
    if (!warp_edge_wraps(axis->edge))
        return 0;
    int period = axis->edge == WARP_EDGE_REFLECT ? 2 * axis->length : axis->length;
    return middle - warp_edge_index(middle, period, WARP_EDGE_REPEAT);
}

static void list_border(warp_strip *strip, warp_span columns)
{
    const warp_upright_axis *axis = &strip->plan->across;
    for (int64_t at = columns.from; at < columns.to; at++) {
        int column = warp_edge_index(at, axis->length, axis->edge);
        strip->border[strip->borders++] =
            (warp_border_pixel){(int32_t)(at - strip->origin), column};
        if (column < strip->inside.from || column >= strip->inside.to)
            strip->wrapped = warp_span_union(strip->wrapped, (warp_span){column, column + 1});
    }
}

static void lay_out_line(warp_strip *strip, warp_span columns)
{
    const warp_upright_axis *axis = &strip->plan->across;
    strip->origin = columns.from;
    strip->line_length = (int)warp_span_length(columns);
    strip->inside = warp_span_common(columns, (warp_span){0, axis->length});
    strip->wrapped = (warp_span){0, 0};
    strip->borders = 0;
    if (warp_span_is_empty(strip->inside))
        strip->inside = (warp_span){0, 0};
    if (axis->edge == WARP_EDGE_NONE)
        return;
    list_border(strip, (warp_span){columns.from, warp_min(columns.to, 0)});
    list_border(strip, (warp_span){warp_max(columns.from, axis->length), columns.to});
}

void warp_strip_locate(warp_strip *strip, int64_t first)
{
    const warp_upright_axis axis = strip->plan->across;
    int count = strip->run.count;
    int64_t ends[] = {warp_upright_locate(&axis, first).start,
                      warp_upright_locate(&axis, first + count - 1).start};
    warp_span columns = {warp_min(ends[0], ends[1]), warp_max(ends[0], ends[1]) + axis.taps};
    int64_t periods = periods_before(&axis, columns);
    /* An even origin keeps the source's first column at the start of a pair in a band. */
    columns.from -= (columns.from - periods) & 1;
    for (int i = 0; i < count; i++) {
        warp_upright_sample sample = warp_upright_locate(&axis, first + i);
        strip->start[i] = (int32_t)(sample.start - columns.from);
        strip->filter[i] = sample.filter;
    }
    for (int i = count; i < count + WARP_UPRIGHT_SLACK; i++) {
        strip->start[i] = strip->start[count - 1];
        strip->filter[i] = strip->filter[count - 1];
    }
    strip->across = (warp_across_job){.start = strip->start,
                                      .filter = strip->filter,
                                      .weights = axis.weights,
                                      .length = axis.taps,
                                      .count = count,
                                      .opaque_bits = strip->plan->kernels.opaque_bits,
                                      .convex = axis.convex};
    lay_out_line(strip, (warp_span){columns.from - periods, columns.to - periods});
}

WARP_TEMPLATE void list_rows(const warp_strip *strip, int64_t y, bool fixed_point,
                             warp_row_list *list)
{
    const warp_upright_axis *axis = &strip->plan->down;
    warp_upright_sample sample = warp_upright_locate(axis, y);
    const float *real = (const float *)(axis->weights + sample.filter);
    const int16_t *fixed = (const int16_t *)(axis->weights + sample.filter);
    int count = 0;
    for (int t = 0; t < axis->taps; t++) {
        int index = warp_edge_index(sample.start + t, axis->length, axis->edge);
        if (index < 0 || (fixed_point ? fixed[t] == 0 : real[t] == 0))
            continue;
        if (fixed_point)
            list->weights.fixed[count] = fixed[t];
        else
            list->weights.real[count] = real[t];
        list->tap[count] = (int16_t)t;
        list->index[count] = index;
        list->rows[count++] = (const char *)strip->source->pixels + index * strip->source->stride;
    }
    list->count = count;
    list->start = sample.start;
    /* Fixed point takes one pair of rows or more. Any row serves under a weight of zero. */
    for (; fixed_point && (count % 2 || count == 0); count++) {
        list->weights.fixed[count] = 0;
        list->rows[count] = count ? list->rows[0] : strip->source->pixels;
    }
    list->job = (warp_down_job){.rows = list->rows,
                                .weights = &list->weights,
                                .length = count,
                                .opaque_bits = strip->plan->kernels.opaque_bits,
                                .convex = axis->convex && strip->plan->across.convex};
}

void warp_list_rows(const warp_strip *strip, int64_t y, warp_row_list *list)
{
    if (strip->plan->kernels.weights == &warp_fixed_point_weights)
        list_rows(strip, y, true, list);
    else
        list_rows(strip, y, false, list);
}

void warp_list_band_rows(const warp_strip *strip, warp_span outputs, warp_band_list *list)
{
    const warp_upright_axis *axis = &strip->plan->down;
    int64_t ends[] = {warp_upright_locate(axis, outputs.from).start,
                      warp_upright_locate(axis, outputs.to - 1).start};
    warp_span rows = {warp_min(ends[0], ends[1]), warp_max(ends[0], ends[1]) + axis->taps};
    if (axis->edge == WARP_EDGE_NONE)
        rows = warp_span_common(rows, (warp_span){0, axis->length});
    int length = ((int)warp_span_length(rows) + WARP_QUAD - 1) / WARP_QUAD * WARP_QUAD;
    for (int t = 0; t < length; t++) {
        int index = warp_edge_index(warp_min(rows.from + t, rows.to - 1), axis->length, axis->edge);
        list->rows[t] = (const char *)strip->source->pixels + index * strip->source->stride;
    }
    list->job =
        (warp_band_job){.rows = list->rows,
                        .length = length,
                        .band_rows = (int)warp_span_length(outputs),
                        .ahead = (ptrdiff_t)(WARP_BAND_ROWS * axis->step) * strip->source->stride};
    for (int row = 0; row < list->job.band_rows; row++) {
        warp_upright_sample sample = warp_upright_locate(axis, outputs.from + row);
        warp_span taps =
            warp_span_common(rows, (warp_span){sample.start, sample.start + axis->taps});
        memset(list->weights[row], 0, length * sizeof(int16_t));
        memcpy(list->weights[row] + (taps.from - rows.from),
               (const int16_t *)(axis->weights + sample.filter) + (taps.from - sample.start),
               warp_span_length(taps) * sizeof(int16_t));
        list->job.weights[row] = list->weights[row];
    }
}
