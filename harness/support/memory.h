/* Small allocations for bookkeeping. When one fails the command says so and exits, which loses
 * nothing: finished work is already on disk. Pictures come from warp_image_allocate instead. */
#ifndef HARNESS_SUPPORT_MEMORY_H
#define HARNESS_SUPPORT_MEMORY_H

#include <stdarg.h>
#include <stddef.h>

/* Passes on what an allocator returned, unless that is NULL. */
void *must_exist(void *memory) __attribute__((returns_nonnull));

void *must_allocate_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for one zeroed item after the `count` that the array holds. */
void *must_grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

/* Yields a pointer to a new zeroed item at the end of a heap array. */
#define APPEND(items, count)                                                                       \
    ((items) = must_grow(items, count, sizeof *(items)), &(items)[(count)++])

char *must_copy(const char *text) __attribute__((returns_nonnull));
char *must_format(const char *format, ...) __attribute__((format(printf, 1, 2), returns_nonnull));
char *must_vformat(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0), returns_nonnull));

/* Blocks that are freed together. All zeros is empty. */
typedef struct pool {
    void **blocks;
    size_t count;
} pool;

/* Returns the block, which pool_free will free. */
void *pool_keep(pool *memory, void *block);
void pool_free(pool *memory);

/* Formats a string that the pool owns. */
#define pool_format(memory, ...) ((const char *)pool_keep(memory, must_format(__VA_ARGS__)))

/* A list of texts that it owns. All zeros is empty. */
typedef struct words {
    char **items;
    size_t count;
} words;

void words_add(words *list, const char *text);

/* The index of the text, which is added if it is new. */
size_t words_index(words *list, const char *text);

void words_free(words *list);

#endif
