#include "algorithms/passes/edges.h"

#include "algorithms/core/image.h"
#include "algorithms/passes/counting.h"

static const int32_t all_zero[WARP_RUN_CAPACITY];

/* Outputs whose lines are evenly spaced in memory; lines.base is pixel 0 of the first line. */
typedef struct outputs {
    warp_taps taps;
    warp_lines lines;
    char *out;
} outputs;

static void drop_first(const warp_pass_kernel *pass_kernel, outputs *o, int count)
{
    if (!o->taps.uniform) {
        o->taps.start += count;
        o->taps.filter += count;
    }
    o->taps.count -= count;
    o->out += (ptrdiff_t)count * pass_kernel->out_bytes;
    if (o->taps.count > 0)
        o->lines.base += count * o->lines.line_step;
}

/* Beyond a padded edge all taps are one pixel, so one tap will do. */
static void copy_pixels(const warp_pass_kernel *pass_kernel, const warp_lines *lines, int count,
                        bool ties_to_even, char *out)
{
    warp_taps taps = {all_zero, all_zero,        pass_kernel->weights->one,   count,
                      1,        .uniform = true, .ties_to_even = ties_to_even};
    pass_kernel->kernel(&taps, lines, out);
}

static void filter_in_segment(const warp_pass_kernel *pass_kernel, const warp_located *run,
                              const outputs *o, const warp_edge_segment *s, int count)
{
    if (s->first < 0) {
        warp_pass_clear(pass_kernel, o->out, count);
        return;
    }
    warp_lines lines = o->lines;
    lines.base += s->first * lines.tap_step;
    lines.tap_step *= s->direction;
    if (s->direction == 0) {
        copy_pixels(pass_kernel, &lines, count, o->taps.ties_to_even, o->out);
        return;
    }
    lines.ahead *= s->direction;
    lines.shift = (int32_t)(run->origin - s->span.from);
    warp_taps taps = o->taps;
    taps.count = count;
    pass_kernel->kernel(&taps, &lines, o->out);
}

/* Copies the taps of straddling filters side by side, and returns how many filters it took. */
static int filter_gathered(const warp_pass_kernel *pass_kernel, const warp_located *run,
                           const outputs *o, const warp_axis *axis, int count)
{
    int reads = o->taps.length + WARP_OVERREAD, line_bytes = reads * pass_kernel->in_bytes;
    count = (int)warp_min(count, WARP_GATHER_BYTES / line_bytes);
    for (int i = 0; i < count; i++) {
        const char *line = o->lines.base + i * o->lines.line_step;
        int64_t start = run->origin + o->taps.start[o->taps.uniform ? 0 : i];
        warp_span span = {start, start + reads};
        char *to = pass_kernel->gathered + (ptrdiff_t)i * line_bytes;
        warp_gather_line(line, axis, span, pass_kernel->in_bytes, to);
    }
    warp_taps taps = o->taps;
    taps.start = all_zero;
    taps.count = count;
    warp_lines lines = {pass_kernel->gathered, pass_kernel->in_bytes, line_bytes,
                        .opaque_bits = pass_kernel->opaque_bits};
    pass_kernel->kernel(&taps, &lines, o->out);
    return count;
}

/* One filter for all lines: moving its outside weights onto their pixels keeps the fast kernel.
 * False if those pixels lie further apart than the filter is long. */
static bool filter_folded(const warp_pass_kernel *pass_kernel, const warp_located *run,
                          const outputs *o, const warp_axis *axis)
{
    int64_t start = run->origin + o->taps.start[0] - axis->origin;
    int length = o->taps.length, lowest = axis->length, highest = -1;
    for (int tap = 0; tap < length; tap++) {
        int index = warp_edge_index(start + tap, axis->length, axis->edge);
        lowest = index >= 0 && index < lowest ? index : lowest;
        highest = index > highest ? index : highest;
    }
    if (highest < 0 || highest - lowest >= length)
        return false;
    const char *weights = o->taps.weights + o->taps.filter[0];
    const warp_weight_type *type = pass_kernel->weights;
    char *folded = pass_kernel->gathered;
    memset(folded, 0, (size_t)warp_filter_bytes(length, type) + 16);
    for (int tap = 0; tap < length; tap++) {
        int place = warp_edge_index(start + tap, axis->length, axis->edge) - lowest;
        if (place >= 0)
            type->add(folded + place * type->bytes, weights + tap * type->bytes);
    }
    warp_taps taps = {all_zero,
                      all_zero,
                      folded,
                      o->taps.count,
                      highest - lowest + 1,
                      .uniform = true,
                      .ties_to_even = o->taps.ties_to_even};
    warp_lines lines = o->lines;
    lines.shift = lowest;
    pass_kernel->kernel(&taps, &lines, o->out);
    return true;
}

static void filter_lines(const warp_pass_kernel *pass_kernel, const warp_located *run, outputs o,
                         const warp_axis *axis)
{
    int reads = o.taps.length + (o.taps.uniform ? 0 : WARP_OVERREAD);
    while (o.taps.count > 0) {
        warp_edge_segment s = warp_segment_around(axis, run->origin + o.taps.start[0]);
        int64_t last_inside = s.span.to - reads;
        int count = warp_starts_within(run, o.taps.start, o.taps.count, s.span.from, last_inside);
        if (count > 0) {
            filter_in_segment(pass_kernel, run, &o, &s, count);
        } else if (o.taps.uniform && filter_folded(pass_kernel, run, &o, axis)) {
            return;
        } else {
            count =
                warp_starts_within(run, o.taps.start, o.taps.count, last_inside + 1, s.span.to - 1);
            count = filter_gathered(pass_kernel, run, &o, axis, count);
        }
        drop_first(pass_kernel, &o, count);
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
static void filter_mirrored(const warp_pass_kernel *pass_kernel, const warp_located *run, outputs o,
                            const warp_axis *axis)
{
    o.lines.base += (o.taps.count - 1) * o.lines.line_step;
    o.lines.line_step = -o.lines.line_step;
    filter_lines(pass_kernel, run, o, axis);
    if (pass_kernel->out_bytes == 8)
        reverse(o.out, o.taps.count, 8);
    else
        reverse(o.out, o.taps.count, (size_t)pass_kernel->out_bytes);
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
    outputs rest = {run->taps,
                    {plane->base, plane->taps.step, 0, 0, plane->ahead, pass_kernel->opaque_bits},
                    out};
    if (plane->lines.length == 0) {
        filter_lines(pass_kernel, run, rest, &plane->taps);
        return;
    }
    while (rest.taps.count > 0) {
        warp_edge_segment s = warp_segment_around(&plane->lines, line_index);
        outputs o = rest;
        o.taps.count = (int)warp_min(rest.taps.count, s.span.to - line_index);
        if (s.first < 0) {
            warp_pass_clear(pass_kernel, o.out, o.taps.count);
        } else {
            o.lines.base += warp_segment_index(&s, line_index) * plane->lines.step;
            o.lines.line_step = s.direction * plane->lines.step;
            (o.taps.uniform && s.direction < 0 ? filter_mirrored : filter_lines)(pass_kernel, run,
                                                                                 o, &plane->taps);
        }
        line_index += o.taps.count;
        drop_first(pass_kernel, &rest, o.taps.count);
    }
}
