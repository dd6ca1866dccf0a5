/* zimg's resizer, on planes that are ready made. It takes a window of the source in fractions of a
 * pixel, so any upright scale is resampled once. */
#include "algorithms/peers/modules/module.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zimg.h>

static const char *const filters[] = {"catmull-rom", "nearest",  "bilinear", "mitchell",
                                      "spline36",    "lanczos3", NULL};

/* The two parameters are a cubic's B and C, or the number of Lanczos' lobes. */
static const struct {
    zimg_resample_filter_e code;
    double a, b, radius;
} kernels[] = {{ZIMG_RESIZE_BICUBIC, 0, 0.5, 2},    {ZIMG_RESIZE_POINT, NAN, NAN, 1},
               {ZIMG_RESIZE_BILINEAR, NAN, NAN, 1}, {ZIMG_RESIZE_BICUBIC, 1.0 / 3, 1.0 / 3, 2},
               {ZIMG_RESIZE_SPLINE36, NAN, NAN, 3}, {ZIMG_RESIZE_LANCZOS, 3, NAN, 3}};

/* The destination's `kept` pixels show `length` pixels of the window, from `start`. */
typedef struct placement {
    warp_span window, kept;
    double start, length;
} placement;

typedef struct zimg_plan {
    peer_plan common;
    placement across, down;
    zimg_filter_graph *graph; /* for one plane; NULL if nothing shows */
    size_t scratch_bytes;
} zimg_plan;

/* zimg reflects at the sides of its source, so the window has our edge mode written out. It skips
 * an axis only if that is the whole window, unscaled. False if the window is too far away. */
static bool place(peer_axis axis, warp_edge edge, double radius, placement *made)
{
    bool only_moves = axis.step == 1 && axis.offset == round(axis.offset);
    warp_span kept = peer_kept_part(axis, edge, radius);
    double start = axis.step * (double)kept.from + axis.offset,
           length = axis.step * peer_length(kept);
    double reach = only_moves ? 0 : radius * fmax(axis.step, 1) + 1;
    *made = (placement){.kept = kept};
    if (warp_span_is_empty(kept))
        return true;
    if (fabs(start) + length + reach > WARP_MAX_SIDE)
        return false;
    made->window = peer_span_around(start, start + length, reach);
    made->start = start - (double)made->window.from;
    made->length = length;
    return true;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32 | PEER_FLOAT, why_not);
    return status == WARP_OK ? peer_check_upright(request, why_not) : status;
}

static warp_status failure(warp_status status, warp_message *message)
{
    char cause[256] = "";
    zimg_error_code_e code = zimg_get_last_error(cause, sizeof cause);
    zimg_clear_last_error();
    if (code == ZIMG_ERROR_SUCCESS || code == ZIMG_ERROR_OUT_OF_MEMORY)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for zimg");
    return warp_fail(message, status, "zimg: %s", cause);
}

static zimg_image_format plane_format(warp_span columns, warp_span rows, warp_format format)
{
    zimg_image_format plane;
    zimg_image_format_default(&plane, ZIMG_API_VERSION);
    plane.width = (unsigned)peer_length(columns);
    plane.height = (unsigned)peer_length(rows);
    plane.pixel_range = ZIMG_RANGE_FULL;
    switch (format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        plane.pixel_type = ZIMG_PIXEL_BYTE;
        break;
    case WARP_RGBA_FLOAT:
        plane.pixel_type = ZIMG_PIXEL_FLOAT;
        break;
    }
    return plane;
}

/* zimg uses AVX-512 only on request. In 3.0.4 its integer code is wrong where 16 columns in a row
 * span 31 source pixels, which is at a scale just under a half. */
static bool avx512_is_wrong(const warp_request *request, warp_span columns)
{
    double spanned = request->matrix.A * (warp_min(peer_length(columns), 16) - 1);
    return !warp_formats[request->format].is_float && fabs(spanned - 31) < 1;
}

