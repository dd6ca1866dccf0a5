/* What direct and ewa share: the walk over the destination, the limit on work, and the counting. */
#ifndef WARP_REFERENCE_ONEPASS_H
#define WARP_REFERENCE_ONEPASS_H

#include "algorithms/core/rgba.h"
#include "algorithms/filters/shape.h"
#include "algorithms/geometry/matrix.h"
#include "algorithms/reference/pyramid.h"

/* Up to this reduction a filter reads the source itself, and beyond it a box-reduced copy. */
#define ONEPASS_LARGEST_SIZE 40
#define ONEPASS_LARGEST_RADIUS 5
#define ONEPASS_TABLE_STEPS 2048
#define ONEPASS_PIECE_HEIGHT 32

/* What one destination pixel sees. All of it is finite. */
typedef struct onepass_footprint {
    warp_point centre;
    warp_jacobian jacobian;
} onepass_footprint;

typedef struct onepass_plan onepass_plan;

typedef struct onepass_method {
    /* The filter's half-sides in source pixels, and roughly how many taps it takes. */
    warp_point (*reach)(const onepass_plan *plan, const warp_jacobian *jacobian);
    double (*taps)(const onepass_plan *plan, const warp_jacobian *jacobian);
    /* Returns the level that it read, or NULL if memory ran out. `reads` is NULL unless counting.
     */
    const pyramid_level *(*filter)(const onepass_plan *plan, warp_pyramid *pyramid,
                                   const onepass_footprint *footprint, warp_rgba *pixel,
                                   int64_t *reads);
} onepass_method;

struct onepass_plan {
    const onepass_method *method;
    warp_matrix matrix;
    warp_edge edge;
    bool sharp_pixels;
    warp_shape shape;
    double table[ONEPASS_TABLE_STEPS + 2]; /* the kernel from its centre to its rim, then zero */
};

/* `place` runs from 0 to ONEPASS_TABLE_STEPS. */
static inline double onepass_look_up(const onepass_plan *plan, double place)
{
    if (!(place < ONEPASS_TABLE_STEPS))
        return 0;
    int i = (int)place;
    return plan->table[i] + (place - i) * (plan->table[i + 1] - plan->table[i]);
}

/* A coordinate near the picture that sees the same pixels as `position` does within `reach`. */
double warp_onepass_bring_near(double position, double reach, int length, warp_edge edge);

/* Completes a plan whose method, shape and table are set, and copies it to the heap. */
warp_status warp_onepass_plan(onepass_plan *plan, const warp_request *request, void **state,
                              warp_message *message);
warp_status warp_onepass_run(const void *state, const warp_image *source, const warp_image *tile,
                             int x, int y, warp_message *message);

#endif
