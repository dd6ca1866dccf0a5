/* Quality against speed. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"
#include "harness/results/pairs.h"
#include "harness/support/memory.h"

#include <math.h>
#include <string.h>

#define LARGE_PANEL 380
#define LABEL_PITCH 15

static const chart_style front_style = {.colour = 0xDDDDDD, .dash = 1, .width = CHART_BAND_WIDTH};

static bool is_on_front(selection row, selection others)
{
    double time = selection_number(row, TIME), quality = selection_number(row, QUALITY);
    for (size_t i = 0; i < others.count; i++) {
        double peer_time = selection_number(select_row(others, i), TIME);
        double peer_quality = selection_number(select_row(others, i), QUALITY);
        if (peer_time <= time && peer_quality >= quality &&
            (peer_time < time || peer_quality > quality))
            return false;
    }
    return true;
}

static void add_front(chart_panel *panel, selection rows)
{
    chart_series *front = chart_add_series(panel, front_style);
    for (size_t i = 0; i < rows.count; i++) {
        selection row = select_row(rows, i);
        if (is_on_front(row, rows))
            chart_add_point(front, selection_number(row, TIME), selection_number(row, QUALITY));
    }
    chart_sort_by_x(front);
}

static double quality_range(selection rows)
{
    return selection_number(select_max(rows, QUALITY), QUALITY) -
           selection_number(select_min(rows, QUALITY), QUALITY);
}

/* Nothing lies above and to the left of the front, so labels go there: the fastest point's, and
 * then that of each point that is a line of text above the last, or a label's width to its right.
 */
static void label_front(chart_panel *panel, const result_set *results, selection rows)
{
    double fastest = selection_number(select_min(rows, TIME), TIME);
    double span = fmax(2, selection_number(select_max(rows, TIME), TIME) / fastest);
    if (!(fastest > 0 && span < 1e9))
        return;
    double label_factor = pow(span, 0.3), line_db = quality_range(rows) * LABEL_PITCH / LARGE_PANEL;
    panel->x.low = fastest / label_factor;
    panel->x.high = fastest * pow(span, 1.04);
    double last_db = -INFINITY, last_ms = 0;
    for (selection rest = rows; rest.count;) {
        selection row = select_min(rest, TIME);
        rest = select_except(rest, "label", selection_text(row, "label"));
        double db = selection_number(row, QUALITY), ms = selection_number(row, TIME);
        if (!is_on_front(row, rows) || (db <= last_db + line_db && ms < last_ms * label_factor))
            continue;
        last_db = db, last_ms = ms;
        chart_style style = palette_style(results, selection_text(row, "algorithm"), 0);
        chart_series *alone = chart_add_series(panel, (chart_style){style.colour, .dash = 1});
        chart_add_point(alone, ms, db)->label = must_copy(selection_text(row, "label"));
    }
}

/* The label without the filter: an algorithm with one set of switches. */
static const char *curve_name(selection row)
{
    const char *algorithm = selection_text(row, "algorithm"), *label = selection_text(row, "label");
    if (select_where(row, "filter", "external").count)
        return label;
    size_t skipped = strlen(algorithm) + 1 + strlen(selection_text(row, "filter"));
    const char *switches = strlen(label) > skipped ? label + skipped : "";
    const char *role = palette_role(algorithm);
    return role && !*switches ? pool_format(row.memory, "%s: %s", algorithm, role)
                              : pool_format(row.memory, "%s%s", algorithm, switches);
}

static void add_curves(chart *figure, chart_panel *panel, const result_set *results, selection rows)
{
    for (size_t first = 0; first < rows.count; first++) {
        const char *name = curve_name(select_row(rows, first));
        size_t earliest = 0;
        while (strcmp(curve_name(select_row(rows, earliest)), name) != 0)
            earliest++;
        if (earliest < first)
            continue;
        const char *algorithm = selection_text(select_row(rows, first), "algorithm");
        chart_series *series =
            chart_add_series(panel, curves_key(figure, results, algorithm, name, NULL));
        for (size_t i = first; i < rows.count; i++) {
            selection row = select_row(rows, i);
            if (strcmp(curve_name(row), name) != 0)
                continue;
            chart_point *point = chart_add_point(series, selection_number(row, TIME),
                                                 selection_number(row, QUALITY));
            point->marker = curves_marker_key(figure, row);
        }
        chart_sort_by_y(series);
    }
}

static selection complete_rows(selection rows)
{
    return select_measured(select_measured(rows, QUALITY), TIME);
}

static selection untimed_rows(selection rows)
{
    return select_where(select_where(select_measured(rows, QUALITY), "filter", "external"), TIME,
                        "");
}

/* Another tool's pictures may come without times. Their quality is a line across the panel. */
static void add_untimed(chart *figure, chart_panel *panel, const result_set *results,
                        selection family)
{
    selection timed = complete_rows(family), untimed = untimed_rows(family);
    for (size_t i = 0; timed.count && i < untimed.count; i++) {
        selection row = select_row(untimed, i);
        const char *name = selection_text(row, "algorithm");
        chart_series *line = chart_add_series(
            panel, curves_key(figure, results, name, pool_format(row.memory, "%s (no times)", name),
                              NULL));
        chart_add_point(line, selection_number(select_min(timed, TIME), TIME),
                        selection_number(row, QUALITY));
        chart_add_point(line, selection_number(select_max(timed, TIME), TIME),
                        selection_number(row, QUALITY));
    }
}

static bool is_other_peer(selection row, const void *column)
{
    return pattern_names_label("peers", selection_text(row, column)) &&
           !palette_role(selection_text(row, "algorithm"));
}

