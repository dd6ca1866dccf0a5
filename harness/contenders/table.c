#include "harness/contenders/table.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "harness/contenders/modules.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ENTRIES 64
#define LONGEST_NAME 31
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789"

static const char *const module_names[] = {PEER_MODULE_NAMES, PEER_REBUILT_NAMES, NULL};

/* Every module has its place, and is loaded only when that is asked for: its library takes far
 * longer to load than a small warp takes to run. */
typedef struct row {
    algorithm_entry entry; /* without an algorithm, a module that is absent or not yet loaded */
    const char *name;
    bool tried;
} row;

static row table[MAX_ENTRIES];
static size_t count;

static void add(const warp_algorithm *algorithm, entry_kind kind, const char *(*version)(void),
                const char *file)
{
    table[count++] = (row){{algorithm, kind, version, file}, algorithm->name, true};
}

static void add_built_in(void)
{
    if (count > 0)
        return;
    for (size_t i = 0; warp_algorithm_at(i); i++)
        add(warp_algorithm_at(i), ENTRY_LIBRARY, NULL, "");
    add(peer_pixman.algorithm, ENTRY_LINKED_PEER, peer_pixman.library_version, "");
    add(peer_cairo.algorithm, ENTRY_LINKED_PEER, peer_cairo.library_version, "");
    for (size_t i = 0; module_names[i]; i++)
        table[count++] = (row){.entry.kind = ENTRY_MODULE_PEER, .name = module_names[i]};
}

static row *find(const char *name)
{
    add_built_in();
    for (size_t i = 0; i < count; i++)
        if (warp_same_name(name, table[i].name))
            return &table[i];
    return NULL;
}

/* NULL for a module that is absent or broken. */
static const algorithm_entry *entry_of(row *place)
{
    if (!place->tried) {
        char *file = peer_module_find(place->name);
        const peer *loaded = file ? peer_module_load(place->name, file) : NULL;
        if (loaded)
            place->entry = (algorithm_entry){loaded->algorithm, ENTRY_MODULE_PEER,
                                             loaded->library_version, file};
        else
            free(file);
        place->tried = true;
    }
    return place->entry.algorithm ? &place->entry : NULL;
}

const algorithm_entry *algorithm_entry_at(size_t index)
{
    add_built_in();
    for (size_t i = 0; i < count; i++) {
        /* The rebuilt peers repeat two others, so they join only once they have been named. */
        bool listed = table[i].tried || !peer_module_is_rebuilt(table[i].name);
        if (listed && entry_of(&table[i]) && index-- == 0)
            return &table[i].entry;
    }
    return NULL;
}

bool algorithm_table_knows_peer(const char *name)
{
    return warp_name_index(name, module_names) >= 0;
}

static void refuse_unknown(const char *name, warp_message *message)
{
    const char *names[MAX_ENTRIES + 1] = {NULL};
    for (size_t i = 0, listed = 0; i < count; i++) {
        char *file = table[i].tried ? NULL : peer_module_find(table[i].name);
        if (table[i].entry.algorithm || file)
            names[listed++] = table[i].name;
        free(file);
    }
    warp_fail_unknown(message, "algorithm", name, names);
}

const algorithm_entry *algorithm_entry_named(const char *name, warp_message *message)
{
    row *place = find(name);
    if (!place)
        refuse_unknown(name, message);
    else if (!entry_of(place))
        warp_say(message, "%s is optional and not built: run `make %s`", name,
                 peer_module_make_target(name));
    return place ? entry_of(place) : NULL;
}

const algorithm_entry *algorithm_table_last_plugin(void)
{
    return count > 0 && table[count - 1].entry.kind == ENTRY_PLUGIN ? &table[count - 1].entry
                                                                    : NULL;
}

const char *algorithm_entry_version(const algorithm_entry *entry)
{
    return entry->library_version ? entry->library_version() : "";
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
    if (find(plugin->name))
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
        if (table[i].entry.kind == ENTRY_PLUGIN && strcmp(table[i].entry.file, file) == 0)
            return true;
    return false;
}

warp_status algorithm_table_load_plugin(const char *path, warp_message *message)
{
    add_built_in();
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
        add(plugin, ENTRY_PLUGIN, NULL, file);
        return WARP_OK;
    }
    if (module)
        dlclose(module);
    free(file);
    return status;
}
