/* The plan of `adaptive`, and what one thread holds while it draws. */
#ifndef WARP_ADAPTIVE_PLAN_H
#define WARP_ADAPTIVE_PLAN_H

#include "algorithms/adaptive/recipe.h"
#include "algorithms/passes/counting.h"
#include "algorithms/passes/two_pass.h"

typedef struct warp_adaptive_plan {
    warp_adaptive_problem problem;
    int width, height;
    warp_format format;
    warp_kernels kernels;
    warp_recipe affine_recipe;
    warp_weight_source first, second;
    warp_weight_source halving;       /* takes oversampled rows down to the destination's */
    warp_weight_source tent, nearest; /* prereduce an axis, or leave it */
} warp_adaptive_plan;

#define WARP_KEPT_LEVELS 32

typedef struct warp_kept_level {
    int lengths[2];
    warp_buffer pixels;
} warp_kept_level;

typedef struct warp_adaptive_work {
    const warp_adaptive_plan *plan;
    const warp_image *source;
    warp_passes *passes;
    warp_buffer staged;                  /* widened or prereduced source */
    warp_buffer lines;                   /* used while staging */
    warp_buffer oversampled, transposed; /* rows on their way to the destination */
    warp_kept_level kept[WARP_KEPT_LEVELS];
    int oldest_kept;
} warp_adaptive_work;

/* Draws `wanted`, which is part of `block`, into `out`. False without memory. */
bool warp_draw_block(warp_adaptive_work *work, const warp_recipe *recipe, warp_area block,
                     warp_area wanted, const warp_image *out);

/* The filter `nearest`, which two passes would only approximate. */
void warp_draw_nearest(const warp_adaptive_plan *plan, const warp_image *source,
                       const warp_image *tile, int x, int y);

#endif
