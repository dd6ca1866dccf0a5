#include "harness/contenders/table.h"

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

#define MAX_ENTRIES 64
#define LONGEST_NAME 31
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789"

static const char *const peer_names[] = {"opencv", "vips", "imagemagick", NULL};

static algorithm_entry table[MAX_ENTRIES];
static size_t count;

static void add_built_in(void)
{
    if (count > 0)
        return;
    for (size_t i = 0; warp_algorithm_at(i); i++)
        table[count++] = (algorithm_entry){warp_algorithm_at(i), ENTRY_LIBRARY, "", ""};
#define ADD_LINKED_PEER(name)                                                                      \
    table[count++] =                                                                               \
        (algorithm_entry){&peer_##name, ENTRY_LINKED_PEER, peer_##name##_version(), ""};
    LINKED_PEERS(ADD_LINKED_PEER)
}

static const algorithm_entry *find(const char *name)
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
        (algorithm_entry){loaded->algorithm, ENTRY_MODULE_PEER, loaded->library_version(), file};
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

const algorithm_entry *algorithm_entry_at(size_t index)
{
    add_peers();
    return index < count ? &table[index] : NULL;
}

bool algorithm_table_knows_peer(const char *name)
{
    return warp_name_index(name, peer_names) >= 0;
}

const algorithm_entry *algorithm_entry_named(const char *name, warp_message *message)
{
    add_built_in();
    if (!find(name))
        add_peers();
    const algorithm_entry *found = find(name);
    if (found)
        return found;
    const char *names[MAX_ENTRIES + 1] = {NULL};
    for (size_t i = 0; i < count; i++)
        names[i] = table[i].algorithm->name;
    if (algorithm_table_knows_peer(name))
        warp_say(message, "%s is optional and not built: run `make peers`", name);
    else
        warp_fail_unknown(message, "algorithm", name, names);
    return NULL;
}

const char *const *algorithm_entry_filters(const algorithm_entry *entry)
{
    return entry->algorithm->filters ? entry->algorithm->filters : warp_shape_names;
}

bool algorithm_entry_shares_work(const algorithm_entry *entry)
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
    if (find(plugin->name) || algorithm_table_knows_peer(plugin->name))
        return warp_fail(message, WARP_INVALID, "plugin %s: the name '%s' is taken", path,
                         plugin->name);
    if (!plugin->summary || !plugin->plan || !plugin->run)
        return warp_fail(message, WARP_INVALID, "plugin %s needs a summary, a plan and a run",
                         path);
    if (plugin->filters && !plugin->filters[0])
        return warp_fail(message, WARP_INVALID, "plugin %s has an empty list of filters", path);
    if (count == MAX_ENTRIES)
        return warp_fail(message, WARP_TOO_LARGE, "plugin %s: the limit is %d contenders", path,
                         MAX_ENTRIES);
    return WARP_OK;
}

static bool is_loaded(const char *file)
{
    for (size_t i = 0; i < count; i++)
        if (table[i].kind == ENTRY_PLUGIN && strcmp(table[i].file, file) == 0)
            return true;
    return false;
}

warp_status algorithm_table_load_plugin(const char *path, warp_message *message)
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
        table[count++] = (algorithm_entry){plugin, ENTRY_PLUGIN, "", file};
        return WARP_OK;
    }
    if (module)
        dlclose(module);
    free(file);
    return status;
}
