/* The control: one pass of 2-D convolution along the source's axes, with the same kernels, bank,
 * threads and care for the cache as rowbuffer. What it loses is the kernel's doing; what two passes
 * lose beyond that is their own. tests/support/oracle.c is the same warp in plain double. */
#include "algorithms/core/message.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/passes/one_pass.h"
#include "algorithms/passes/pyramid.h"
#include "algorithms/passes/setup.h"
#include "algorithms/passes/work.h"

#include <stdlib.h>

/* Strips are laid out afresh after this many rows, to follow a perspective. */
#define BAND_HEIGHT 256

/* Beyond this size a filter reads a prereduced source, at a size of 10 to 20. Towards a horizon the
 * cost of a pixel would otherwise have no bound. */
#define LARGEST_SIZE 40

/* A level is built under the bounding box of a span, so a slanted span must be short. */
#define PREREDUCED_SPAN 16

/* The limit on work is set for two passes. A tap costs less in one, which gets twice as many. */
#define TAP_COST 0.5

typedef struct direct_plan {
    warp_matrix matrix;
    warp_edge edge;
    warp_shape shape;
    warp_kernels kernels;
    warp_weight_source across, down, prereducing;
} direct_plan;

typedef struct drawing {
    const direct_plan *plan;
    const warp_image *source;
    warp_pyramid pyramid;
} drawing;

static int octaves_for(const direct_plan *plan, double size)
{
    if (!(size > LARGEST_SIZE) || plan->shape.kind == WARP_SHAPE_NEAREST)
        return 0;
    return ilogb(fmin(size / LARGEST_SIZE, ldexp(1, WARP_MAX_OCTAVES))) + WARP_MIN_OCTAVES;
}

static warp_octaves octaves_at(const direct_plan *plan, warp_point where)
{
    warp_point sizes = warp_one_pass_sizes(&plan->matrix, where);
    return (warp_octaves){octaves_for(plan, sizes.x), octaves_for(plan, sizes.y)};
}

static warp_one_pass_row describe_row(const direct_plan *plan, const warp_plane *plane,
                                      const warp_matrix *m, double y)
{
    warp_matrix transposed = warp_transpose_source(m);
    return (warp_one_pass_row){plane,
                               warp_one_pass_mapping(m, y),
                               warp_one_pass_mapping(&transposed, y),
                               &plan->across,
                               &plan->down,
                               .unfinished = false};
}

/* Pixels whose sizes all call for the same level of the pyramid. */
static bool draw_prereduced(drawing *d, warp_span pixels, double y, char *out)
{
    const direct_plan *plan = d->plan;
    warp_octaves octaves = octaves_at(plan, (warp_point){warp_first_centre(pixels), y});
    warp_level *level = warp_pyramid_level(&d->pyramid, octaves);
    if (!level)
        return false;
    warp_matrix m =
        warp_level_matrix(&plan->matrix, octaves, d->source->width, d->source->height, plan->edge);
    warp_one_pass_row row = describe_row(plan, &level->plane, &m, y);
    return warp_pyramid_build(&d->pyramid, level, warp_one_pass_reads(&row, pixels)) &&
           warp_one_pass_run(d->pyramid.passes, &row, pixels, out);
}

/* Halves the span until its filters are surely small, or surely miss the source. */
static bool draw_span(drawing *d, const warp_one_pass_row *row, double y, warp_span pixels,
                      char *out)
{
    const warp_pass_kernel *last = warp_last_kernel(d->pyramid.passes, false);
    warp_span visible = warp_span_where_positive(pixels, row->across.denominator);
    out = warp_clear_around(pixels, visible, last, out);
    if (warp_span_is_empty(visible))
        return true;
    warp_point sizes = {warp_largest_derivative(&row->across, visible),
                        warp_largest_derivative(&row->down, visible)};
    if (octaves_for(d->plan, fmax(sizes.x, sizes.y) * (1 + 1e-9)) == 0)
        return warp_one_pass_run(d->pyramid.passes, row, visible, out);
    /* A prereduction widens a filter by less than its size. */
    double radius = d->plan->shape.radius + 1;
    warp_point reach = {radius * (sizes.x + 1), radius * (sizes.y + 1)};
    warp_span near =
        warp_span_landing_between(visible, &row->across, -reach.x, d->source->width + reach.x);
    near = warp_span_landing_between(near, &row->down, -reach.y, d->source->height + reach.y);
    if (d->plan->edge == WARP_EDGE_NONE && warp_span_is_empty(near)) {
        warp_pass_clear(last, out, (int)warp_span_length(visible));
        return true;
    }
    if (warp_span_length(visible) <= (warp_is_affine(&d->plan->matrix) ? PREREDUCED_SPAN : 1))
        return draw_prereduced(d, visible, y, out);
    int64_t middle = (visible.from + visible.to) / 2;
    return draw_span(d, row, y, (warp_span){visible.from, middle}, out) &&
           draw_span(d, row, y, (warp_span){middle, visible.to},
                     out + (middle - visible.from) * last->out_bytes);
}

