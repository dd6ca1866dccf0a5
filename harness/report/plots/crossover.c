/* One pass against two, from the comparison named "crossover". */
#include "algorithms/filters/shape.h"
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>
#include <stdio.h>

#define MIN_DB_RANGE 0.5
#define RATIO_MARGIN 1.15

static const chart_axis scale_axis = {.label = "scale (output / source)", .scale = CHART_OCTAVES};
static const chart_style even_style = {.colour = PALETTE_INK, .dash = 2, .width = 1};

static chart_style kernel_key(chart *figure, const char *filter)
{
    /* Steps of the viridis scale, from light to dark as the suites list ever wider kernels. */
    static const unsigned colours[] = {0xA0DA39, 0x1FA187, 0x365C8D, 0x440154};
    warp_shape shape = {.radius = NAN};
    warp_shape_parse(filter, &shape, NULL);
    size_t index = figure->key_count - 1;
    chart_style style = {colours[index % 4], 1 + (int)(index / 4 % 5),
                         palette_marker_of(filter).shape, 1.7};
    char name[160];
    snprintf(name, sizeof name, "%s (%g taps)", filter, 2 * shape.radius);
    return chart_add_key(figure, name, style);
}

/* A panel for each angle of `pairs`, all with one y axis. `even` is the figure of a tie. */
static void add_row(chart *figure, selection pairs, selection shown, chart_axis y, double even,
                    const char *title)
{
    if (!shown.count)
        return;
    for (const selection *angle = select_groups(pairs, "angle"); angle->count; angle++) {
        chart_panel *panel = chart_add_panel(figure, scale_axis, y, "%s, %s°", title,
                                             selection_text(*angle, "angle"));
        selection here = select_like(shown, "angle", *angle);
        for (const selection *own = select_groups(here, "filter"); own->count; own++)
            curves_add(panel, kernel_key(figure, selection_text(*own, "filter")), *own, "scale",
                       "figure");
        chart_series *tie = chart_add_series(panel, even_style);
        chart_add_point(tie, selection_number(select_min(pairs, "scale"), "scale"), even);
        chart_add_point(tie, selection_number(select_max(pairs, "scale"), "scale"), even);
    }
}

static double min_figure(selection pairs)
{
    return selection_number(select_min(pairs, "figure"), "figure");
}

static double max_figure(selection pairs)
{
    return selection_number(select_max(pairs, "figure"), "figure");
}

void plot_crossover(chart_gallery *gallery, const result_set *results)
{
    selection pairs = select_where(results->pairs, "comparison", "crossover");
    pairs = select_measured(select_measured(pairs, "figure"), "scale");
    selection times = select_where(pairs, "measure", "time-ratio");
    /* Every instruction set gives the same bytes, so one row of quality serves both. */
    selection gains = select_where(pairs, "measure", "psnr-gain");
    gains = select_like(gains, "isa", gains);
    chart_axis ratio = {.label = "one-pass time / two-pass",
                        .scale = CHART_DECADES,
                        .low = fmin(1, fmax(min_figure(times), 1e-3)) / RATIO_MARGIN,
                        .high = fmax(1, fmin(max_figure(times), 1e6)) * RATIO_MARGIN};
    chart_axis gain = {.label = "one-pass dB − two-pass",
                       .low = fmin(0, min_figure(gains)) - MIN_DB_RANGE,
                       .high = fmax(0, max_figure(gains)) + MIN_DB_RANGE};

    chart *figure = chart_add(gallery, CHART_CROSSOVER, "crossover", "");
    chart_set_title(figure, "When do two passes beat one, by kernel, scale and angle of rotation?");
    figure->columns = (int)fmax(1, (double)selection_distinct(pairs, "angle"));
    figure->panel_height = 160;
    chart_add_key(figure, "a tie", even_style);
    add_row(figure, pairs, select_except(times, "isa", "c"), ratio, 1, "time with SIMD");
    add_row(figure, pairs, select_where(times, "isa", "c"), ratio, 1, "time in plain C");
    add_row(figure, pairs, gains, gain, 0, "quality");
    chart_add_note(figure,
                   "Time: above the dashed line two passes are faster. Quality: above it one "
                   "pass is better. Left of scale 1 is reduction.");
    chart_add_note(
        figure, "One pass is direct and two are rowbuffer, the proposal, with the same kernel and "
                "instruction set. pairs.csv has the figures and their intervals.");
}
