#include "harness/contenders/modules.h"

#include "algorithms/core/text.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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
    static const char *const beside_command[] = {"peers", "pixman", "../lib/warpbench/peers"};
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
    for (size_t i = 0; i < 3 && !found; i++) {
        snprintf(path, sizeof path, "%.*s/%s/%s.so", folder_length, command, beside_command[i],
                 name);
        found = realpath(path, NULL);
    }
    return found;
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
