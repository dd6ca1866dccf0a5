/* The plan of `adaptive`. */
#ifndef WARP_ADAPTIVE_PLAN_H
#define WARP_ADAPTIVE_PLAN_H

#include "algorithms/adaptive/recipe.h"

typedef struct warp_adaptive_plan {
    warp_recipe_rules rules;
    int source_width, source_height;
    warp_edge edge;
    warp_kernels kernels;
    warp_weight_source weights, prereducing;
    warp_weight_source halving; /* for doubled columns; zeroed if there are none */
    warp_area drawn;            /* of the destination; beyond it the source is out of reach */
    warp_mix affine_mix;        /* which then serves every point */
} warp_adaptive_plan;

#endif
