#include "algorithms/peers/geometry.h"

#include "algorithms/core/image.h"

/* 512 MB of 8-bit pixels, unless the source itself is nearly as large. */
#define MAX_COPY_PIXELS (1 << 27)

warp_point peer_reduction(const warp_matrix *matrix, double x, double y)
{
    warp_jacobian j = warp_jacobian_at(matrix, x, y);
    return (warp_point){hypot(j.du_dx, j.du_dy), hypot(j.dv_dx, j.dv_dy)};
}

double peer_period(warp_edge edge, int length)
{
    return edge == WARP_EDGE_REPEAT ? length : edge == WARP_EDGE_REFLECT ? 2.0 * length : 0;
}

warp_span peer_visible_part(const warp_matrix *matrix, int width, int y)
{
    return warp_span_where_positive((warp_span){0, width},
                                    (warp_linear){matrix->E, warp_w(matrix, 0, y + 0.5)});
}

warp_span peer_drawn_part(const warp_request *request, warp_point reach, int y)
{
    const warp_matrix *m = &request->matrix;
    warp_span part = peer_visible_part(m, request->width, y);
    if (request->edge != WARP_EDGE_NONE)
        return part;
    warp_linear w = {m->E, warp_w(m, 0, y + 0.5)};
    warp_row_mapping u = {.numerator = {m->A, m->C * (y + 0.5) + m->X}, .denominator = w};
    warp_row_mapping v = {.numerator = {m->B, m->D * (y + 0.5) + m->Y}, .denominator = w};
    part = warp_span_landing_between(part, &u, -reach.x, request->source_width + reach.x);
    return warp_span_landing_between(part, &v, -reach.y, request->source_height + reach.y);
}

static warp_box bounds_of(const warp_matrix *matrix, const warp_outline *outline)
{
    warp_box box = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < outline->count; i++) {
        warp_point p = warp_map(matrix, outline->corners[i].x, outline->corners[i].y);
        box = (warp_box){fmin(box.left, p.x), fmin(box.top, p.y), fmax(box.right, p.x),
                         fmax(box.bottom, p.y)};
    }
    return box;
}

warp_box peer_source_bounds(const warp_matrix *matrix, peer_box box)
{
    warp_outline corners =
        warp_outline_of_box((warp_box){box.left, box.top, box.right, box.bottom});
    return bounds_of(matrix, &corners);
}

warp_span peer_span_around(double min, double max, double reach)
{
    return (warp_span){warp_floor(min - reach), (int64_t)ceil(max + reach)};
}

bool peer_source_window(const warp_request *request, warp_point reach, warp_span *columns,
                        warp_span *rows)
{
    warp_box box = {0, 0, request->source_width, request->source_height};
    warp_outline visible = warp_visible_outline(request, false);
    if (request->edge != WARP_EDGE_NONE && visible.count > 0)
        box = bounds_of(&request->matrix, &visible);
    if (!(fmax(fmax(-box.left, -box.top), fmax(box.right, box.bottom)) <= WARP_MAX_SIDE) ||
        !peer_can_write_out(request, box.right - box.left + 2 * reach.x + 2,
                            box.bottom - box.top + 2 * reach.y + 2))
        return false;
    *columns = peer_span_around(box.left, box.right, reach.x);
    *rows = peer_span_around(box.top, box.bottom, reach.y);
    return true;
}

bool peer_can_write_out(const warp_request *request, double width, double height)
{
    double source_pixels = (double)request->source_width * request->source_height;
    return fmax(width, height) <= WARP_MAX_SIDE &&
           width * height <= fmin(fmax(MAX_COPY_PIXELS, 2 * source_pixels), WARP_MAX_PIXELS);
}
