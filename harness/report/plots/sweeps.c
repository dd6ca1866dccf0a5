/* A figure for each experiment, in the form that suits what it varies. */
#include "algorithms/core/text.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>
#include <string.h>

#define MIN_STEPS 3
#define MAX_CURVES 10 /* more contenders than this are clearer as rows of markers */

typedef struct sweep {
    const char *name;
    selection scores, timing, counts;
    const result_set *results;
} sweep;

static const chart_axis pixel_time_axis = {.label = "time (ns/pixel, log scale)",
                                           .scale = CHART_DECADES};

static chart *add_figure(chart_gallery *gallery, const sweep *each, const char *key,
                         const char *against)
{
    const char *detail =
        pool_format(each->scores.memory, "%s%s%s", each->name, *key ? "-" : "", key);
    chart *figure = chart_add(gallery, CHART_SWEEP, "sweep", detail);
    chart_set_title(figure, "Experiment “%s”, by %s", each->name, against);
    figure->panel_height = 190;
    return figure;
}

/* N if the row's variant is "key=N"; else NAN. */
static double setting_of(selection row, const char *key)
{
    const char *variant = selection_text(row, "variant");
    size_t length = strlen(key);
    if (strncmp(variant, key, length) != 0 || variant[length] != '=')
        return NAN;
    const char *text = variant + length + 1;
    double value;
    return warp_read_number(&text, &value) && !*text ? value : NAN;
}

static void add_setting_panel(chart *figure, const sweep *each, const char *key, selection rows,
                              const char *column, chart_axis y, const char *title)
{
    chart_panel *panel =
        chart_add_panel(figure, (chart_axis){.label = key, .scale = CHART_OCTAVES}, y, "%s", title);
    for (const selection *scene = select_groups(rows, "scenario"); scene->count; scene++)
        for (const selection *own = select_groups(*scene, "algorithm"); own->count; own++) {
            selection typical = select_like(*own, "filter", curves_typical(*own));
            const char *algorithm = selection_text(typical, "algorithm");
            const char *name =
                pool_format(rows.memory, "%s %s, %s", algorithm, selection_text(typical, "filter"),
                            selection_text(typical, "scenario"));
            chart_series *series = NULL;
            for (size_t i = 0; i < typical.count; i++) {
                selection row = select_row(typical, i);
                if (isnan(setting_of(row, key)))
                    continue;
                if (!series)
                    series = chart_add_series(
                        panel, curves_key(figure, each->results, algorithm, name, true));
                chart_add_point(series, setting_of(row, key), selection_number(row, column));
                chart_sort_by_x(series);
            }
        }
}

/* A figure for each numeric switch that takes several values. False if there is none. */
static bool plot_settings(chart_gallery *gallery, const sweep *each, selection rows)
{
    static const chart_axis bytes = {.label = "bytes (log scale)", .scale = CHART_DECADES};
    const selection *variants = select_groups(rows, "variant");
    bool any = false;
    for (const selection *variant = variants; variant->count; variant++) {
        const char *text = selection_text(*variant, "variant");
        const char *key = pool_format(rows.memory, "%.*s", (int)strcspn(text, "="), text);
        int so_far = 0;
        for (const selection *earlier = variants; earlier <= variant; earlier++)
            so_far += !isnan(setting_of(*earlier, key));
        if (so_far != MIN_STEPS || isnan(setting_of(*variant, key)))
            continue;
        chart *figure = add_figure(gallery, each, key, key);
        add_setting_panel(figure, each, key, each->scores, QUALITY, quality_axis, "quality");
        add_setting_panel(figure, each, key, each->counts, "bank_bytes", bytes, "filter weights");
        add_setting_panel(figure, each, key, each->timing, "ns_per_pixel", pixel_time_axis, "time");
        any = true;
    }
    return any;
}

/* Whether the column alone tells the scenarios apart, and takes several values. */
static bool is_swept(selection rows, const char *column)
{
    size_t steps = selection_distinct(rows, column);
    return select_measured(rows, column).count == rows.count && steps >= MIN_STEPS &&
           steps == selection_distinct(rows, "scenario");
}

static void add_swept_panels(chart *figure, const sweep *each, chart_axis x, const char *column,
                             const char *detail)
{
    curves_by_contender(figure, chart_add_panel(figure, x, quality_axis, "quality%s", detail),
                        each->results, each->scores, column, QUALITY, true);
    curves_by_contender(figure, chart_add_panel(figure, x, pixel_time_axis, "time%s", detail),
                        each->results, each->timing, column, "ns_per_pixel", true);
}

/* On an axis that spans decades, a tenth more time cannot be seen. */
static void add_ratio_panel(chart *figure, const sweep *each, chart_axis x, const char *detail)
{
    static const chart_axis y = {.label = "ratio, lower is better", .scale = CHART_DECADES};
    selection bases = curves_typical(each->timing);
    chart_panel *panel = chart_add_panel(figure, x, y, "time over %s's%s",
                                         selection_text(bases, "algorithm"), detail);
    for (const selection *own = select_groups(each->timing, "label"); own->count; own++) {
        chart_series *series = chart_add_series(
            panel, curves_key(figure, each->results, selection_text(*own, "algorithm"),
                              selection_text(*own, "label"), true));
        for (size_t i = 0; i < own->count; i++) {
            selection row = select_row(*own, i);
            double base = selection_number(select_like(bases, "scenario", row), TIME);
            chart_add_point(series, selection_number(row, "scale"),
                            selection_number(row, TIME) / base);
        }
        chart_sort_by_x(series);
    }
}

