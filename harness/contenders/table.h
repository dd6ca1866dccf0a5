/* The one table that the command and the experiments walk: the library's algorithms, the peers
 * that are linked in or have been built, and plugins. Use it from one thread. */
#ifndef HARNESS_CONTENDERS_TABLE_H
#define HARNESS_CONTENDERS_TABLE_H

#include "algorithms/warp.h"

typedef enum entry_kind {
    ENTRY_LIBRARY,
    ENTRY_LINKED_PEER,
    ENTRY_MODULE_PEER,
    ENTRY_PLUGIN,
    ENTRY_EXTERNAL /* pictures from another tool; never in the table */
} entry_kind;

typedef struct algorithm_entry {
    const warp_algorithm *algorithm; /* its name is safe in file names, CSV, HTML and scripts */
    entry_kind kind;
    const char *(*library_version)(void); /* see algorithm_entry_version */
    const char *file;                     /* the module of a peer or a plugin; else "" */
} algorithm_entry;

/* Each in turn, then NULL. A peer's module is loaded when its entry is first asked for. */
const algorithm_entry *algorithm_entry_at(size_t index);

/* In any letter case. NULL if there is none, and then `message`, unless NULL, lists the names. */
const algorithm_entry *algorithm_entry_named(const char *name, warp_message *message);

/* Adds the warp_plugin of a shared object. Loading the same file again changes nothing. */
warp_status algorithm_table_load_plugin(const char *path, warp_message *message);

/* NULL if none has been loaded. */
const algorithm_entry *algorithm_table_last_plugin(void);

/* Of the library behind a peer, which this may have to start; else "". */
const char *algorithm_entry_version(const algorithm_entry *entry);

/* The names of its filters, the default first, ending in NULL. */
const char *const *algorithm_entry_filters(const algorithm_entry *entry);

/* False if it works on one thread however many are asked for. */
bool algorithm_entry_shares_work(const algorithm_entry *entry);

/* Whether it is one of the peers that `make peers` builds, built or not. */
bool algorithm_table_knows_peer(const char *name);

#endif
