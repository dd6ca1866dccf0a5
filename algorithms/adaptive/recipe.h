/* How `adaptive` draws at a point of the destination, chosen from the Jacobian there. A *recipe* is
 * one way to draw. No two agree exactly, so none ever takes over from another at once: each choice
 * is a cross-fade over a narrow range, and a point's picture is a *mix* of recipes. */
#ifndef WARP_ADAPTIVE_RECIPE_H
#define WARP_ADAPTIVE_RECIPE_H

#include "algorithms/passes/pyramid.h"

/* The remedies that may be used, under their variant keys. */
typedef struct warp_remedies {
    bool orient; /* follow a long oblique footprint, by columns or with more than twice the rows */
    bool across; /* narrow the first of two passes by what the rows' slope adds to it */
    bool upsample;   /* take one pass where the intermediate row would have too few samples */
    bool oversample; /* draw on a finer grid, then reduce along the destination's axes */
    bool prereduce;  /* reduce the source along its own axes first */
} warp_remedies;

/* What the choice depends on, besides the point. */
typedef struct warp_recipe_rules {
    warp_matrix matrix;
    warp_shape shape;
    bool sharp_pixels;
    bool source_repeats;
    warp_remedies remedies;
    double per_w; /* pixels from the horizon for each unit of w; infinite if there is none */
} warp_recipe_rules;

typedef enum warp_method {
    WARP_ONE_PASS,
    WARP_ONE_PASS_DOUBLE_COLUMNS,
    WARP_TWO_PASSES,
    WARP_TWO_PASSES_BY_COLUMNS /* the destination's columns take the place of its rows */
} warp_method;

#define WARP_MAX_ROW_OCTAVES 5

/* Columns are doubled only for kernels at least this long, and that grid is halved by a Lanczos
 * kernel of the second radius. It is so long in order to add no droop to the warp's own kernel. */
#define WARP_MIN_DOUBLING_RADIUS 5
#define WARP_HALVING_RADIUS 12

typedef struct warp_recipe {
    uint8_t octaves_x, octaves_y; /* the level of the pyramid that it reads */
    uint8_t row_octaves;          /* it draws 2^this rows for each of the destination's */
    uint8_t method;
    bool transposes_source; /* the first of two passes reads the source at (v, u) */
} warp_recipe;

/* Where recipes overlap, they are drawn in the order of this number. */
static inline uint32_t warp_recipe_rank(warp_recipe r)
{
    return (uint32_t)r.octaves_x << 24 | (uint32_t)r.octaves_y << 16 |
           (uint32_t)r.row_octaves << 8 | (uint32_t)r.method << 1 | r.transposes_source;
}

/* Two levels on each axis, and for each level: doubled columns; two row counts for one pass and for
 * two passes with the source either way round; and the same two ways by columns. */
#define WARP_MAX_MIX (2 * 2 * (1 + 2 * 3 + 2))

typedef struct warp_mix {
    int count;
    warp_recipe recipes[WARP_MAX_MIX]; /* in order of rank */
    float shares[WARP_MAX_MIX];        /* positive, with a sum of 1 */
} warp_mix;

/* The Jacobian at a point; beside or beyond the horizon, at the nearest point that is clear of it.
 * Sets the point's source position too, and returns its distance from the horizon. */
double warp_recipe_jacobian(const warp_recipe_rules *rules, warp_point point, warp_jacobian *j,
                            warp_point *source);

/* The mix for a Jacobian, at this distance from the horizon. It is continuous in both. */
void warp_choose_mix(const warp_recipe_rules *rules, const warp_jacobian *j, double distance,
                     warp_mix *mix);

/* The share of the picture that is drawn with x and y exchanged, as a wall is drawn like a floor.
 * It is continuous in the matrix, and the same at every point. */
double warp_share_transposed(const warp_recipe_rules *rules);

/* The taps of two passes over the recipe's level, for a pixel with this Jacobian. Its method
 * multiplies them by a bounded factor, so this is what grows without limit if anything does. */
double warp_recipe_taps(const warp_shape *shape, warp_recipe recipe, const warp_jacobian *j);

#endif
