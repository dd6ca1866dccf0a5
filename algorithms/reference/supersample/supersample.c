/* The reference: reconstruct the source, sample it on a sub-pixel grid that follows the local
 * reduction, and low-pass in destination space. Each side splits its near-ideal filter into a long
 * kernel on a regular grid, where it is separable and cheap, and a short bump:
 *
 *     source -long kernel-> surface -bump-> sub-samples -bump-> fine grid -long kernel-> pixels
 *
 * It uses nothing from geometry/ or filters/, so that it cannot share a mistake with them. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/reference/plain.h"
#include "algorithms/reference/supersample/cells.h"
#include "algorithms/reference/supersample/decimate.h"

#include <math.h>
#include <stdlib.h>

#define BLOCK_SIDE 384

/* In multiply-adds of whole pixels. */
#define WORK_LIMIT 1e12
#define WORK_PER_SAMPLE 60
#define LARGEST_WINDOW (1 << 25)

typedef struct fine_grid {
    fine_rectangle area;
    warp_rgba *samples;
} fine_grid;

static const char *const filters[] = {"ideal", NULL};
static const char *const variant_keys[] = {"sampling", NULL};

static warp_status out_of_memory(warp_message *message)
{
    return warp_fail(message, WARP_NO_MEMORY, "out of memory in supersample");
}

/* What the last low-pass reads for a block of pixels. */
static fine_rectangle fine_area(int x, int y, int width, int height)
{
    return (fine_rectangle){{2 * x + 1 - IDEAL_RADIUS, 2 * y + 1 - IDEAL_RADIUS},
                            {2 * (width + IDEAL_RADIUS) - 1, 2 * (height + IDEAL_RADIUS) - 1}};
}

static int block_side(int remaining)
{
    return remaining < BLOCK_SIDE ? remaining : BLOCK_SIDE;
}

static decimation bump_filter(int density, int outputs, double *weights)
{
    decimation filter = {weights, BUMP_RADIUS * density - 1, density, outputs};
    for (int i = 0; i <= filter.radius; i++)
        weights[i] = warp_supersample_bump((double)i / density);
    warp_decimation_normalise(weights, filter.radius);
    return filter;
}

static double sub_sample_position(const decimation *bump, int from, int index)
{
    return ((double)from * bump->stride + index - bump->radius) / (2 * bump->stride);
}

/* Sub-samples a row at a time, straight into the bump. `mean` is NULL unless it continues the
 * picture across the horizon. */
static bool sample_cell(const supersample_view *view, const supersample_surface *surface,
                        const warp_rgba *mean, const supersample_cell *cell, const fine_grid *grid)
{
    const fine_rectangle *area = &cell->area;
    double weights[2][BUMP_RADIUS * MAX_DENSITY * MAX_SAMPLING];
    const decimation bumps[2] = {bump_filter(cell->density[0], area->count[0], weights[0]),
                                 bump_filter(cell->density[1], area->count[1], weights[1])};
    int columns = decimation_inputs(&bumps[0]), rows = decimation_inputs(&bumps[1]);
    warp_rgba *row = malloc((size_t)(columns + area->count[0]) * sizeof *row);
    source_point *points = malloc((size_t)columns * sizeof *points);
    bool allocated = row && points;
    warp_rgba *corner = grid->samples + (area->from[0] - grid->area.from[0]) +
                        (ptrdiff_t)(area->from[1] - grid->area.from[1]) * grid->area.count[0];
    for (int j = 0; allocated && j < rows; j++) {
        double y = sub_sample_position(&bumps[1], area->from[1], j);
        for (int i = 0; i < columns; i++)
            view_source_point(view, sub_sample_position(&bumps[0], area->from[0], i), y,
                              points[i].at);
        warp_surface_read(surface, points, columns, row);
        for (int i = 0; mean && cell->continued && i < columns; i++)
            if (view_is_continued(view, sub_sample_position(&bumps[0], area->from[0], i), y))
                row[i] = *mean;
        warp_decimate_row(bumps, row, j, row + columns, corner, grid->area.count[0]);
    }
    free(row);
    free(points);
    return allocated;
}

static warp_rgba mean_of(const warp_image *source)
{
    warp_rgba sum = warp_rgba_zero;
    for (int y = 0; y < source->height; y++)
        for (int x = 0; x < source->width; x++)
            warp_rgba_add(&sum, 1, warp_rgba_raw(warp_pixel_at(source, 0, y), source->format, x));
    return warp_rgba_scaled(warp_rgba_unit(source->format) / source->width / source->height, sum);
}

static bool sample_cells(const supersample_setup *setup, const warp_image *source,
                         const cell_list *list, const fine_grid *grid)
{
    bool done = true, needs_mean = false;
    for (int i = 0; i < list->count && warp_edge_wraps(setup->edge); i++)
        needs_mean |= list->cells[i].continued;
    warp_rgba mean = needs_mean ? mean_of(source) : warp_rgba_zero;
    surface_memo memo = {0};
    for (int next = 0; done && next < list->count;) {
        surface_window window;
        supersample_surface surface;
        int end = next + warp_supersample_batch(list, next, &window);
        done = warp_surface_build(&window, source, &memo, &surface);
        for (; done && next < end; next++)
            done = sample_cell(&setup->view, &surface, needs_mean ? &mean : NULL,
                               &list->cells[next], grid);
        free(surface.samples);
    }
    warp_surface_forget(&memo);
    return done;
}

