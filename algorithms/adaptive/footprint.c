#include "algorithms/adaptive/footprint.h"

static double lower(double a, double b)
{
    return a < b ? a : b;
}

static double higher(double a, double b)
{
    return a > b ? a : b;
}

warp_area warp_drawn_rows(const warp_adaptive_plan *plan, const warp_recipe *recipe, warp_area area)
{
    if (recipe->transposes_destination)
        area = (warp_area){area.y, area.x};
    if (recipe->oversamples) {
        int beyond = (warp_filter_length(&plan->halving.design.shape, 2) - 1) / 2;
        area.y = (warp_span){2 * area.y.from - beyond, 2 * area.y.to + beyond};
    }
    return area;
}

static warp_span span_around(double low, double high, double margin)
{
    return (warp_span){warp_floor(warp_clamp_position(low - margin)),
                       warp_floor(warp_clamp_position(high + margin)) + 1};
}

/* One corner of a rectangle of rows, in the source. */
typedef struct corner {
    warp_point at;
    double outwards; /* 1 if u grows on leaving the rectangle along the row, or else -1 */
    double slope, first_size, second_size;
} corner;

static corner corner_of(const warp_adaptive_plan *plan, const warp_recipe *recipe, warp_area rows,
                        bool right, bool bottom)
{
    double x = right ? warp_last_centre(rows.x) : warp_first_centre(rows.x);
    double y = bottom ? warp_last_centre(rows.y) : warp_first_centre(rows.y);
    warp_row_mapping first, second;
    warp_recipe_mappings(recipe, y, &first, &second);
    warp_point at = warp_map(&recipe->matrix, x, y);
    double du_dx = warp_mapping_derivative(&second, x);
    double growth = fabs(first.derivative.slope) * warp_weight_source_reach(&plan->second, du_dx);
    return (corner){at, (du_dx > 0) == right ? 1 : -1, first.numerator.slope,
                    fabs(warp_mapping_derivative(&first, at.x)) + growth, fabs(du_dx)};
}

warp_footprint warp_footprint_of(const warp_adaptive_plan *plan, const warp_recipe *recipe,
                                 warp_area rows)
{
    corner corners[4];
    double first_size = 0, second_size = 0;
    for (int i = 0; i < 4; i++) {
        corners[i] = corner_of(plan, recipe, rows, i == 1 || i == 2, i >= 2);
        first_size = higher(first_size, corners[i].first_size);
        second_size = higher(second_size, corners[i].second_size);
    }
    /* In perspective a size can peak between the corners, though not by much in one block. */
    double slack = warp_is_affine(&recipe->matrix) ? 1 : 1.1;
    double reach = warp_weight_source_reach(&plan->second, second_size * slack);
    /* The second filter lengthens each row, and rows in perspective fan out a little. */
    double fan = reach * fabs(corners[0].slope - corners[3].slope);
    warp_footprint footprint = {
        .margin = warp_weight_source_reach(&plan->first, first_size * slack) + WARP_OVERREAD + fan};
    warp_point low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        double out = corners[i].outwards * reach;
        warp_point p = {warp_clamp_position(corners[i].at.x + out),
                        warp_clamp_position(corners[i].at.y + out * corners[i].slope)};
        footprint.corners[i] = p;
        low = (warp_point){lower(low.x, p.x), lower(low.y, p.y)};
        high = (warp_point){higher(high.x, p.x), higher(high.y, p.y)};
    }
    footprint.bounds =
        (warp_area){span_around(low.x, high.x, 0), span_around(low.y, high.y, footprint.margin)};
    return footprint;
}

/* Each side of the quadrilateral widens the lines that its margins touch. x runs along a line. */
static void add_side(warp_point from, warp_point to, warp_point margin, warp_span lines,
                     warp_span *spans)
{
    if (from.y > to.y) {
        add_side(to, from, margin, lines, spans);
        return;
    }
    warp_span touched = span_around(from.y, to.y, margin.y);
    double left = lower(from.x, to.x), right = higher(from.x, to.x);
    bool level = to.y - from.y < 1e-6;
    double slope = level ? 0 : (to.x - from.x) / (to.y - from.y);
    double spread = level ? right - left : fabs(slope) * (margin.y + 0.5);
    for (int64_t line = warp_max(touched.from, lines.from); line < warp_min(touched.to, lines.to);
         line++) {
        double x = from.x + slope * ((double)line + 0.5 - from.y);
        warp_span *span = &spans[line - lines.from];
        span->from = warp_min(span->from, warp_floor(higher(x - spread, left) - margin.x));
        span->to = warp_max(span->to, warp_floor(lower(x + spread, right) + margin.x) + 1);
    }
}

/* With x along the lines, and y counting their groups. */
static warp_point in_groups(warp_point p, bool by_column, int group)
{
    return by_column ? (warp_point){p.y, p.x / group} : (warp_point){p.x, p.y / group};
}

void warp_footprint_spans(const warp_footprint *footprint, bool by_column, warp_span lines,
                          int group, warp_span *spans)
{
    warp_span along = by_column ? footprint->bounds.y : footprint->bounds.x;
    warp_span groups = {lines.from / group, lines.to / group};
    for (int64_t i = 0; i < groups.to - groups.from; i++)
        spans[i] = (warp_span){along.to, along.from};
    warp_point margin = in_groups((warp_point){0, footprint->margin}, by_column, group);
    for (int side = 0; side < 4; side++)
        add_side(in_groups(footprint->corners[side], by_column, group),
                 in_groups(footprint->corners[(side + 1) % 4], by_column, group), margin, groups,
                 spans);
}
