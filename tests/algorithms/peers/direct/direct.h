/* Each file in this folder calls one peer's library as its manual does, and shares no code with
 * algorithms/peers. Each is built as a module, for test_direct_calls.c. */
#ifndef TESTS_PEERS_DIRECT_H
#define TESTS_PEERS_DIRECT_H

#include "algorithms/warp.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The pictures are packed ARGB32. */
typedef struct direct_call {
    const char *filter;
    const warp_matrix *inverse; /* destination to source */
    const warp_matrix *forward;
    const warp_image *source, *destination;
} direct_call;

/* The library's own warp, with whatever it has beyond the source. */
bool direct_warp(const direct_call *call);

/* The library's own resize of the whole source to the whole destination. */
bool direct_resize(const direct_call *call);

#ifdef __cplusplus
}
#endif

#endif
