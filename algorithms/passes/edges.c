#include "algorithms/passes/edges.h"

#include "algorithms/core/image.h"
#include "algorithms/passes/counting.h"

static const int32_t all_zero[WARP_RUN_CAPACITY];

/* Outputs whose lines are evenly spaced in memory; lines.base is pixel 0 of the first line. */
typedef struct piece {
    warp_taps taps;
    warp_lines lines;
    char *out;
} piece;

static void drop_first(const warp_pass_kernel *pass_kernel, piece *p, int count)
{
    if (!p->taps.uniform) {
        p->taps.start += count;
        p->taps.filter += count;
    }
    p->taps.count -= count;
    p->out += (ptrdiff_t)count * pass_kernel->out_bytes;
    if (p->taps.count > 0)
        p->lines.base += count * p->lines.line_step;
}

/* Beyond a padded edge all taps are one pixel, so one tap will do. */
static void copy_pixels(const warp_pass_kernel *pass_kernel, const warp_lines *lines, int count,
                        char *out)
{
    warp_taps taps = {all_zero, all_zero, pass_kernel->weights->one, count, 1, .uniform = true};
    pass_kernel->kernel(&taps, lines, out);
}

static void filter_in_segment(const warp_pass_kernel *pass_kernel, const warp_located *run,
                              const piece *p, const warp_edge_segment *s, int count)
{
    if (s->first < 0) {
        warp_pass_clear(pass_kernel, p->out, count);
        return;
    }
    warp_lines lines = p->lines;
    lines.base += s->first * lines.tap_step;
    lines.tap_step *= s->direction;
    if (s->direction == 0) {
        copy_pixels(pass_kernel, &lines, count, p->out);
        return;
    }
    lines.ahead *= s->direction;
    lines.shift = (int32_t)(run->origin - s->span.from);
    warp_taps taps = p->taps;
    taps.count = count;
    pass_kernel->kernel(&taps, &lines, p->out);
}

/* Copies the taps of straddling filters side by side, and returns how many filters it took. */
static int filter_gathered(const warp_pass_kernel *pass_kernel, const warp_located *run,
                           const piece *p, const warp_axis *axis, int count)
{
    int reads = p->taps.length + WARP_OVERREAD, line_bytes = reads * pass_kernel->in_bytes;
    count = (int)warp_min(count, WARP_GATHER_BYTES / line_bytes);
    for (int i = 0; i < count; i++) {
        const char *line = p->lines.base + i * p->lines.line_step;
        int64_t start = run->origin + p->taps.start[p->taps.uniform ? 0 : i];
        warp_span span = {start, start + reads};
        char *to = pass_kernel->gathered + (ptrdiff_t)i * line_bytes;
        warp_gather_line(line, axis, span, pass_kernel->in_bytes, to);
    }
    warp_taps taps = p->taps;
    taps.start = all_zero;
    taps.count = count;
    warp_lines lines = {pass_kernel->gathered, pass_kernel->in_bytes, line_bytes,
                        .opaque_bits = pass_kernel->opaque_bits};
    pass_kernel->kernel(&taps, &lines, p->out);
    return count;
}

/* One filter for all lines: moving its outside weights onto their pixels keeps the fast kernel.
 * False if those pixels lie further apart than the filter is long. */
static bool filter_folded(const warp_pass_kernel *pass_kernel, const warp_located *run,
                          const piece *p, const warp_axis *axis)
{
    int64_t start = run->origin + p->taps.start[0] - axis->origin;
    int length = p->taps.length, lowest = axis->length, highest = -1;
    for (int tap = 0; tap < length; tap++) {
        int index = warp_edge_index(start + tap, axis->length, axis->edge);
        lowest = index >= 0 && index < lowest ? index : lowest;
        highest = index > highest ? index : highest;
    }
    if (highest < 0 || highest - lowest >= length)
        return false;
    const char *weights = p->taps.weights + p->taps.filter[0];
    const warp_weight_type *type = pass_kernel->weights;
    char *folded = pass_kernel->gathered;
    memset(folded, 0, (size_t)warp_filter_bytes(length, type) + 16);
    for (int tap = 0; tap < length; tap++) {
        int place = warp_edge_index(start + tap, axis->length, axis->edge) - lowest;
        if (place >= 0)
            type->add(folded + place * type->bytes, weights + tap * type->bytes);
    }
    warp_taps taps = {all_zero,       all_zero, folded, p->taps.count, highest - lowest + 1,
                      .uniform = true};
    warp_lines lines = p->lines;
    lines.shift = lowest;
    pass_kernel->kernel(&taps, &lines, p->out);
    return true;
}

