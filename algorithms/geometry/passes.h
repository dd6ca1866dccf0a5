/* Where each pass samples, and how wide its filter is: every formula of the two pass orders. */
#ifndef WARP_GEOMETRY_PASSES_H
#define WARP_GEOMETRY_PASSES_H

#include "algorithms/geometry/matrix.h"

#include <math.h>

typedef struct warp_linear {
    double slope, at_zero;
} warp_linear;

static inline double warp_linear_at(warp_linear line, double t)
{
    return line.slope * t + line.at_zero;
}

/* Along one row, every pass of either order has this form in the row's coordinate t:
 * position = numerator / denominator, and filter size = |derivative / denominator^2|. */
typedef struct warp_row_mapping {
    warp_linear numerator, denominator, derivative;
    bool derivative_is_linear; /* not divided: Nuke's interpolated size */
} warp_row_mapping;

static inline double warp_mapping_position(const warp_row_mapping *mapping, double t)
{
    return warp_linear_at(mapping->numerator, t) * (1 / warp_linear_at(mapping->denominator, t));
}

static inline double warp_mapping_derivative(const warp_row_mapping *mapping, double t)
{
    double reciprocal =
        mapping->derivative_is_linear ? 1 : 1 / warp_linear_at(mapping->denominator, t);
    return warp_linear_at(mapping->derivative, t) * (reciprocal * reciprocal);
}

/* At 45 degrees the two sides of the transpose test tie, and rounding must not decide. */
static inline bool warp_clearly_larger(double a, double b)
{
    return fabs(a) > fabs(b) * (1 + 1e-12);
}

/* The numerator of du/dx, constant along row y. */
static inline double warp_k(const warp_matrix *m, double y)
{
    return m->A * (m->F * y + m->W) - m->E * (m->C * y + m->X);
}

/* Whether transposing the source gives row y the larger du/dx. */
static inline bool warp_row_transposes(const warp_matrix *m, double y)
{
    warp_matrix transposed = warp_transpose_source(m);
    return warp_clearly_larger(warp_k(&transposed, y), warp_k(m, y));
}

/* The proposal's second pass along row y: u(x), and du/dx. */
static inline warp_row_mapping warp_proposal_second_pass(const warp_matrix *m, double y)
{
    return (warp_row_mapping){.numerator = {m->A, m->C * y + m->X},
                              .denominator = {m->E, m->F * y + m->W},
                              .derivative = {0, warp_k(m, y)}};
}

/* The proposal's first pass along row y: v(u), and dv/dy at constant u. Both are linear in u:
 *     v     = (B (u (Fy+W) - Cy - X) + (A - Eu) (Dy+Y)) / k
 *     dv/dy = (A - Eu) det / k^2 */
static inline warp_row_mapping warp_proposal_first_pass(const warp_matrix *m, double y)
{
    double k = warp_k(m, y), det_over_k2 = warp_determinant(m) / (k * k);
    double uw = m->C * y + m->X, vw = m->D * y + m->Y, w = m->F * y + m->W;
    return (warp_row_mapping){
        .numerator = {(m->B * w - m->E * vw) / k, (m->A * vw - m->B * uw) / k},
        .denominator = {0, 1},
        .derivative = {-m->E * det_over_k2, m->A * det_over_k2}};
}

/* The numerator of dv/dy in Nuke's order, as a line in x: D (Ex+W) - F (Bx+Y). */
static inline warp_linear warp_nuke_k(const warp_matrix *m)
{
    return (warp_linear){m->D * m->E - m->F * m->B, m->D * m->W - m->F * m->Y};
}

/* Nuke's first pass along source row v: u(x), and du/dx at constant v.
 *     u     = (C (v (Ex+W) - Bx - Y) + (D - Fv) (Ax+X)) / k(x)
 *     du/dx = (D - Fv) det / k(x)^2 */
static inline warp_row_mapping warp_nuke_first_pass(const warp_matrix *m, double v)
{
    double d_minus_fv = m->D - m->F * v;
    return (warp_row_mapping){.numerator = {m->C * (v * m->E - m->B) + d_minus_fv * m->A,
                                            m->C * (v * m->W - m->Y) + d_minus_fv * m->X},
                              .denominator = warp_nuke_k(m),
                              .derivative = {0, d_minus_fv * warp_determinant(m)}};
}

/* Nuke's second pass along destination row y: v(x), and dv/dy. */
static inline warp_row_mapping warp_nuke_second_pass(const warp_matrix *m, double y)
{
    return (warp_row_mapping){.numerator = {m->B, m->D * y + m->Y},
                              .denominator = {m->E, m->F * y + m->W},
                              .derivative = warp_nuke_k(m)};
}

/* Whether transposing the source gives column x the larger dv/dy in Nuke's order. */
static inline bool warp_nuke_transposes(const warp_matrix *m, double x)
{
    warp_matrix transposed = warp_transpose_source(m);
    return warp_clearly_larger(warp_linear_at(warp_nuke_k(&transposed), x),
                               warp_linear_at(warp_nuke_k(m), x));
}

#endif
