#include "algorithms/peers/pixman/spans.h"

#include <math.h>

#define TOLERANCE (1.0 / 256)

/* pixman wraps a coordinate by repeated subtraction, so distant periods are slow. */
#define MAX_PERIODS 16

typedef struct source_axis {
    double length, reach, period, shift;
} source_axis;

warp_point spans_margin(const pixman_plan *plan)
{
    if (peer_period(plan->request.edge, 1) > 0)
        return (warp_point){0, 0};
    return (warp_point){ceil(plan->sampler.reach.x) + 1, ceil(plan->sampler.reach.y) + 1};
}

static source_axis axis_of(const pixman_plan *plan, bool vertical)
{
    int length = vertical ? plan->request.source_height : plan->request.source_width;
    warp_point reach = plan->sampler.reach, nudge = plan->sampler.nudge;
    warp_point margin = spans_margin(plan);
    return (source_axis){length, vertical ? reach.y : reach.x,
                         peer_period(plan->request.edge, length),
                         vertical ? margin.y + nudge.y : margin.x + nudge.x};
}

/* Moves the first, middle and last coordinates of a span to equivalent ones that are positive. */
static bool make_positive(source_axis axis, double at[3])
{
    double periods = axis.period > 0 ? floor((fmin(at[0], at[2]) - TOLERANCE) / axis.period) : 0;
    for (int i = 0; i < 3; i++) {
        at[i] = axis.period > 0 ? fmax(fmin(at[i] - periods * axis.period, 1e9), 0)
                                : fmin(fmax(at[i], -axis.reach), axis.length + axis.reach);
        at[i] += axis.shift;
    }
    return axis.period == 0 || fmax(at[0], at[2]) < (MAX_PERIODS + 1) * axis.period + 1;
}

/* A linear function of x by its value at pixel 0 and its step, in 16.16 units. The step is even,
 * because pixman starts at x = 1/2. */
typedef struct ramp {
    double start, step;
} ramp;

static ramp rounded_ramp(double first, double last, int steps)
{
    double step = steps ? 2 * round((last - first) / steps / 2) : 0;
    return (ramp){round((first + last - step * steps) / 2), step};
}

static double ramp_at(ramp line, double x)
{
    return line.start + line.step * x;
}

static void set_row(pixman_fixed_t row[3], ramp line)
{
    row[0] = (pixman_fixed_t)line.step;
    row[1] = 0;
    row[2] = (pixman_fixed_t)(line.start - line.step / 2);
}

/* pixman draws nothing unless one more pixel on each side is in range too. */
static bool is_faithful(ramp product, ramp w, const double at[3], int steps, double reach)
{
    for (int i = 0; i < 3; i++) {
        double x = i * steps / 2.0;
        if (!(fabs(ramp_at(product, x) / ramp_at(w, x) - at[i]) <= TOLERANCE) ||
            ramp_at(product, x) < 0)
            return false;
    }
    for (int x = -1; x <= steps + 1; x += steps + 2)
        if (fabs(ramp_at(product, x)) >= INT32_MAX || ramp_at(w, x) >= INT32_MAX ||
            !(fabs(ramp_at(product, x)) < (LARGEST_COORDINATE - reach) * ramp_at(w, x)))
            return false;
    return true;
}

/* The largest multiple of w that keeps the products in range and has a step that 16.16 holds. */
static ramp scaled_w(double first, double last, int steps, double largest_product)
{
    double scale = 0.75 * LARGEST_COORDINATE * pixman_fixed_1 / largest_product;
    double step = steps ? fabs(last - first) / steps : 0;
    if (step * scale >= 2)
        scale = 2 * floor(step * scale / 2) / step;
    return rounded_ramp(first * scale, last * scale, steps);
}

static bool fit_transform(const pixman_plan *plan, int y, span *fitted)
{
    const warp_matrix *m = &plan->request.matrix;
    int steps = fitted->pixels.to - fitted->pixels.from - 1;
    double at[2][3], w[3], largest_product = 0;
    for (int i = 0; i < 3; i++) {
        double x = fitted->pixels.from + 0.5 + i * steps / 2.0;
        warp_point source = warp_map(m, x, y + 0.5);
        at[0][i] = source.x;
        at[1][i] = source.y;
        w[i] = steps ? warp_w(m, x, y + 0.5) : 1;
    }
    bool fits = make_positive(axis_of(plan, false), at[0]);
    fits &= make_positive(axis_of(plan, true), at[1]);
    if (!fits || !(w[0] > 0 && w[2] > 0))
        return false;
    for (int i = 0; i < 3; i++)
        largest_product = fmax(largest_product, w[i] * fmax(1, fmax(at[0][i], at[1][i])));
    ramp divisor = scaled_w(w[0], w[2], steps, largest_product);
    for (int row = 0; row < 2; row++) {
        ramp product =
            rounded_ramp(at[row][0] * divisor.start, at[row][2] * ramp_at(divisor, steps), steps);
        if (!is_faithful(product, divisor, at[row], steps, axis_of(plan, row).reach))
            return false;
        set_row(fitted->transform.matrix[row], product);
    }
    set_row(fitted->transform.matrix[2], divisor);
    return true;
}

static int add_spans(const pixman_plan *plan, warp_span pixels, int y, span *spans)
{
    if (pixels.from >= pixels.to)
        return 0;
    *spans = (span){.pixels = pixels, .transform = {{{0}, {0}, {0, 0, pixman_fixed_1}}}};
    /* A single pixel fails only on the horizon itself, where any source pixel will do. */
    if ((pixels.to - pixels.from < LARGEST_COORDINATE && fit_transform(plan, y, spans)) ||
        pixels.to - pixels.from == 1)
        return 1;
    int middle = (pixels.from + pixels.to) / 2;
    int count = add_spans(plan, (warp_span){pixels.from, middle}, y, spans);
    return count + add_spans(plan, (warp_span){middle, pixels.to}, y, spans + count);
}

/* The first pixel of `run` on the other side of the line where slope * x + offset = 0. */
static int first_across(warp_span run, double slope, double offset)
{
    warp_span positive = warp_span_where_positive(run, (warp_linear){slope, offset});
    return positive.from > run.from ? positive.from : positive.to > run.from ? positive.to : run.to;
}

/* Beyond a padded edge a coordinate is held still, so a span ends where that begins. */
static int next_cut(const pixman_plan *plan, warp_span rest, int y)
{
    const warp_matrix *m = &plan->request.matrix;
    double w = warp_w(m, 0, y + 0.5);
    for (int side = 0; plan->request.edge == WARP_EDGE_PAD && side < 4; side++) {
        bool vertical = side & 1;
        source_axis axis = axis_of(plan, vertical);
        double line = side & 2 ? axis.length + axis.reach : -axis.reach;
        double product = vertical ? m->D * (y + 0.5) + m->Y : m->C * (y + 0.5) + m->X;
        rest.to = first_across(rest, (vertical ? m->B : m->A) - line * m->E, product - line * w);
    }
    return rest.to;
}

int spans_of_row(const pixman_plan *plan, warp_span drawn, int y, span *spans)
{
    int count = 0;
    while (drawn.from < drawn.to) {
        warp_span part = {drawn.from, next_cut(plan, drawn, y)};
        count += add_spans(plan, part, y, spans + count);
        drawn.from = part.to;
    }
    return count;
}