static bool is_same_algorithm(selection a, selection b)
{
    return strcmp(selection_text(a, "algorithm"), selection_text(b, "algorithm")) == 0;
}

/* `context` is all the rows of a family. The overview has the algorithms of the study, the user's
 * own, and whatever is on the front. Of the fastest and the best-scoring peer, it also has the
 * contenders that no other peer beats. */
static bool is_in_overview(selection row, const void *context)
{
    const selection *family = context;
    if (palette_role(selection_text(row, "algorithm")) ||
        pattern_names_label("plugins", selection_text(row, "label")) || is_on_front(row, *family))
        return true;
    selection peers = select_if(*family, is_other_peer, "label");
    return (is_same_algorithm(row, select_min(peers, TIME)) ||
            is_same_algorithm(row, select_max(peers, QUALITY))) &&
           is_on_front(row, peers);
}

static chart_panel *add_family(chart *figure, const result_set *results, selection family,
                               selection drawn)
{
    double scenarios = selection_number(family, "scenarios");
    chart_panel *panel =
        chart_add_panel(figure, time_axis, quality_axis, "%s (%g scenario%s)",
                        selection_text(family, "family"), scenarios, scenarios == 1 ? "" : "s");
    add_curves(figure, panel, results, drawn);
    add_untimed(figure, panel, results, family);
    add_front(panel, complete_rows(family));
    return panel;
}

/* The reference is too slow and too good for the axes, so a label points to where it lies. */
static void point_to_reference(chart *figure, chart_panel *panel, const result_set *results,
                               selection drawn)
{
    selection reference = complete_rows(
        select_like(select_where(results->summary, "algorithm", "supersample"), "family", drawn));
    if (!reference.count || !drawn.count)
        return;
    double top = selection_number(select_max(drawn, QUALITY), QUALITY);
    chart_series *alone = chart_add_series(panel, palette_style(results, "supersample", 0));
    chart_point *corner = chart_add_point(alone, selection_number(select_max(drawn, TIME), TIME),
                                          top + 0.04 * quality_range(drawn));
    corner->label = must_copy("supersample ↗");
    panel->y.low = top - 1.06 * quality_range(drawn) - 0.1;
    panel->y.high = top + 0.16 * quality_range(drawn) + 0.1;
    chart_add_note(figure,
                   "supersample, the reference, is off the scale: a %s takes it %.0f ms, and "
                   "rounding to 8 bits holds it to %.0f dB.",
                   selection_text(reference, "family"), selection_number(reference, TIME),
                   selection_number(reference, QUALITY));
}

static void note_left_out(chart *figure, selection rows)
{
    const char *list = "";
    for (const selection *own = select_groups(rows, "algorithm"); own->count; own++) {
        selection missing = *own;
        selection shown = select_where(*own, "filter", "external").count
                              ? select_measured(*own, QUALITY)
                              : complete_rows(*own);
        for (const selection *drawn = select_groups(shown, "family"); drawn->count; drawn++)
            missing = select_except(missing, "family", selection_text(*drawn, "family"));
        if (missing.count)
            list =
                pool_format(rows.memory, "%s%s%s (%s)", list, *list ? "; " : "",
                            selection_text(*own, "algorithm"), selection_list(missing, "family"));
    }
    if (*list)
        chart_add_note(figure, "Left out, for lack of a figure in some scenario: %s.", list);
}

static void explain(chart *figure, selection rows)
{
    chart_add_key(figure, "Pareto front", front_style);
    chart_add_note(figure,
                   "Up and to the left is better. Interior PSNR against the reference, mean of "
                   "the %s; time to plan and run, geometric mean.",
                   result_set_pictures(rows));
    const char *size = selection_list(select_except(rows, "timed_size", ""), "timed_size");
    if (strstr(size, "mixed"))
        chart_add_note(figure,
                       "The timed outputs differ in size, so only ratios of times mean much.");
    else if (*size)
        chart_add_note(figure, "Timed outputs: %s pixels.", size);
}

static void plot_overview(chart_gallery *gallery, const result_set *results, selection rows)
{
    chart *figure = chart_add(gallery, CHART_TRADE_OFF, "overview", "");
    chart_set_title(figure, "Which warp gives the best picture for its time?");
    figure->panel_height = 200;
    figure->columns = selection_distinct(rows, "family") == 4 ? 2 : 3;
    explain(figure, rows);
    chart_add_note(figure, "Of the other libraries, a panel has the fastest, the best-scoring, "
                           "and any on the front. The page has them all.");
    for (const selection *family = select_groups(rows, "family"); family->count; family++) {
        selection all = complete_rows(*family), drawn = select_if(all, is_in_overview, &all);
        point_to_reference(figure, add_family(figure, results, *family, drawn), results, drawn);
    }
}

void plot_trade_offs(chart_gallery *gallery, const result_set *results)
{
    selection rows =
        select_except(result_set_headline(results, results->summary), "family", "affine");
    selection lossy = select_except(rows, "family", "right-angle");
    plot_overview(gallery, results, lossy.count ? lossy : rows);
    for (const selection *family = select_groups(rows, "family"); family->count; family++) {
        const char *name = selection_text(*family, "family");
        chart *figure = chart_add(gallery, CHART_TRADE_OFF, "quality", name);
        chart_set_title(figure, "How do all the contenders compare in %s?", name);
        figure->panel_height = LARGE_PANEL;
        explain(figure, *family);
        note_left_out(figure, *family);
        selection all = complete_rows(*family);
        label_front(add_family(figure, results, *family, all), results, all);
    }
}
