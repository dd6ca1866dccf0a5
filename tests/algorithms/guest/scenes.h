/* Small warps that between them reach every allocation of every algorithm. */
#ifndef TESTS_ALGORITHMS_GUEST_SCENES_H
#define TESTS_ALGORITHMS_GUEST_SCENES_H

#include "algorithms/warp.h"

typedef struct scene {
    const char *name;
    warp_request request;
    int threads;
    bool counts; /* with warp_counting set */
} scene;

/* No scene's destination is larger. */
#define SCENE_MAX_BYTES (1 << 15)

/* The first so many use all that a shared bank holds, on one thread. */
#define SCENES_OF_THE_BANK 2

/* The scenes in turn, then NULL. An algorithm may refuse some. */
const scene *scene_at(size_t index);

warp_image scene_source(const scene *chosen);
warp_image scene_destination(const scene *chosen, void *pixels);

#endif
