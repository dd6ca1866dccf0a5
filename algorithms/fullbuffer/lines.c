#include "algorithms/fullbuffer/lines.h"

#include "algorithms/core/image.h"
#include "algorithms/passes/scratch.h"

#define COLUMNS_AT_ONCE 16

/* The next columns will want nearly the same pixels. */
#define SPARE_PIXELS 16

bool warp_source_lines_open(warp_source_lines *lines, const warp_image *source, warp_edge edge,
                            bool transposed, const warp_kernels *kernels)
{
    *lines = (warp_source_lines){
        .source = warp_plane_of(source, edge, !transposed), .kernels = kernels, .first_copied = -1};
    if (!transposed)
        return true;
    lines->copy_stride = warp_unaliased_stride((ptrdiff_t)source->height * kernels->pixel_bytes);
    lines->copies = warp_scratch_allocate((size_t)lines->copy_stride * COLUMNS_AT_ONCE, true);
    return lines->copies != NULL;
}

void warp_source_lines_close(warp_source_lines *lines)
{
    warp_scratch_free(lines->copies);
}

static void copy(const warp_source_lines *lines, warp_span pixels)
{
    if (warp_span_is_empty(pixels))
        return;
    const warp_plane *source = &lines->source;
    int columns = (int)warp_min(COLUMNS_AT_ONCE, source->lines.length - lines->first_copied);
    lines->kernels->transpose(
        source->base + lines->first_copied * source->lines.step + pixels.from * source->taps.step,
        source->taps.step, lines->copies + pixels.from * lines->kernels->pixel_bytes,
        lines->copy_stride, columns, (int)(pixels.to - pixels.from));
}

static warp_span real_pixels(const warp_axis *axis, warp_span wanted)
{
    if (warp_edge_wraps(axis->edge) && (wanted.from < 0 || wanted.to > axis->length))
        return (warp_span){0, axis->length};
    return (warp_span){warp_min(warp_max(wanted.from, 0), axis->length - 1),
                       warp_max(warp_min(wanted.to, axis->length), 1)};
}

warp_plane warp_source_line(warp_source_lines *lines, int64_t v, warp_span wanted)
{
    const warp_plane *source = &lines->source;
    int index = warp_edge_index(v, source->lines.length, source->lines.edge);
    warp_plane line = {.base = source->base + index * source->lines.step, .taps = source->taps};
    if (!lines->copies)
        return line;
    wanted = real_pixels(&source->taps, wanted);
    if (lines->first_copied != index - index % COLUMNS_AT_ONCE) {
        lines->first_copied = index - index % COLUMNS_AT_ONCE;
        lines->copied = (warp_span){wanted.from, wanted.from};
    }
    warp_span had = lines->copied;
    if (wanted.from < had.from)
        lines->copied.from = warp_max(wanted.from - SPARE_PIXELS, 0);
    if (wanted.to > had.to)
        lines->copied.to = warp_min(wanted.to + SPARE_PIXELS, source->taps.length);
    copy(lines, (warp_span){lines->copied.from, had.from});
    copy(lines, (warp_span){had.to, lines->copied.to});
    line.base = lines->copies + index % COLUMNS_AT_ONCE * lines->copy_stride;
    line.taps.step = lines->kernels->pixel_bytes;
    return line;
}
