/* Reducing by more than the bank's largest size. Weights are folded onto real pixels by the edge
 * rule, so an output never costs more than a few times the source, however far its tent reaches. */
#include "algorithms/adaptive/prereduce.h"

/* The first-pass kernel adds up this many rows at a time; the rest is done in double. */
#define SLAB_ROWS 128

/* What one of a level's pixels averages, on one axis. */
typedef struct tent {
    double centre, half_width; /* 0 on an axis that is not reduced */
    warp_span pixels;
} tent;

static tent tent_for(double factor, int64_t index)
{
    if (factor == 1)
        return (tent){0, 0, {index, index + 1}};
    double centre = ((double)index + 0.5) * factor;
    return (tent){centre,
                  factor,
                  {warp_floor(warp_clamp_position(centre - factor)),
                   warp_floor(warp_clamp_position(centre + factor)) + 1}};
}

/* The tent's area to the left of a pixel boundary. */
static double area_before(const tent *t, int64_t boundary)
{
    if (boundary <= t->pixels.from || boundary >= t->pixels.to)
        return boundary > t->pixels.from;
    double d = ((double)boundary - t->centre) / t->half_width, rest = 1 - fabs(d);
    double tail = rest > 0 ? rest * rest / 2 : 0;
    return d < 0 ? tail : 1 - tail;
}

/* Real pixels from `first` on, one step apart, and their weights. */
typedef struct slab {
    int first, direction, count;
    double weights[SLAB_ROWS], total;
} slab;

/* Takes the next pixels under the tent from *at on; false when there are no more. */
static bool next_slab(const tent *t, const warp_axis *axis, int64_t *at, slab *next)
{
    while (*at < t->pixels.to) {
        warp_edge_segment segment = warp_segment_around(axis, *at);
        int64_t from = *at, end = warp_min(segment.span.to, t->pixels.to);
        *at = segment.direction == 0 ? end : warp_min(end, from + SLAB_ROWS);
        double before = area_before(t, from);
        next->total = area_before(t, *at) - before;
        if (segment.first < 0 || !(next->total > 0))
            continue;
        next->first = warp_segment_index(&segment, from);
        next->direction = segment.direction;
        next->count = segment.direction == 0 ? 1 : (int)(*at - from);
        for (int i = 0; i < next->count; i++) {
            double after = area_before(t, i + 1 < next->count ? from + i + 1 : *at);
            next->weights[i] = after - before;
            before = after;
        }
        return true;
    }
    return false;
}

typedef struct reduction {
    const warp_adaptive_work *work;
    warp_plane source; /* taps are its rows, lines its columns */
    const double *factors;
    const warp_axis *windows;
    warp_span columns[2]; /* the real columns under the window: two runs if it wraps round */
    char *row;            /* as wide as the source, in row pixels */
    double (*sums)[4];    /* as wide as the window */
} reduction;

static void sum_rows(const reduction *r, const slab *rows)
{
    static const int32_t zero;
    const warp_pass_kernel *first = &r->work->passes->first.pass_kernel;
    _Alignas(16) char weights[(SLAB_ROWS + 8) * sizeof(float)] = {0};
    first->weights->store(rows->weights, rows->count, weights);
    for (int part = 0; part < 2; part++) {
        warp_span columns = r->columns[part];
        if (warp_span_is_empty(columns))
            continue;
        warp_taps taps = {&zero,       &zero,          weights, (int)(columns.to - columns.from),
                          rows->count, .uniform = true};
        warp_lines lines = {r->source.base + rows->first * r->source.taps.step +
                                columns.from * first->in_bytes,
                            rows->direction * r->source.taps.step, .line_step = first->in_bytes};
        first->kernel(&taps, &lines, r->row + columns.from * first->out_bytes);
        if (warp_counting) {
            warp_counting->source_reads += (int64_t)taps.count * taps.length;
            warp_count_writes(r->row + columns.from * first->out_bytes, first->out_bytes,
                              taps.count);
        }
    }
}

