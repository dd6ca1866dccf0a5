#include "tests/pixman/patch/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

static void *must_have(void *found)
{
    if (found)
        return found;
    fprintf(stderr, "cannot load pixman: %s\n", dlerror());
    exit(2);
}

library library_load(const char *path)
{
    void *handle = must_have(dlopen(path, RTLD_NOW | RTLD_LOCAL));
#define FIND(name) .name = must_have(dlsym(handle, "pixman_" #name)),
    return (library){LIBRARY_FUNCTIONS(FIND)};
}
