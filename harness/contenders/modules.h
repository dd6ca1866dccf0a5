/* Finding and loading the optional peers, which `make peers` builds as modules. */
#ifndef HARNESS_CONTENDERS_MODULES_H
#define HARNESS_CONTENDERS_MODULES_H

#include "algorithms/peers/list.h"

/* The module's absolute path, to be freed; NULL if that peer has not been built. It is sought in
 * the folder that WARPBENCH_PEERS names (empty: none), or else beside the command. */
char *peer_module_find(const char *name);

/* NULL, after a warning, if the module is broken or of another version. */
const peer *peer_module_load(const char *name, const char *file);

/* Whether it is one of those that `make pixman` builds instead. */
bool peer_module_is_rebuilt(const char *name);
const char *peer_module_make_target(const char *name);

#endif
