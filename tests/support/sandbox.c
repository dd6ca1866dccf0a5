#include "tests/support/sandbox.h"

#include "harness/support/files.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static char home[PATH_MAX], folder[PATH_MAX];

int sandbox_enter(void **state)
{
    (void)state;
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/warpbench-test-XXXXXX", parent ? parent : "/tmp");
    return getcwd(home, sizeof home) && mkdtemp(folder) ? chdir(folder) : -1;
}

int sandbox_leave(void **state)
{
    (void)state;
    int result = chdir(home);
    folder_remove(folder);
    return result;
}

void sandbox_write(const char *path, const void *bytes, size_t size)
{
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

char *sandbox_read(const char *path, size_t *size)
{
    char *bytes = NULL;
    size_t unread = 0;
    warp_message message;
    if (file_read_all(path, 1 << 28, &bytes, size ? size : &unread, &message) != WARP_OK)
        fail_msg("%s", message.text);
    return bytes;
}

void assert_file_holds(const char *path, const char *text)
{
    char *found = sandbox_read(path, NULL);
    assert_string_equal(found, text);
    free(found);
}

int sandbox_count(void)
{
    words listing;
    assert_int_equal(folder_list(".", &listing, NULL), WARP_OK);
    int count = (int)listing.count;
    words_free(&listing);
    return count;
}
