#include "algorithms/adaptive/band.h"

#include "algorithms/adaptive/decimate.h"

#include <float.h>

/* Columns are transposed this many at a time, a few cache lines of each row. */
#define COLUMNS_AT_ONCE 64

/* The destination holds the mix of the earlier recipes, so this one moves it by its share of the
 * total so far. */
static void find_shares(const warp_share_span *span, warp_span pixels, uint16_t *shares)
{
    const warp_share own = span->own, earlier = span->earlier;
    int first = (int)(pixels.from - span->origin), count = (int)warp_span_length(pixels);
    /* Blocks of a fixed length, which compilers vectorise. They also fill the kernel's slack. */
    for (int block = 0; block < count + WARP_RUN_SLACK; block += 8) {
        for (int i = 0; i < 8; i++) {
            float x = (float)(first + block + i);
            float a = own.slope * x + own.at_origin, b = earlier.slope * x + earlier.at_origin;
            a = a > 0 ? a : 0;
            b = b > FLT_MIN ? b : FLT_MIN;
            shares[block + i] = (uint16_t)(int)(a / (a + b) * (1 << WARP_BLEND_BITS) + 0.5F);
        }
    }
}

/* Blends in the pixels `drawn` of the region's row y, which start at `row`. */
static void blend_row(const warp_band_work *work, const warp_region *region, int y, warp_span drawn,
                      const char *row)
{
    const warp_kernels *kernels = &work->plan->kernels;
    for (int i = region->rows[y].first; i >= 0; i = work->found.spans[i].next) {
        const warp_share_span *span = &work->found.spans[i];
        warp_span pixels = warp_span_common(span->pixels, drawn);
        if (warp_span_is_empty(pixels))
            continue;
        const char *from = row + (pixels.from - drawn.from) * kernels->pixel_bytes;
        char *to = warp_pixel_at(&work->band, (int)(pixels.from - work->x), y);
        if (span->covers) {
            memcpy(to, from, (size_t)warp_span_length(pixels) * kernels->pixel_bytes);
            continue;
        }
        uint16_t shares[WARP_RUN_CAPACITY + WARP_RUN_SLACK + 8];
        find_shares(span, pixels, shares);
        kernels->blend(from, shares, (int)warp_span_length(pixels), to);
    }
}

/* `decimator` is NULL unless the recipe's grid is the finer. */
static bool draw_strip(warp_band_work *work, const warp_region *region, warp_recipe_rows *rows,
                       warp_decimator *decimator, warp_span strip)
{
    if (!decimator)
        warp_recipe_rows_begin(
            rows,
            (warp_area){strip, {work->y + region->bounds.y.from, work->y + region->bounds.y.to}});
    else if (!warp_decimator_begin_strip(decimator, strip, &work->ring))
        return false;
    for (int y = (int)region->bounds.y.from; y < region->bounds.y.to; y++) {
        warp_span pixels = warp_span_common(warp_region_row(region, y), strip);
        if (warp_span_is_empty(pixels))
            continue;
        const warp_share_span *span = &work->found.spans[region->rows[y].first];
        bool in_place = span->covers && span->next < 0;
        if (!in_place && !warp_buffer_reserve(&work->row, (size_t)WARP_RUN_CAPACITY *
                                                              work->plan->kernels.pixel_bytes))
            return false;
        char *out = in_place ? warp_pixel_at(&work->band, (int)(pixels.from - work->x), y)
                             : work->row.memory;
        if (!(decimator ? warp_decimator_draw(decimator, y, pixels, out)
                        : warp_recipe_rows_draw(rows, work->y + y, pixels, out)))
            return false;
        if (!in_place)
            blend_row(work, region, y, pixels, out);
    }
    return true;
}

static warp_span rows_in_strip(const warp_region *region, warp_span strip)
{
    warp_span rows = {0, 0};
    for (int y = (int)region->bounds.y.from; y < region->bounds.y.to; y++)
        if (!warp_span_is_empty(warp_span_common(warp_region_row(region, y), strip)))
            rows = warp_span_union(rows, (warp_span){y, y + 1});
    return rows;
}

