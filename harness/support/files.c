#include "harness/support/files.h"

#include "algorithms/core/message.h"
#include "datasets/files/failure.h"
#include "datasets/files/output.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

warp_status file_failure(warp_message *message, const char *verb, const char *path)
{
    explain_file_failure(message, verb, path, strerror(errno));
    return WARP_FAILED;
}

bool file_exists_in(const char *folder, const char *name)
{
    char *path = must_format("%s/%s", folder, name);
    bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

bool file_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

warp_status file_read_all(const char *path, size_t max_bytes, char **bytes, size_t *size,
                          warp_message *message)
{
    *bytes = NULL;
    *size = 0;
    FILE *file = fopen(path, "rb");
    if (!file)
        return file_failure(message, "read", path);
    FILE *memory = open_memstream(bytes, size);
    char block[16384];
    size_t total = 0, count = 0;
    bool stored = memory != NULL;
    while (stored && total <= max_bytes && (count = fread(block, 1, sizeof block, file)) > 0) {
        stored = fwrite(block, 1, count, memory) == count;
        total += count;
    }
    warp_status status = !stored || ferror(file) ? file_failure(message, "read", path) : WARP_OK;
    if (total > max_bytes)
        status = warp_fail(message, WARP_TOO_LARGE, "'%s' is over %zu bytes", path, max_bytes);
    fclose(file);
    if (memory && fclose(memory) != 0)
        status = file_failure(message, "read", path);
    if (status != WARP_OK) {
        free(*bytes);
        *bytes = NULL;
    }
    return status;
}

warp_status file_write_all(const char *path, const void *bytes, size_t size, warp_message *message)
{
    output_file file;
    warp_status status = output_open(&file, path, message);
    if (status != WARP_OK)
        return status;
    fwrite(bytes, 1, size, file.stream);
    return output_commit(&file, message);
}

static int by_bytes(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

warp_status folder_list(const char *path, words *listing, warp_message *message)
{
    *listing = (words){0};
    DIR *folder = opendir(path);
    if (!folder)
        return file_failure(message, "read the folder", path);
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            words_add(listing, entry->d_name);
    closedir(folder);
    if (listing->count > 1)
        qsort(listing->items, listing->count, sizeof *listing->items, by_bytes);
    return WARP_OK;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

void folder_remove(const char *path)
{
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
