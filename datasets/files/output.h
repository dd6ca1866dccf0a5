/* Writing a file so that a failure or a signal never damages the one that it replaces. */
#ifndef DATASETS_FILES_OUTPUT_H
#define DATASETS_FILES_OUTPUT_H

#include "algorithms/warp.h"

#include <stdio.h>

typedef struct output_file {
    FILE *stream;
    char *path;      /* as given */
    char *target;    /* with symbolic links followed */
    char *temporary; /* NULL for a device or a pipe, which is written directly */
} output_file;

/* Opens a temporary file beside `path`, with the permissions of the file that it will replace.
 * A fatal signal whose handler is still the default removes it. Call from one thread only. */
warp_status output_open(output_file *file, const char *path, warp_message *message);

/* Closes the file and renames it into place. It reports any write that failed, so callers need
 * not check each one; on failure the temporary file is removed. */
warp_status output_commit(output_file *file, warp_message *message);

/* Closes and removes the temporary file. Harmless after a commit or a failed open. */
void output_abandon(output_file *file);

/* Fails as output_open would, and leaves nothing behind: for use before a long computation. */
warp_status output_check(const char *path, warp_message *message);

/* Whether the path is a device, a pipe or standard output ("-"), which cannot be replaced. */
bool output_is_direct(const char *path);

/* Makes a folder and its parents, unless they exist. */
warp_status output_make_folder(const char *path, warp_message *message);

#endif
