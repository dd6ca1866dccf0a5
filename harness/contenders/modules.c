#include "harness/contenders/modules.h"

#include "datasets/location.h"

#include <dlfcn.h>
#include <stdio.h>

char *peer_module_find(const char *name)
{
    return installed_module_path("WARPBENCH_PEERS", "peers", name);
}

const peer *peer_module_load(const char *name, const char *file)
{
    void *module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    peer *loaded = module ? dlsym(module, "warp_peer") : NULL;
    if (!loaded || loaded->interface_version != PEER_INTERFACE_VERSION) {
        fprintf(stderr, "warpbench: leaving out %s (%s); run `make peers` again\n", name,
                loaded ? "built for another version" : dlerror());
        return NULL;
    }
    loaded->untimed = &untimed_for_modules;
    return loaded;
}
