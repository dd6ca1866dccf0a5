#include "algorithms/peers/modules/module.h"

#include <stdlib.h>

warp_status peer_create_plan(const warp_request *request, void **state, warp_message *message)
{
    peer_plan *plan = malloc(sizeof *plan);
    if (!plan)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    *plan = (peer_plan){*request, warp_name_index(request->filter, warp_peer.algorithm->filters)};
    *state = plan;
    return WARP_OK;
}

warp_status peer_run(const void *state, const warp_image *source, const warp_image *tile, int x,
                     int y, warp_message *message)
{
    const peer_plan *plan = state;
    return peer_run_whole(peer_draw, plan, &plan->request, source, tile, x, y, message);
}
