#include "algorithms/passes/linear_size.h"

#include "algorithms/geometry/outline.h"

warp_matrix warp_nuke_matrix(const warp_request *request, bool *transposed)
{
    warp_outline outline = warp_visible_outline(request, request->edge == WARP_EDGE_NONE);
    double x = outline.count ? warp_outline_middle(&outline).x : request->width / 2.0;
    *transposed = warp_nuke_transposes(&request->matrix, x);
    return *transposed ? warp_transpose_source(&request->matrix) : request->matrix;
}

warp_derivatives warp_nuke_derivatives(const warp_matrix *m, warp_point point)
{
    warp_row_mapping second = warp_nuke_second_pass(m, point.y);
    warp_row_mapping first = warp_nuke_first_pass(m, warp_mapping_position(&second, point.x));
    return (warp_derivatives){warp_mapping_derivative(&first, point.x),
                              warp_mapping_derivative(&second, point.x)};
}

/* Least squares; a level plane if the corners are in one line. */
static warp_size_plane fit_plane(const warp_outline *outline, const double *sizes)
{
    warp_point middle = warp_outline_middle(outline);
    double xx = 0, xy = 0, yy = 0, xs = 0, ys = 0, mean = 0;
    for (int i = 0; i < outline->count; i++) {
        double x = outline->corners[i].x - middle.x, y = outline->corners[i].y - middle.y;
        double size = fmin(fabs(sizes[i]), WARP_MAX_SIZE);
        xx += x * x;
        xy += x * y;
        yy += y * y;
        xs += x * size;
        ys += y * size;
        mean += size / outline->count;
    }
    double determinant = xx * yy - xy * xy;
    if (!(determinant > 1e-12 * xx * yy))
        return (warp_size_plane){0, 0, mean};
    double per_x = (xs * yy - ys * xy) / determinant, per_y = (ys * xx - xs * xy) / determinant;
    return (warp_size_plane){per_x, per_y, mean - per_x * middle.x - per_y * middle.y};
}

warp_linear_sizes warp_fit_linear_sizes(const warp_request *request, const warp_matrix *m)
{
    warp_outline outline = warp_visible_outline(request, true);
    double first[WARP_MAX_CORNERS], second[WARP_MAX_CORNERS];
    if (outline.count == 0)
        outline = warp_visible_outline(request, false);
    for (int i = 0; i < outline.count; i++) {
        warp_derivatives d = warp_nuke_derivatives(m, outline.corners[i]);
        first[i] = d.first;
        second[i] = d.second;
    }
    return (warp_linear_sizes){fit_plane(&outline, first), fit_plane(&outline, second)};
}