/* A band of rows, in strips narrow enough for the cache. */
static bool draw_band(drawing *d, const warp_image *band, int x, int y)
{
    const warp_matrix *m = &d->plan->matrix;
    warp_plane plane = d->pyramid.source.plane;
    warp_one_pass_row middle =
        describe_row(d->plan, &d->pyramid.source.plane, m, y + band->height / 2.0);
    for (int left = 0, width; left < band->width; left += width) {
        width = (int)warp_min(warp_one_pass_strip_width(&middle, x + left), band->width - left);
        warp_span pixels = {x + left, x + left + width};
        for (int i = 0; i < band->height; i++) {
            warp_span rows = {y + i, y + warp_min(i + WARP_PATCH_ROWS, band->height)};
            if (i % WARP_PATCH_ROWS == 0)
                plane =
                    warp_one_pass_source(d->pyramid.passes, &middle, m, (warp_area){pixels, rows});
            warp_one_pass_row row = describe_row(d->plan, &plane, m, y + i + 0.5);
            row.out_stride = band->stride;
            if (!draw_span(d, &row, y + i + 0.5, pixels, warp_pixel_at(band, left, i)))
                return false;
        }
    }
    return true;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const direct_plan *plan = state;
    warp_passes *passes = warp_passes_create(&plan->kernels, (warp_passes_needs){.row = true});
    drawing d = {plan, source, warp_pyramid_over(source, plan->edge, passes, &plan->prereducing)};
    bool done = passes != NULL;
    for (int top = 0; done && top < tile->height; top += BAND_HEIGHT) {
        warp_image band = warp_image_part(tile, 0, top, tile->width,
                                          (int)warp_min(BAND_HEIGHT, tile->height - top));
        done = draw_band(&d, &band, x, y + top);
    }
    warp_pyramid_free(&d.pyramid);
    warp_passes_free(passes);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY,
                            "out of memory for a filter or a reduced source");
}

static void destroy(void *state)
{
    direct_plan *plan = state;
    warp_weight_source_close(&plan->across);
    warp_weight_source_close(&plan->down);
    warp_weight_source_close(&plan->prereducing);
    free(plan);
}

static double taps_at(const void *context, warp_point point)
{
    const direct_plan *plan = context;
    warp_point sizes = warp_one_pass_sizes(&plan->matrix, point);
    warp_octaves octaves = octaves_at(plan, point);
    return TAP_COST * warp_taps_for(&plan->shape, ldexp(sizes.x, -octaves.x)) *
           warp_taps_for(&plan->shape, ldexp(sizes.y, -octaves.y));
}

static bool open_weights(direct_plan *plan, const warp_request *request,
                         const warp_weight_source_options *options)
{
    if (!warp_pyramid_open_weights(&plan->prereducing, request->format,
                                   warp_shape_rings(&plan->shape)))
        return false;
    if (!warp_is_affine(&plan->matrix))
        return warp_weight_source_open(&plan->across, options) &&
               warp_weight_source_open(&plan->down, options);
    warp_point origin = {0, 0};
    warp_matrix m = warp_level_matrix(&plan->matrix, octaves_at(plan, origin),
                                      request->source_width, request->source_height, plan->edge);
    warp_point sizes = warp_one_pass_sizes(&m, origin);
    bool on_centres = warp_moves_whole_pixels(&m);
    return warp_weight_source_open_fixed(&plan->across, options, sizes.x, on_centres) &&
           warp_weight_source_open_fixed(&plan->down, options, sizes.y, on_centres);
}

static warp_status prepare(direct_plan *plan, const warp_request *request, warp_message *message)
{
    warp_weight_source_options options;
    warp_status status = warp_weight_source_read_options(request, &options, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &plan->kernels, message);
    if (status != WARP_OK)
        return status;
    plan->matrix = request->matrix;
    plan->edge = request->edge;
    plan->shape = options.design.shape;
    double widest = warp_taps_for(&plan->shape, LARGEST_SIZE);
    status = warp_check_work(request, taps_at, plan, TAP_COST * widest * widest, message);
    if (status == WARP_OK && !open_weights(plan, request, &options))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
    return status;
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    *state = calloc(1, sizeof(direct_plan));
    if (!*state)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    warp_status status = prepare(*state, request, message);
    if (status != WARP_OK)
        destroy(*state);
    return status;
}

/* The bank's resolution, as in rowbuffer. */
static const char *const variant_keys[] = {"phases", "sizes", NULL};

const warp_algorithm warp_direct = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "direct",
    .summary = "one-pass 2-D convolution with the same kernels, tuned as hard",
    .variant_keys = variant_keys,
    .piece_height = 32,
    .supports = warp_setup_supports,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
