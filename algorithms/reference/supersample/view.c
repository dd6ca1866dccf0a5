#include "algorithms/reference/supersample/view.h"

#include <math.h>

supersample_view warp_supersample_view(const warp_matrix *matrix)
{
    supersample_view view = {.matrix = *matrix, .slope = hypot(matrix->E, matrix->F)};
    if (view.slope > 0) {
        view.normal[0] = matrix->E / view.slope;
        view.normal[1] = matrix->F / view.slope;
    }
    return view;
}

static void include_point(const supersample_view *view, double x, double y, view_bounds *bounds)
{
    const warp_matrix *m = &view->matrix;
    double source[2];
    view_source_point(view, x, y, source);
    double w = fmax(view_w(view, x, y), HORIZON_GAP * view->slope);
    const double jacobian[2][2] = {{(m->A - source[0] * m->E) / w, (m->C - source[0] * m->F) / w},
                                   {(m->B - source[1] * m->E) / w, (m->D - source[1] * m->F) / w}};
    double area = fabs(jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0]);
    for (int axis = 0; axis < 2; axis++) {
        const double *own = jacobian[axis], *other = jacobian[1 - axis];
        bounds->min[axis] = fmin(bounds->min[axis], source[axis]);
        bounds->max[axis] = fmax(bounds->max[axis], source[axis]);
        bounds->magnification[axis] =
            fmax(bounds->magnification[axis], (fabs(other[0]) + fabs(other[1])) / area);
        /* Where the picture is only continued, nothing changes across the horizon. */
        double across = bounds->farthest < HORIZON_GAP
                            ? own[0] * view->normal[0] + own[1] * view->normal[1]
                            : 0;
        for (int along = 0; along < 2; along++)
            bounds->rate[axis][along] =
                fmax(bounds->rate[axis][along], fabs(own[along] - across * view->normal[along]));
    }
}

view_bounds warp_supersample_bounds(const supersample_view *view, double left, double top,
                                    double right, double bottom)
{
    view_bounds bounds = {.min = {INFINITY, INFINITY},
                          .max = {-INFINITY, -INFINITY},
                          .nearest = INFINITY,
                          .farthest = INFINITY};
    double x = (left + right) / 2, y = (top + bottom) / 2;
    double half_sides[2][2] = {{(right - left) / 2, 0}, {0, (bottom - top) / 2}};
    if (view->slope > 0) {
        double nx = view->normal[0], ny = view->normal[1];
        double across = fabs(nx) * half_sides[0][0] + fabs(ny) * half_sides[1][1];
        double along = fabs(ny) * half_sides[0][0] + fabs(nx) * half_sides[1][1];
        bounds.nearest = view_w(view, x, y) / view->slope - across;
        bounds.farthest = bounds.nearest + 2 * across;
        if (bounds.nearest < HORIZON_GAP) {
            /* Corners bound the continued picture only on a rectangle square to the horizon. */
            half_sides[0][0] = across * nx;
            half_sides[0][1] = across * ny;
            half_sides[1][0] = along * -ny;
            half_sides[1][1] = along * nx;
        }
    }
    for (int first = -1; first <= 1; first += 2)
        for (int second = -1; second <= 1; second += 2)
            include_point(view, x + first * half_sides[0][0] + second * half_sides[1][0],
                          y + first * half_sides[0][1] + second * half_sides[1][1], &bounds);
    return bounds;
}
