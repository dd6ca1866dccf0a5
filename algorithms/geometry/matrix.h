/* Projective matrices, in the proposal's letters. */
#ifndef WARP_GEOMETRY_MATRIX_H
#define WARP_GEOMETRY_MATRIX_H

#include "algorithms/warp.h"

typedef struct warp_point {
    double x, y;
} warp_point;

typedef struct warp_jacobian {
    double du_dx, du_dy, dv_dx, dv_dy;
} warp_jacobian;

extern const warp_matrix warp_identity;

static inline bool warp_is_affine(const warp_matrix *m)
{
    return m->E == 0 && m->F == 0;
}

static inline double warp_w(const warp_matrix *m, double x, double y)
{
    return m->E * x + m->F * y + m->W;
}

static inline double warp_determinant(const warp_matrix *m)
{
    return m->A * (m->D * m->W - m->F * m->Y) - m->B * (m->C * m->W - m->F * m->X) +
           m->E * (m->C * m->Y - m->D * m->X);
}

/* The same map, with the other side of the horizon visible. */
static inline warp_matrix warp_negate(const warp_matrix *m)
{
    return (warp_matrix){-m->A, -m->C, -m->X, -m->B, -m->D, -m->Y, -m->E, -m->F, -m->W};
}

warp_point warp_map(const warp_matrix *m, double x, double y);
warp_jacobian warp_jacobian_at(const warp_matrix *m, double x, double y);

/* The matrix that applies `first`, then `second`. */
warp_matrix warp_multiply(const warp_matrix *second, const warp_matrix *first);
warp_matrix warp_translation(double x, double y);
warp_matrix warp_scaling(double x, double y);

/* Clockwise on the screen, about the origin; exact at multiples of 90 degrees. */
warp_matrix warp_rotation(double degrees);

/* The same warp, reading the source at (v, u); and the same, writing the destination at (y, x). */
warp_matrix warp_transpose_source(const warp_matrix *m);
warp_matrix warp_transpose_destination(const warp_matrix *m);

/* Scales the matrix to one form, and negates it if none of the source is on the visible side. */
warp_status warp_matrix_normalise(warp_matrix *m, int source_width, int source_height,
                                  warp_message *message);

#endif
