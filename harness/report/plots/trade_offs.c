/* Quality against speed. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"
#include "harness/support/memory.h"

#include <math.h>
#include <string.h>

#define LARGE_PANEL 380
#define LABEL_PITCH 15

static const chart_style front_style = {.colour = 0xDDDDDD, .dash = 1, .width = 8};

/* Filters that are one kernel, or nearly, under several libraries' names share a marker. */
static const struct {
    const char *key;
    const char *names[4];
} kin[] = {
    {"catmull-rom, cubic, best", {"catmull-rom", "cubic", "bicubic", "best"}},
    {"tent, bilinear, good", {"tent", "bilinear", "linear", "good"}},
    {"lanczos3", {"lanczos3", "resize-lanczos3"}},
    {"lanczos5, lanczos4", {"lanczos5", "lanczos4", "resize-lanczos4"}},
    {"nearest", {"nearest"}},
    {"jinc3, lanczos-sharp", {"jinc3", "lanczos-sharp"}},
    {"area-cubic, resize-bicubic", {"area-cubic", "resize-bicubic"}},
    {"trilinear", {"trilinear"}},
};

#define KIN_COUNT (sizeof kin / sizeof *kin)

static size_t kin_of(const char *filter)
{
    for (size_t i = 0; i < KIN_COUNT; i++)
        for (size_t j = 0; j < 4 && kin[i].names[j]; j++)
            if (strcmp(kin[i].names[j], filter) == 0)
                return i;
    return KIN_COUNT;
}

/* The other filters take the remaining markers in the order of `everyone`. */
static int filter_marker(chart *figure, selection everyone, const char *filter)
{
    size_t index = kin_of(filter);
    const char *name = index < KIN_COUNT ? kin[index].key : filter;
    if (index == KIN_COUNT)
        for (const selection *other = select_groups(everyone, "filter");
             other->count && strcmp(selection_text(*other, "filter"), filter) != 0; other++)
            index += kin_of(selection_text(*other, "filter")) == KIN_COUNT;
    if (index >= PALETTE_MARKER_COUNT - 1) {
        index = PALETTE_MARKER_COUNT - 1;
        name = "other filters";
    }
    chart_style style = {.colour = 0x666666, .marker = palette_marker(index)};
    return chart_add_key(figure, name, style).marker;
}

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
    return pool_format(row.memory, "%s%s", algorithm, switches);
}

static void add_curves(chart *figure, chart_panel *panel, const result_set *results, selection rows)
{
    selection everyone = result_set_headline(results, results->summary);
    for (size_t first = 0; first < rows.count; first++) {
        const char *name = curve_name(select_row(rows, first));
        size_t earliest = 0;
        while (strcmp(curve_name(select_row(rows, earliest)), name) != 0)
            earliest++;
        if (earliest < first)
            continue;
        const char *algorithm = selection_text(select_row(rows, first), "algorithm");
        chart_series *series =
            chart_add_series(panel, curves_key(figure, results, algorithm, name, false));
        for (size_t i = first; i < rows.count; i++) {
            selection row = select_row(rows, i);
            if (strcmp(curve_name(row), name) != 0)
                continue;
            chart_point *point = chart_add_point(series, selection_number(row, TIME),
                                                 selection_number(row, QUALITY));
            point->marker = filter_marker(figure, everyone, selection_text(row, "filter"));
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
                              false));
        chart_add_point(line, selection_number(select_min(timed, TIME), TIME),
                        selection_number(row, QUALITY));
        chart_add_point(line, selection_number(select_max(timed, TIME), TIME),
                        selection_number(row, QUALITY));
    }
}

static void add_family(chart *figure, const result_set *results, selection family, bool labelled)
{
    double scenarios = selection_number(family, "scenarios");
    chart_panel *panel =
        chart_add_panel(figure, time_axis, quality_axis, "%s (%g scenario%s)",
                        selection_text(family, "family"), scenarios, scenarios == 1 ? "" : "s");
    add_curves(figure, panel, results, complete_rows(family));
    add_untimed(figure, panel, results, family);
    add_front(panel, complete_rows(family));
    if (labelled)
        label_front(panel, results, complete_rows(family));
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
    note_left_out(figure, rows);
}

void plot_trade_offs(chart_gallery *gallery, const result_set *results)
{
    selection rows =
        select_except(result_set_headline(results, results->summary), "family", "affine");
    selection lossy = select_except(rows, "family", "right-angle");
    chart *overview = chart_add(gallery, CHART_TRADE_OFF, "overview", "");
    chart_set_title(overview, "Quality against speed: each algorithm through its filters");
    overview->panel_height = 200;
    overview->columns = selection_distinct(lossy, "family") == 4 ? 2 : 3;
    explain(overview, lossy.count ? lossy : rows);
    for (const selection *family = select_groups(lossy.count ? lossy : rows, "family");
         family->count; family++)
        add_family(overview, results, *family, false);
    for (const selection *family = select_groups(rows, "family"); family->count; family++) {
        const char *name = selection_text(*family, "family");
        chart *figure = chart_add(gallery, CHART_TRADE_OFF, "quality", name);
        chart_set_title(figure, "Quality against speed: %s", name);
        figure->panel_height = LARGE_PANEL;
        explain(figure, *family);
        add_family(figure, results, *family, true);
    }
}
