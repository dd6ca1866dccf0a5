/* The public entry points: they check everything, so that algorithms need not. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/core/threads.h"
#include "algorithms/filters/shape.h"
#include "algorithms/geometry/outline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_FILTER_NAME 127

struct warp_plan {
    const warp_algorithm *algorithm;
    void *state;
    int source_width, source_height, width, height;
    warp_format format;
};

static warp_status check_version(int version, const char *what, warp_message *message)
{
    if (version >= 1 && version <= WARP_INTERFACE_VERSION)
        return WARP_OK;
    return warp_fail(message, WARP_INVALID,
                     "the %s has interface_version %d, and this library knows 1 to %d", what,
                     version, WARP_INTERFACE_VERSION);
}

/* A source that repeats looks the same a whole period away, where doubles resolve more. */
static void drop_whole_periods(warp_request *request)
{
    warp_matrix *m = &request->matrix;
    if (!warp_is_affine(m) || !warp_edge_wraps(request->edge))
        return;
    if (fabs(m->X) > 2 * WARP_MAX_SIDE)
        m->X = fmod(m->X, 2.0 * request->source_width);
    if (fabs(m->Y) > 2 * WARP_MAX_SIDE)
        m->Y = fmod(m->Y, 2.0 * request->source_height);
}

static warp_status check_request(const warp_algorithm *algorithm, warp_request *request,
                                 warp_message *message)
{
    if ((unsigned)request->format >= WARP_FORMAT_COUNT)
        return warp_fail(message, WARP_INVALID, "unknown pixel format %d", (int)request->format);
    /* Version 1 of the plugin interface has two formats, and a plugin may misread a third. */
    if (request->format == WARP_XRGB32 && warp_algorithm_named(algorithm->name) != algorithm)
        return warp_fail(message, WARP_UNSUPPORTED, "xrgb32 is for the library's own algorithms");
    if ((unsigned)request->edge > WARP_EDGE_REFLECT)
        return warp_fail(message, WARP_INVALID, "unknown edge mode %d", (int)request->edge);
    if (strlen(request->filter) > LONGEST_FILTER_NAME)
        return warp_fail(message, WARP_INVALID, "the filter's name is too long");
    warp_status status =
        warp_check_size(request->source_width, request->source_height, "the source", message);
    if (status == WARP_OK)
        status = warp_check_size(request->width, request->height, "the destination", message);
    if (status == WARP_OK)
        status = warp_variant_check(request->variant, algorithm->variant_keys, message);
    if (status == WARP_OK)
        status = warp_matrix_normalise(&request->matrix, request->source_width,
                                       request->source_height, message);
    return status;
}

static bool shows_anything(const warp_request *request)
{
    warp_outline outline = warp_visible_outline(request, request->edge == WARP_EDGE_NONE);
    return warp_outline_area(&outline) > 0;
}

/* Other libraries ignore a homography's sign, so theirs may come with w < 0 over the canvas. */
static void warn_of_the_sign(const warp_request *request, warp_message *message)
{
    if (message->text[0] || warp_is_affine(&request->matrix) || shows_anything(request))
        return;
    warp_request negated = *request;
    negated.matrix = warp_negate(&request->matrix);
    if (shows_anything(&negated))
        warp_say(message,
                 "nothing is drawn: all that shows the source is behind the horizon, where "
                 "w < 0; the negative of the matrix would draw it");
}

static warp_status plan_checked(const warp_algorithm *algorithm, const warp_request *request,
                                warp_plan **plan, warp_message *message)
{
    warp_status status = algorithm->supports ? algorithm->supports(request, message) : WARP_OK;
    if (status != WARP_OK)
        return status;
    warp_plan *made = malloc(sizeof *made);
    if (!made)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    *made = (warp_plan){.algorithm = algorithm,
                        .source_width = request->source_width,
                        .source_height = request->source_height,
                        .width = request->width,
                        .height = request->height,
                        .format = request->format};
    status = algorithm->plan(request, &made->state, message);
    if (status != WARP_OK) {
        free(made);
        return status;
    }
    warn_of_the_sign(request, message);
    *plan = made;
    return WARP_OK;
}

