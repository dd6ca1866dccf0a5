#include "tests/support/oracle.h"

#include "algorithms/filters/shape.h"

#include <string.h>

double oracle_pixel(const warp_request *request, const warp_image *source, int x, int y,
                    double max_size, double rgba[4])
{
    const warp_matrix *m = &request->matrix;
    warp_shape shape;
    assert_int_equal(warp_shape_parse(request->filter, &shape, NULL), WARP_OK);
    memset(rgba, 0, sizeof(double[4]));
    double w = m->E * (x + 0.5) + m->F * (y + 0.5) + m->W;
    if (w <= 0)
        return 0;
    double u = (m->A * (x + 0.5) + m->C * (y + 0.5) + m->X) / w;
    double v = (m->B * (x + 0.5) + m->D * (y + 0.5) + m->Y) / w;
    double min_size = request->sharp_pixels ? 1.0 / 128 : 1;
    double across = fmax(hypot(m->A - m->E * u, m->C - m->F * u) / w, min_size);
    double down = fmax(hypot(m->B - m->E * v, m->D - m->F * v) / w, min_size);
    if (fmax(across, down) > max_size)
        return fmax(across, down);

    double total = 0, reach_u = shape.radius * across + 6, reach_v = shape.radius * down + 6;
    for (int64_t j = (int64_t)(v - reach_v); (double)j < v + reach_v; j++) {
        int row = warp_edge_index(j, source->height, request->edge);
        double row_weight = warp_shape_weight(&shape, (double)j + 0.5 - v, down);
        for (int64_t i = (int64_t)(u - reach_u); row_weight != 0 && (double)i < u + reach_u; i++) {
            int column = warp_edge_index(i, source->width, request->edge);
            double weight = row_weight * warp_shape_weight(&shape, (double)i + 0.5 - u, across);
            total += weight;
            for (int c = 0; c < 4 && row >= 0 && column >= 0; c++)
                rgba[c] += weight * level_at(source, column, row, c);
        }
    }
    for (int c = 0; c < 4; c++)
        rgba[c] /= total;
    return fmax(across, down);
}
