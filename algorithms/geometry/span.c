#include "algorithms/geometry/span.h"

static bool positive_at(warp_linear line, int64_t pixel)
{
    return warp_linear_at(line, (double)pixel + 0.5) > 0;
}

warp_span warp_span_where_positive(warp_span span, warp_linear line)
{
    if (warp_span_is_empty(span))
        return span;
    bool first = positive_at(line, span.from), last = positive_at(line, span.to - 1);
    if (first == last)
        return first ? span : (warp_span){span.from, span.from};
    /* Solve, then step to where the rounded values really change sign. */
    double root = -line.at_zero / line.slope + 0.5;
    int64_t change = root > (double)span.from + 1 ? span.to - 1 : span.from + 1;
    if (root > (double)span.from + 1 && root < (double)span.to - 1)
        change = warp_floor(root);
    while (positive_at(line, change) == first)
        change++;
    while (positive_at(line, change - 1) != first)
        change--;
    return first ? (warp_span){span.from, change} : (warp_span){change, span.to};
}

warp_span warp_span_landing_between(warp_span span, const warp_row_mapping *mapping, double low,
                                    double high)
{
    warp_linear n = mapping->numerator, d = mapping->denominator;
    double first = warp_linear_at(d, warp_first_centre(span));
    if (!(first * warp_linear_at(d, warp_last_centre(span)) > 0))
        return span;
    double sign = first > 0 ? 1 : -1;
    warp_linear above = {sign * (n.slope - low * d.slope), sign * (n.at_zero - low * d.at_zero)};
    warp_linear below = {sign * (high * d.slope - n.slope), sign * (high * d.at_zero - n.at_zero)};
    return warp_span_where_positive(warp_span_where_positive(span, above), below);
}

/* It is convex in t, so over a span it is largest at an end. */
static double numerator_of_size(const warp_row_mapping *mapping, double t)
{
    double along = warp_linear_at(mapping->derivative, t);
    double across = warp_linear_at(mapping->cross_derivative, t);
    return across == 0 ? fabs(along) : sqrt(along * along + across * across);
}

double warp_largest_derivative(const warp_row_mapping *mapping, warp_span span)
{
    double from = warp_first_centre(span), to = warp_last_centre(span);
    double first = numerator_of_size(mapping, from), last = numerator_of_size(mapping, to);
    double largest = first > last ? first : last;
    if (mapping->derivative_is_linear)
        return largest;
    first = warp_linear_at(mapping->denominator, from);
    last = warp_linear_at(mapping->denominator, to);
    if (!(first * last > 0))
        return INFINITY;
    return largest / (fabs(first) < fabs(last) ? first * first : last * last);
}
