/* Upright scales for libraries whose resize maps one whole picture onto another, corner to corner.
 * They get a window of the source whose sides fall on the destination's pixel grid, so that the
 * picture is resampled once and lands where the matrix says. */
#ifndef PEERS_MODULES_RESIZE_H
#define PEERS_MODULES_RESIZE_H

#include "algorithms/peers/geometry.h"

/* One axis of an upright scale: source coordinate = step * destination coordinate + offset. */
typedef struct peer_axis {
    double step, offset;
    int source_length, length;
} peer_axis;

/* Along one axis, `source` is resized onto `resized`, of which `kept` is in the destination. */
typedef struct peer_window {
    warp_span source, resized, kept;
} peer_window;

/* `from` is resized to width x height, and the part that starts at (left, top) fills `to`. Both
 * pictures have packed rows. */
typedef struct peer_resize_job {
    warp_image from, to;
    int width, height, left, top;
    int filter;
} peer_resize_job;

typedef struct peer_resizer {
    bool (*resize)(const peer_resize_job *job);
    int filter;
    double radius; /* of the filter, in pixels of the coarser picture */
    bool crops;    /* if not, it gets only jobs whose `to` is the whole result */
} peer_resizer;

peer_axis peer_horizontal_axis(const warp_request *request);
peer_axis peer_vertical_axis(const warp_request *request);

/* The destination pixels that are not empty. */
warp_span peer_kept_part(peer_axis axis, warp_edge edge, double radius);

/* False if no pixel boundaries of source and destination coincide near the ends of the axis. */
bool peer_find_window(peer_axis axis, warp_edge edge, double radius, peer_window *window);

/* Finds both windows of a request, untimed, or refuses it. */
warp_status peer_find_windows(const warp_request *request, double radius, peer_window *across,
                              peer_window *down, warp_message *why_not);

/* Fills the destination. Only the library's work on the kept pixels, and clearing the empty
 * canvas, are timed. False if the library fails or memory runs out. */
bool peer_resize(const peer_resizer *resizer, peer_window across, peer_window down, warp_edge edge,
                 const warp_image *source, const warp_image *destination);

/* The same for a request that peer_find_windows accepts. */
bool peer_resize_request(const peer_resizer *resizer, const warp_request *request,
                         const warp_image *source, const warp_image *destination);

/* The timed clearing of all but the kept part. */
void peer_clear_around(warp_span columns, warp_span rows, const warp_image *destination);

#endif
