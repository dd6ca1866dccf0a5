/* Nuke's order, as the proposal describes it: a horizontal pass into a whole intermediate image,
 * then a vertical pass, with one transpose decision. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/fullbuffer/lines.h"
#include "algorithms/fullbuffer/plan.h"
#include "algorithms/passes/pass.h"
#include "algorithms/passes/scratch.h"

#include <stdlib.h>

/* As in rowbuffer: the second pass keeps what one row read in the cache for the next. */
#define STRIP_WIDTH 1024

/* With fewer rows than this there is little to keep, and whole rows clear faster. */
#define SHORT_INTERMEDIATE 128

/* A larger intermediate image is made in parts. */
#define MAX_INTERMEDIATE_PIXELS (1 << 28)

typedef struct drawing {
    const warp_fullbuffer_plan *plan;
    warp_passes *passes;
    warp_source_lines source;
} drawing;

/* As wide as the tile, and as tall as the source rows that it reads. */
typedef struct intermediate {
    warp_span columns, rows;
    warp_span *used; /* for each row, the columns that the second pass may read */
    char *pixels;
    ptrdiff_t stride;
} intermediate;

static warp_span find_rows_read(const drawing *d, warp_span columns, warp_span rows,
                                warp_span *read)
{
    warp_span all = {0, 0};
    for (int64_t x = columns.from; x < columns.to; x++) {
        warp_span span = warp_fullbuffer_rows_read(d->plan, (double)x + 0.5, rows);
        if (d->plan->setup.edge == WARP_EDGE_NONE)
            span = (warp_span){warp_max(span.from, 0),
                               warp_min(span.to, d->source.source.lines.length)};
        read[x - columns.from] = span;
        all = warp_span_union(all, span);
    }
    return all;
}

/* Sweeping in from one side, a row's use begins with the column that first reaches it. */
static void find_ends_of_use(const intermediate *image, const warp_span *read, bool from_left)
{
    int64_t width = image->columns.to - image->columns.from;
    warp_span reached = {0, 0};
    for (int64_t i = 0; i < width; i++) {
        int64_t column = from_left ? i : width - 1 - i, x = image->columns.from + column;
        warp_span grown = warp_span_union(reached, read[column]);
        for (int64_t v = grown.from; v < grown.to; v++) {
            if (v >= reached.from && v < reached.to)
                v = reached.to - 1;
            else if (from_left)
                image->used[v - image->rows.from].from = x;
            else
                image->used[v - image->rows.from].to = x + 1;
        }
        reached = grown;
    }
}

static bool horizontal_pass(drawing *d, const intermediate *image)
{
    const warp_setup *setup = &d->plan->setup;
    int pixel_bytes = setup->kernels.row_pixel_bytes;
    for (int64_t v = image->rows.from; v < image->rows.to; v++) {
        int64_t row = v - image->rows.from;
        warp_span used = d->plan->clips ? image->used[row] : image->columns, covered = used;
        warp_row_mapping mapping = warp_fullbuffer_first_mapping(d->plan, (double)v + 0.5);
        if (setup->edge == WARP_EDGE_NONE)
            covered = warp_outputs_touching(&setup->first, &mapping, used,
                                            (warp_span){0, d->source.source.taps.length});
        char *out =
            image->pixels + row * image->stride + (used.from - image->columns.from) * pixel_bytes;
        out = warp_clear_around(used, covered, &d->passes->first.pass_kernel, out);
        if (warp_span_is_empty(covered))
            continue;
        warp_span wanted =
            d->source.copies ? warp_inputs_read(&setup->first, &mapping, covered) : covered;
        warp_plane line = warp_source_line(&d->source, v, wanted);
        if (!warp_pass_run(&d->passes->first, &setup->first, &mapping, &line, covered, out))
            return false;
    }
    return true;
}

static bool vertical_pass(drawing *d, const intermediate *image, const warp_image *tile, int y)
{
    const warp_setup *setup = &d->plan->setup;
    warp_plane plane = {.base = image->pixels,
                        .taps = {image->stride, (int)(image->rows.to - image->rows.from),
                                 image->rows.from, WARP_EDGE_NONE},
                        .lines = {setup->kernels.row_pixel_bytes, tile->width, image->columns.from,
                                  WARP_EDGE_NONE}};
    int strip = plane.taps.length < SHORT_INTERMEDIATE ? tile->width : STRIP_WIDTH;
    for (int left = 0; left < tile->width; left += strip) {
        warp_span pixels = {image->columns.from + left,
                            warp_min(image->columns.from + left + strip, image->columns.to)};
        for (int row = 0; row < tile->height; row++) {
            warp_row_mapping mapping = warp_fullbuffer_second_mapping(d->plan, y + row + 0.5);
            warp_span drawn = warp_span_where_positive(pixels, mapping.denominator);
            if (setup->edge == WARP_EDGE_NONE)
                drawn = warp_outputs_touching(&setup->second, &mapping, drawn, image->rows);
            char *out = warp_clear_around(pixels, drawn, &d->passes->second.pass_kernel,
                                          warp_pixel_at(tile, left, row));
            double movement =
                warp_mapping_derivative(&mapping, (double)(drawn.from + drawn.to) / 2);
            plane.ahead = warp_prefetch_distance(&plane, &setup->second, movement);
            if (!warp_pass_run(&d->passes->second, &setup->second, &mapping, &plane, drawn, out))
                return false;
        }
    }
    return true;
}

