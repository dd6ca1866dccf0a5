/* The plan of `ewa`, and its filter for one pixel. */
#ifndef WARP_EWA_PLAN_H
#define WARP_EWA_PLAN_H

#include "algorithms/core/rgba.h"
#include "algorithms/passes/pyramid.h"

#define EWA_TABLE_STEPS 2048

typedef struct ewa_plan {
    warp_matrix matrix;
    warp_edge edge;
    int source_width, source_height;
    double radius;
    double table[EWA_TABLE_STEPS + 2]; /* the kernel by the square of the radius, then zero */
    warp_kernels kernels;              /* these two only prereduce */
    warp_weight_source prereducing;
} ewa_plan;

/* What one destination pixel sees. All of it is finite. */
typedef struct ewa_footprint {
    warp_point centre;
    warp_jacobian jacobian;
} ewa_footprint;

/* False if the pixel at (x, y) is empty. */
bool warp_ewa_footprint(const ewa_plan *plan, double x, double y, ewa_footprint *footprint);

/* Whether no filter between the two points of a row can touch the source. Only for affine warps. */
bool warp_ewa_misses(const ewa_plan *plan, warp_point from, warp_point to);

/* Roughly how many taps a footprint takes. */
double warp_ewa_taps(const ewa_plan *plan, const ewa_footprint *footprint);

/* False without memory. */
bool warp_ewa_filter(const ewa_plan *plan, warp_pyramid *pyramid, const ewa_footprint *footprint,
                     const warp_image *destination, int x, int y);

#endif
