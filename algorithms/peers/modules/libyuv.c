/* libyuv's scalers: ARGBScaleClip straight on our pixels, and ScalePlane for its box filter, which
 * it has only for planes. */
#include "algorithms/peers/modules/module.h"

#include <libyuv/scale.h>
#include <libyuv/scale_argb.h>
#include <libyuv/version.h>
#include <stdlib.h>

/* libyuv steps through the source in 16.16 fixed point. */
#define ONE 65536
#define MAX_SOURCE_SIDE 32767
#define MAX_SIDE 16384

/* See place_enlargement. With this length libyuv's step is odd, and so visits every phase. */
#define IMAGINARY_LENGTH (ONE / 2 + 1)

/* Its bilinear rows are read in groups of four pixels, and one row ahead. */
#define BILINEAR_RADIUS 1
#define READ_AHEAD 5

enum { BILINEAR, NEAREST, BOX };
static const char *const filters[] = {"bilinear", "nearest", "box", NULL};

/* One axis as libyuv is told of it: it scales `source_length` pixels to `length`, and draws from
 * `clip` on. The pixels in `window` stand at `skipped` in that source. */
typedef struct placement {
    warp_span window, kept;
    int source_length, length, clip, skipped;
} placement;

/* In a bilinear enlargement libyuv puts the first and last pixels' centres on the source's, which
 * shifts the picture by up to half a source pixel. So the destination is described as a clip of a
 * far longer one, at the place where libyuv's positions are ours. It touches only that clip. */
static placement place_enlargement(peer_axis axis, warp_edge edge)
{
    placement made = {.kept = peer_kept_part(axis, edge, BILINEAR_RADIUS),
                      .source_length =
                          (int)fmin(fmax(round((axis.step * ONE + 3) / 2), 2), MAX_SOURCE_SIDE),
                      .length = IMAGINARY_LENGTH};
    int64_t step = ((int64_t)made.source_length * ONE - ONE - 1) / (made.length - 1);
    int count = peer_length(made.kept);
    /* The step is rounded, so positions are made exact in the middle. */
    double middle = axis.step * ((double)made.kept.from + count / 2.0) + axis.offset - 0.5;
    double first = middle - (count - 1) / 2.0 * (double)step / ONE, best = INFINITY;
    for (int clip = 0; clip + count < made.length && best > 1.0 / 512; clip++) {
        double miss = fabs(remainder((double)(clip * step) / ONE - first, 1));
        if (miss < best) {
            best = miss;
            made.clip = clip;
        }
    }
    made.skipped = (int)(made.clip * step / ONE);
    made.window.from = llround(first - (double)(made.clip * step % ONE) / ONE);
    made.window.to = made.window.from + count * step / ONE + READ_AHEAD;
    return made;
}

static bool place(peer_axis axis, warp_edge edge, int filter, placement *made)
{
    if (fabs(axis.offset) > WARP_MAX_SIDE)
        return false;
    if (filter != NEAREST && axis.step < 1) {
        *made = place_enlargement(axis, edge);
        return true;
    }
    peer_window window;
    if (!peer_find_window(axis, edge, BILINEAR_RADIUS, &window))
        return false;
    *made = (placement){.window = window.source,
                        .kept = window.kept,
                        .source_length = peer_length(window.source),
                        .length = peer_length(window.resized),
                        .clip = window.kept.from - window.resized.from};
    return true;
}

/* libyuv itself takes bilinear for box unless both sides shrink by more than half. */
static bool uses_box(const warp_request *request, int filter)
{
    return filter == BOX && request->matrix.A > 2 && request->matrix.D > 2;
}

static warp_status place_both(const warp_request *request, int filter, placement *across,
                              placement *down, warp_message *why_not)
{
    if (!place(peer_horizontal_axis(request), request->edge, filter, across) ||
        !place(peer_vertical_axis(request), request->edge, filter, down))
        return peer_refuse_fractional_offset(why_not);
    if (warp_max(across->source_length, down->source_length) > MAX_SOURCE_SIDE ||
        warp_max(request->width, request->height) > MAX_SIDE)
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16.16 range: a source side over %d, or a destination side over %d",
                         MAX_SOURCE_SIDE, MAX_SIDE);
    if (!peer_can_write_out(request, peer_length(across->window), peer_length(down->window)))
        return peer_refuse_large_copy(why_not);
    return WARP_OK;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    placement across, down;
    untimed_begin();
    warp_status status = peer_check_options(request, filters, PEER_ARGB32, why_not);
    if (status == WARP_OK)
        status = peer_check_upright(request, why_not);
    if (status == WARP_OK)
        status =
            place_both(request, warp_name_index(request->filter, filters), &across, &down, why_not);
    untimed_end();
    return status;
}

