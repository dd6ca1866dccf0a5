/* Nuke "linearly interpolates the filter size across the destination image". The proposal says no
 * more, so this takes the reading kindest to Nuke: the plane that best fits the exact sizes at the
 * corners of the picture's visible outline. */
#ifndef WARP_PASSES_LINEAR_SIZE_H
#define WARP_PASSES_LINEAR_SIZE_H

#include "algorithms/passes/setup.h"

typedef struct warp_size_plane {
    double per_x, per_y, at_zero;
} warp_size_plane;

typedef struct warp_linear_sizes {
    warp_size_plane first, second;
} warp_linear_sizes;

static inline double warp_size_plane_at(warp_size_plane plane, double x, double y)
{
    return plane.per_x * x + plane.per_y * y + plane.at_zero;
}

/* The request's normalised matrix after Nuke's one transpose decision, which is taken in the
 * middle of the visible picture. */
warp_matrix warp_nuke_matrix(const warp_request *request, bool *transposed);

/* The exact sizes in Nuke's order, for a matrix from warp_nuke_matrix. */
warp_derivatives warp_nuke_derivatives(const warp_matrix *m, warp_point point);

warp_linear_sizes warp_fit_linear_sizes(const warp_request *request, const warp_matrix *m);

#endif
