#include "algorithms/adaptive/draw.h"

#include "algorithms/adaptive/decimate.h"

/* Columns are transposed this many at a time, a few cache lines of each row. */
#define COLUMNS_AT_ONCE 64

/* What one thread holds. */
typedef struct drawing {
    const warp_adaptive_plan *plan;
    warp_pyramid pyramid;
    warp_regions found;
    warp_buffer ring;    /* of fine rows */
    warp_buffer columns; /* before they are transposed */
    warp_buffer row;     /* one recipe's pixels, on their way to be blended */
    warp_image band;
    int x, y; /* of the band */
} drawing;

/* The destination holds the mix of the earlier recipes, so this one moves it by its share of the
 * total so far. */
static void find_shares(const warp_share_span *span, warp_span pixels, uint16_t *shares)
{
    int count = (int)warp_span_length(pixels);
    bool constant = span->own.slope == 0 && span->earlier.slope == 0;
    for (int i = 0; i < (constant ? 1 : count); i++) {
        double x = warp_first_centre(pixels) + i;
        float own = (float)warp_linear_at(span->own, x),
              earlier = (float)warp_linear_at(span->earlier, x);
        float share = !(own > 0) ? 0 : earlier > 0 ? own / (own + earlier) : 1;
        shares[i] = (uint16_t)(share * (1 << WARP_BLEND_BITS) + 0.5F);
    }
    for (int i = constant ? 1 : count; i < count + WARP_RUN_SLACK; i++)
        shares[i] = shares[0];
}

/* Blends in the pixels `drawn` of the region's row y, which start at `row`. */
static void blend_row(const drawing *d, const warp_region *region, int y, warp_span drawn,
                      const char *row)
{
    const warp_kernels *kernels = &d->plan->kernels;
    for (int i = region->rows[y].first; i >= 0; i = d->found.spans[i].next) {
        const warp_share_span *span = &d->found.spans[i];
        warp_span pixels = warp_span_common(span->pixels, drawn);
        if (warp_span_is_empty(pixels))
            continue;
        const char *from = row + (pixels.from - drawn.from) * kernels->pixel_bytes;
        char *to = warp_pixel_at(&d->band, (int)(pixels.from - d->x), y);
        if (span->covers) {
            memcpy(to, from, (size_t)warp_span_length(pixels) * kernels->pixel_bytes);
            continue;
        }
        uint16_t shares[WARP_RUN_CAPACITY + WARP_RUN_SLACK];
        find_shares(span, pixels, shares);
        kernels->blend(from, shares, (int)warp_span_length(pixels), to);
    }
}

/* `decimator` is NULL unless the recipe's grid is the finer. */
static bool draw_strip(drawing *d, const warp_region *region, warp_recipe_rows *rows,
                       warp_decimator *decimator, warp_span strip)
{
    if (decimator && !warp_decimator_begin_strip(decimator, strip, &d->ring))
        return false;
    for (int y = (int)region->bounds.y.from; y < region->bounds.y.to; y++) {
        warp_span pixels = warp_span_common(warp_region_row(region, y), strip);
        if (warp_span_is_empty(pixels))
            continue;
        const warp_share_span *span = &d->found.spans[region->rows[y].first];
        bool in_place = span->covers && span->next < 0;
        if (!in_place &&
            !warp_buffer_reserve(&d->row, (size_t)WARP_RUN_CAPACITY * d->plan->kernels.pixel_bytes))
            return false;
        char *out =
            in_place ? warp_pixel_at(&d->band, (int)(pixels.from - d->x), y) : d->row.memory;
        if (!(decimator ? warp_decimator_draw(decimator, y, pixels, out)
                        : warp_recipe_rows_draw(rows, d->y + y, pixels, out)))
            return false;
        if (!in_place)
            blend_row(d, region, y, pixels, out);
    }
    return true;
}

