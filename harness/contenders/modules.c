#include "harness/contenders/modules.h"

#include "algorithms/core/text.h"
#include "datasets/location.h"

#include <dlfcn.h>
#include <stdio.h>

bool peer_module_is_rebuilt(const char *name)
{
    static const char *const names[] = {PEER_REBUILT_NAMES, NULL};
    return warp_name_index(name, names) >= 0;
}

const char *peer_module_make_target(const char *name)
{
    return peer_module_is_rebuilt(name) ? "pixman" : "peers";
}

char *peer_module_find(const char *name)
{
    /* Each target builds into a folder of its own name. */
    return installed_module_path("WARPBENCH_PEERS", peer_module_make_target(name), name);
}

const peer *peer_module_load(const char *name, const char *file)
{
    /* In a namespace of its own, a module and its cairo cannot see the command's libpixman. */
    void *module = peer_module_is_rebuilt(name) ? dlmopen(LM_ID_NEWLM, file, RTLD_NOW)
                                                : dlopen(file, RTLD_NOW | RTLD_LOCAL);
    peer *loaded = module ? dlsym(module, "warp_peer") : NULL;
    if (!loaded || loaded->interface_version != PEER_INTERFACE_VERSION) {
        fprintf(stderr, "warpbench: leaving out %s (%s); run `make %s` again\n", name,
                loaded ? "built for another version" : dlerror(), peer_module_make_target(name));
        return NULL;
    }
    loaded->untimed = &untimed_for_modules;
    return loaded;
}
