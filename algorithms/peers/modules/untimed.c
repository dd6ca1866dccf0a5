/* A module's calls go to the command's own functions. */
#include "algorithms/peers/modules/module.h"

void untimed_begin(void)
{
    warp_peer.untimed->begin();
}

void untimed_end(void)
{
    warp_peer.untimed->end();
}

void untimed_set_share(double share)
{
    warp_peer.untimed->set_share(share);
}
