/* What `adaptive` does in one block of the destination, chosen from the Jacobian there. */
#ifndef WARP_ADAPTIVE_RECIPE_H
#define WARP_ADAPTIVE_RECIPE_H

#include "algorithms/filters/shape.h"
#include "algorithms/geometry/outline.h"
#include "algorithms/geometry/passes.h"

/* The remedies that may be used. */
typedef struct warp_remedies {
    bool orient;     /* transpose the destination too, to pivot on the Jacobian's largest entry */
    bool across;     /* size the first filter by the spacing across the rows */
    bool upsample;   /* interpolate the source along u first */
    bool oversample; /* draw twice the rows, then reduce them along y */
    bool prereduce;  /* reduce the source along its own axes first */
} warp_remedies;

/* What a recipe depends on, besides the place. */
typedef struct warp_adaptive_problem {
    warp_matrix matrix;
    int source_size[2];
    warp_edge edge;
    warp_shape shape;
    bool sharp_pixels;
    warp_remedies remedies;
} warp_adaptive_problem;

/* One axis of a prereduced source. */
typedef struct warp_level {
    double factor; /* source pixels to one of the level's; 1 if the axis is left as it is */
    int length;    /* the level's pixels that cover the source */
} warp_level;

typedef struct warp_recipe {
    bool transposes_source, transposes_destination, oversamples;
    warp_level levels[2]; /* along the source's own x and y */
    int upsampling;       /* intermediate pixels to a source pixel along u */
    bool replicates;      /* widening makes squares, for sharp pixels */
    double second_scale;  /* of the second filter's size */
    bool across;
    /* From the rows that are drawn to the pixels that the first pass reads. */
    warp_matrix matrix;
} warp_recipe;

/* A level this small is built once and kept while a tile is drawn. */
#define WARP_KEPT_LEVEL_PIXELS (256 * 256)

/* The most pixels of any other level that a block may want. */
#define WARP_LEVEL_WINDOW_PIXELS (320 * 320)

/* The box runs through the block's outermost pixel centres, which are visible. `clear_of_horizon`
 * says that all that their filters reach is visible too. */
warp_recipe warp_choose_recipe(const warp_adaptive_problem *problem, warp_box block,
                               bool clear_of_horizon);

static inline bool warp_recipe_prereduces(const warp_recipe *recipe)
{
    return recipe->levels[0].factor > 1 || recipe->levels[1].factor > 1;
}

bool warp_level_is_kept(const warp_level levels[2], warp_edge edge);

/* A point of the destination in the coordinates of the recipe's matrix, and the Jacobian there. */
warp_point warp_recipe_point(const warp_recipe *recipe, warp_point where);
warp_jacobian warp_recipe_jacobian(const warp_recipe *recipe, warp_point where);

/* The proposal's mappings for drawn row y, with the recipe's filter sizes. */
void warp_recipe_mappings(const warp_recipe *recipe, double y, warp_row_mapping *first,
                          warp_row_mapping *second);

#endif
