/* The tile keeps the source's orientation: its lines are source rows, which run along u unless the
 * source is transposed. Only the footprint's span of each line is filled. */
#include "algorithms/adaptive/upsample.h"

#include "algorithms/core/image.h"

#define TAPS_BEFORE (WARP_MIDPOINT_TAPS / 2 - 1)
#define PREFETCHED_LINES_AHEAD 6

/* Lanczos4 at half a pixel, rounded to 64ths; and for kernels that must not ring, the mean. */
static const int8_t sharp_midpoint[] = {-1, 4, -11, 40};
static const int8_t mean_midpoint[] = {0, 0, 0, 32};

typedef struct staging {
    const warp_kernels *kernels;
    const warp_recipe *recipe;
    warp_plane source; /* taps are its rows, lines its columns */
    const int8_t *weights;
    int pixel_bytes;
    char *gathered; /* WARP_MIDPOINT_TAPS lines */
    ptrdiff_t gathered_stride;
} staging;

static int64_t floor_divide(int64_t value, int divisor)
{
    return value >> __builtin_ctz((unsigned)divisor);
}

/* These columns of a source row, side by side: in place if they are, or else copied to a slot. */
static const char *source_pixels(const staging *s, int64_t row, warp_span columns, int slot)
{
    int index = warp_edge_index(row, s->source.taps.length, s->source.taps.edge);
    char *copy = s->gathered + slot * s->gathered_stride;
    if (index < 0)
        return memset(copy, 0, (size_t)(columns.to - columns.from) * s->pixel_bytes);
    const char *line = s->source.base + index * s->source.taps.step;
    if (columns.from >= 0 && columns.to <= s->source.lines.length)
        return line + columns.from * s->pixel_bytes;
    warp_gather_line(line, &s->source.lines, columns, s->pixel_bytes, copy);
    return copy;
}

static void interpolate(const staging *s, const warp_midpoints *job, char *out)
{
    s->kernels->midpoints(job, out);
    for (int t = 0; warp_counting && t < WARP_MIDPOINT_TAPS / 2; t++)
        *(s->weights[t] ? &warp_counting->source_reads : &warp_counting->padding_reads) +=
            2 * job->count;
}

static void upsample_along_line(const staging *s, int64_t line, warp_span span, char *out)
{
    int upsampling = s->recipe->upsampling, bytes = s->pixel_bytes;
    warp_span columns = {floor_divide(span.from, upsampling),
                         floor_divide(span.to - 1, upsampling) + 1};
    if (s->recipe->replicates) {
        const char *pixels = source_pixels(s, line, columns, 0);
        for (int64_t u = span.from; u < span.to; u++, out += bytes)
            memcpy(out, pixels + (floor_divide(u, upsampling) - columns.from) * bytes, bytes);
        return;
    }
    const char *pixels = source_pixels(
        s, line, (warp_span){columns.from - TAPS_BEFORE, columns.to + TAPS_BEFORE + 1}, 0);
    warp_midpoints job = {.weights = s->weights, .count = (int)(columns.to - columns.from)};
    for (int t = 0; t < WARP_MIDPOINT_TAPS; t++)
        job.lines[t] = pixels + t * bytes;
    interpolate(s, &job, out);
}

/* Fills an even line and the odd one after it. */
static void upsample_across_lines(const staging *s, int64_t line, warp_span span, char *out,
                                  ptrdiff_t stride)
{
    int64_t row = floor_divide(line, s->recipe->upsampling), top = row - TAPS_BEFORE;
    warp_midpoints job = {.weights = s->weights, .count = (int)(span.to - span.from), .kept = out};
    if (s->recipe->replicates) {
        memcpy(out, source_pixels(s, row, span, 0), (size_t)job.count * s->pixel_bytes);
        memcpy(out + stride, out, (size_t)job.count * s->pixel_bytes);
        return;
    }
    bool inside = top >= 0 && top + WARP_MIDPOINT_TAPS <= s->source.taps.length && span.from >= 0 &&
                  span.to <= s->source.lines.length;
    for (int t = 0; t < WARP_MIDPOINT_TAPS; t++)
        job.lines[t] =
            inside ? s->source.base + (top + t) * s->source.taps.step + span.from * s->pixel_bytes
                   : source_pixels(s, top + t, span, t);
    interpolate(s, &job, out + stride);
}

/* Short runs down the source defeat the hardware's prefetcher. Unless this is inlined, GCC drops
 * the call for having no effect. */
WARP_TEMPLATE void prefetch_line(const staging *s, int64_t line, warp_span span)
{
    int upsampling = s->recipe->upsampling;
    if (s->recipe->transposes_source)
        line = floor_divide(line, upsampling) + TAPS_BEFORE + 1;
    else
        span = (warp_span){floor_divide(span.from, upsampling), floor_divide(span.to, upsampling)};
    if (line < 0 || line >= s->source.taps.length)
        return;
    const char *row = s->source.base + line * s->source.taps.step;
    int64_t end =
        warp_min(span.to + 2 * WARP_MIDPOINT_TAPS, s->source.lines.length) * s->pixel_bytes;
    for (int64_t at = warp_max(span.from - WARP_MIDPOINT_TAPS, 0) * s->pixel_bytes; at < end;
         at += WARP_CACHE_LINE)
        __builtin_prefetch(row + at);
}

