/* A figure for each experiment, in the form that suits what it varies. */
#include "algorithms/core/text.h"
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>
#include <string.h>

#define MIN_STEPS 3
#define ROW_HEIGHT 16
#define DB_MARGIN 0.5
#define RANGE_MARGIN 1.3
#define MAX_CURVES 10 /* more contenders than this are clearer as rows of markers */

typedef struct sweep {
    const char *name;
    selection scores, timing, counts;
    const result_set *results;
} sweep;

static const chart_axis pixel_time_axis = {.label = "time (ns/pixel)", .scale = CHART_DECADES};

static chart *add_figure(chart_gallery *gallery, const sweep *each, const char *key,
                         const char *against)
{
    const char *detail =
        pool_format(each->scores.memory, "%s%s%s", each->name, *key ? "-" : "", key);
    chart *figure = chart_add(gallery, CHART_SWEEP, "sweep", detail);
    const char *question = result_set_question(each->results, each->name);
    if (!*question)
        chart_set_title(figure, "How do the contenders of “%s” compare, by %s?", each->name,
                        against);
    else if (*key)
        chart_set_title(figure, "%s By %s.", question, key);
    else
        chart_set_title(figure, "%s", question);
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
                    series =
                        chart_add_series(panel, curves_key(figure, each->results, algorithm, name,
                                                           selection_text(typical, "filter")));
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
    static const chart_axis y = {.label = "ratio of times", .scale = CHART_DECADES};
    selection bases = curves_typical(each->timing);
    chart_panel *panel = chart_add_panel(figure, x, y, "time over %s's%s",
                                         selection_text(bases, "algorithm"), detail);
    for (const selection *own = select_groups(each->timing, "label"); own->count; own++) {
        chart_series *series = chart_add_series(
            panel, curves_key(figure, each->results, selection_text(*own, "algorithm"),
                              selection_text(*own, "label"), selection_text(*own, "filter")));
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
    figure->panel_height = 150;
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

/* The same axis, with a range that holds the column in every panel. */
static chart_axis spanning(chart_axis axis, selection rows, const char *column)
{
    double low = selection_number(select_min(rows, column), column);
    double high = selection_number(select_max(rows, column), column);
    if (low > 0) {
        axis.low = low / RANGE_MARGIN;
        axis.high = high * RANGE_MARGIN;
    }
    return axis;
}

/* With margins, or a hundredth of a decibel would look like a large gap. */
static chart_axis quality_axis_for(selection rows)
{
    chart_axis axis = quality_axis;
    axis.low = selection_number(select_min(rows, QUALITY), QUALITY) - DB_MARGIN;
    axis.high = selection_number(select_max(rows, QUALITY), QUALITY) + DB_MARGIN;
    return axis;
}

/* A panel for each scenario and measure, with a row for each contender. */
static void plot_scenarios(chart_gallery *gallery, const sweep *each, selection rows)
{
    chart *figure = add_figure(gallery, each, "", "scenario");
    figure->panel_height = ROW_HEIGHT;
    figure->columns = each->scores.count && each->timing.count ? 2 : 3;
    chart_axis time = spanning(time_axis, each->timing, TIME);
    for (const selection *scene = select_groups(rows, "scenario"); scene->count; scene++) {
        const char *name = selection_text(*scene, "scenario");
        selection scores = select_like(each->scores, "scenario", *scene);
        curves_add_markers(
            figure, chart_add_panel(figure, quality_axis_for(scores), (chart_axis){0}, "%s", name),
            each->results, scores, QUALITY);
        curves_add_markers(figure, chart_add_panel(figure, time, (chart_axis){0}, "%s", name),
                           each->results, select_like(each->timing, "scenario", *scene), TIME);
    }
}

static void add_interval(chart *figure, chart_panel *panel, const sweep *each, selection pair)
{
    const char *label = selection_text(pair, "contender");
    selection timed = select_where(each->timing, "label", label);
    chart_series *series = chart_add_series(
        panel, palette_style(each->results, selection_text(timed, "algorithm"), 0));
    double y = (double)words_index(&figure->categories, label);
    chart_add_point(series, selection_number(pair, "low"), y);
    chart_add_point(series, selection_number(pair, "high"), y);
    series->style.marker = palette_marker_of(selection_text(pair, "filter")).shape;
    chart_add_point(series, selection_number(pair, "figure"), y);
    chart_sort_by_x(series);
}

/* For an experiment whose comparisons set each contender against itself in another one, as for a
 * second stride or size. False if it has none. */
static bool plot_against_itself(chart_gallery *gallery, const sweep *each)
{
    selection all = select_where(each->results->pairs, "experiment", each->name);
    selection pairs = select_row(all, all.count);
    for (const selection *own = select_groups(select_measured(all, "low"), "comparison");
         own->count; own++)
        if (strncmp(selection_text(*own, "against"), "itself in ", strlen("itself in ")) == 0 &&
            own->count > pairs.count)
            pairs = select_like(*own, "measure", *own);
    if (!pairs.count)
        return false;
    chart *figure = add_figure(gallery, each, "", "scenario");
    figure->panel_height = ROW_HEIGHT;
    chart_axis x = {.label = "ratio",
                    .scale = CHART_DECADES,
                    .low = fmin(1, selection_number(select_min(pairs, "low"), "low")) / 1.05,
                    .high = fmax(1, selection_number(select_max(pairs, "high"), "high")) * 1.05};
    for (const selection *scene = select_groups(pairs, "scenario"); scene->count; scene++) {
        chart_panel *panel =
            chart_add_panel(figure, x, (chart_axis){0}, "%s", selection_text(*scene, "scenario"));
        for (size_t i = 0; i < scene->count; i++)
            add_interval(figure, panel, each, select_row(*scene, i));
    }
    chart_add_note(figure,
                   "The %s of each contender against %s, with its interval. 1 is no change.",
                   selection_text(pairs, "measure"), selection_text(pairs, "against"));
    return true;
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
    if (plot_against_itself(gallery, &each) || plot_settings(gallery, &each, rows) ||
        plot_scales(gallery, &each, rows))
        return;
    if (is_swept(rows, "angle") && selection_distinct(rows, "scale") == 1) {
        /* Quality against angle has a figure of its own. */
        each.scores = select_row(each.scores, each.scores.count);
        add_swept_panels(add_figure(gallery, &each, "", "angle"), &each, angle_axis, "angle", "");
    } else if (selection_distinct(rows, "label") > 1) {
        plot_scenarios(gallery, &each, rows);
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
