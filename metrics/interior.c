#include "algorithms/core/image.h"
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

/* Returns whether all of it is covered. */
static bool mark_covered(const warp_image *image, uint8_t *mask)
{
    bool all = true;
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            double rgba[4];
            warp_pixel_load(image, x, y, rgba);
            all &= *mask++ = rgba[3] >= 0.5;
        }
    }
    return all;
}

/* Keeps the pixels of a line that have MARGIN marked ones on each side. */
static void erode(uint8_t *line, int length, ptrdiff_t step)
{
    for (int i = 0, run = 0; i < length + MARGIN; i++) {
        run = i < length && line[i * step] ? run + 1 : 0;
        if (i >= MARGIN)
            line[(i - MARGIN) * step] = run > 2 * MARGIN;
    }
}

uint8_t *metric_interior_by_alpha(const warp_image *result, const warp_image *reference)
{
    int width = result->width, height = result->height;
    uint8_t *mask = calloc((size_t)height, (size_t)width);
    if (!mask)
        return NULL;
    if (mark_covered(reference, mask))
        mark_covered(result, mask);
    for (int y = 0; y < height; y++)
        erode(mask + (size_t)y * width, width, 1);
    for (int x = 0; x < width; x++)
        erode(mask + x, height, width);
    return mask;
}