static void add_columns(const reduction *r, const slab *columns, double scale, double sum[4])
{
    double part[4] = {0};
    bool bytes = r->work->plan->format == WARP_ARGB32;
    for (int i = 0; i < columns->count; i++) {
        ptrdiff_t at = 4 * (ptrdiff_t)(columns->first + i * columns->direction);
        if (bytes)
            for (int c = 0; c < 4; c++)
                part[c] += columns->weights[i] * ((const int16_t *)r->row)[at + c];
        else
            for (int c = 0; c < 4; c++)
                part[c] += columns->weights[i] * ((const float *)r->row)[at + c];
    }
    for (int c = 0; c < 4; c++)
        sum[c] += scale * part[c];
    if (warp_counting) {
        int step = r->work->plan->kernels.row_pixel_bytes;
        warp_count_reads(r->row + columns->first * step, columns->direction * step, columns->count);
    }
}

static void store_row(const reduction *r, char *out)
{
    for (int x = 0; x < r->windows[0].length; x++) {
        uint32_t word = 0;
        for (int c = 0; c < 4; c++) {
            if (r->work->plan->format == WARP_ARGB32)
                word |= (uint32_t)(r->sums[x][c] / (1 << WARP_ROW_BITS) + 0.5) << 8 * c;
            else
                ((float *)out)[4 * x + c] = (float)r->sums[x][c];
        }
        if (r->work->plan->format == WARP_ARGB32)
            ((uint32_t *)out)[x] = word;
    }
    if (warp_counting)
        warp_count_writes(out, r->work->plan->kernels.pixel_bytes, r->windows[0].length);
}

static void reduce_row(const reduction *r, int64_t y, char *out)
{
    memset(r->sums, 0, (size_t)r->windows[0].length * sizeof *r->sums);
    tent down = tent_for(r->factors[1], y);
    slab rows, columns;
    for (int64_t row = down.pixels.from; next_slab(&down, &r->source.taps, &row, &rows);) {
        sum_rows(r, &rows);
        for (int x = 0; x < r->windows[0].length; x++) {
            tent along = tent_for(r->factors[0], r->windows[0].origin + x);
            for (int64_t at = along.pixels.from;
                 next_slab(&along, &r->source.lines, &at, &columns);)
                add_columns(r, &columns, rows.total, r->sums[x]);
        }
    }
    store_row(r, out);
}

/* Gathers the columns that any tent reads into one run, or two if there is a gap. */
static void find_columns(reduction *r)
{
    slab columns;
    r->columns[0] = r->columns[1] = (warp_span){0, 0};
    for (int x = 0; x < r->windows[0].length; x++) {
        tent along = tent_for(r->factors[0], r->windows[0].origin + x);
        for (int64_t at = along.pixels.from; next_slab(&along, &r->source.lines, &at, &columns);) {
            int last = columns.first + (columns.count - 1) * columns.direction;
            warp_span read = {warp_min(columns.first, last), warp_max(columns.first, last) + 1};
            bool apart = read.from > r->columns[0].to || read.to < r->columns[0].from;
            warp_span *run = &r->columns[apart && !warp_span_is_empty(r->columns[0])];
            *run = warp_span_union(*run, read);
        }
    }
}

bool warp_large_reduction(warp_adaptive_work *work, const double factors[2],
                          const warp_axis windows[2], char *out)
{
    size_t sums_bytes = (size_t)windows[0].length * sizeof(double[4]);
    size_t row_bytes = (size_t)work->source->width * work->plan->kernels.row_pixel_bytes;
    if (!warp_buffer_reserve(&work->lines, sums_bytes + row_bytes))
        return false;
    reduction r = {.work = work,
                   .source = warp_plane_of(work->source, work->plan->problem.edge, false),
                   .factors = factors,
                   .windows = windows,
                   .row = work->lines.memory + sums_bytes,
                   .sums = (double(*)[4])work->lines.memory};
    find_columns(&r);
    for (int y = 0; y < windows[1].length; y++)
        reduce_row(&r, windows[1].origin + y, out + y * windows[1].step);
    return true;
}
