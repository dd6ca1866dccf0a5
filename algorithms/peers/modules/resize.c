#include "algorithms/peers/modules/resize.h"

#include "algorithms/peers/checks.h"
#include "algorithms/peers/cover.h"
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/untimed.h"

/* These three are in pixels of the coarser picture. Boundaries count as one if they are this close,
 * which allows for a scale that was rounded to 16.16 on a side of 5000 pixels. */
#define MAX_MISALIGNMENT 0.04
/* A boundary that is farther out must be this much better aligned to be preferred. */
#define MIN_GAIN 0.002
/* Far enough to find the exact boundary of any scale that has two decimals. */
#define SEARCH_DISTANCE 100

peer_axis peer_horizontal_axis(const warp_request *request)
{
    return (peer_axis){request->matrix.A, request->matrix.X, request->source_width, request->width};
}

peer_axis peer_vertical_axis(const warp_request *request)
{
    return (peer_axis){request->matrix.D, request->matrix.Y, request->source_height,
                       request->height};
}

static double source_at(peer_axis axis, double x)
{
    return axis.step * x + axis.offset;
}

warp_span peer_kept_part(peer_axis axis, warp_edge edge, double radius)
{
    warp_span all = {0, axis.length};
    warp_row_mapping mapping = {.numerator = {axis.step, axis.offset}, .denominator = {0, 1}};
    double reach = (radius + 0.5) * fmax(axis.step, 1);
    return edge == WARP_EDGE_NONE
               ? warp_span_landing_between(all, &mapping, -reach, axis.source_length + reach)
               : all;
}

/* Moves one end of the kept part outwards: past the filter's reach, and on to the best aligned
 * boundary. `direction` is -1 or 1. */
static bool find_end(peer_axis axis, warp_edge edge, double radius, int direction, int64_t *resized,
                     int64_t *source)
{
    double coarser = fmax(axis.step, 1), start = (double)*resized;
    /* Every library pads, so the source's own side needs no margin. */
    *source = direction < 0 ? 0 : axis.source_length;
    if (edge == WARP_EDGE_PAD &&
        fabs(source_at(axis, start) - (double)*source) <= MAX_MISALIGNMENT * coarser)
        return true;
    double best = INFINITY, margin = radius * coarser / axis.step;
    for (int i = 0; i <= SEARCH_DISTANCE && best > MIN_GAIN; i++) {
        double x = start + direction * (ceil(margin) + i), u = round(source_at(axis, x));
        if (axis.step < 1) {
            u = direction * (ceil(direction * source_at(axis, start) + radius) + i);
            x = round((u - axis.offset) / axis.step);
        }
        double miss = fabs(source_at(axis, x) - u) / coarser;
        if (miss < best - MIN_GAIN && fmax(fabs(x), fabs(u)) <= WARP_MAX_SIDE) {
            best = miss;
            *resized = (int64_t)x;
            *source = (int64_t)u;
        }
    }
    return best <= MAX_MISALIGNMENT;
}

bool peer_find_window(peer_axis axis, warp_edge edge, double radius, peer_window *window)
{
    warp_span kept = peer_kept_part(axis, edge, radius);
    *window = (peer_window){.resized = kept, .kept = kept};
    return warp_span_is_empty(kept) ||
           (find_end(axis, edge, radius, -1, &window->resized.from, &window->source.from) &&
            find_end(axis, edge, radius, 1, &window->resized.to, &window->source.to) &&
            !warp_span_is_empty(window->source));
}

warp_status peer_find_windows(const warp_request *request, double radius, peer_window *across,
                              peer_window *down, warp_message *why_not)
{
    warp_status status = peer_check_upright(request, why_not);
    if (status != WARP_OK)
        return status;
    untimed_begin();
    if (!peer_find_window(peer_horizontal_axis(request), request->edge, radius, across) ||
        !peer_find_window(peer_vertical_axis(request), request->edge, radius, down))
        status = peer_refuse_fractional_offset(why_not);
    else if (!peer_can_write_out(request, peer_length(across->source), peer_length(down->source)) ||
             !peer_can_write_out(request, peer_length(across->resized), peer_length(down->resized)))
        status = peer_refuse_large_copy(why_not);
    untimed_end();
    return status;
}

void peer_clear_around(warp_span columns, warp_span rows, const warp_image *destination)
{
    peer_box kept = {columns.from, rows.from, columns.to, rows.to};
    if (peer_length(columns) < destination->width || peer_length(rows) < destination->height)
        cover_clear_outside(&(cover){&kept, 1}, destination, 0, 0);
}

static bool is_whole(warp_span span, int length)
{
    return span.from == 0 && span.to == length;
}

bool peer_resize(const peer_resizer *resizer, peer_window across, peer_window down, warp_edge edge,
                 const warp_image *source, const warp_image *destination)
{
    peer_clear_around(across.kept, down.kept, destination);
    if (warp_span_is_empty(across.kept) || warp_span_is_empty(down.kept))
        return true;
    untimed_begin();
    warp_span columns = resizer->crops ? across.kept : across.resized;
    warp_span rows = resizer->crops ? down.kept : down.resized;
    warp_image window = {0}, result = {0};
    bool done = (is_whole(across.source, source->width) && is_whole(down.source, source->height)) ||
                peer_extend(source, edge, across.source, down.source, &window);
    if (!is_whole(columns, destination->width) || !is_whole(rows, destination->height))
        done =
            done && peer_allocate(&result, peer_length(columns), peer_length(rows), source->format);
    peer_resize_job job = {.from = window.pixels ? window : *source,
                           .to = result.pixels ? result : *destination,
                           .width = peer_length(across.resized),
                           .height = peer_length(down.resized),
                           .left = columns.from - across.resized.from,
                           .top = rows.from - down.resized.from,
                           .filter = resizer->filter};
    warp_image kept = warp_image_part(destination, across.kept.from, down.kept.from,
                                      peer_length(across.kept), peer_length(down.kept));
    untimed_end();

    untimed_set_share(1 - (double)kept.width * kept.height / job.to.width / job.to.height);
    done = done && resizer->resize(&job);
    untimed_set_share(0);

    untimed_begin();
    if (done && result.pixels) {
        warp_image part = warp_image_part(&result, across.kept.from - columns.from,
                                          down.kept.from - rows.from, kept.width, kept.height);
        warp_image_convert(&part, &kept);
    }
    warp_image_free(&window);
    warp_image_free(&result);
    untimed_end();
    return done;
}

bool peer_resize_request(const peer_resizer *resizer, const warp_request *request,
                         const warp_image *source, const warp_image *destination)
{
    peer_window across, down;
    return peer_find_windows(request, resizer->radius, &across, &down, NULL) == WARP_OK &&
           peer_resize(resizer, across, down, request->edge, source, destination);
}