static bool draw_by_columns(warp_band_work *work, const warp_region *region,
                            warp_recipe_rows *columns)
{
    const warp_kernels *kernels = &work->plan->kernels;
    warp_area bounds = region->bounds;
    ptrdiff_t column_bytes =
        warp_unaliased_stride((ptrdiff_t)WARP_BAND_HEIGHT * kernels->pixel_bytes);
    ptrdiff_t row_bytes = warp_unaliased_stride((ptrdiff_t)COLUMNS_AT_ONCE * kernels->pixel_bytes);
    if (!warp_buffer_reserve(&work->columns, (size_t)(COLUMNS_AT_ONCE * column_bytes)) ||
        !warp_buffer_reserve(&work->row, (size_t)(WARP_BAND_HEIGHT * row_bytes)))
        return false;
    for (int64_t left = bounds.x.from; left < bounds.x.to; left += COLUMNS_AT_ONCE) {
        warp_span strip = {left, warp_min(left + COLUMNS_AT_ONCE, bounds.x.to)};
        warp_span rows = rows_in_strip(region, strip),
                  pixels = {work->y + rows.from, work->y + rows.to};
        if (warp_span_is_empty(rows))
            continue;
        warp_recipe_rows_begin(columns, (warp_area){pixels, strip});
        for (int64_t x = strip.from; x < strip.to; x++)
            if (!warp_recipe_rows_draw(columns, x, pixels,
                                       work->columns.memory + (x - left) * column_bytes))
                return false;
        kernels->transpose(work->columns.memory, column_bytes, work->row.memory, row_bytes,
                           (int)warp_span_length(pixels), (int)warp_span_length(strip));
        for (int64_t y = rows.from; y < rows.to; y++)
            blend_row(work, region, (int)y, strip, work->row.memory + (y - rows.from) * row_bytes);
    }
    return true;
}

static bool draw_region(warp_band_work *work, const warp_region *region)
{
    warp_recipe_rows rows;
    warp_decimator decimator;
    if (!warp_recipe_rows_open(&rows, work->plan, &work->pyramid, region->recipe))
        return false;
    if (region->recipe.method == WARP_TWO_PASSES_BY_COLUMNS)
        return draw_by_columns(work, region, &rows);
    bool finer = rows.rows > 1;
    if (finer)
        warp_decimator_open(&decimator, &rows, region, work->y);
    rows.out_stride = finer ? 0 : work->band.stride;
    warp_area bounds = region->bounds;
    double middle = work->y + (double)(bounds.y.from + bounds.y.to) / 2;
    for (warp_span strip = {bounds.x.from, bounds.x.from}; strip.to < bounds.x.to;
         strip.from = strip.to) {
        /* Equal strips, since a narrow last one would cost as many calls. */
        int64_t left = bounds.x.to - strip.from,
                widest = rows.columns > 1 ? WARP_DECIMATED_WIDTH : WARP_RUN_CAPACITY;
        widest = warp_min(widest, warp_recipe_rows_strip_width(
                                      &rows, (warp_point){warp_first_centre(strip), middle}));
        strip.to += (left - 1) / ((left - 1) / widest + 1) + 1;
        if (!draw_strip(work, region, &rows, finer ? &decimator : NULL, strip))
            return false;
    }
    return true;
}

bool warp_draw_band(warp_band_work *work, const warp_adaptive_plan *plan, const warp_image *band,
                    int x, int y)
{
    work->plan = plan;
    work->band = *band;
    work->x = x;
    work->y = y;
    if (!warp_find_regions(plan, band, x, y, &work->found))
        return false;
    for (const warp_region *region = NULL; (region = warp_next_region(&work->found, region));)
        if (!draw_region(work, region))
            return false;
    return true;
}

bool warp_band_work_open(warp_band_work *work, const warp_adaptive_plan *plan,
                         const warp_image *source)
{
    warp_passes *passes = warp_passes_create(&plan->kernels, (warp_passes_needs){.row = true});
    *work = (warp_band_work){.pyramid =
                                 warp_pyramid_over(source, plan->edge, passes, &plan->prereducing),
                             .columns.holds_source = true,
                             .row.holds_source = true};
    return passes != NULL;
}

void warp_band_work_close(warp_band_work *work)
{
    warp_scratch_free(work->row.memory);
    warp_scratch_free(work->columns.memory);
    warp_scratch_free(work->ring.memory);
    warp_regions_free(&work->found);
    warp_pyramid_free(&work->pyramid);
    warp_passes_free(work->pyramid.passes);
}
