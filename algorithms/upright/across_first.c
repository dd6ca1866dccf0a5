/* Across first: each source row is filtered once, into a ring of rows that the pass down reads. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "algorithms/passes/scratch.h"
#include "algorithms/upright/strip.h"

/* A cubic's four rows of this size fit the first-level cache. */
#define MAX_RING_ROW_BYTES 8192

/* The most source pixels under a strip. */
#define MAX_LINE 4096

static int max_width(const warp_upright_plan *plan)
{
    return (int)fmin((double)MAX_RING_ROW_BYTES / plan->kernels.row_pixel_bytes,
                     MAX_LINE / fabs(plan->across.step));
}

static ptrdiff_t ring_stride(const warp_upright_plan *plan, int width)
{
    return warp_unaliased_stride((width + WARP_UPRIGHT_SLACK) * plan->kernels.row_pixel_bytes);
}

static size_t line_bytes(const warp_upright_plan *plan, int length)
{
    return warp_unaliased_stride((length + WARP_UPRIGHT_SLACK) * plan->kernels.pixel_bytes);
}

static size_t pairs_bytes(const warp_upright_plan *plan, int width)
{
    size_t pairs = plan->kernels.upright.takes_pairs ? (plan->across.taps + 1) / 2 : 0;
    return pairs * (width + WARP_UPRIGHT_SLACK) * sizeof(int32_t);
}

/* The ring, then a copy of the line for strips that reach an edge, then the pairs of weights. */
static size_t scratch_bytes(const warp_upright_plan *plan, int width)
{
    return plan->down.taps * ring_stride(plan, width) +
           line_bytes(plan, warp_max_line_length(&plan->across, width)) + pairs_bytes(plan, width);
}

static char *ring_row(const warp_strip *strip, int index)
{
    return strip->pixels + index * ring_stride(strip->plan, strip->run.count);
}

static bool reaches_an_edge(const warp_strip *strip)
{
    return strip->origin < 0 ||
           strip->origin + strip->line_length + WARP_UPRIGHT_SLACK > strip->source->width;
}

static void begin(warp_strip *strip, int64_t first)
{
    const warp_upright_plan *plan = strip->plan;
    warp_strip_locate(strip, first);
    for (int i = 0; i < plan->down.taps; i++) {
        strip->ring_holds[i] = -1;
        memset(ring_row(strip, i) + strip->run.count * plan->kernels.row_pixel_bytes, 0,
               (size_t)WARP_UPRIGHT_SLACK * plan->kernels.row_pixel_bytes);
    }
    char *line = ring_row(strip, plan->down.taps);
    size_t bytes = line_bytes(plan, strip->line_length);
    if (reaches_an_edge(strip))
        memset(line, 0, bytes);
    if (plan->kernels.upright.takes_pairs)
        warp_gather_pairs(&strip->across, (int32_t *)(line + bytes));
}

WARP_TEMPLATE void copy_line(const warp_strip *strip, const char *row, ptrdiff_t bytes, char *line)
{
    if (!warp_span_is_empty(strip->inside))
        memcpy(line + (strip->inside.from - strip->origin) * bytes,
               row + strip->inside.from * bytes, warp_span_length(strip->inside) * bytes);
    for (const warp_border_pixel *each = strip->border; each < strip->border + strip->borders;
         each++)
        memcpy(line + each->index * bytes, row + each->column * bytes, bytes);
}

static void filter_row(warp_strip *strip, const char *row, bool finishes, char *out)
{
    const warp_upright_plan *plan = strip->plan;
    if (reaches_an_edge(strip)) {
        char *line = ring_row(strip, plan->down.taps);
        /* A constant size makes each border pixel one move. */
        if (plan->kernels.pixel_bytes == 4)
            copy_line(strip, row, 4, line);
        else
            copy_line(strip, row, plan->kernels.pixel_bytes, line);
        strip->across.line = line;
    } else {
        strip->across.line = row + strip->origin * plan->kernels.pixel_bytes;
    }
    const warp_upright_kernels *kernels = &plan->kernels.upright;
    (finishes ? kernels->across_only : kernels->across_first)(&strip->across, out);
    if (warp_counting)
        warp_count_across(strip, true, finishes);
}

/* Points the list at the ring, and filters the rows that the ring lacks. */
static void fill_ring(warp_strip *strip, warp_row_list *list)
{
    int taps = strip->plan->down.taps;
    int first = warp_edge_index(list->start, taps, WARP_EDGE_REPEAT);
    for (int i = 0; i < list->count; i++) {
        int place = first + list->tap[i] - (first + list->tap[i] >= taps ? taps : 0);
        char *filtered = ring_row(strip, place);
        if (strip->ring_holds[place] != list->index[i])
            filter_row(strip, list->rows[i], false, filtered);
        strip->ring_holds[place] = list->index[i];
        list->rows[i] = filtered;
    }
    if (list->count < list->job.length)
        list->rows[list->count] = list->rows[0];
}

static void draw(warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride)
{
    const warp_kernels *kernels = &strip->plan->kernels;
    warp_row_list list;
    for (int i = 0; i < warp_span_length(rows); i++) {
        warp_list_rows(strip, rows.from + i, &list);
        if (list.count == 0) {
            warp_clear_bytes(out + i * stride, (size_t)strip->run.count * kernels->pixel_bytes,
                             kernels->opaque_bits);
            continue;
        }
        if (strip->plan->down.picks) {
            filter_row(strip, list.rows[0], true, out + i * stride);
            continue;
        }
        fill_ring(strip, &list);
        list.job.count = strip->run.count;
        kernels->upright.down_last(&list.job, out + i * stride);
        if (warp_counting)
            warp_count_down(&list, strip->run.count, false, true);
    }
}

const warp_strip_drawer warp_across_first = {max_width, scratch_bytes, begin, draw};
