/* Watches the library's allocations. mk/guest.mk has the linker send them here. */
#ifndef TESTS_ALGORITHMS_GUEST_HEAP_H
#define TESTS_ALGORITHMS_GUEST_HEAP_H

#include <stdatomic.h>
#include <stdbool.h>

/* The blocks that are allocated now; and the requests so far, for memory or for a thread. */
extern atomic_long heap_blocks, heap_requests;

/* If set, it is called before each request, whose numbers start at 1. */
extern bool (*heap_grants)(long request);

/* Counts a request, and says whether it is granted. */
bool heap_ask(void);

#endif