static bool draw_by_columns(drawing *d, const warp_region *region, warp_recipe_rows *columns)
{
    const warp_kernels *kernels = &d->plan->kernels;
    warp_area bounds = region->bounds;
    warp_span pixels = {d->y + bounds.y.from, d->y + bounds.y.to};
    ptrdiff_t column_bytes =
        warp_unaliased_stride((ptrdiff_t)WARP_BAND_HEIGHT * kernels->pixel_bytes);
    ptrdiff_t row_bytes = warp_unaliased_stride((ptrdiff_t)COLUMNS_AT_ONCE * kernels->pixel_bytes);
    if (!warp_buffer_reserve(&d->columns, (size_t)(COLUMNS_AT_ONCE * column_bytes)) ||
        !warp_buffer_reserve(&d->row, (size_t)(WARP_BAND_HEIGHT * row_bytes)))
        return false;
    for (int64_t left = bounds.x.from; left < bounds.x.to; left += COLUMNS_AT_ONCE) {
        warp_span strip = {left, warp_min(left + COLUMNS_AT_ONCE, bounds.x.to)};
        warp_recipe_rows_begin_strip(
            columns, (warp_point){warp_first_centre(pixels), warp_first_centre(strip)},
            warp_span_length(pixels));
        for (int64_t x = strip.from; x < strip.to; x++)
            if (!warp_recipe_rows_draw(columns, x, pixels,
                                       d->columns.memory + (x - left) * column_bytes))
                return false;
        kernels->transpose(d->columns.memory, column_bytes, d->row.memory, row_bytes,
                           (int)warp_span_length(pixels), (int)warp_span_length(strip));
        for (int64_t y = bounds.y.from; y < bounds.y.to; y++)
            blend_row(d, region, (int)y, strip, d->row.memory + (y - bounds.y.from) * row_bytes);
    }
    return true;
}

static bool draw_region(drawing *d, const warp_region *region)
{
    warp_recipe_rows rows;
    warp_decimator decimator;
    if (!warp_recipe_rows_open(&rows, d->plan, &d->pyramid, region->recipe))
        return false;
    if (region->recipe.method == WARP_TWO_PASSES_BY_COLUMNS)
        return draw_by_columns(d, region, &rows);
    bool finer = rows.rows > 1;
    if (finer)
        warp_decimator_open(&decimator, &rows, region, d->y);
    rows.out_stride = finer ? 0 : d->band.stride;
    warp_area bounds = region->bounds;
    double middle = d->y + (double)(bounds.y.from + bounds.y.to) / 2;
    for (warp_span strip = {bounds.x.from, bounds.x.from}; strip.to < bounds.x.to;
         strip.from = strip.to) {
        /* Equal strips, since a narrow last one would cost as many calls. */
        int64_t left = bounds.x.to - strip.from,
                widest = rows.columns > 1 ? WARP_DECIMATED_WIDTH : WARP_RUN_CAPACITY;
        widest = warp_recipe_rows_begin_strip(&rows, (warp_point){warp_first_centre(strip), middle},
                                              warp_min(left, widest));
        strip.to += (left - 1) / ((left - 1) / widest + 1) + 1;
        if (!draw_strip(d, region, &rows, finer ? &decimator : NULL, strip))
            return false;
    }
    return true;
}

static bool draw_band(drawing *d)
{
    if (!warp_find_regions(d->plan, &d->band, d->x, d->y, &d->found))
        return false;
    for (const warp_region *region = NULL; (region = warp_next_region(&d->found, region));)
        if (!draw_region(d, region))
            return false;
    return true;
}

bool warp_adaptive_draw(const warp_adaptive_plan *plan, const warp_image *source,
                        const warp_image *tile, int x, int y)
{
    warp_passes *passes = warp_passes_create(&plan->kernels, (warp_passes_needs){.row = true});
    drawing d = {plan, warp_pyramid_over(source, plan->edge, passes, &plan->prereducing),
                 .columns.holds_source = true, .row.holds_source = true, .x = x};
    bool done = passes != NULL;
    for (int top = 0; done && top < tile->height; top += WARP_BAND_HEIGHT) {
        d.band = warp_image_part(tile, 0, top, tile->width,
                                 (int)warp_min(WARP_BAND_HEIGHT, tile->height - top));
        d.y = y + top;
        done = draw_band(&d);
    }
    warp_scratch_free(d.row.memory);
    warp_scratch_free(d.columns.memory);
    warp_scratch_free(d.ring.memory);
    warp_regions_free(&d.found);
    warp_pyramid_free(&d.pyramid);
    warp_passes_free(passes);
    return done;
}
