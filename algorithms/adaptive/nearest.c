#include "algorithms/adaptive/plan.h"
#include "algorithms/core/image.h"

static int pixel_under(double position, int length, warp_edge edge)
{
    return warp_edge_index(warp_floor(warp_clamp_position(position) + WARP_NEAREST_BIAS), length,
                           edge);
}

WARP_TEMPLATE void draw_row(const warp_adaptive_problem *problem, const warp_image *source,
                            double y, warp_span pixels, size_t bytes, char *out)
{
    warp_matrix transposed = warp_transpose_source(&problem->matrix);
    warp_row_mapping u = warp_proposal_second_pass(&problem->matrix, y);
    warp_row_mapping v = warp_proposal_second_pass(&transposed, y);
    warp_span drawn = warp_span_where_positive(pixels, u.denominator);
    if (problem->edge == WARP_EDGE_NONE) {
        drawn = warp_span_landing_between(drawn, &u, -1, source->width + 1);
        drawn = warp_span_landing_between(drawn, &v, -1, source->height + 1);
    }
    out = warp_clear_around(pixels, drawn, &(warp_pass_kernel){.out_bytes = (int)bytes}, out);
    for (int64_t x = drawn.from; x < drawn.to; x++, out += bytes) {
        int column =
            pixel_under(warp_mapping_position(&u, (double)x + 0.5), source->width, problem->edge);
        int row =
            pixel_under(warp_mapping_position(&v, (double)x + 0.5), source->height, problem->edge);
        if (column < 0 || row < 0)
            memset(out, 0, bytes);
        else
            memcpy(out, (const char *)source->pixels + row * source->stride + column * bytes,
                   bytes);
    }
    if (warp_counting)
        warp_counting->source_reads += drawn.to - drawn.from;
}

void warp_draw_nearest(const warp_adaptive_plan *plan, const warp_image *source,
                       const warp_image *tile, int x, int y)
{
    warp_span pixels = {x, x + tile->width};
    for (int row = 0; row < tile->height; row++) {
        char *out = warp_pixel_at(tile, 0, row);
        if (plan->format == WARP_ARGB32)
            draw_row(&plan->problem, source, y + row + 0.5, pixels, 4, out);
        else
            draw_row(&plan->problem, source, y + row + 0.5, pixels, 16, out);
    }
}
