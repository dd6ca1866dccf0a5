#include "harness/support/hash.h"

#include "harness/support/files.h"

#include <stdlib.h>
#include <string.h>

void hash_bytes(uint64_t *hash, const void *bytes, size_t size)
{
    uint64_t state = *hash;
    for (size_t i = 0; i < size; i++)
        state = (state ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    *hash = state;
}

void hash_text(uint64_t *hash, const char *text)
{
    hash_bytes(hash, text, strlen(text) + 1);
}

void hash_file(uint64_t *hash, const char *path)
{
    char *bytes;
    size_t size;
    if (file_read_all(path, SIZE_MAX, &bytes, &size, NULL) == WARP_OK)
        hash_bytes(hash, bytes, size);
    free(bytes);
}