/* As in every algorithm, a pixel whose centre is not in front of the horizon stays empty. */
static bool low_pass(const supersample_view *view, const fine_grid *grid, const warp_image *block,
                     int x, int y)
{
    double weights[IDEAL_RADIUS + 1];
    for (int i = 0; i <= IDEAL_RADIUS; i++)
        weights[i] = warp_supersample_ideal(warp_supersample_kernels(), i);
    warp_decimation_normalise(weights, IDEAL_RADIUS);
    const decimation ideal[2] = {{weights, IDEAL_RADIUS, 2, block->width},
                                 {weights, IDEAL_RADIUS, 2, block->height}};
    warp_rgba *pixels = calloc((size_t)block->width * (block->height + 1), sizeof *pixels);
    if (!pixels)
        return false;
    warp_rgba *spare_row = pixels + (ptrdiff_t)block->width * block->height;
    for (int j = 0; j < grid->area.count[1]; j++)
        warp_decimate_row(ideal, grid->samples + (ptrdiff_t)j * grid->area.count[0], j, spare_row,
                          pixels, block->width);
    for (int j = 0; j < block->height; j++)
        for (int i = 0; i < block->width; i++)
            if (view_w(view, x + i + 0.5, y + j + 0.5) > 0)
                warp_rgba_store(block, i, j, pixels[j * block->width + i]);
    free(pixels);
    return true;
}

static bool render_block(const supersample_setup *setup, const warp_image *source,
                         const warp_image *block, int x, int y)
{
    warp_image_clear(block);
    fine_grid grid = {.area = fine_area(x, y, block->width, block->height)};
    cell_list list;
    bool done = warp_supersample_cells(setup, &grid.area, &list);
    if (done && list.count > 0) {
        grid.samples = calloc((size_t)grid.area.count[0] * grid.area.count[1], sizeof(warp_rgba));
        done = grid.samples && sample_cells(setup, source, &list, &grid) &&
               low_pass(&setup->view, &grid, block, x, y);
    }
    free(grid.samples);
    free(list.cells);
    return done;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    for (int top = 0; top < tile->height; top += BLOCK_SIDE) {
        for (int left = 0; left < tile->width; left += BLOCK_SIDE) {
            warp_image block = warp_image_part(tile, left, top, block_side(tile->width - left),
                                               block_side(tile->height - top));
            if (!render_block(state, source, &block, x + left, y + top))
                return out_of_memory(message);
        }
    }
    return WARP_OK;
}

static double work_of(const cell_list *list, bool *starved)
{
    double work = 0;
    for (int next = 0; next < list->count;) {
        surface_window window;
        next += warp_supersample_batch(list, next, &window);
        work += warp_surface_size(&window) > LARGEST_WINDOW ? INFINITY : warp_surface_work(&window);
    }
    for (int i = 0; i < list->count; i++) {
        work += WORK_PER_SAMPLE * warp_supersample_cell_samples(&list->cells[i]);
        *starved |= list->cells[i].starved;
    }
    return work;
}

static warp_status check_work(const supersample_setup *setup, int width, int height,
                              warp_message *message)
{
    double work = 0;
    bool starved = false;
    for (int y = 0; y < height; y += BLOCK_SIDE) {
        for (int x = 0; x < width; x += BLOCK_SIDE) {
            fine_rectangle area = fine_area(x, y, block_side(width - x), block_side(height - y));
            cell_list list;
            bool listed = warp_supersample_cells(setup, &area, &list);
            work += listed ? work_of(&list, &starved) : 0;
            free(list.cells);
            if (!listed)
                return out_of_memory(message);
            if (work > WORK_LIMIT)
                return warp_fail(message, WARP_TOO_LARGE,
                                 "this warp is past supersample's limits of 1e12 multiply-adds "
                                 "and 1 GiB of samples");
        }
    }
    if (starved && setup->view.slope == 0)
        warp_say(message, "supersample reached its limit on sampling density, and may alias");
    return WARP_OK;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    if (warp_name_index(request->filter, filters) < 0)
        return warp_fail_unknown(why_not, "filter", request->filter, filters);
    if (request->sharp_pixels)
        return warp_fail(why_not, WARP_UNSUPPORTED, "supersample has no sharp pixels");
    return warp_check_isa(request, why_not);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    supersample_setup setup = {.view = warp_supersample_view(&request->matrix),
                               .source_size = {request->source_width, request->source_height},
                               .edge = request->edge,
                               .sampling = 1};
    warp_status status = warp_variant_integer(request->variant, "sampling", 1, MAX_SAMPLING,
                                              &setup.sampling, message);
    if (status == WARP_OK)
        status = check_work(&setup, request->width, request->height, message);
    if (status != WARP_OK)
        return status;
    supersample_setup *kept = malloc(sizeof *kept);
    if (!kept)
        return out_of_memory(message);
    *kept = setup;
    *state = kept;
    return WARP_OK;
}

const warp_algorithm warp_supersample = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "supersample",
    .summary = "the reference: near-ideal filters in double precision",
    .filters = filters,
    .variant_keys = variant_keys,
    .piece_width = BLOCK_SIDE,
    .piece_height = BLOCK_SIDE,
    .supports = supports,
    .plan = plan,
    .run = run,
    .destroy = free,
};
