/* Computing a surface's samples from the source: down the columns, then along the row. */
#include "algorithms/reference/supersample/surface.h"

#include <math.h>
#include <stdlib.h>

#define MAX_MEMO_PIXELS (1 << 21)

typedef struct tap {
    int pixel;
    double weight;
} tap;

/* For each sample along an axis, the source pixels that make it. */
typedef struct tap_lists {
    tap *taps;
    size_t *starts;
    int min_pixel, max_pixel;
} tap_lists;

/* The first of the samples that the edge mode makes equal to this one. */
static int twin_of(const surface_axis *axis, int sample)
{
    if (!axis->period)
        return sample;
    int twin = warp_edge_index(sample, axis->period, WARP_EDGE_REPEAT);
    int mirrored = axis->period - 1 - twin;
    return axis->edge == WARP_EDGE_REFLECT && mirrored < twin ? mirrored : twin;
}

/* Returns how many taps it wrote. A kernel wider than the source gets one for each pixel. */
static int list_taps(const supersample_kernels *kernels, const surface_axis *axis, int sample,
                     tap *taps)
{
    double centre = (twin_of(axis, sample) + 0.5) * axis->spacing - 0.5, sum = 0;
    int64_t first = (int64_t)ceil(centre - axis->radius * axis->spacing);
    int span = surface_kernel_span(axis), count = 0;
    bool merge = span > axis->length;
    for (; merge && count < axis->length; count++)
        taps[count] = (tap){count, 0};
    for (int64_t i = first; i < first + span; i++) {
        double distance = ((double)i - centre) / axis->spacing;
        double weight = axis->level == 0 ? warp_supersample_ideal(kernels, distance)
                                         : warp_supersample_coarse(kernels, distance);
        int pixel = warp_edge_index(i, axis->length, axis->edge);
        sum += weight;
        if (pixel >= 0 && merge)
            taps[pixel].weight += weight;
        else if (pixel >= 0 && count > 0 && taps[count - 1].pixel == pixel)
            taps[count - 1].weight += weight;
        else if (pixel >= 0 && weight != 0)
            taps[count++] = (tap){pixel, weight};
    }
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (taps[i].weight != 0)
            taps[kept++] = (tap){taps[i].pixel, taps[i].weight / sum};
    return kept;
}

static bool list_axis(const supersample_surface *surface, int along, tap_lists *lists)
{
    const surface_axis *axis = &surface->axes[along];
    size_t count = (size_t)surface->count[along];
    lists->taps =
        calloc(count * (size_t)fmin(surface_kernel_span(axis), axis->length), sizeof(tap));
    lists->starts = calloc(count + 1, sizeof(size_t));
    if (!lists->taps || !lists->starts)
        return false;
    for (size_t i = 0; i < count; i++)
        lists->starts[i + 1] =
            lists->starts[i] + list_taps(surface->kernels, axis, surface->from[along] + (int)i,
                                         lists->taps + lists->starts[i]);
    lists->min_pixel = lists->max_pixel = lists->taps[0].pixel;
    for (size_t i = 0; i < lists->starts[count]; i++) {
        int pixel = lists->taps[i].pixel;
        lists->min_pixel = pixel < lists->min_pixel ? pixel : lists->min_pixel;
        lists->max_pixel = pixel > lists->max_pixel ? pixel : lists->max_pixel;
    }
    return true;
}

/* Two running sums, because one addition would wait for the last. */
static warp_rgba weighted_sum(const tap *next, const tap *end, const warp_rgba *row, int origin)
{
    warp_rgba even = warp_rgba_zero, odd = warp_rgba_zero;
    for (; end - next >= 2; next += 2) {
        warp_rgba_add(&even, next[0].weight, row[next[0].pixel - origin]);
        warp_rgba_add(&odd, next[1].weight, row[next[1].pixel - origin]);
    }
    if (next < end)
        warp_rgba_add(&even, next->weight, row[next->pixel - origin]);
    warp_rgba_add(&even, 1, odd);
    return even;
}

