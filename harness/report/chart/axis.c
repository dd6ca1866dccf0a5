#include "harness/report/chart/axis.h"

#include "harness/report/chart/lettering.h"

#include <math.h>
#include <stdio.h>

#define MARGIN 0.06
#define MAX_TRIES 40

static void fit_range(chart_axis *axis, double low, double high)
{
    if (axis->low != axis->high)
        return;
    if (axis->scale == CHART_LINEAR) {
        double margin = fmax((high - low) * MARGIN, fmax(fabs(high) * 1e-3, 1e-3));
        axis->low = low - margin;
        axis->high = high + margin;
    } else {
        double ratio = fmax(pow(high / low, MARGIN), 1.1);
        axis->low = low / ratio;
        axis->high = high * ratio;
    }
}

void axis_fit(chart_panel *panel)
{
    double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;
    for (size_t i = 0; i < panel->series_count; i++)
        for (size_t j = 0; j < panel->series[i]->point_count; j++) {
            const chart_point *point = &panel->series[i]->points[j];
            left = fmin(left, point->x);
            right = fmax(right, point->x);
            bottom = fmin(bottom, point->y);
            top = fmax(top, point->y);
        }
    fit_range(&panel->x, left, right);
    fit_range(&panel->y, bottom, top);
}

double axis_share(const chart_axis *axis, double value)
{
    if (axis->scale == CHART_LINEAR)
        return (value - axis->low) / (axis->high - axis->low);
    return log(value / axis->low) / log(axis->high / axis->low);
}

/* ... 0.5, 1, 2, 5, 10 ..., with 1 at index 0. */
static double round_number(int index)
{
    static const double leading[] = {1, 2, 5};
    int decade = (int)floor(index / 3.0);
    return leading[index - 3 * decade] * pow(10, decade);
}

static void add_tick(axis_ticks *ticks, const chart_axis *axis, double at)
{
    double share = axis_share(axis, at);
    if (!(share > -1e-9 && share < 1 + 1e-9) || ticks->count == AXIS_MAX_TICKS)
        return;
    axis_tick *tick = &ticks->ticks[ticks->count++];
    tick->at = at;
    if (axis->scale == CHART_OCTAVES && at < 1)
        snprintf(tick->text, sizeof tick->text, "1/%g", 1 / at);
    else if (axis->scale == CHART_DECADES && axis->high >= 1e5 && at >= 1e3 && at < 1e9)
        snprintf(tick->text, sizeof tick->text, at < 1e6 ? "%gk" : "%gM",
                 at / (at < 1e6 ? 1e3 : 1e6));
    else
        snprintf(tick->text, sizeof tick->text, "%.5g", at == 0 ? 0 : at);
}

/* Each step of `sparseness` gives fewer ticks. */
static axis_ticks linear_ticks(const chart_axis *axis, int sparseness)
{
    int finest = (int)ceil(3 * log10((axis->high - axis->low) / 10));
    double step =
        axis->step > 0 ? axis->step * (sparseness + 1) : round_number(finest + sparseness);
    axis_ticks ticks = {0};
    for (int i = 0; i < AXIS_MAX_TICKS; i++)
        add_tick(&ticks, axis, (floor(axis->low / step) + i) * step);
    return ticks;
}

static axis_ticks logarithmic_ticks(const chart_axis *axis, int sparseness)
{
    bool octaves = axis->scale == CHART_OCTAVES;
    double per_decade = octaves ? log2(10) : 3;
    int stride = octaves || sparseness == 0 ? sparseness + 1 : 3 * sparseness;
    int last = (int)ceil(per_decade * log10(axis->high)) + 1;
    axis_ticks ticks = {0};
    for (int i = (int)floor(per_decade * log10(axis->low)) - 1; i <= last; i++)
        if (i % stride == 0)
            add_tick(&ticks, axis, octaves ? exp2(i) : round_number(i));
    return ticks;
}

static bool have_room(const axis_ticks *ticks, const chart_axis *axis, double length,
                      bool horizontal)
{
    for (size_t i = 1; i < ticks->count; i++) {
        const axis_tick *a = &ticks->ticks[i - 1], *b = &ticks->ticks[i];
        double widths =
            lettering_width(a->text, LETTERING_SMALL) + lettering_width(b->text, LETTERING_SMALL);
        double needed = horizontal ? widths / 2 + LETTERING_SMALL : 2 * LETTERING_SMALL;
        if ((axis_share(axis, b->at) - axis_share(axis, a->at)) * length < needed)
            return false;
    }
    return ticks->count < AXIS_MAX_TICKS;
}

axis_ticks axis_choose_ticks(const chart_axis *axis, double length, bool horizontal)
{
    /* A short logarithmic axis may hold no round power at all. */
    bool linear = axis->scale == CHART_LINEAR || axis->high / axis->low < 5;
    for (int sparseness = 0; sparseness < MAX_TRIES; sparseness++) {
        axis_ticks ticks =
            linear ? linear_ticks(axis, sparseness) : logarithmic_ticks(axis, sparseness);
        if (have_room(&ticks, axis, length, horizontal))
            return ticks;
    }
    return (axis_ticks){0};
}