static bool build_graph(zimg_plan *plan)
{
    warp_format format = plan->common.request.format;
    zimg_image_format from = plane_format(plan->across.window, plan->down.window, format);
    zimg_image_format to = plane_format(plan->across.kept, plan->down.kept, format);
    from.active_region.left = plan->across.start;
    from.active_region.width = plan->across.length;
    from.active_region.top = plan->down.start;
    from.active_region.height = plan->down.length;
    zimg_graph_builder_params options;
    zimg_graph_builder_params_default(&options, ZIMG_API_VERSION);
    options.resample_filter = kernels[plan->common.filter].code;
    options.filter_param_a = kernels[plan->common.filter].a;
    options.filter_param_b = kernels[plan->common.filter].b;
    options.cpu_type = avx512_is_wrong(&plan->common.request, plan->across.kept)
                           ? ZIMG_CPU_AUTO
                           : ZIMG_CPU_AUTO_64B;
    plan->graph = zimg_filter_graph_build(&from, &to, &options);
    return plan->graph &&
           zimg_filter_graph_get_tmp_size(plan->graph, &plan->scratch_bytes) == ZIMG_ERROR_SUCCESS;
}

static void destroy(void *state)
{
    zimg_filter_graph_free(((zimg_plan *)state)->graph);
    free(state);
}

static warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    zimg_plan made = {.common = {*request, warp_name_index(request->filter, filters)}};
    double radius = kernels[made.common.filter].radius;
    if (!place(peer_horizontal_axis(request), request->edge, radius, &made.across) ||
        !place(peer_vertical_axis(request), request->edge, radius, &made.down) ||
        !peer_can_write_out(request, peer_length(made.across.window),
                            peer_length(made.down.window)))
        return peer_refuse_large_copy(message);
    zimg_plan *plan = malloc(sizeof *plan);
    if (!plan)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    *plan = made;
    if (!warp_span_is_empty(made.across.kept) && !warp_span_is_empty(made.down.kept) &&
        !build_graph(plan)) {
        destroy(plan);
        return failure(WARP_UNSUPPORTED, message);
    }
    *state = plan;
    return WARP_OK;
}

static bool resize_plane(const zimg_plan *plan, const peer_planes *from, const peer_planes *to,
                         int channel, void *scratch)
{
    zimg_image_buffer_const in = {ZIMG_API_VERSION,
                                  {{from->plane[channel], from->stride, ZIMG_BUFFER_MAX}}};
    zimg_image_buffer out = {ZIMG_API_VERSION, {{to->plane[channel], to->stride, ZIMG_BUFFER_MAX}}};
    return zimg_filter_graph_process(plan->graph, &in, &out, scratch, NULL, NULL, NULL, NULL) ==
           ZIMG_ERROR_SUCCESS;
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    const zimg_plan *plan = state;
    warp_span columns = plan->across.kept, rows = plan->down.kept;
    peer_clear_around(columns, rows, destination);
    if (!plan->graph)
        return WARP_OK;
    untimed_begin();
    warp_image window, kept = warp_image_part(destination, columns.from, rows.from,
                                              peer_length(columns), peer_length(rows));
    peer_planes from = {0}, to = {0};
    size_t scratch_bytes = (plan->scratch_bytes / PLANE_ALIGNMENT + 1) * PLANE_ALIGNMENT;
    void *scratch = aligned_alloc(PLANE_ALIGNMENT, scratch_bytes);
    bool done = peer_extend(source, plan->common.request.edge, plan->across.window,
                            plan->down.window, &window) &&
                scratch && peer_split(&kept, &to) && peer_split(&window, &from);
    bool opaque = done && peer_is_opaque(&window);
    if (done)
        memset(scratch, 0, scratch_bytes);
    untimed_end();

    for (int c = 0; done && c < (opaque ? ALPHA_PLANE : PLANE_COUNT); c++)
        done = resize_plane(plan, &from, &to, c, scratch);

    untimed_begin();
    if (done)
        peer_merge(&to, opaque, &kept);
    warp_image_free(&window);
    peer_planes_free(&from);
    peer_planes_free(&to);
    free(scratch);
    untimed_end();
    return done ? WARP_OK : failure(WARP_FAILED, message);
}

static const char *version(void)
{
    static char text[48];
    unsigned major, minor, micro;
    zimg_get_version_info(&major, &minor, &micro);
    snprintf(text, sizeof text, "%u.%u.%u", major, minor, micro);
    return text;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "zimg",
    .summary = "zimg's separable resizer, on planes that are ready made; upright only",
    .filters = filters,
    .supports = supports,
    .plan = create_plan,
    .run = peer_run,
    .destroy = destroy,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, version, NULL};
