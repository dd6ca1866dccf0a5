/* The peers that link into the command. A new one defines peer_NAME and
 * peer_NAME_version, and adds its line here. */
#ifndef PEERS_LINKED_H
#define PEERS_LINKED_H

#include "algorithms/warp.h"

/* clang-format off */
#define LINKED_PEERS(each) \
    each(pixman) \
    each(cairo) \
    /* end of the list */
/* clang-format on */

#define DECLARE_PEER(name)                                                                         \
    extern const warp_algorithm peer_##name;                                                       \
    const char *peer_##name##_version(void);
LINKED_PEERS(DECLARE_PEER)

#endif
