#include "tests/algorithms/guest/heap.h"

#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

atomic_long heap_blocks, heap_requests;
bool (*heap_grants)(long request);

extern __typeof__(malloc) __real_malloc, __wrap_malloc;
extern __typeof__(calloc) __real_calloc, __wrap_calloc;
extern __typeof__(realloc) __real_realloc, __wrap_realloc;
extern __typeof__(aligned_alloc) __real_aligned_alloc, __wrap_aligned_alloc;
extern __typeof__(free) __real_free, __wrap_free;
extern __typeof__(pthread_create) __real_pthread_create, __wrap_pthread_create;

bool heap_ask(void)
{
    long request = ++heap_requests;
    return !heap_grants || heap_grants(request);
}

static void *counted(void *block)
{
    heap_blocks += block != NULL;
    return block;
}

void *__wrap_malloc(size_t bytes)
{
    return heap_ask() ? counted(__real_malloc(bytes)) : NULL;
}

void *__wrap_calloc(size_t count, size_t bytes)
{
    return heap_ask() ? counted(__real_calloc(count, bytes)) : NULL;
}

void *__wrap_realloc(void *block, size_t bytes)
{
    if (!block)
        return __wrap_malloc(bytes);
    return heap_ask() ? __real_realloc(block, bytes) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t bytes)
{
    return heap_ask() ? counted(__real_aligned_alloc(alignment, bytes)) : NULL;
}

/* Spoils the block, so that a later use shows without a sanitizer. */
void __wrap_free(void *block)
{
    if (!block)
        return;
    heap_blocks--;
    memset(block, 0xa5, malloc_usable_size(block));
    __real_free(block);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument)
{
    return heap_ask() ? __real_pthread_create(thread, attributes, start, argument) : EAGAIN;
}
