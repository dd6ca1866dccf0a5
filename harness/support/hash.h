/* FNV-1a: it guards against accidents, not forgery. */
#ifndef HARNESS_SUPPORT_HASH_H
#define HARNESS_SUPPORT_HASH_H

#include <stddef.h>
#include <stdint.h>

#define EMPTY_HASH UINT64_C(0xcbf29ce484222325)

void hash_bytes(uint64_t *hash, const void *bytes, size_t size);
void hash_text(uint64_t *hash, const char *text);

/* A file that cannot be read adds nothing. */
void hash_file(uint64_t *hash, const char *path);

#endif