static bool draw_through(drawing *d, intermediate *image, const warp_span *read,
                         const warp_image *tile, int y)
{
    size_t rows = (size_t)(image->rows.to - image->rows.from);
    image->stride =
        warp_unaliased_stride((ptrdiff_t)tile->width * d->plan->setup.kernels.row_pixel_bytes);
    image->pixels =
        warp_scratch_allocate(rows * ((size_t)image->stride + sizeof(warp_span)), false);
    if (!image->pixels)
        return false;
    image->used = (warp_span *)(image->pixels + rows * image->stride);
    find_ends_of_use(image, read, true);
    find_ends_of_use(image, read, false);
    bool done = horizontal_pass(d, image) && vertical_pass(d, image, tile, y);
    warp_scratch_free(image->pixels);
    return done;
}

/* Towards a horizon the rows read have no bound, and past the clamp most lie between the filters.
 * Such a tile is drawn in halves. */
static bool is_too_tall(const drawing *d, warp_span rows_read, const warp_image *tile)
{
    int64_t source = d->source.source.lines.length, rows = rows_read.to - rows_read.from;
    return rows > 2 * (source + tile->width + tile->height) + 2 * WARP_MAX_TAPS ||
           rows > (int64_t)(tile->width + tile->height) * WARP_MAX_TAPS;
}

static bool has_gaps(warp_span column_reads, const warp_image *tile)
{
    return column_reads.to - column_reads.from > tile->height * (int64_t)(2 * WARP_MAX_TAPS);
}

static bool draw(drawing *d, const warp_image *tile, int x, int y, warp_span *read)
{
    intermediate image = {.columns = {x, x + tile->width}};
    image.rows = find_rows_read(d, image.columns, (warp_span){y, y + tile->height}, read);
    if (warp_span_is_empty(image.rows)) {
        warp_image_clear(tile);
        return true;
    }
    bool columns_fit = true;
    for (int i = 0; i < tile->width; i++)
        columns_fit &= !is_too_tall(d, read[i], tile) && !has_gaps(read[i], tile);
    if (columns_fit && !is_too_tall(d, image.rows, tile) &&
        (image.rows.to - image.rows.from) * tile->width <= MAX_INTERMEDIATE_PIXELS)
        return draw_through(d, &image, read, tile, y);
    bool side_by_side = tile->width > 1 && (columns_fit || tile->height == 1);
    int dx = side_by_side ? tile->width / 2 : 0, dy = side_by_side ? 0 : tile->height / 2;
    warp_image first = warp_image_part(tile, 0, 0, dx ? dx : tile->width, dy ? dy : tile->height);
    warp_image second = warp_image_part(tile, dx, dy, tile->width - dx, tile->height - dy);
    return draw(d, &first, x, y, read) && draw(d, &second, x + dx, y + dy, read);
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const warp_fullbuffer_plan *plan = state;
    const warp_setup *setup = &plan->setup;
    drawing d = {
        .plan = plan,
        .passes = warp_passes_create(
            &setup->kernels, (warp_passes_needs){setup->first.table != NULL, .row = false})};
    warp_span *read = warp_scratch_allocate((size_t)tile->width * sizeof *read, true);
    bool done =
        warp_source_lines_open(&d.source, source, setup->edge, plan->transposed, &setup->kernels) &&
        d.passes && read && draw(&d, tile, x, y, read);
    warp_source_lines_close(&d.source);
    warp_scratch_free(read);
    warp_passes_free(d.passes);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY, "out of memory for the intermediate image");
}

static void destroy(void *state)
{
    warp_setup_close(&((warp_fullbuffer_plan *)state)->setup);
    free(state);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    static const char *const size_rules[] = {"exact", "linear", NULL};
    warp_fullbuffer_plan *made = calloc(1, sizeof *made);
    if (!made)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    int size_rule = 0;
    made->clips = true;
    warp_matrix m = warp_nuke_matrix(request, &made->transposed);
    warp_status status =
        warp_variant_choice(request->variant, "size", size_rules, &size_rule, message);
    if (status == WARP_OK)
        status = warp_variant_switch(request->variant, "clip", &made->clips, message);
    if (status == WARP_OK)
        status = warp_setup_open(&made->setup, request, &m, warp_nuke_derivatives, message);
    if (status != WARP_OK) {
        destroy(made);
        return status;
    }
    made->linear_size = size_rule == 1 && !warp_is_affine(&m);
    if (made->linear_size)
        made->sizes = warp_fit_linear_sizes(request, &m);
    *state = made;
    return WARP_OK;
}

static const char *const variant_keys[] = {WARP_WEIGHT_SOURCE_VARIANT_KEYS, "size", "clip", NULL};

const warp_algorithm warp_fullbuffer = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "fullbuffer",
    .summary = "Nuke's order: a horizontal pass into a whole image, then a vertical pass",
    .variant_keys = variant_keys,
    /* Columns share no intermediate pixels, as rows would. */
    .piece_width = 256,
    .supports = warp_setup_supports,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
