/* The kernels' shapes: what weight a pixel gets at a distance from the sample. */
#ifndef WARP_FILTERS_SHAPE_H
#define WARP_FILTERS_SHAPE_H

#include "algorithms/warp.h"

typedef enum warp_shape_kind {
    WARP_SHAPE_NEAREST,
    WARP_SHAPE_BOX,
    WARP_SHAPE_TENT,
    WARP_SHAPE_CUBIC,
    WARP_SHAPE_LANCZOS
} warp_shape_kind;

typedef struct warp_shape {
    warp_shape_kind kind;
    double radius; /* at size 1 */
    double b, c;   /* of a cubic */
} warp_shape;

/* Our names, with the default first; Nuke's; and what other libraries call tent, catmull-rom and
 * lanczos3. Each list ends in NULL, and "cubic:B,C" is in none. */
extern const char *const warp_shape_names[];
extern const char *const warp_shape_aliases[];
extern const char *const warp_shape_common_names[];

warp_status warp_shape_parse(const char *name, warp_shape *shape, warp_message *message);

/* Whether some of its weights are negative. */
static inline bool warp_shape_rings(const warp_shape *shape)
{
    return shape->kind == WARP_SHAPE_LANCZOS || (shape->kind == WARP_SHAPE_CUBIC && shape->c > 0);
}

/* k(d), the kernel at size 1. */
double warp_shape_value(const warp_shape *shape, double distance);

/* The weight, before normalising, of the pixel whose centre is at the sample plus `distance`.
 * From size 1 up it is k(distance / size), or for box the area covered. A size below 1 asks for
 * antialiased squares: for blurry pixels, raise it to 1 first. Nearest ignores the size. */
double warp_shape_weight(const warp_shape *shape, double distance, double size);

/* The same for `count` pixels in a row. */
void warp_shape_weights(const warp_shape *shape, double first_distance, double size, int count,
                        double *weights);

/* A weight is zero beyond this distance. */
double warp_shape_reach(const warp_shape *shape, double size);

#endif
