#include "datasets/location.h"

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef WARPBENCH_CHECKOUT
#define WARPBENCH_CHECKOUT "."
#endif

static char *joined(const char *folder, const char *middle, const char *name)
{
    char *path;
    return asprintf(&path, "%s/%s%s", folder, middle, name) < 0 ? NULL : path;
}

static bool holds_manifest(const char *folder, const char *middle)
{
    char *manifest = joined(folder, middle, "photos.csv");
    bool held = manifest && access(manifest, R_OK) == 0;
    free(manifest);
    return held;
}

char *datasets_path(const char *name)
{
    static const char *const beside_command[] = {"../share/warpbench/datasets/", "../datasets/"};
    char command[PATH_MAX] = "";
    char *slash =
        readlink("/proc/self/exe", command, PATH_MAX - 1) > 0 ? strrchr(command, '/') : NULL;
    if (slash)
        *slash = '\0';
    for (size_t i = 0; slash && i < sizeof beside_command / sizeof *beside_command; i++)
        if (holds_manifest(command, beside_command[i]))
            return joined(command, beside_command[i], name);
    return joined(WARPBENCH_CHECKOUT, "datasets/", name);
}

char *datasets_photo_path(const char *file)
{
    const char *chosen = getenv("WARPBENCH_PHOTOS");
    if (chosen && *chosen)
        return joined(chosen, "", file);
    char *folder = datasets_path("photos"), *path = folder ? joined(folder, "", file) : NULL;
    free(folder);
    return path;
}

char *installed_module_path(const char *variable, const char *folder, const char *name)
{
    static const char *const beside_command[] = {"", "../lib/warpbench/"};
    char path[2 * PATH_MAX], command[PATH_MAX] = "";
    const char *chosen = getenv(variable);
    if (chosen) {
        snprintf(path, sizeof path, "%s/%s.so", chosen, name);
        return *chosen ? realpath(path, NULL) : NULL;
    }
    if (readlink("/proc/self/exe", command, sizeof command - 1) <= 0)
        return NULL;
    int folder_length = (int)(strrchr(command, '/') - command);
    char *found = NULL;
    for (size_t i = 0; i < 2 && !found; i++) {
        snprintf(path, sizeof path, "%.*s/%s%s/%s.so", folder_length, command, beside_command[i],
                 folder, name);
        found = realpath(path, NULL);
    }
    return found;
}
