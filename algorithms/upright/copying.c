/* Warps with no pass: moves by whole pixels, and the nearest filter. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "algorithms/upright/strip.h"

/* Long rows copy fastest. This only bounds the table of columns. */
#define MAX_WIDTH 8192

static int max_width(const warp_upright_plan *plan)
{
    (void)plan;
    return MAX_WIDTH;
}

static size_t scratch_bytes(const warp_upright_plan *plan, int width)
{
    (void)plan;
    (void)width;
    return 0;
}

static int picked(const warp_upright_axis *axis, int64_t output)
{
    return warp_edge_index(warp_upright_locate(axis, output).start, axis->length, axis->edge);
}

static void begin(warp_strip *strip, int64_t first)
{
    for (int i = 0; !strip->run.direction && i < strip->run.count; i++)
        strip->start[i] = picked(&strip->plan->across, first + i);
}

static void draw(warp_strip *strip, warp_span rows, char *out, ptrdiff_t stride)
{
    const warp_kernels *kernels = &strip->plan->kernels;
    warp_upright_run run = strip->run;
    warp_copy_kernel *copy = run.direction > 0 ? kernels->upright.copy : kernels->upright.mirror;
    for (int i = 0, previous = -1; i < warp_span_length(rows); i++) {
        int index = picked(&strip->plan->down, rows.from + i);
        char *to = out + i * stride;
        if (run.direction)
            copy(warp_pixel_at(strip->source, run.lowest, index), run.count, kernels->opaque_bits,
                 to);
        else if (index == previous)
            memcpy(to, to - stride, (size_t)run.count * kernels->pixel_bytes);
        else
            kernels->upright.pick(warp_pixel_at(strip->source, 0, index), strip->start, run.count,
                                  kernels->opaque_bits, to);
        previous = index;
    }
    if (warp_counting)
        warp_counting->source_reads += run.count * warp_span_length(rows);
}

const warp_strip_drawer warp_copying = {max_width, scratch_bytes, begin, draw};
