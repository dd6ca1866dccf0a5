#include "algorithms/adaptive/decimate.h"

/* The fine rows have been through the same kernel already, at a size of about this many of them. */
#define PREFILTER_SIZE 1.3

/* The size at which the two filters together come nearest to one of the full size. A kernel's
 * response first droops with the square of its size if it blurs, as the tent does, and with the
 * fourth power if it is Catmull-Rom's or like it. Longer ones hardly droop. */
static double size_for(const warp_shape *shape, int rows)
{
    if (shape->radius > 2 || shape->kind == WARP_SHAPE_BOX)
        return rows;
    bool blurs = shape->kind == WARP_SHAPE_TENT || shape->b > 0;
    double power = blurs ? 2 : 4;
    return pow(pow(rows, power) - pow(PREFILTER_SIZE, power), 1 / power);
}

void warp_decimator_open(warp_decimator *d, warp_recipe_rows *rows, const warp_region *region,
                         int64_t top)
{
    const warp_shape *shape =
        rows->columns > 1 ? &rows->plan->halving.design.shape : &rows->plan->rules.shape;
    const warp_weight_type *type = rows->plan->kernels.weights;
    d->rows = rows;
    d->region = region;
    d->top = top;
    d->taps = (int)(2 * shape->radius * rows->rows);
    d->lead = (d->taps - rows->rows) / 2;
    double raw[WARP_MAX_DECIMATION_TAPS];
    warp_shape_weights(shape, (1 - d->taps) / 2.0, size_for(shape, rows->rows), d->taps, raw);
    size_t bytes = (size_t)d->taps * type->bytes;
    type->store(raw, d->taps, d->weights);
    memcpy(d->weights + bytes, d->weights, bytes);
    memset(d->weights + 2 * bytes, 0, 4 * sizeof(float));
}

/* The grid's columns under these pixels. */
static warp_span columns_of(const warp_decimator *d, warp_span pixels)
{
    if (d->rows->columns == 1 || warp_span_is_empty(pixels))
        return pixels;
    int margin = 2 * WARP_HALVING_RADIUS - 1;
    return (warp_span){2 * pixels.from - margin, 2 * pixels.to + margin};
}

/* The first that the region's row y reads. */
static int64_t first_fine_row(const warp_decimator *d, int64_t y)
{
    return (d->top + y) * d->rows->rows - d->lead;
}

bool warp_decimator_begin_strip(warp_decimator *d, warp_span strip, warp_buffer *buffer)
{
    int bytes = d->rows->plan->kernels.row_pixel_bytes;
    warp_span columns = columns_of(d, strip);
    ptrdiff_t stride = warp_unaliased_stride((warp_span_length(columns) + WARP_OVERREAD) * bytes);
    /* One more row takes the vertical pass, if a horizontal one follows. */
    if (!warp_buffer_reserve(buffer, (size_t)(stride * (d->taps + 1))))
        return false;
    warp_span rows = d->region->bounds.y;
    warp_recipe_rows_begin(d->rows, (warp_area){columns,
                                                {first_fine_row(d, rows.from),
                                                 first_fine_row(d, rows.to - 1) + d->taps}});
    d->strip = strip;
    d->next_row = INT64_MIN;
    d->ring = (warp_plane){
        .base = buffer->memory,
        .taps = {stride, d->taps + WARP_OVERREAD, 0, WARP_EDGE_NONE},
        .lines = {bytes, (int)warp_span_length(columns), columns.from, WARP_EDGE_NONE}};
    return true;
}

static int slot_of(const warp_decimator *d, int64_t row)
{
    return (int)((row + d->taps) % d->taps);
}

static char *ring_pixel(const warp_decimator *d, int slot, int64_t column)
{
    return (char *)d->ring.base + slot * d->ring.taps.step +
           (column - d->ring.lines.origin) * d->ring.lines.step;
}

/* A fine row is drawn for all of the region's rows that will read it, from row y on. */
static bool draw_fine_row(warp_decimator *d, int y, int64_t row)
{
    int64_t last = ((row + d->lead) >> d->rows->recipe.row_octaves) - d->top;
    warp_span pixels = {0, 0};
    for (; y <= last && y < d->region->bounds.y.to; y++)
        pixels = warp_span_union(pixels, warp_span_common(warp_region_row(d->region, y), d->strip));
    warp_span columns = columns_of(d, pixels);
    return warp_recipe_rows_draw(d->rows, row, columns,
                                 ring_pixel(d, slot_of(d, row), columns.from));
}

static bool halve_columns(const warp_decimator *d, warp_span columns, warp_span pixels, char *out)
{
    const warp_row_mapping halving = {
        .numerator = {2, 0}, .denominator = {0, 1}, .derivative = {0, 2}};
    ptrdiff_t bytes = d->ring.lines.step;
    /* The overread has no weight, but must not be NaN. */
    memset(ring_pixel(d, d->taps, columns.to), 0, (size_t)(WARP_OVERREAD * bytes));
    warp_plane line = {.base = ring_pixel(d, d->taps, columns.from),
                       .taps = {bytes, (int)warp_span_length(columns) + WARP_OVERREAD, columns.from,
                                WARP_EDGE_NONE}};
    return warp_pass_run(&d->rows->pyramid->passes->second, &d->rows->plan->halving, &halving,
                         &line, pixels, out);
}

bool warp_decimator_draw(warp_decimator *d, int y, warp_span pixels, char *out)
{
    static const int32_t zero;
    int64_t first = first_fine_row(d, y);
    for (d->next_row = warp_max(d->next_row, first); d->next_row < first + d->taps; d->next_row++)
        if (!draw_fine_row(d, y, d->next_row))
            return false;
    warp_span columns = columns_of(d, pixels);
    bool halves = d->rows->columns > 1;
    const char *weights =
        d->weights + (d->taps - slot_of(d, first)) * d->rows->plan->kernels.weights->bytes;
    warp_located down = {
        .taps = {&zero, &zero, weights, (int)warp_span_length(columns), d->taps, .uniform = true}};
    warp_filter_plane(warp_last_kernel(d->rows->pyramid->passes, halves), &down, &d->ring,
                      columns.from, halves ? ring_pixel(d, d->taps, columns.from) : out);
    return !halves || halve_columns(d, columns, pixels, out);
}
