#include "algorithms/fullbuffer/plan.h"

/* In perspective a column is bounded in this many parts, each with its own largest filter. */
#define COLUMN_PARTS 4

/* Source row v lands on a line of the destination, along which the size's plane is linear in x. */
static warp_linear size_along_source_row(const warp_fullbuffer_plan *plan, double v)
{
    const warp_matrix *m = &plan->setup.matrix;
    warp_size_plane size = plan->sizes.first;
    double d_minus_fv = m->D - m->F * v;
    warp_linear y = {(v * m->E - m->B) / d_minus_fv, (v * m->W - m->Y) / d_minus_fv};
    return (warp_linear){size.per_x + size.per_y * y.slope, size.at_zero + size.per_y * y.at_zero};
}

warp_row_mapping warp_fullbuffer_first_mapping(const warp_fullbuffer_plan *plan, double v)
{
    warp_row_mapping mapping = warp_nuke_first_pass(&plan->setup.matrix, v);
    if (plan->linear_size) {
        mapping.derivative = size_along_source_row(plan, v);
        mapping.derivative_is_linear = true;
    }
    return mapping;
}

warp_row_mapping warp_fullbuffer_second_mapping(const warp_fullbuffer_plan *plan, double y)
{
    warp_row_mapping mapping = warp_nuke_second_pass(&plan->setup.matrix, y);
    if (plan->linear_size) {
        warp_size_plane size = plan->sizes.second;
        mapping.derivative = (warp_linear){size.per_x, warp_size_plane_at(size, 0, y)};
        mapping.derivative_is_linear = true;
    }
    return mapping;
}

static bool is_visible(const warp_matrix *m, double x, int64_t y)
{
    return warp_linear_at(warp_nuke_second_pass(m, (double)y + 0.5).denominator, x) > 0;
}

/* By bisection with the second pass's own arithmetic, with which it must agree to the bit. */
static warp_span visible_rows(const warp_matrix *m, double x, warp_span rows)
{
    bool top = is_visible(m, x, rows.from);
    if (top == is_visible(m, x, rows.to - 1))
        return top ? rows : (warp_span){0, 0};
    int64_t like_top = rows.from, unlike = rows.to - 1;
    while (unlike - like_top > 1) {
        int64_t middle = (like_top + unlike) / 2;
        *(is_visible(m, x, middle) == top ? &like_top : &unlike) = middle;
    }
    return top ? (warp_span){rows.from, unlike} : (warp_span){unlike, rows.to};
}

warp_span warp_fullbuffer_rows_read(const warp_fullbuffer_plan *plan, double x, warp_span rows)
{
    const warp_matrix *m = &plan->setup.matrix;
    warp_span visible = visible_rows(m, x, rows);
    if (warp_span_is_empty(visible))
        return (warp_span){0, 0};

    int parts = m->F == 0 && !plan->linear_size ? 1 : COLUMN_PARTS;
    double low = INFINITY, high = -INFINITY, last_v = 0, last_reach = 0;
    for (int part = 0; part <= parts; part++) {
        int64_t y = visible.from + (visible.to - 1 - visible.from) * part / parts;
        warp_row_mapping mapping = warp_fullbuffer_second_mapping(plan, (double)y + 0.5);
        double v = warp_clamp_position(warp_mapping_position(&mapping, x));
        double reach =
            warp_weight_source_reach(&plan->setup.second, warp_mapping_derivative(&mapping, x));
        double widest = reach > last_reach ? reach : last_reach;
        double lower = part == 0 || v < last_v ? v : last_v,
               upper = part == 0 || v > last_v ? v : last_v;
        low = lower - widest < low ? lower - widest : low;
        high = upper + widest > high ? upper + widest : high;
        last_v = v;
        last_reach = reach;
    }
    return (warp_span){warp_floor(low), warp_floor(high) + 1 + WARP_OVERREAD};
}
