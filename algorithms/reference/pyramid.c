#include "algorithms/reference/pyramid.h"

#include "algorithms/core/rgba.h"

#include <math.h>
#include <stdlib.h>

/* Pixel j of a copy is the mean of the source from (j - shift) * spacing to one spacing further. */
typedef struct reduction {
    int length, count;
    double spacing, shift;
    bool padded;
} reduction;

static reduction reduction_of(int length, warp_edge edge, int halvings)
{
    double spacing = ldexp(1, halvings);
    reduction axis = {length, (int)ceil(length / spacing), spacing, 0, edge == WARP_EDGE_PAD};
    if (axis.padded) {
        /* One more pixel at each end keeps the source's own edge colour. */
        axis.count += 2;
        axis.shift = 1;
    } else if (edge != WARP_EDGE_NONE && axis.count > 1) {
        axis.spacing = (double)length / axis.count;
    } else if (edge != WARP_EDGE_NONE) {
        axis.spacing = length;
    }
    return axis;
}

static int covered_pixel(const reduction *axis, int j, bool last)
{
    double place = (j + last - axis->shift) * axis->spacing;
    return (int)fmin(fmax(last ? ceil(place) - 1 : floor(place), 0), axis->length - 1);
}

static double coverage(const reduction *axis, int j, int pixel)
{
    double from = axis->padded && pixel == 0 ? -INFINITY : (double)pixel;
    double to = axis->padded && pixel == axis->length - 1 ? INFINITY : pixel + 1.0;
    double start = (j - axis->shift) * axis->spacing;
    return fmax(fmin(to, start + axis->spacing) - fmax(from, start), 0) / axis->spacing;
}

static void reduce(warp_pyramid *pyramid, const reduction axes[2], warp_rgba *row,
                   const warp_image *copy)
{
    const warp_image *source = &pyramid->source.image;
    for (int j = 0; j < copy->height; j++) {
        for (int x = 0; x < source->width; x++)
            row[x] = warp_rgba_zero;
        int last_row = covered_pixel(&axes[1], j, true);
        for (int y = covered_pixel(&axes[1], j, false); y <= last_row; y++) {
            warp_rgba_add_row(row, coverage(&axes[1], j, y) * warp_rgba_unit(source->format),
                              source, 0, y, source->width);
            pyramid->source_reads += source->width;
        }
        for (int i = 0; i < copy->width; i++) {
            warp_rgba sum = warp_rgba_zero;
            int last = covered_pixel(&axes[0], i, true);
            for (int x = covered_pixel(&axes[0], i, false); x <= last; x++)
                warp_rgba_add(&sum, coverage(&axes[0], i, x), row[x]);
            warp_rgba_store(copy, i, j, sum);
        }
    }
    pyramid->pixels += (int64_t)copy->width * copy->height;
}

static pyramid_level *add_level(warp_pyramid *pyramid, const int halvings[2])
{
    const warp_image *source = &pyramid->source.image;
    const reduction axes[2] = {reduction_of(source->width, pyramid->edge, halvings[0]),
                               reduction_of(source->height, pyramid->edge, halvings[1])};
    size_t row_bytes = (size_t)axes[0].count * warp_pixel_bytes(WARP_RGBA_FLOAT);
    pyramid_level *level = malloc(sizeof *level + row_bytes * axes[1].count);
    warp_rgba *row = malloc((size_t)source->width * sizeof *row);
    if (!level || !row) {
        free(level);
        free(row);
        return NULL;
    }
    level->image = (warp_image){level + 1, axes[0].count, axes[1].count, (ptrdiff_t)row_bytes,
                                WARP_RGBA_FLOAT};
    for (int i = 0; i < 2; i++) {
        level->halvings[i] = halvings[i];
        /* A single pixel, repeated, is the same at any scale. */
        level->scale[i] = axes[i].count > 1 ? 1 / axes[i].spacing : ldexp(1, -halvings[i]);
        level->shift[i] = axes[i].shift;
    }
    reduce(pyramid, axes, row, &level->image);
    free(row);
    level->next = pyramid->source.next;
    pyramid->source.next = level;
    return level;
}

warp_pyramid warp_pyramid_over(const warp_image *source, warp_edge edge)
{
    return (warp_pyramid){.source = {.scale = {1, 1}, .image = *source}, .edge = edge};
}

const pyramid_level *warp_pyramid_level(warp_pyramid *pyramid, int u_halvings, int v_halvings)
{
    if (u_halvings == 0 && v_halvings == 0)
        return &pyramid->source;
    for (const pyramid_level *level = pyramid->source.next; level; level = level->next)
        if (level->halvings[0] == u_halvings && level->halvings[1] == v_halvings)
            return level;
    return add_level(pyramid, (const int[]){u_halvings, v_halvings});
}

void warp_pyramid_free(warp_pyramid *pyramid)
{
    while (pyramid->source.next) {
        pyramid_level *level = pyramid->source.next;
        pyramid->source.next = level->next;
        free(level);
    }
}
