/* Gain and alias over the frequency plane. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"
#include "metrics/frequency.h"

#include <math.h>
#include <string.h>

#define MAPS_IN_A_FIGURE 4

static const chart_axis fx_axis = {.label = "x (cycles/pixel)", .step = 0.5};
static const chart_axis fy_axis = {.label = "y (cycles/pixel)", .step = 0.5};

static chart_style limit_key(chart *figure, const char *name)
{
    if (strcmp(name, "row") == 0)
        return chart_add_key(figure, "theory: the proposal aliases beyond",
                             (chart_style){.colour = PALETTE_INK, .dash = 1, .width = 1.5});
    if (strcmp(name, "first-filter") == 0)
        return chart_add_key(figure, "theory: its first filter cuts off",
                             (chart_style){.colour = PALETTE_INK, .dash = 2, .width = 1.5});
    return chart_add_key(figure, "what source and destination can hold",
                         (chart_style){.colour = 0x666666, .dash = 1, .width = 0.6});
}

static void add_limits(chart *figure, chart_panel *panel, double degrees)
{
    metric_limit limits[METRIC_LIMIT_COUNT];
    metric_proposal_limits(degrees, limits);
    for (size_t i = 0; i < METRIC_LIMIT_COUNT; i++) {
        chart_series *line = chart_add_series(panel, limit_key(figure, limits[i].name));
        chart_add_point(line, limits[i].from_fx, limits[i].from_fy);
        chart_add_point(line, limits[i].to_fx, limits[i].to_fy);
    }
}

/* gnuplot needs the whole grid, so cells with no reading are there too, as NAN. */
static void add_readings(chart_panel *panel, selection rows, const char *column)
{
    const int half = METRIC_MAP_SIDE / 2;
    chart_series *cells = chart_add_series(panel, (chart_style){.dash = 1});
    for (int y = -half; y <= half; y++)
        for (int x = -half; x <= half; x++)
            chart_add_point(cells, x * METRIC_MAP_STEP, y * METRIC_MAP_STEP)->value = NAN;
    for (size_t i = 0; i < rows.count; i++) {
        selection row = select_row(rows, i);
        double x = round(selection_number(row, "fx") / METRIC_MAP_STEP);
        double y = round(selection_number(row, "fy") / METRIC_MAP_STEP);
        if (fabs(x) <= half && fabs(y) <= half)
            cells->points[(int)((y + half) * METRIC_MAP_SIDE + x + half)].value =
                selection_number(row, column);
    }
    panel->x.high = panel->y.high = (half + 0.5) * METRIC_MAP_STEP;
    panel->x.low = panel->y.low = -panel->x.high;
}

static void add_figure(chart_gallery *gallery, selection rows, const selection *contenders,
                       int count)
{
    static const char *const columns[] = {"gain", "alias"};
    double degrees = selection_number(rows, "angle");
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "maps", selection_text(rows, "angle"));
    chart_set_title(figure,
                    "Which frequencies survive a rotation by %g° (top), and which alias (bottom)?",
                    degrees);
    figure->columns = count;
    for (int kind = 0; kind < 2; kind++)
        for (int i = 0; i < count; i++) {
            chart_panel *panel = chart_add_panel(figure, fx_axis, fy_axis, "%s",
                                                 selection_text(contenders[i], "label"));
            panel->kind = kind == 0 ? CHART_GAIN_MAP : CHART_ALIAS_MAP;
            add_readings(panel, contenders[i], columns[kind]);
            add_limits(figure, panel, degrees);
        }
    chart_add_note(figure,
                   "A point is a wave, at the frequency where it should arrive. Colours are "
                   "amplitudes relative to the wave that went in. The ideal is a gain of 1 "
                   "where both grids hold the wave, 0 elsewhere, and no alias.");
}

void plot_maps(chart_gallery *gallery, const result_set *results)
{
    selection measured = select_measured(select_measured(results->maps, "gain"), "angle");
    for (const selection *angle = select_groups(measured, "angle"); angle->count; angle++) {
        const selection *contenders = select_groups(*angle, "label");
        while (contenders->count) {
            int count = 0;
            while (count < MAPS_IN_A_FIGURE && contenders[count].count)
                count++;
            add_figure(gallery, *angle, contenders, count);
            contenders += count;
        }
    }
}
