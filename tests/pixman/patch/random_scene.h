/* Seeded scenes, which take no account of what the patch can do. */
#ifndef TESTS_PIXMAN_RANDOM_SCENE_H
#define TESTS_PIXMAN_RANDOM_SCENE_H

#include "tests/pixman/patch/scene.h"

typedef enum kernel_kind {
    KERNEL_PIXMAN,  /* from pixman's generator */
    KERNEL_USUAL,   /* box, tent, cubics and Lanczos, for reductions up to 16 */
    KERNEL_HUGE,    /* the same and flat ones, of 40 to 400 taps */
    KERNEL_RANDOM,  /* noise that adds up to about one */
    KERNEL_EXTREME, /* gains from nothing to the limits of 32 bits */
    KERNEL_KIND_COUNT
} kernel_kind;

/* From 0 to count - 1. */
int random_below(uint64_t *state, int count);

/* `stock` lends its generator of kernels. */
scene random_scene(uint64_t *state, kernel_kind kind, const library *stock);

#endif
