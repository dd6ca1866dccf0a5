/* What every peer module is linked with. */
#ifndef PEERS_MODULE_H
#define PEERS_MODULE_H

#ifdef __cplusplus
extern "C" {
#endif

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/peers/common.h"
#include "algorithms/peers/cover.h"
#include "algorithms/peers/peer.h"
#include "algorithms/peers/untimed.h"

typedef struct peer_plan {
    warp_request request; /* its strings are not used */
    int filter;           /* an index into the peer's filters */
} peer_plan;

/* Each peer defines this. */
peer_draw peer_draw;

/* The plan and run functions of every peer; the destroy function is free. */
warp_status peer_create_plan(const warp_request *request, void **state, warp_message *message);
warp_status peer_run(const void *state, const warp_image *source, const warp_image *tile, int x,
                     int y, warp_message *message);

/* The same warp between coordinates in which pixel centres are whole numbers. */
warp_matrix peer_by_pixel_index(const warp_matrix *matrix);

/* Fills `to` with `from` resized, corner to corner; false if it fails. */
typedef bool peer_resize(const warp_image *from, const warp_image *to);

/* OpenCV's and libvips' warps do not antialias, so their users shrink the source first. For an
 * affine reduction this allocates `shrunk`, and changes `request` to the warp that is left. */
bool peer_shrink(peer_resize *resize, const warp_image *source, warp_request *request,
                 warp_image *shrunk);

#ifdef __cplusplus
}
#endif

#endif
