/* What every module is linked with. A module defines warp_peer and peer_draw. */
#ifndef PEERS_MODULES_MODULE_H
#define PEERS_MODULES_MODULE_H

#include <math.h> /* in C++ it must come before the C linkage below */

#ifdef __cplusplus
/* The inline functions in our headers are C, where an initialiser may leave members out. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
extern "C" {
#endif

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/peers/checks.h"
#include "algorithms/peers/cover.h"
#include "algorithms/peers/list.h"
#include "algorithms/peers/modules/planes.h"
#include "algorithms/peers/modules/resize.h"
#include "algorithms/peers/modules/shrink.h"
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/whole.h"

WARP_PUBLIC extern peer warp_peer;

typedef struct peer_plan {
    warp_request request; /* its strings are not used */
    int filter;           /* an index into the peer's filters */
} peer_plan;

/* Its state is a peer_plan, or starts with one. */
peer_draw_function peer_draw;

/* The plan and run functions of a module; the destroy function is free. */
warp_status peer_create_plan(const warp_request *request, void **state, warp_message *message);
warp_status peer_run(const void *state, const warp_image *source, const warp_image *tile, int x,
                     int y, warp_message *message);

#ifdef __cplusplus
}
#pragma GCC diagnostic pop
#endif

#endif
