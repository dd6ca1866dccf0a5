/* A peer is an adapter built as a module of its own, so that the command runs without the peer's
 * library. The command and its peers come from one source tree: this is no public interface. */
#ifndef PEERS_PEER_H
#define PEERS_PEER_H

#include "algorithms/warp.h"

#define PEER_INTERFACE_VERSION 1

typedef struct peer {
    int interface_version;
    const warp_algorithm *algorithm;
    const char *(*library_version)(void);
    /* Set by the command as it loads the peer; see algorithms/peers/untimed.h. */
    void (*untimed_begin)(void);
    void (*untimed_end)(void);
} peer;

#ifdef __cplusplus
extern "C" {
#endif
WARP_PUBLIC extern peer warp_peer;
#ifdef __cplusplus
}
#endif

#endif
