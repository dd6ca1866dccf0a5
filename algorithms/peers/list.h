/* The list of peers: the outside libraries, each behind the interface of our own algorithms. */
#ifndef PEERS_LIST_H
#define PEERS_LIST_H

#include "algorithms/peers/untimed.h"
#include "algorithms/warp.h"

#define PEER_INTERFACE_VERSION 2

/* The command and its modules come from one source tree: this is no public interface. */
typedef struct peer {
    int interface_version;
    const warp_algorithm *algorithm;
    const char *(*library_version)(void);
    const untimed_functions *untimed; /* the command's own, set as it loads a module */
} peer;

/* These link into the command. */
extern const peer peer_pixman, peer_cairo;

/* These are optional, each built from modules/NAME into NAME.so, which defines warp_peer. */
#define PEER_MODULE_NAMES "opencv", "vips", "imagemagick", "qt", "libyuv", "zimg", "llvmpipe"

/* `make pixman` builds these modules: the two linked peers again, over its own libraries. */
#define PEER_REBUILT_NAMES "pixman-patched", "pixman-unpatched", "cairo-patched", "cairo-unpatched"

#endif
