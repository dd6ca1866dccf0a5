#include "algorithms/passes/plane.h"

#include "algorithms/core/image.h"
#include "algorithms/kernels/kernels.h"

#define ENDLESS ((int64_t)1 << 60)

warp_plane warp_plane_of(const warp_image *image, warp_edge edge, bool transposed)
{
    warp_axis across = {warp_pixel_bytes(image->format), image->width, 0, edge};
    warp_axis down = {image->stride, image->height, 0, edge};
    return (warp_plane){image->pixels, transposed ? across : down, transposed ? down : across, 0};
}

warp_edge_segment warp_segment_around(const warp_axis *axis, int64_t coordinate)
{
    int64_t index = coordinate - axis->origin;
    int length = axis->length;
    if (index >= 0 && index < length)
        return (warp_edge_segment){warp_axis_extent(axis), 0, 1};
    if (!warp_edge_wraps(axis->edge))
        return (warp_edge_segment){index < 0 ? (warp_span){-ENDLESS, axis->origin}
                                             : (warp_span){axis->origin + length, ENDLESS},
                                   warp_edge_index(index, length, axis->edge), 0};
    int64_t period = index < 0 ? (index + 1) / length - 1 : index / length;
    int64_t from = axis->origin + period * length;
    bool mirrored = axis->edge == WARP_EDGE_REFLECT && period % 2 != 0;
    return (warp_edge_segment){{from, from + length}, mirrored ? length - 1 : 0, mirrored ? -1 : 1};
}

WARP_TEMPLATE void gather(const char *line, const warp_axis *axis, warp_span span, size_t bytes,
                          char *to)
{
    for (int64_t at = span.from; at < span.to;) {
        warp_edge_segment segment = warp_segment_around(axis, at);
        int count = (int)(warp_min(segment.span.to, span.to) - at);
        ptrdiff_t step = segment.direction * axis->step;
        if (segment.first < 0) {
            memset(to, 0, count * bytes);
        } else {
            const char *from = line + warp_segment_index(&segment, at) * axis->step;
            if (step == (ptrdiff_t)bytes)
                memcpy(to, from, count * bytes);
            else
                for (int i = 0; i < count; i++)
                    memcpy(to + i * bytes, from + i * step, bytes);
        }
        to += count * bytes;
        at += count;
    }
}

void warp_gather_line(const char *line, const warp_axis *axis, warp_span span, int pixel_bytes,
                      char *to)
{
    if (pixel_bytes == 4)
        gather(line, axis, span, 4, to);
    else if (pixel_bytes == 8)
        gather(line, axis, span, 8, to);
    else if (pixel_bytes == 16)
        gather(line, axis, span, 16, to);
    else
        gather(line, axis, span, (size_t)pixel_bytes, to);
}

void warp_gather_box(const warp_plane *plane, warp_area box, char *to, ptrdiff_t stride)
{
    const warp_axis *columns = &plane->lines, *rows = &plane->taps;
    size_t bytes = (size_t)(warp_span_length(box.x) * columns->step);
    bool inside = box.x.from >= columns->origin && box.x.to <= columns->origin + columns->length;
    for (int64_t y = box.y.from; y < box.y.to; y++, to += stride) {
        int row = warp_edge_index(y - rows->origin, rows->length, rows->edge);
        if (row < 0)
            memset(to, 0, bytes);
        else if (inside)
            memcpy(to,
                   plane->base + row * rows->step + (box.x.from - columns->origin) * columns->step,
                   bytes);
        else
            warp_gather_line(plane->base + row * rows->step, columns, box.x, (int)columns->step,
                             to);
    }
}
