#include "algorithms/passes/patch.h"

/* A destination row conflicts in the cache if each source row that it crosses moves its address by
 * less than CONFLICTING_BYTES, modulo the period, and if it crosses many. At twice the period half
 * as many sets serve it, so twice the bytes conflict. The copy breaks even at about these limits.
 */
#define CONFLICT_PERIOD 2048
#define CONFLICTING_BYTES 5
#define MAX_COLUMNS_PER_ROW 2.5
#define MIN_ROWS_CROSSED 128

/* Fewer destination rows than this would not pay for the copy. */
#define MIN_ROWS_SERVED 24
#define MAX_PATCH_BYTES (4 << 20)
#define PREFETCHED_ROWS 8

/* Shared loads and copies round an edge read a little beyond the taps, and ignore it. */
#define SPARE_ROWS 8
#define SPARE_BYTES 4096

/* In source row v it covers `width` pixels, from left + slope * (v - box.y.from) on. */
typedef struct parallelogram {
    warp_area box;
    double left, slope;
    int64_t width;
} parallelogram;

static bool conflicts(const warp_plane *source, const warp_matrix *m, warp_area pixels)
{
    if (!warp_is_affine(m) || !(m->W > 0) || warp_span_length(pixels.y) < MIN_ROWS_SERVED ||
        fabs(m->A) > MAX_COLUMNS_PER_ROW * fabs(m->B) ||
        fabs(m->B) * (double)warp_span_length(pixels.x) < MIN_ROWS_CROSSED * m->W ||
        source->taps.length < MIN_ROWS_CROSSED)
        return false;
    double moved = (double)source->taps.step + (double)source->lines.step * m->A / m->B;
    return fabs(remainder(moved, CONFLICT_PERIOD)) < CONFLICTING_BYTES ||
           fabs(remainder(moved, 2 * CONFLICT_PERIOD)) < 2 * CONFLICTING_BYTES;
}

static warp_span widened(double min, double max, double reach)
{
    return (warp_span){warp_floor(min - reach) - 1, warp_floor(max + reach) + 3};
}

/* False if it lies too far away to be placed exactly. */
static bool find_parallelogram(const warp_matrix *m, warp_area pixels, warp_point reach,
                               parallelogram *found)
{
    double slope = m->A / m->B, min[3] = {INFINITY, INFINITY, INFINITY},
           max[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int corner = 0; corner < 4; corner++) {
        double x = corner % 2 ? warp_last_centre(pixels.x) : warp_first_centre(pixels.x);
        double y = corner / 2 ? warp_last_centre(pixels.y) : warp_first_centre(pixels.y);
        double u = (m->A * x + m->C * y + m->X) / m->W, v = (m->B * x + m->D * y + m->Y) / m->W;
        if (!(fabs(u) + fabs(v) < WARP_MAX_SIDE))
            return false;
        const double measures[3] = {u, v, u - slope * v};
        for (int i = 0; i < 3; i++) {
            min[i] = fmin(min[i], measures[i]);
            max[i] = fmax(max[i], measures[i]);
        }
    }
    warp_area box = {widened(min[0], max[0], reach.x), widened(min[1], max[1], reach.y)};
    double across = reach.x + fabs(slope) * reach.y;
    *found = (parallelogram){box, min[2] - across + slope * ((double)box.y.from + 0.5), slope,
                             warp_floor(max[2] - min[2] + 2 * across) + 2};
    return true;
}

static warp_span columns_in(const parallelogram *p, int64_t v)
{
    int64_t from = warp_floor(p->left + p->slope * (double)(v - p->box.y.from));
    return (warp_span){from, from + p->width};
}

static void prefetch(const warp_plane *source, warp_span columns, int64_t v)
{
    const warp_axis *lines = &source->lines, *taps = &source->taps;
    int row = warp_edge_index(v - taps->origin, taps->length, taps->edge);
    int a = warp_edge_index(columns.from - lines->origin, lines->length, lines->edge);
    int b = warp_edge_index(columns.to - 1 - lines->origin, lines->length, lines->edge);
    int64_t first = warp_max(warp_min(a, b), 0),
            count = warp_min(warp_span_length(columns), lines->length - first);
    for (ptrdiff_t at = 0; row >= 0 && at < count * lines->step + WARP_CACHE_LINE / 2;
         at += WARP_CACHE_LINE)
        __builtin_prefetch(source->base + row * taps->step + first * lines->step + at);
}

/* The rows of the copy are packed, so each starts at another column: the plane's stride is that of
 * a rectangle, and the pixels outside the parallelogram overlap those inside it. */
warp_plane warp_patch_under(const warp_plane *source, const warp_matrix *m, warp_area pixels,
                            warp_point reach, warp_buffer *buffer)
{
    warp_edge edge = source->lines.edge;
    ptrdiff_t pixel = source->lines.step;
    parallelogram p;
    /* A cache line holds only four float pixels. They conflict less, and copying them loses. */
    if (pixel > (ptrdiff_t)sizeof(uint32_t) || !conflicts(source, m, pixels) ||
        !find_parallelogram(m, pixels, reach, &p))
        return *source;
    warp_area copied = p.box;
    if (edge == WARP_EDGE_NONE)
        copied = (warp_area){warp_span_common(p.box.x, warp_axis_extent(&source->lines)),
                             warp_span_common(p.box.y, warp_axis_extent(&source->taps))};
    ptrdiff_t stride = warp_unaliased_stride((p.width + 3) * pixel),
              spare = SPARE_ROWS * stride + SPARE_BYTES;
    double bytes = (double)warp_span_length(copied.y) * ((double)stride + p.slope * (double)pixel) +
                   2 * (double)spare;
    if (warp_span_is_empty(copied.y) || bytes > MAX_PATCH_BYTES ||
        !warp_buffer_reserve(buffer, (size_t)bytes))
        return *source;

    warp_plane patch = *source;
    if (edge != WARP_EDGE_NONE) {
        patch.lines = (warp_axis){pixel, (int)warp_span_length(p.box.x), p.box.x.from, edge};
        patch.taps = (warp_axis){stride, (int)warp_span_length(p.box.y), p.box.y.from, edge};
    }
    char *base = buffer->memory + spare - (copied.y.from - patch.taps.origin) * stride -
                 (columns_in(&p, copied.y.from).from - patch.lines.origin) * pixel;
    for (int64_t v = copied.y.from; v < copied.y.to; v++) {
        prefetch(source, columns_in(&p, v + PREFETCHED_ROWS), v + PREFETCHED_ROWS);
        warp_span columns = warp_span_common(columns_in(&p, v), copied.x);
        if (!warp_span_is_empty(columns))
            warp_gather_box(source, (warp_area){columns, {v, v + 1}},
                            base + (v - patch.taps.origin) * stride +
                                (columns.from - patch.lines.origin) * pixel,
                            stride);
    }
    patch.base = base;
    patch.taps.step = stride;
    return patch;
}
