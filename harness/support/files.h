/* Whole files and folders. */
#ifndef HARNESS_SUPPORT_FILES_H
#define HARNESS_SUPPORT_FILES_H

#include "algorithms/warp.h"
#include "harness/support/memory.h"

/* Says "cannot <verb> '<path>': <errno's text>" and returns WARP_FAILED. */
warp_status file_failure(warp_message *message, const char *verb, const char *path);

bool file_exists_in(const char *folder, const char *name);
bool file_is_folder(const char *path);

/* The caller frees *bytes, which has a zero byte after its `size`. */
warp_status file_read_all(const char *path, size_t max_bytes, char **bytes, size_t *size,
                          warp_message *message);

/* Writes under a temporary name and renames, so that a failure damages no existing file. */
warp_status file_write_all(const char *path, const void *bytes, size_t size, warp_message *message);

/* A folder's entries in byte order, without "." and "..". */
warp_status folder_list(const char *path, words *listing, warp_message *message);

/* With all that it holds, following no links. */
void folder_remove(const char *path);

#endif
