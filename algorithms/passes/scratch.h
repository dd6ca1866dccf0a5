/* Scratch memory, which is watched while warp_counting is set. */
#ifndef WARP_PASSES_SCRATCH_H
#define WARP_PASSES_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

#define WARP_CACHE_LINE 64

/* The memory of one run call. While counting, pixels in it count as intermediate, unless
 * `holds_source` says that they are mere copies. NULL without memory. */
void *warp_scratch_allocate(size_t bytes, bool holds_source);
void warp_scratch_free(void *scratch);

/* An odd number of cache lines, so that rows spread over all of the cache's sets. */
static inline ptrdiff_t warp_unaliased_stride(ptrdiff_t row_bytes)
{
    return ((row_bytes + WARP_CACHE_LINE - 1) / WARP_CACHE_LINE | 1) * WARP_CACHE_LINE;
}

/* A block of scratch that grows on demand, losing its contents when it does. */
typedef struct warp_buffer {
    char *memory;
    size_t bytes;
    bool holds_source; /* as above */
} warp_buffer;

/* False without memory. */
bool warp_buffer_reserve(warp_buffer *buffer, size_t bytes);

/* While counting: the flag that says that no tap has used this intermediate pixel yet. NULL if it
 * is not an intermediate pixel. */
bool *warp_scratch_unread_flag(const void *pixel);

#endif
