#include "algorithms/passes/counting.h"

#include "algorithms/core/image.h"

void warp_count_reads(const void *first, ptrdiff_t step, int count)
{
    for (int i = 0; i < count; i++) {
        bool *unread = warp_scratch_unread_flag((const char *)first + i * step);
        if (!unread) {
            warp_counting->source_reads++;
            continue;
        }
        warp_counting->intermediate_reads++;
        warp_counting->intermediate_unused -= *unread;
        *unread = false;
    }
}

void warp_count_writes(const void *first, ptrdiff_t step, int count)
{
    for (int i = 0; i < count; i++) {
        bool *unread = warp_scratch_unread_flag((const char *)first + i * step);
        if (unread) {
            warp_counting->intermediate_pixels++;
            warp_counting->intermediate_unused++;
            *unread = true;
        }
    }
}

static int index_on(const warp_axis *axis, int64_t coordinate)
{
    return warp_edge_index(coordinate - axis->origin, axis->length, axis->edge);
}

void warp_count_run(const warp_pass_kernel *pass_kernel, const warp_located *run,
                    const warp_plane *plane, int64_t line_index, const char *out)
{
    const warp_taps *taps = &run->taps;
    for (int i = 0; i < taps->count; i++) {
        int entry = taps->uniform ? 0 : i;
        int line = plane->lines.length ? index_on(&plane->lines, line_index + i) : 0;
        const char *weights = taps->weights + taps->filter[entry];
        for (int t = 0; t < taps->length && line >= 0; t++) {
            int index = index_on(&plane->taps, run->origin + taps->start[entry] + t);
            bool weighs = !pass_kernel->weights->is_zero(weights + t * pass_kernel->weights->bytes);
            if (index >= 0 && weighs)
                warp_count_reads(plane->base + line * plane->lines.step + index * plane->taps.step,
                                 0, 1);
            warp_counting->padding_reads += index >= 0 && !weighs;
        }
    }
    warp_count_writes(out, pass_kernel->out_bytes, taps->count);
}

/* Lists the real pixels that output i gives weight, and returns how many. Adds all real pixels that
 * it reads to *read. */
static int list_weighted(const warp_weight_type *type, const warp_located *run, int i,
                         const warp_axis *axis, int *pixels, int *read)
{
    const char *weights = warp_filter_of(&run->taps, i);
    int count = 0;
    for (int t = 0; t < run->taps.length; t++) {
        pixels[count] = index_on(axis, run->origin + run->taps.start[i] + t);
        *read += pixels[count] >= 0;
        count += pixels[count] >= 0 && !type->is_zero(weights + t * type->bytes);
    }
    return count;
}

void warp_count_convolution(const warp_pass_kernel *last, const warp_located *across,
                            const warp_located *down, int count, const warp_plane *plane,
                            const char *out)
{
    bool intermediate = warp_scratch_unread_flag(plane->base) != NULL;
    for (int i = 0; i < count; i++) {
        int columns[WARP_MAX_TAPS], rows[WARP_MAX_TAPS], columns_read = 0, rows_read = 0;
        int width = list_weighted(last->weights, across, i, &plane->lines, columns, &columns_read);
        int height = list_weighted(last->weights, down, i, &plane->taps, rows, &rows_read);
        warp_counting->padding_reads += columns_read * rows_read - width * height;
        warp_counting->source_reads += intermediate ? 0 : width * height;
        for (int tap = 0; intermediate && tap < width * height; tap++)
            warp_count_reads(plane->base + columns[tap % width] * plane->lines.step +
                                 rows[tap / width] * plane->taps.step,
                             0, 1);
    }
    warp_count_writes(out, last->out_bytes, count);
}
