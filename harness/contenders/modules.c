#include "harness/contenders/modules.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

char *peer_module_find(const char *name)
{
    static const char *const beside_command[] = {"peers", "../lib/warpbench/peers"};
    char path[2 * PATH_MAX], command[PATH_MAX] = "";
    const char *chosen = getenv("WARPBENCH_PEERS");
    if (chosen) {
        snprintf(path, sizeof path, "%s/%s.so", chosen, name);
        return *chosen ? realpath(path, NULL) : NULL;
    }
    if (readlink("/proc/self/exe", command, sizeof command - 1) <= 0)
        return NULL;
    int folder_length = (int)(strrchr(command, '/') - command);
    char *found = NULL;
    for (size_t i = 0; i < 2 && !found; i++) {
        snprintf(path, sizeof path, "%.*s/%s/%s.so", folder_length, command, beside_command[i],
                 name);
        found = realpath(path, NULL);
    }
    return found;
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
