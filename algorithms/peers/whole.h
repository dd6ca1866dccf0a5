/* Running a library whose bytes depend on the area drawn, and so cannot draw a tile by itself. */
#ifndef PEERS_WHOLE_H
#define PEERS_WHOLE_H

#include "algorithms/warp.h"

typedef warp_status peer_draw_function(const void *state, const warp_image *source,
                                       const warp_image *destination, warp_message *message);

/* `draw` always gets the whole destination, and packed rows. Copying, clamping and clearing beyond
 * the horizon are untimed. */
warp_status peer_run_whole(peer_draw_function *draw, const void *state, const warp_request *request,
                           const warp_image *source, const warp_image *tile, int x, int y,
                           warp_message *message);

#endif