/* With edge `none`, the part of the footprint that is not transparent. */
static warp_area covered_part(const warp_adaptive_work *work, const warp_recipe *recipe,
                              warp_area bounds)
{
    if (work->plan->problem.edge != WARP_EDGE_NONE)
        return bounds;
    const int *size = work->plan->problem.source_size;
    int64_t u_side = (int64_t)size[recipe->transposes_source] * recipe->upsampling;
    return (warp_area){
        warp_span_common(bounds.x, (warp_span){-WARP_MIDPOINT_TAPS, u_side + WARP_MIDPOINT_TAPS}),
        warp_span_common(bounds.y, (warp_span){0, size[!recipe->transposes_source]})};
}

/* Rounds spans out to what the kernel can write, and returns the least stride, in pixels, at which
 * no line's span runs into the next one's. A slanted footprint then packs tightly. */
static int64_t pack_spans(warp_span *spans, int64_t count, warp_span bounds, int min_length)
{
    int64_t stride = 0;
    for (int64_t i = 0; i < count; i++) {
        warp_span span = warp_span_common(spans[i], bounds);
        bool empty = warp_span_is_empty(span);
        span.from = warp_min(span.from, bounds.to) & ~(int64_t)1;
        span.to = empty ? span.from : warp_max((span.to + 1) & ~(int64_t)1, span.from + min_length);
        spans[i] = span;
        stride = warp_max(stride, span.to - span.from);
        stride = i > 0 ? warp_max(stride, spans[i - 1].to - span.from) : stride;
    }
    return stride;
}

/* A span for each line of the tile, or if it is transposed, for each pair of lines. */
typedef struct tile {
    warp_span lines, along;
    warp_span *spans;
    int lines_per_span;
    char *pixels;
    ptrdiff_t stride;
} tile;

static void fill_tile(const staging *s, const tile *t)
{
    int64_t count = (t->lines.to - t->lines.from) / t->lines_per_span;
    for (int64_t i = 0; i < count; i++) {
        int64_t line = t->lines.from + i * t->lines_per_span;
        if (i + PREFETCHED_LINES_AHEAD < count)
            prefetch_line(s, line + PREFETCHED_LINES_AHEAD * t->lines_per_span,
                          t->spans[i + PREFETCHED_LINES_AHEAD]);
        warp_span span = t->spans[i];
        if (warp_span_is_empty(span))
            continue;
        char *out = t->pixels + (line - t->lines.from) * t->stride +
                    (span.from - t->along.from) * s->pixel_bytes;
        if (s->recipe->transposes_source)
            upsample_across_lines(s, line, span, out, t->stride);
        else
            upsample_along_line(s, line, span, out);
        for (int k = 0; warp_counting && k < t->lines_per_span; k++)
            warp_count_writes(out + k * t->stride, s->pixel_bytes, (int)(span.to - span.from));
    }
}

bool warp_stage_upsampled(warp_adaptive_work *work, const warp_recipe *recipe,
                          const warp_footprint *footprint, warp_plane *plane)
{
    const warp_adaptive_plan *plan = work->plan;
    bool transposed = recipe->transposes_source;
    warp_area covered = covered_part(work, recipe, footprint->bounds);
    *plane = (warp_plane){0};
    if (warp_span_is_empty(covered.x) || warp_span_is_empty(covered.y))
        return true;
    covered.x = (warp_span){covered.x.from & ~(int64_t)1, (covered.x.to + 1) & ~(int64_t)1};
    tile t = {transposed ? covered.x : covered.y, transposed ? covered.y : covered.x,
              .lines_per_span = 1 + transposed};
    int bytes = plan->kernels.pixel_bytes;
    int64_t lines = t.lines.to - t.lines.from, count = lines / t.lines_per_span;
    int64_t widest = t.along.to - t.along.from + 4 * WARP_MIN_MIDPOINTS;
    if (!warp_buffer_reserve(&work->lines,
                             count * sizeof(warp_span) + WARP_MIDPOINT_TAPS * widest * bytes))
        return false;
    t.spans = (warp_span *)work->lines.memory;
    warp_footprint_spans(footprint, transposed, t.lines, t.lines_per_span, t.spans);
    t.stride = warp_unaliased_stride(
        pack_spans(t.spans, count, t.along, 2 * WARP_MIN_MIDPOINTS / t.lines_per_span) * bytes);
    if (!warp_buffer_reserve(&work->staged, lines * t.stride + (widest + 1) * bytes))
        return false;
    t.pixels = work->staged.memory + bytes; /* a span may start one pixel early */
    staging s = {&plan->kernels,
                 recipe,
                 warp_plane_of(work->source, plan->problem.edge, false),
                 warp_shape_rings(&plan->problem.shape) ? sharp_midpoint : mean_midpoint,
                 bytes,
                 (char *)(t.spans + count),
                 widest * bytes};
    fill_tile(&s, &t);
    warp_axis across_lines = {t.stride, (int)lines, t.lines.from, WARP_EDGE_NONE};
    warp_axis along_lines = {bytes, (int)(t.along.to - t.along.from), t.along.from, WARP_EDGE_NONE};
    *plane = (warp_plane){.base = t.pixels,
                          .taps = transposed ? along_lines : across_lines,
                          .lines = transposed ? across_lines : along_lines};
    return true;
}
