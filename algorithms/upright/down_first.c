/* Down first: the source is filtered in place into a band of a few rows, and the band across. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "algorithms/upright/strip.h"

/* The most outputs in a strip. */
#define MAX_WIDTH 2048

/* A short filter down does little for each pixel of the band, which must then stay in the
 * first-level cache. A long one waits on the source, which is faster to read in long runs. */
#define MIN_LINE 512
#define MAX_LINE 3072
#define LINE_PER_TAP 128

/* Beyond this many taps, the rows of a band share their loads of the source. */
#define LONG_FILTER 12

static int max_width(const warp_upright_plan *plan)
{
    int64_t line = warp_min(MAX_LINE, warp_max(MIN_LINE, LINE_PER_TAP * plan->down.taps));
    /* Neighbouring strips overlap by a filter, which this keeps to an eighth. */
    line = warp_max(line, 8 * plan->across.taps);
    return (int)fmin(MAX_WIDTH, (double)line / fabs(plan->across.step));
}

static bool has_long_filter(const warp_upright_plan *plan)
{
    return plan->kernels.upright.down_band && plan->down.taps > LONG_FILTER;
}

/* A long filter gains more from a band than it costs to finish that with a filter of one tap. */
static bool needs_no_band(const warp_strip *strip)
{
    return strip->run.direction && !has_long_filter(strip->plan);
}

/* The place of an even column, in bytes. */
static ptrdiff_t band_offset(const warp_upright_plan *plan, int64_t column)
{
    return column * plan->kernels.upright.band_rows * plan->kernels.row_pixel_bytes;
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
    if (needs_no_band(strip))
        return;
    warp_strip_locate(strip, first);
    if (strip->plan->kernels.upright.takes_pairs)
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

/* The line's columns that the source has, or the wrapped ones, and their place in the band. */
typedef struct line_part {
    warp_span columns;
    char *band;
} line_part;

static void filter_each_row(const warp_strip *strip, warp_span rows, const line_part *parts,
                            int count)
{
    warp_row_list list;
    for (int row = 0; row < warp_span_length(rows); row++) {
        list_rows(strip, rows.from + row, &list);
        for (int i = 0; i < count; i++)
            filter_columns(strip, &list, parts[i].columns, false,
                           parts[i].band + warp_band_index(0, row, 0) * sizeof(int16_t));
    }
}

static void filter_all_rows(const warp_strip *strip, warp_span rows, const line_part *parts,
                            int count)
{
    warp_band_list list;
    warp_list_band_rows(strip, rows, &list);
    for (int i = 0; i < count; i++) {
        list.job.offset = parts[i].columns.from * strip->plan->kernels.pixel_bytes;
        list.job.count = (int)warp_span_length(parts[i].columns);
        strip->plan->kernels.upright.down_band(&list.job, parts[i].band);
        if (warp_counting)
            warp_count_band(&list.job);
    }
}

static void fill_band(const warp_strip *strip, warp_span rows)
{
    const warp_upright_plan *plan = strip->plan;
    warp_span inside = strip->inside, wrapped = strip->wrapped;
    int first_wrapped = with_slack(strip->line_length), count = 0;
    line_part parts[2];
    if (!warp_span_is_empty(inside))
        parts[count++] =
            (line_part){inside, strip->pixels + band_offset(plan, inside.from - strip->origin)};
    if (!warp_span_is_empty(wrapped))
        parts[count++] = (line_part){wrapped, strip->pixels + band_offset(plan, first_wrapped)};
    (has_long_filter(plan) ? filter_all_rows : filter_each_row)(strip, rows, parts, count);
    for (int i = 0; i < strip->borders; i++) {
        int column = strip->border[i].column;
        bool is_inside = column >= inside.from && column < inside.to;
        ptrdiff_t from = is_inside ? column - strip->origin : first_wrapped + column - wrapped.from;
        plan->kernels.upright.copy_column(strip->pixels, from, strip->border[i].index);
    }
}

static void draw(warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride)
{
    if (needs_no_band(strip)) {
        draw_run(strip, rows, out, stride);
        return;
    }
    strip->across.stride = stride;
    for (int64_t top = rows.from; top < rows.to; top += strip->across.rows) {
        strip->across.rows = (int)warp_min(strip->plan->kernels.upright.band_rows, rows.to - top);
        fill_band(strip, (warp_span){top, top + strip->across.rows});
        strip->plan->kernels.upright.across_last(&strip->across, out + (top - rows.from) * stride);
        for (int row = 0; warp_counting && row < strip->across.rows; row++)
            warp_count_across(strip, false, true);
    }
}

const warp_strip_drawer warp_down_first = {max_width, scratch_bytes, begin, draw};