warp_status warp_plan_create(const warp_algorithm *algorithm, const warp_request *request,
                             warp_plan **plan, warp_message *message)
{
    warp_message unread;
    message = message ? message : &unread;
    message->text[0] = '\0';
    if (plan)
        *plan = NULL;
    if (!algorithm || !request || !plan)
        return warp_fail(message, WARP_INVALID, "the algorithm, request or plan pointer is NULL");
    warp_status status = check_version(algorithm->interface_version, "algorithm", message);
    if (status == WARP_OK)
        status = check_version(request->interface_version, "request", message);
    if (status != WARP_OK)
        return status;
    if (!algorithm->plan || !algorithm->run)
        return warp_fail(message, WARP_INVALID, "the algorithm lacks a plan or a run function");

    warp_request checked = *request;
    if (!checked.filter)
        checked.filter = algorithm->filters && algorithm->filters[0] ? algorithm->filters[0]
                                                                     : warp_shape_names[0];
    if (!checked.variant)
        checked.variant = "";
    status = check_request(algorithm, &checked, message);
    if (status != WARP_OK)
        return status;
    drop_whole_periods(&checked);
    char filter[LONGEST_FILTER_NAME + 1];
    memcpy(filter, checked.filter, strlen(checked.filter) + 1);
    warp_lower_case(filter);
    checked.filter = filter;
    return plan_checked(algorithm, &checked, plan, message);
}

void warp_plan_destroy(warp_plan *plan)
{
    if (plan && plan->algorithm->destroy)
        plan->algorithm->destroy(plan->state);
    free(plan);
}

static warp_status check_image(const warp_plan *plan, const warp_image *image, const char *what,
                               warp_message *message)
{
    if (!image || !image->pixels)
        return warp_fail(message, WARP_INVALID, "the %s has no pixels", what);
    if (image->format != plan->format)
        return warp_fail(message, WARP_INVALID, "the %s is not in the plan's format", what);
    if ((uintptr_t)image->pixels % 4 != 0 || image->stride % 4 != 0)
        return warp_fail(message, WARP_INVALID, "the %s is not aligned to four bytes", what);
    ptrdiff_t row_bytes = (ptrdiff_t)image->width * warp_pixel_bytes(image->format);
    if (image->height > 1 && image->stride < row_bytes && image->stride > -row_bytes)
        return warp_fail(message, WARP_INVALID, "the %s's stride is shorter than its rows", what);
    return WARP_OK;
}

static warp_status check_run(const warp_plan *plan, const warp_image *source,
                             const warp_image *tile, int x, int y, warp_message *message)
{
    if (!plan)
        return warp_fail(message, WARP_INVALID, "the plan is NULL");
    warp_status status = check_image(plan, source, "source", message);
    if (status == WARP_OK)
        status = check_image(plan, tile, "destination", message);
    if (status != WARP_OK)
        return status;
    if (source->width != plan->source_width || source->height != plan->source_height)
        return warp_fail(message, WARP_INVALID, "the source is %dx%d, and the plan is for %dx%d",
                         source->width, source->height, plan->source_width, plan->source_height);
    if (x < 0 || y < 0 || tile->width < 0 || tile->height < 0 || tile->width > plan->width - x ||
        tile->height > plan->height - y)
        return warp_fail(message, WARP_INVALID, "%dx%d at %d,%d lies outside the planned %dx%d",
                         tile->width, tile->height, x, y, plan->width, plan->height);
    if (source->pixels == tile->pixels)
        return warp_fail(message, WARP_INVALID, "a warp cannot run in place");
    return WARP_OK;
}

warp_status warp_run_tile(const warp_plan *plan, const warp_image *source, const warp_image *tile,
                          int x, int y, warp_message *message)
{
    warp_message unread;
    message = message ? message : &unread;
    warp_status status = check_run(plan, source, tile, x, y, message);
    if (status != WARP_OK || tile->width == 0 || tile->height == 0)
        return status;
    return plan->algorithm->run(plan->state, source, tile, x, y, message);
}

warp_status warp_run(const warp_plan *plan, const warp_image *source, const warp_image *destination,
                     int threads, warp_message *message)
{
    warp_message unread;
    message = message ? message : &unread;
    warp_status status = check_run(plan, source, destination, 0, 0, message);
    if (status != WARP_OK)
        return status;
    if (destination->width != plan->width || destination->height != plan->height)
        return warp_fail(message, WARP_INVALID,
                         "the destination is %dx%d, and the plan is for %dx%d", destination->width,
                         destination->height, plan->width, plan->height);
    if (threads < 1 || threads > WARP_MAX_THREADS)
        return warp_fail(message, WARP_INVALID, "%d threads: give 1 to %d", threads,
                         WARP_MAX_THREADS);
    return warp_share_among_threads(plan->algorithm, plan->state, source, destination, threads,
                                    message);
}