static bool resize_planes(const peer_resize_job *job)
{
    peer_planes from = {0}, to = {0};
    untimed_begin();
    bool opaque = peer_is_opaque(&job->from);
    bool done = peer_split(&job->from, &from) && peer_split(&job->to, &to);
    untimed_end();
    for (int c = 0; done && c < (opaque ? ALPHA_PLANE : PLANE_COUNT); c++)
        ScalePlane((uint8_t *)from.plane[c], (int)from.stride, job->from.width, job->from.height,
                   (uint8_t *)to.plane[c], (int)to.stride, job->width, job->height, kFilterBox);
    untimed_begin();
    if (done)
        peer_merge(&to, opaque, &job->to);
    peer_planes_free(&from);
    peer_planes_free(&to);
    untimed_end();
    return done;
}

/* Its boxes start on whole pixels, rounded down. Where the step has a fraction, that shifts the
 * picture by about half a source pixel, which a window half a pixel further on cancels. */
static peer_window box_window(peer_axis axis, warp_edge edge)
{
    peer_window window;
    peer_axis shifted = axis;
    shifted.offset += 0.5;
    if (axis.step == round(axis.step) || !peer_find_window(shifted, edge, BILINEAR_RADIUS, &window))
        peer_find_window(axis, edge, BILINEAR_RADIUS, &window);
    return window;
}

/* Where pixel (x, y) would be. It may lie outside the picture, where C has no pointers. */
static uint8_t *address(const warp_image *image, int64_t x, int64_t y)
{
    uintptr_t offset = (uintptr_t)(y * image->stride + x * warp_pixel_bytes(image->format));
    return (uint8_t *)((uintptr_t)image->pixels + offset); /* NOLINT(performance-no-int-to-ptr) */
}

static bool scale_argb(const peer_plan *plan, placement across, placement down,
                       const warp_image *source, const warp_image *destination)
{
    peer_clear_around(across.kept, down.kept, destination);
    if (warp_span_is_empty(across.kept) || warp_span_is_empty(down.kept))
        return true;
    warp_image window;
    untimed_begin();
    /* Its SIMD rows read a little past the last pixel that they need. */
    across.window.to += READ_AHEAD;
    down.window.to++;
    bool done = peer_extend(source, plan->request.edge, across.window, down.window, &window);
    untimed_end();
    done = done && ARGBScaleClip(address(&window, -across.skipped, -down.skipped),
                                 (int)window.stride, across.source_length, down.source_length,
                                 address(destination, across.kept.from - across.clip,
                                         down.kept.from - down.clip),
                                 (int)destination->stride, across.length, down.length, across.clip,
                                 down.clip, peer_length(across.kept), peer_length(down.kept),
                                 plan->filter == NEAREST ? kFilterNone : kFilterBilinear) == 0;
    untimed_begin();
    warp_image_free(&window);
    untimed_end();
    return done;
}

static bool draw(const peer_plan *plan, const warp_image *source, const warp_image *destination)
{
    const warp_request *request = &plan->request;
    if (uses_box(request, plan->filter)) {
        peer_resizer resizer = {resize_planes, BOX, BILINEAR_RADIUS, false};
        untimed_begin();
        peer_window across = box_window(peer_horizontal_axis(request), request->edge);
        peer_window down = box_window(peer_vertical_axis(request), request->edge);
        untimed_end();
        return peer_resize(&resizer, across, down, request->edge, source, destination);
    }
    placement across, down;
    untimed_begin();
    bool placed = place_both(request, plan->filter, &across, &down, NULL) == WARP_OK;
    untimed_end();
    return placed && scale_argb(plan, across, down, source, destination);
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    return draw(state, source, destination)
               ? WARP_OK
               : warp_fail(message, WARP_FAILED, "libyuv failed, or memory ran out");
}

#define QUOTED(number) #number
#define TEXT_OF(macro) QUOTED(macro)

/* It states its version only in a header. */
static const char *version(void)
{
    return TEXT_OF(LIBYUV_VERSION);
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "libyuv",
    .summary = "libyuv's scalers; upright only, and only box antialiases",
    .filters = filters,
    .supports = supports,
    .plan = peer_create_plan,
    .run = peer_run,
    .destroy = free,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, version, NULL};
