#include "algorithms/geometry/matrix.h"
#include "metrics/difference.h"

#include <stdlib.h>

/* In pixels of both grids: a pixel beyond the reach of lanczos3. */
#define MARGIN 4

/* A visible square maps to a convex quad, so testing its corners is enough. */
static bool is_interior(const warp_matrix *matrix, const warp_request *request, double x, double y)
{
    bool endless = request->edge == WARP_EDGE_REPEAT || request->edge == WARP_EDGE_REFLECT;
    for (int corner = 0; corner < 4; corner++) {
        double corner_x = x + (corner & 1 ? MARGIN : -MARGIN);
        double corner_y = y + (corner & 2 ? MARGIN : -MARGIN);
        if (!(warp_w(matrix, corner_x, corner_y) > 0))
            return false;
        warp_point p = warp_map(matrix, corner_x, corner_y);
        if (!endless && !(p.x >= 0 && p.x <= request->source_width && p.y >= 0 &&
                          p.y <= request->source_height))
            return false;
    }
    warp_point p = warp_map(matrix, x, y);
    return endless || (p.x >= MARGIN && p.x <= request->source_width - MARGIN && p.y >= MARGIN &&
                       p.y <= request->source_height - MARGIN);
}

uint8_t *metric_interior(const warp_request *request)
{
    uint8_t *mask = calloc((size_t)request->height, (size_t)request->width);
    warp_matrix matrix = request->matrix;
    if (!mask || warp_matrix_normalise(&matrix, request->source_width, request->source_height,
                                       NULL) != WARP_OK)
        return mask;
    for (int y = 0; y < request->height; y++)
        for (int x = 0; x < request->width; x++)
            mask[(size_t)y * request->width + x] = is_interior(&matrix, request, x + 0.5, y + 0.5);
    return mask;
}