/* Panels for each angle. False unless the scale is swept at all of them. */
static bool plot_scales(chart_gallery *gallery, const sweep *each, selection rows)
{
    static const chart_axis x = {.label = "scale (output / source)", .scale = CHART_OCTAVES};
    if (selection_distinct(rows, "label") > MAX_CURVES)
        return false;
    const selection *angles = select_groups(rows, "angle");
    for (const selection *angle = angles; angle->count; angle++)
        if (!is_swept(*angle, "scale"))
            return false;
    chart *figure = add_figure(gallery, each, "", "scale");
    figure->columns = 2 * (each->timing.count > 0) + (each->scores.count > 0);
    figure->panel_height = 130;
    for (const selection *angle = angles; angle->count; angle++) {
        sweep part = *each;
        part.scores = select_like(each->scores, "angle", *angle);
        part.timing = select_like(each->timing, "angle", *angle);
        const char *detail =
            pool_format(rows.memory, ", rotated %s°", selection_text(*angle, "angle"));
        add_swept_panels(figure, &part, x, "scale", detail);
        add_ratio_panel(figure, &part, x, detail);
    }
    return true;
}

/* A row for each scenario and a marker for each contender, relative to the baseline's figure. */
static void add_comparison(chart *figure, const sweep *each, selection rows, const char *baseline,
                           bool as_ratio)
{
    static const chart_axis ratio = {.label = "ratio (log scale), lower is better",
                                     .scale = CHART_DECADES};
    static const chart_axis difference = {.label = "difference in PSNR (dB), higher is better"};
    const char *column = as_ratio ? TIME : QUALITY;
    chart_panel *panel = chart_add_panel(figure, as_ratio ? ratio : difference, (chart_axis){0},
                                         "%s", as_ratio ? "time" : "quality");
    rows = select_measured(rows, column);
    selection bases = select_where(rows, "label", baseline);
    const selection *contenders = select_groups(rows, "label");
    double count = (double)selection_distinct(rows, "label");
    figure->panel_height = fmax(figure->panel_height, 16 + 2.5 * count);
    for (const selection *own = contenders; own->count; own++) {
        chart_style style = curves_key(figure, each->results, selection_text(*own, "algorithm"),
                                       selection_text(*own, "label"), true);
        style.width = 0;
        chart_series *series = chart_add_series(panel, style);
        double spread = 0.7 * (((double)(own - contenders) + 0.5) / count - 0.5);
        for (size_t i = 0; i < own->count; i++) {
            selection row = select_row(*own, i);
            double base = selection_number(select_like(bases, "scenario", row), column);
            double value = selection_number(row, column);
            double y = (double)words_index(&figure->categories, selection_text(row, "scenario"));
            chart_add_point(series, as_ratio ? value / base : value - base, y + spread);
        }
    }
}

static void plot_comparison(chart_gallery *gallery, const sweep *each, selection rows)
{
    const char *baseline = selection_text(curves_typical(rows), "label");
    chart *figure = add_figure(gallery, each, "", "scenario");
    figure->panel_height = 0;
    add_comparison(figure, each, each->scores, baseline, false);
    add_comparison(figure, each, each->timing, baseline, true);
    for (size_t i = 0; i < figure->key_count; i++)
        figure->keys[i].style.width = 0;
    chart_add_note(figure, "Each marker is relative to %s in the same scenario.", baseline);
}

static void plot_experiment(chart_gallery *gallery, const result_set *results, const char *name)
{
    sweep each = {name, select_measured(select_where(results->scores, "experiment", name), QUALITY),
                  select_measured(select_where(results->timing, "experiment", name), TIME),
                  select_where(results->counts, "experiment", name), results};
    selection rows = each.timing.count ? each.timing : each.scores;
    if (!rows.count || strcmp(name, result_set_fact(results, "headline")) == 0 ||
        select_where(select_where(results->pairs, "comparison", "crossover"), "experiment", name)
            .count)
        return;
    if (plot_settings(gallery, &each, rows) || plot_scales(gallery, &each, rows))
        return;
    if (is_swept(rows, "angle") && selection_distinct(rows, "scale") == 1) {
        /* Quality against angle has a figure of its own. */
        each.scores = select_row(each.scores, each.scores.count);
        add_swept_panels(add_figure(gallery, &each, "", "angle"), &each, angle_axis, "angle", "");
    } else if (selection_distinct(rows, "label") > 1) {
        plot_comparison(gallery, &each, rows);
    }
}

void plot_sweeps(chart_gallery *gallery, const result_set *results)
{
    selection untimed = results->scores;
    for (const selection *each = select_groups(results->timing, "experiment"); each->count;
         each++) {
        plot_experiment(gallery, results, selection_text(*each, "experiment"));
        untimed = select_except(untimed, "experiment", selection_text(*each, "experiment"));
    }
    for (const selection *each = select_groups(untimed, "experiment"); each->count; each++)
        plot_experiment(gallery, results, selection_text(*each, "experiment"));
}
