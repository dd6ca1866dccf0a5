/* pixman as most people reach it: cairo's image backend, with cairo's own kernels. */
#include "algorithms/core/message.h"
#include "algorithms/peers/checks.h"
#include "algorithms/peers/cover.h"
#include "algorithms/peers/list.h"
#include "algorithms/peers/untimed.h"
#include "algorithms/peers/whole.h"

#include <cairo.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* pixman's 32767, less room for cairo's widest kernel. */
#define LARGEST_COORDINATE 32500

/* cairo's kernels stop growing at this reduction. */
#define WIDEST_KERNEL 16

typedef struct cairo_plan {
    warp_request request; /* its strings are not used */
    cairo_matrix_t matrix;
    cairo_filter_t filter;
    cairo_extend_t extend;
    cover cover;
} cairo_plan;

static const char *const filters[] = {"best", "good", NULL};

static bool is_in_range(const warp_request *request)
{
    warp_box read = peer_source_bounds(&request->matrix,
                                       (peer_box){-1, -1, request->width + 1, request->height + 1});
    const double extents[] = {-read.left,
                              -read.top,
                              read.right,
                              read.bottom,
                              request->width,
                              request->height,
                              request->source_width,
                              request->source_height};
    for (size_t i = 0; i < sizeof extents / sizeof *extents; i++)
        if (extents[i] > LARGEST_COORDINATE)
            return false;
    return true;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32, why_not);
    if (status == WARP_OK)
        status = peer_check_affine(request, why_not);
    if (status == WARP_OK && !is_in_range(request))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16.16 range: a side or a source coordinate over %d",
                         LARGEST_COORDINATE);
    return status;
}

static void destroy(void *state)
{
    cover_free(&((cairo_plan *)state)->cover);
    free(state);
}

static warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    static const cairo_extend_t extends[] = {CAIRO_EXTEND_NONE, CAIRO_EXTEND_PAD,
                                             CAIRO_EXTEND_REPEAT, CAIRO_EXTEND_REFLECT};
    cairo_plan *plan = malloc(sizeof *plan);
    if (!plan)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    const warp_matrix *m = &request->matrix;
    plan->request = *request;
    cairo_matrix_init(&plan->matrix, m->A, m->B, m->C, m->D, m->X, m->Y);
    plan->filter = strcmp(request->filter, "best") == 0 ? CAIRO_FILTER_BEST : CAIRO_FILTER_GOOD;
    plan->extend = extends[request->edge];
    /* Catmull-Rom has the widest reach of cairo's kernels. */
    warp_point size = peer_reduction(m, 0, 0);
    warp_point reach = {2 * fmin(fmax(size.x, 1), WIDEST_KERNEL) + 1,
                        2 * fmin(fmax(size.y, 1), WIDEST_KERNEL) + 1};
    untimed_begin();
    warp_status status = cover_create(request, reach, &plan->cover, message);
    untimed_end();
    if (status == WARP_OK)
        *state = plan;
    else
        destroy(plan);
    return status;
}

static cairo_surface_t *wrap(const warp_image *image)
{
    return cairo_image_surface_create_for_data(image->pixels, CAIRO_FORMAT_ARGB32, image->width,
                                               image->height, (int)image->stride);
}

static warp_status draw(const void *state, const warp_image *source, const warp_image *destination,
                        warp_message *message)
{
    const cairo_plan *plan = state;
    cairo_surface_t *from = wrap(source), *to = wrap(destination);
    cairo_pattern_t *pattern = cairo_pattern_create_for_surface(from);
    cairo_pattern_set_matrix(pattern, &plan->matrix);
    cairo_pattern_set_filter(pattern, plan->filter);
    cairo_pattern_set_extend(pattern, plan->extend);
    cairo_t *context = cairo_create(to);
    cairo_set_source(context, pattern);
    cairo_set_operator(context, CAIRO_OPERATOR_SOURCE);
    cover_clear_outside(&plan->cover, destination, 0, 0);
    for (int i = 0; i < plan->cover.count; i++) {
        peer_box box = plan->cover.boxes[i];
        cairo_rectangle(context, box.left, box.top, box.right - box.left, box.bottom - box.top);
    }
    cairo_fill(context);
    cairo_status_t status = cairo_status(context);
    cairo_destroy(context);
    cairo_pattern_destroy(pattern);
    cairo_surface_destroy(from);
    cairo_surface_destroy(to);
    if (status != CAIRO_STATUS_SUCCESS)
        return warp_fail(message, WARP_FAILED, "cairo: %s", cairo_status_to_string(status));
    return WARP_OK;
}

/* cairo rounds its matrix afresh for each area that it draws. */
static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const cairo_plan *plan = state;
    return peer_run_whole(draw, plan, &plan->request, source, tile, x, y, message);
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "cairo",
    .summary = "pixman as most people reach it, with cairo's kernels; affine only",
    .filters = filters,
    .supports = supports,
    .plan = create_plan,
    .run = run,
    .destroy = destroy,
};

const peer peer_cairo = {PEER_INTERFACE_VERSION, &algorithm, cairo_version_string, NULL};
