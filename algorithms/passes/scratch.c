#include "algorithms/passes/scratch.h"

#include "algorithms/core/counts.h"
#include "algorithms/geometry/span.h"

#include <stdlib.h>
#include <sys/mman.h>

#define HUGE_PAGE ((size_t)2 << 20)

/* Precedes each scratch block. */
typedef struct header {
    struct header *next;
    void *allocation;
    size_t bytes;
    bool *unread; /* for every four bytes: a pixel starts here that no tap has used yet */
} header;

/* The blocks in use on this thread while it counts. */
static _Thread_local header *blocks;

static header *header_of(void *scratch)
{
    return (header *)((char *)scratch - WARP_CACHE_LINE);
}

static bool watch(header *block, bool holds_source)
{
    block->unread = holds_source ? NULL : calloc(block->bytes / 4 + 1, sizeof(bool));
    if (!holds_source && !block->unread)
        return false;
    block->next = blocks;
    blocks = block;
    int64_t held = 0;
    for (const header *each = blocks; each; each = each->next)
        held += (int64_t)each->bytes;
    warp_counting->scratch_bytes = warp_max(warp_counting->scratch_bytes, held);
    return true;
}

/* Huge pages spare a whole intermediate image most of its page faults and TLB misses. */
static void ask_for_huge_pages(char *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    size_t lead = -(uintptr_t)memory % HUGE_PAGE;
    if (bytes >= lead + HUGE_PAGE)
        madvise(memory + lead, (bytes - lead) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#else
    (void)memory;
    (void)bytes;
#endif
}

void *warp_scratch_allocate(size_t bytes, bool holds_source)
{
    char *allocation = malloc(bytes + 2 * WARP_CACHE_LINE);
    if (!allocation)
        return NULL;
    char *scratch = allocation + 2 * WARP_CACHE_LINE - (uintptr_t)allocation % WARP_CACHE_LINE;
    ask_for_huge_pages(scratch, bytes);
    *header_of(scratch) = (header){.allocation = allocation, .bytes = bytes};
    if (warp_counting && !watch(header_of(scratch), holds_source)) {
        free(allocation);
        return NULL;
    }
    return scratch;
}

void warp_scratch_free(void *scratch)
{
    if (!scratch)
        return;
    header *block = header_of(scratch), **link = &blocks;
    while (*link && *link != block)
        link = &(*link)->next;
    if (*link)
        *link = block->next;
    free(block->unread);
    free(block->allocation);
}

bool warp_buffer_reserve(warp_buffer *buffer, size_t bytes)
{
    if (buffer->memory && bytes <= buffer->bytes)
        return true;
    warp_scratch_free(buffer->memory);
    buffer->bytes = bytes + bytes / 8;
    buffer->memory = warp_scratch_allocate(buffer->bytes, buffer->holds_source);
    return buffer->memory != NULL;
}

bool *warp_scratch_unread_flag(const void *pixel)
{
    for (const header *block = blocks; block; block = block->next) {
        uintptr_t offset = (uintptr_t)pixel - ((uintptr_t)block + WARP_CACHE_LINE);
        if (offset < block->bytes && block->unread)
            return &block->unread[offset / 4];
    }
    return NULL;
}
