/* The pixman or cairo peer as a module, over a libpixman from `make pixman`. mk/pixman.mk links it
 * to that library, and sets REBUILT_PEER, REBUILT_NAME and REBUILT_FOLDER, where the library is. */
#include "algorithms/peers/modules/module.h"

#include <dlfcn.h>
#include <pixman.h>
#include <string.h>

static warp_algorithm algorithm;

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, pixman_version_string, NULL};

/* Without its own library, the loader would quietly have taken the installed one. */
static warp_status supports(const warp_request *request, warp_message *why_not)
{
    Dl_info library;
    if (!dladdr(pixman_version_string(), &library) ||
        !strstr(library.dli_fname, "/" REBUILT_FOLDER "/libpixman-1.so"))
        return warp_fail(why_not, WARP_UNSUPPORTED, "its libpixman is missing: run `make pixman`");
    return REBUILT_PEER.algorithm->supports(request, why_not);
}

__attribute__((constructor)) static void name_the_algorithm(void)
{
    algorithm = *REBUILT_PEER.algorithm;
    algorithm.name = REBUILT_NAME;
    algorithm.supports = supports;
}
