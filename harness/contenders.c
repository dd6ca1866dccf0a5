#include "harness/contenders.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "algorithms/peers/linked.h"
#include "algorithms/peers/peer.h"
#include "algorithms/peers/untimed.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_CONTENDERS 64
#define LONGEST_NAME 31
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789"

static const char *const peer_names[] = {"opencv", "vips", "imagemagick", NULL};

static contender table[MAX_CONTENDERS];
static size_t count;

static void add_built_in(void)
{
    if (count > 0)
        return;
    for (size_t i = 0; warp_algorithm_at(i); i++)
        table[count++] = (contender){warp_algorithm_at(i), CONTENDER_LIBRARY, "", ""};
#define ADD_ADAPTER(name)                                                                          \
    table[count++] = (contender){&peer_##name, CONTENDER_ADAPTER, peer_##name##_version(), ""};
    LINKED_PEERS(ADD_ADAPTER)
}

static const contender *find(const char *name)
{
    for (size_t i = 0; i < count; i++)
        if (warp_same_name(name, table[i].algorithm->name))
            return &table[i];
    return NULL;
}

/* The module's absolute path, to be freed; NULL if that peer has not been built. */
static char *find_peer(const char *name)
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

static void add_peer(const char *name)
{
    char *file = find_peer(name);
    if (!file)
        return;
    void *module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    peer *loaded = module ? dlsym(module, "warp_peer") : NULL;
    if (!loaded || loaded->interface_version != PEER_INTERFACE_VERSION) {
        fprintf(stderr, "warpbench: leaving out %s (%s); run `make peers` again\n", name,
                loaded ? "built for another version" : dlerror());
        free(file);
        return;
    }
    loaded->untimed_begin = untimed_begin;
    loaded->untimed_end = untimed_end;
    table[count++] =
        (contender){loaded->algorithm, CONTENDER_PEER, loaded->library_version(), file};
}

/* Their libraries take far longer to load than a small warp takes to run. */
static void add_peers(void)
{
    static bool added;
    add_built_in();
    for (size_t i = 0; !added && peer_names[i]; i++)
        add_peer(peer_names[i]);
    added = true;
}

const contender *contender_at(size_t index)
{
    add_peers();
    return index < count ? &table[index] : NULL;
}

bool contender_is_peer_name(const char *name)
{
    return warp_name_index(name, peer_names) >= 0;
}

const contender *contender_named(const char *name, warp_message *message)
{
    add_built_in();
    if (!find(name))
        add_peers();
    const contender *found = find(name);
    if (found)
        return found;
    const char *names[MAX_CONTENDERS + 1] = {NULL};
    for (size_t i = 0; i < count; i++)
        names[i] = table[i].algorithm->name;
    if (contender_is_peer_name(name))
        warp_say(message, "%s is optional and not built: run `make peers`", name);
    else
        warp_fail_unknown(message, "algorithm", name, names);
    return NULL;
}

const char *const *contender_filters(const contender *entry)
{
    return entry->algorithm->filters ? entry->algorithm->filters : warp_shape_names;
}

bool contender_shares_work(const contender *entry)
{
    return entry->algorithm->piece_width > 0 || entry->algorithm->piece_height > 0;
}

/* Names go into file names, tables, pages and plot scripts. */
static bool is_safe_name(const char *name)
{
    return name && strspn(name, NAME_LETTERS) > 0 && strlen(name) <= LONGEST_NAME &&
           !name[strspn(name, NAME_LETTERS "-_")];
}

static bool are_safe_names(const char *const *names)
{
    for (size_t i = 0; names && names[i]; i++)
        if (!is_safe_name(names[i]))
            return false;
    return true;
}

static warp_status check_plugin(const warp_algorithm *plugin, const char *path,
                                warp_message *message)
{
    if (!plugin)
        return warp_fail(message, WARP_INVALID, "plugin %s does not define warp_plugin", path);
    if (plugin->interface_version < 1 || plugin->interface_version > WARP_INTERFACE_VERSION)
        return warp_fail(message, WARP_INVALID,
                         "plugin %s has interface version %d, and this warpbench has version %d; "
                         "rebuild it against this warpbench's <warpbench/warp.h>",
                         path, plugin->interface_version, WARP_INTERFACE_VERSION);
    if (!is_safe_name(plugin->name) || !are_safe_names(plugin->filters) ||
        !are_safe_names(plugin->variant_keys))
        return warp_fail(message, WARP_INVALID,
                         "plugin %s: its name, filters and variant keys must each be 1 to %d of "
                         "a-z, 0-9, - and _, starting with a letter or digit",
                         path, LONGEST_NAME);
    if (find(plugin->name) || contender_is_peer_name(plugin->name))
        return warp_fail(message, WARP_INVALID, "plugin %s: the name '%s' is taken", path,
                         plugin->name);
    if (!plugin->summary || !plugin->plan || !plugin->run)
        return warp_fail(message, WARP_INVALID, "plugin %s needs a summary, a plan and a run",
                         path);
    if (plugin->filters && !plugin->filters[0])
        return warp_fail(message, WARP_INVALID, "plugin %s has an empty list of filters", path);
    if (count == MAX_CONTENDERS)
        return warp_fail(message, WARP_TOO_LARGE, "plugin %s: the limit is %d contenders", path,
                         MAX_CONTENDERS);
    return WARP_OK;
}

static bool is_loaded(const char *file)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].kind == CONTENDER_PLUGIN && strcmp(table[i].file, file) == 0)
            return true;
    return false;
}

warp_status contenders_load_plugin(const char *path, warp_message *message)
{
    add_peers();
    /* Given a bare name, dlopen would search the system's libraries and not this folder. */
    char *file = realpath(path, NULL);
    if (!file)
        return warp_fail(message, WARP_FAILED, "cannot load plugin %s: %m", path);
    if (is_loaded(file)) {
        free(file);
        return WARP_OK;
    }
    void *module = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    const warp_algorithm *plugin = module ? dlsym(module, "warp_plugin") : NULL;
    warp_status status = module
                             ? check_plugin(plugin, path, message)
                             : warp_fail(message, WARP_FAILED, "cannot load plugin: %s", dlerror());
    if (status == WARP_OK) {
        table[count++] = (contender){plugin, CONTENDER_PLUGIN, "", file};
        return WARP_OK;
    }
    if (module)
        dlclose(module);
    free(file);
    return status;
}
