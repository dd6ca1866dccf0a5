/* Down first: the source is filtered in place into a band of a few rows, and the band across. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "algorithms/upright/strip.h"

/* The most outputs in a strip, and the most source pixels under them. */
#define MAX_WIDTH 2048
#define MAX_LINE 2048

static int max_width(const warp_upright_plan *plan)
{
    /* Neighbouring strips overlap by a filter, so a long one gets a longer line. */
    return (int)fmin(MAX_WIDTH, fmax(MAX_LINE, 8 * plan->across.taps) / fabs(plan->across.step));
}

static int band_rows(const warp_upright_plan *plan)
{
    return plan->is_float ? 1 : WARP_BAND_ROWS;
}

/* The place of an even column, in bytes. */
static ptrdiff_t band_offset(const warp_upright_plan *plan, int64_t column)
{
    return column * band_rows(plan) * plan->kernels.row_pixel_bytes;
}

/* The even number of columns that hold this many, and what kernels touch past them. */
static int with_slack(int columns)
{
    return (columns + WARP_UPRIGHT_SLACK + 1) / 2 * 2;
}

/* The band holds the line, and after it the wrapped columns. */
static size_t scratch_bytes(const warp_upright_plan *plan, int width)
{
    int line = warp_max_line_length(&plan->across, width);
    int wrapped = warp_edge_wraps(plan->across.edge) ? line : 1;
    return band_offset(plan, with_slack(line) + with_slack(wrapped));
}

/* Moves each odd start back, onto the zero that comes before its filter. */
static void align_to_pairs(warp_strip *strip)
{
    int any_odd = 0;
    for (int i = 0; i < strip->run.count + WARP_UPRIGHT_SLACK; i++) {
        int odd = strip->start[i] & 1;
        strip->start[i] -= odd;
        strip->filter[i] -= odd * (int32_t)sizeof(int16_t);
        any_odd |= odd;
    }
    strip->across.length = (strip->across.length + any_odd + 1) / 2 * 2;
}

static void begin(warp_strip *strip, int64_t first)
{
    if (strip->run.direction)
        return;
    warp_strip_locate(strip, first);
    if (!strip->plan->is_float)
        align_to_pairs(strip);
    strip->across.line = strip->pixels;
    int columns =
        with_slack(strip->line_length) + with_slack((int)warp_span_length(strip->wrapped));
    memset(strip->pixels, 0, band_offset(strip->plan, columns));
}

/* Also finds the source rows that the next row of outputs adds to this one's. */
static void list_rows(const warp_strip *strip, int64_t y, warp_row_list *list)
{
    const warp_upright_axis *down = &strip->plan->down;
    warp_list_rows(strip, y, list);
    int64_t next = warp_upright_locate(down, y + 1).start;
    warp_span added = down->step > 0 ? (warp_span){list->start + down->taps, next + down->taps}
                                     : (warp_span){next, list->start};
    added = warp_span_common(added, (warp_span){0, down->length});
    if (warp_span_is_empty(added))
        return;
    list->job.upcoming = warp_pixel_at(strip->source, 0, (int)added.from);
    list->job.upcoming_rows = (int)warp_span_length(added);
    list->job.stride = strip->source->stride;
}

static void filter_columns(const warp_strip *strip, warp_row_list *list, warp_span columns,
                           bool finishes, char *out)
{
    const warp_kernels *kernels = &strip->plan->kernels;
    list->job.offset = columns.from * kernels->pixel_bytes;
    list->job.count = (int)warp_span_length(columns);
    (finishes ? kernels->upright.down_only : kernels->upright.down_first)(&list->job, out);
    if (warp_counting)
        warp_count_down(list, list->job.count, true, finishes);
}

static void draw_run(const warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride)
{
    warp_upright_run run = strip->run;
    warp_row_list list;
    for (int i = 0; i < warp_span_length(rows); i++) {
        list_rows(strip, rows.from + i, &list);
        filter_columns(strip, &list, (warp_span){run.lowest, run.lowest + run.count}, true,
                       run.direction > 0 ? out + i * stride : strip->pixels);
        if (run.direction < 0)
            strip->plan->kernels.upright.mirror(strip->pixels, run.count, 0, out + i * stride);
    }
}

static void copy_column(const warp_strip *strip, ptrdiff_t from, ptrdiff_t to)
{
    if (strip->plan->is_float) {
        memcpy((float *)strip->pixels + 4 * to, (float *)strip->pixels + 4 * from,
               4 * sizeof(float));
        return;
    }
    const int16_t *source = (int16_t *)strip->pixels + warp_band_index(from, 0, 0);
    int16_t *target = (int16_t *)strip->pixels + warp_band_index(to, 0, 0);
#pragma GCC unroll 16
    for (int k = 0; k < 4 * WARP_BAND_ROWS; k++)
        target[2 * k] = source[2 * k];
}

static void fill_band(const warp_strip *strip, warp_span rows)
{
    const warp_upright_plan *plan = strip->plan;
    warp_span inside = strip->inside, wrapped = strip->wrapped;
    int first_wrapped = with_slack(strip->line_length);
    warp_row_list list;
    for (int row = 0; row < warp_span_length(rows); row++) {
        char *band = strip->pixels + warp_band_index(0, row, 0) * sizeof(int16_t);
        list_rows(strip, rows.from + row, &list);
        if (!warp_span_is_empty(inside))
            filter_columns(strip, &list, inside, false,
                           band + band_offset(plan, inside.from - strip->origin));
        if (!warp_span_is_empty(wrapped))
            filter_columns(strip, &list, wrapped, false, band + band_offset(plan, first_wrapped));
    }
    for (int i = 0; i < strip->borders; i++) {
        int column = strip->border[i].column;
        bool is_inside = column >= inside.from && column < inside.to;
        copy_column(strip,
                    is_inside ? column - strip->origin : first_wrapped + column - wrapped.from,
                    strip->border[i].index);
    }
}

static void draw(warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride)
{
    if (strip->run.direction) {
        draw_run(strip, rows, out, stride);
        return;
    }
    strip->across.stride = stride;
    for (int64_t top = rows.from; top < rows.to; top += strip->across.rows) {
        strip->across.rows = (int)warp_min(band_rows(strip->plan), rows.to - top);
        fill_band(strip, (warp_span){top, top + strip->across.rows});
        strip->plan->kernels.upright.across_last(&strip->across, out + (top - rows.from) * stride);
        for (int row = 0; warp_counting && row < strip->across.rows; row++)
            warp_count_across(strip, false, true);
    }
}

const warp_strip_drawer warp_down_first = {max_width, scratch_bytes, begin, draw};
