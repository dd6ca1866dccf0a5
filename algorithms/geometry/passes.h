/* Where each pass samples, and how wide its filter is: every formula of the two pass orders, and
 * of the single pass. */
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
    /* In a single pass, the derivative along y. The size is then the hypotenuse of both. */
    warp_linear cross_derivative;
} warp_row_mapping;

static inline double warp_mapping_position(const warp_row_mapping *mapping, double t)
{
    return warp_linear_at(mapping->numerator, t) * (1 / warp_linear_at(mapping->denominator, t));
}

static inline bool warp_mapping_has_cross(const warp_row_mapping *mapping)
{
    return mapping->cross_derivative.slope != 0 || mapping->cross_derivative.at_zero != 0;
}

/* Whether the size is the same all along the row, and the step from sample to sample too. */
static inline bool warp_mapping_is_affine(const warp_row_mapping *mapping)
{
    return mapping->denominator.slope == 0 && mapping->derivative.slope == 0 &&
           mapping->cross_derivative.slope == 0;
}

/* How fast the position moves along the row. */
static inline double warp_mapping_step(const warp_row_mapping *mapping, double t)
{
    warp_linear n = mapping->numerator, d = mapping->denominator;
    double denominator = warp_linear_at(d, t);
    if (d.slope == 0)
        return n.slope / denominator;
    return (n.slope * d.at_zero - n.at_zero * d.slope) / (denominator * denominator);
}

/* The filter's size, with either sign. A length is taken in float, as the SIMD locators take it. */
static inline double warp_mapping_derivative(const warp_row_mapping *mapping, double t)
{
    double reciprocal =
        mapping->derivative_is_linear ? 1 : 1 / warp_linear_at(mapping->denominator, t);
    double derivative = warp_linear_at(mapping->derivative, t) * (reciprocal * reciprocal);
    if (!warp_mapping_has_cross(mapping))
        return derivative;
    float along = (float)derivative;
    float across =
        (float)(warp_linear_at(mapping->cross_derivative, t) * (reciprocal * reciprocal));
    return sqrtf(along * along + across * across);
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

/* A single pass along row y: u(x), and the size |(du/dx, du/dy)|, which is 1 under any rotation.
 * The matrix with its source transposed gives v. Where w is constant along the row, it is divided
 * out. */
static inline warp_row_mapping warp_one_pass_mapping(const warp_matrix *m, double y)
{
    warp_row_mapping mapping = warp_proposal_second_pass(m, y);
    warp_linear cross = {m->C * m->E - m->F * m->A, m->C * m->W - m->F * m->X};
    double w = mapping.denominator.at_zero;
    if (m->E == 0 && w > 0) {
        double r = 1 / w;
        mapping.numerator = (warp_linear){m->A * r, mapping.numerator.at_zero * r};
        mapping.denominator.at_zero = 1;
        mapping.derivative.at_zero *= r * r;
        cross = (warp_linear){cross.slope * r * r, cross.at_zero * r * r};
    }
    mapping.cross_derivative = cross;
    return mapping;
}

static inline warp_point warp_one_pass_sizes(const warp_matrix *m, warp_point where)
{
    warp_jacobian j = warp_jacobian_at(m, where.x, where.y);
    return (warp_point){sqrt(j.du_dx * j.du_dx + j.du_dy * j.du_dy),
                        sqrt(j.dv_dx * j.dv_dx + j.dv_dy * j.dv_dy)};
}

#endif