static inline void add_four_rows(const warp_image *source, warp_format format, const tap *taps,
                                 int left, int width, warp_rgba *restrict sums)
{
    const void *rows[4];
    double weights[4];
    for (int k = 0; k < 4; k++) {
        rows[k] = warp_pixel_at(source, left, taps[k].pixel);
        weights[k] = taps[k].weight * warp_rgba_unit(format);
    }
    for (int i = 0; i < width; i++) {
        warp_rgba sum = sums[i];
#pragma GCC unroll 4
        for (int k = 0; k < 4; k++)
            warp_rgba_add(&sum, weights[k], warp_rgba_raw(rows[k], format, i));
        sums[i] = sum;
    }
}

static void filter_down(const warp_image *source, const tap_lists *down, int sample, int left,
                        int width, warp_rgba *row)
{
    const tap *next = down->taps + down->starts[sample],
              *end = down->taps + down->starts[sample + 1];
    for (int i = 0; i < width; i++)
        row[i] = warp_rgba_zero;
    /* Only a shortcut: the loop after it takes any format. */
    for (; source->format == WARP_RGBA_FLOAT && end - next >= 4; next += 4)
        add_four_rows(source, WARP_RGBA_FLOAT, next, left, width, row);
    for (; next < end; next++)
        warp_rgba_add_row(row, next->weight * warp_rgba_unit(source->format), source, left,
                          next->pixel, width);
}

void warp_surface_forget(surface_memo *memo)
{
    for (int i = 0; memo->rows && i < memo->count; i++)
        free(memo->rows[i]);
    free(memo->rows);
    *memo = (surface_memo){0};
}

/* Whether to use the memo: only if the window needs most of each row, and the rows are few. */
static bool open_memo(surface_memo *memo, const surface_axis *v, int width, int source_width)
{
    int count = (v->period ? v->period : v->last) - v->first + 2 * BUMP_TAPS;
    if (2 * width < source_width || v->length / v->spacing * source_width > MAX_MEMO_PIXELS ||
        v->level == 0)
        return false;
    if (memo->rows && memo->level == v->level)
        return true;
    warp_surface_forget(memo);
    warp_rgba **rows = calloc((size_t)count, sizeof(warp_rgba *));
    *memo = (surface_memo){v->level, count, rows};
    return rows;
}

static const warp_rgba *remembered_row(surface_memo *memo, const warp_image *source,
                                       const supersample_surface *surface, const tap_lists *down,
                                       int sample)
{
    const surface_axis *v = &surface->axes[1];
    warp_rgba **row = &memo->rows[twin_of(v, surface->from[1] + sample) - v->first + BUMP_TAPS];
    if (!*row) {
        *row = malloc((size_t)source->width * sizeof **row);
        if (*row)
            filter_down(source, down, sample, 0, source->width, *row);
    }
    return *row;
}

static bool filter_source(const warp_image *source, const tap_lists *across, const tap_lists *down,
                          surface_memo *memo, const supersample_surface *surface)
{
    int left = across->min_pixel, width = across->max_pixel - left + 1;
    bool remember = open_memo(memo, &surface->axes[1], width, source->width);
    warp_rgba *scratch = malloc((size_t)width * sizeof *scratch), *next = surface->samples;
    const warp_rgba *row = scratch;
    for (int j = 0; row && j < surface->count[1]; j++) {
        if (remember)
            row = remembered_row(memo, source, surface, down, j);
        else
            filter_down(source, down, j, left, width, scratch);
        for (int i = 0; row && i < surface->count[0]; i++)
            *next++ = weighted_sum(across->taps + across->starts[i],
                                   across->taps + across->starts[i + 1], row, remember ? 0 : left);
    }
    bool done = row;
    free(scratch);
    return done;
}

bool warp_surface_build(const surface_window *window, const warp_image *source, surface_memo *memo,
                        supersample_surface *surface)
{
    *surface = (supersample_surface){.kernels = warp_supersample_kernels(),
                                     .axes = {window->axes[0], window->axes[1]}};
    for (int along = 0; along < 2; along++)
        warp_surface_span(window, along, &surface->from[along], &surface->count[along]);
    surface->samples = malloc((size_t)surface->count[0] * surface->count[1] * sizeof(warp_rgba));
    tap_lists lists[2] = {{0}};
    bool built = surface->samples && list_axis(surface, 0, &lists[0]) &&
                 list_axis(surface, 1, &lists[1]) &&
                 filter_source(source, &lists[0], &lists[1], memo, surface);
    for (int along = 0; along < 2; along++) {
        free(lists[along].taps);
        free(lists[along].starts);
    }
    return built;
}