static void filter_piece(const warp_pass_kernel *pass_kernel, const warp_located *run, piece p,
                         const warp_axis *axis)
{
    int reads = p.taps.length + (p.taps.uniform ? 0 : WARP_OVERREAD);
    while (p.taps.count > 0) {
        warp_edge_segment s = warp_segment_around(axis, run->origin + p.taps.start[0]);
        int64_t last_inside = s.span.to - reads;
        int count = warp_starts_within(run, p.taps.start, p.taps.count, s.span.from, last_inside);
        if (count > 0) {
            filter_in_segment(pass_kernel, run, &p, &s, count);
        } else if (p.taps.uniform && filter_folded(pass_kernel, run, &p, axis)) {
            return;
        } else {
            count =
                warp_starts_within(run, p.taps.start, p.taps.count, last_inside + 1, s.span.to - 1);
            count = filter_gathered(pass_kernel, run, &p, axis, count);
        }
        drop_first(pass_kernel, &p, count);
    }
}

WARP_TEMPLATE void reverse(char *pixels, int count, size_t bytes)
{
    char held[16];
    for (char *left = pixels, *right = pixels + (count - 1) * bytes; left < right;
         left += bytes, right -= bytes) {
        memcpy(held, left, bytes);
        memcpy(left, right, bytes);
        memcpy(right, held, bytes);
    }
}

/* The kernels for uniform taps want their lines in order, and are fast enough to pay for this. */
static void filter_mirrored(const warp_pass_kernel *pass_kernel, const warp_located *run, piece p,
                            const warp_axis *axis)
{
    p.lines.base += (p.taps.count - 1) * p.lines.line_step;
    p.lines.line_step = -p.lines.line_step;
    filter_piece(pass_kernel, run, p, axis);
    if (pass_kernel->out_bytes == 8)
        reverse(p.out, p.taps.count, 8);
    else
        reverse(p.out, p.taps.count, (size_t)pass_kernel->out_bytes);
}

/* The common case, in which a run meets no edge. */
static bool filter_inside(const warp_pass_kernel *pass_kernel, const warp_located *run,
                          const warp_plane *plane, int64_t line_index, char *out)
{
    int64_t shift = run->origin - plane->taps.origin;
    int64_t first_line = plane->lines.length ? line_index - plane->lines.origin : 0;
    if (shift + run->starts.lowest < 0 ||
        shift + run->starts.highest + run->taps.length + WARP_OVERREAD > plane->taps.length ||
        first_line < 0 ||
        (plane->lines.length && first_line + run->taps.count > plane->lines.length))
        return false;
    warp_lines lines = {plane->base + first_line * plane->lines.step,
                        plane->taps.step,
                        plane->lines.step,
                        (int32_t)shift,
                        plane->ahead,
                        pass_kernel->opaque_bits};
    pass_kernel->kernel(&run->taps, &lines, out);
    return true;
}

void warp_filter_plane(const warp_pass_kernel *pass_kernel, const warp_located *run,
                       const warp_plane *plane, int64_t line_index, char *out)
{
    if (warp_counting)
        warp_count_run(pass_kernel, run, plane, line_index, out);
    if (filter_inside(pass_kernel, run, plane, line_index, out))
        return;
    piece rest = {run->taps,
                  {plane->base, plane->taps.step, 0, 0, plane->ahead, pass_kernel->opaque_bits},
                  out};
    if (plane->lines.length == 0) {
        filter_piece(pass_kernel, run, rest, &plane->taps);
        return;
    }
    while (rest.taps.count > 0) {
        warp_edge_segment s = warp_segment_around(&plane->lines, line_index);
        piece p = rest;
        p.taps.count = (int)warp_min(rest.taps.count, s.span.to - line_index);
        if (s.first < 0) {
            warp_pass_clear(pass_kernel, p.out, p.taps.count);
        } else {
            p.lines.base += warp_segment_index(&s, line_index) * plane->lines.step;
            p.lines.line_step = s.direction * plane->lines.step;
            (p.taps.uniform && s.direction < 0 ? filter_mirrored : filter_piece)(pass_kernel, run,
                                                                                 p, &plane->taps);
        }
        line_index += p.taps.count;
        drop_first(pass_kernel, &rest, p.taps.count);
    }
}
