/* The curves that `make validate` measures. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#define RATIOS_SHOWN 3

static void plot_linear_size(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis position = {.label = "position, far edge to near", .high = 1};
    static const chart_axis size = {.label = "filter size (pixels)"};
    static const chart_axis depth = {.label = "depth ratio, far to near", .scale = CHART_OCTAVES};
    chart *figure = chart_add(gallery, CHART_DETAIL, "linear-size", "");
    chart_set_title(figure, "How wrong is Nuke's linear filter size on a keystone?");
    figure->panel_height = 160;
    chart_style exact = curves_key(figure, results, "fullbuffer", "fullbuffer, exact size", NULL);
    chart_style linear = curves_key(figure, results, "fullbuffer", "fullbuffer, linear size", NULL);
    const selection *ratios = select_groups(results->linear_size, "depth_ratio");
    size_t count = selection_distinct(results->linear_size, "depth_ratio");
    size_t shown = count < RATIOS_SHOWN ? count : RATIOS_SHOWN;
    for (size_t i = 1; i <= shown; i++) {
        selection rows = ratios[i * count / shown - 1];
        chart_panel *panel = chart_add_panel(figure, position, size, "depth ratio %g",
                                             selection_number(rows, "depth_ratio"));
        curves_add(panel, exact, rows, "position", "exact_size");
        curves_add(panel, linear, rows, "position", "linear_size");
    }
    selection costs = results->linear_size_cost;
    curves_add(chart_add_panel(figure, depth, (chart_axis){.label = "linear size / exact size"},
                               "at the worst place"),
               linear, costs, "depth_ratio", "worst_size_ratio");
    chart_panel *quality = chart_add_panel(figure, depth, quality_axis, "quality");
    curves_add(quality, exact, costs, "depth_ratio", "exact_psnr_db");
    curves_add(quality, linear, costs, "depth_ratio", "linear_psnr_db");
    curves_add(chart_add_panel(figure, depth, (chart_axis){.label = "loss (dB)"}, "the cost"),
               linear, costs, "depth_ratio", "cost_db");
}

static void plot_reference_band(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis x = {.label = "cycles/pixel", .step = 0.1}, y = {.label = "amplitude"};
    chart *figure = chart_add(gallery, CHART_DETAIL, "reference", "");
    chart_set_title(figure,
                    "How does the reference behave between its pass band and its stop band?");
    figure->panel_height = 170;
    chart_style gain = palette_style(results, "supersample", 0), alias = gain;
    gain.dash = 1;
    for (const selection *each = select_groups(results->reference_band, "case"); each->count;
         each++) {
        chart_panel *panel = chart_add_panel(figure, x, y, "%s", selection_text(*each, "case"));
        curves_add(panel, chart_add_key(figure, "gain", gain), *each, "frequency", "gain");
        curves_add(panel, chart_add_key(figure, "alias", alias), *each, "frequency", "alias");
    }
}

void plot_validation(chart_gallery *gallery, const result_set *results)
{
    plot_linear_size(gallery, results);
    plot_reference_band(gallery, results);
}
