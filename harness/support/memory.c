#include "harness/support/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *must_exist(void *memory)
{
    if (!memory) {
        fputs("warpbench: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

void *must_allocate_zeroed(size_t count, size_t size)
{
    return must_exist(calloc(count ? count : 1, size));
}

void *must_grow(void *items, size_t count, size_t size)
{
    /* The capacity is the next power of two, so it needs no field of its own. */
    if ((count & (count - 1)) == 0)
        items = must_exist(reallocarray(items, count ? 2 * count : 1, size));
    memset((char *)items + count * size, 0, size);
    return items;
}

char *must_copy(const char *text)
{
    return must_exist(strdup(text));
}

char *must_vformat(const char *format, va_list arguments)
{
    char *text = NULL;
    return must_exist(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *must_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = must_vformat(format, arguments);
    va_end(arguments);
    return text;
}

void *pool_keep(pool *memory, void *block)
{
    return *APPEND(memory->blocks, memory->count) = block;
}

void pool_free(pool *memory)
{
    for (size_t i = 0; i < memory->count; i++)
        free(memory->blocks[i]);
    free(memory->blocks);
    *memory = (pool){0};
}

void words_add(words *list, const char *text)
{
    *APPEND(list->items, list->count) = must_copy(text);
}

size_t words_index(words *list, const char *text)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0)
            return i;
    words_add(list, text);
    return list->count - 1;
}

void words_free(words *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (words){0};
}
