/* Where the error comes from: the angle, the kernel or the passes, the row, the turn. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>

/* The rotations of the experiment that has the most of them. */
static selection finest_rotations(const result_set *results)
{
    selection rows = select_where(result_set_contenders(results->scores), "family", "rotation");
    selection finest = select_row(rows, rows.count);
    for (const selection *each = select_groups(rows, "experiment"); each->count; each++)
        if (selection_distinct(*each, "angle") > selection_distinct(finest, "angle"))
            finest = *each;
    return finest;
}

static const struct {
    const char *title;
    const char *filters[7];
} kernel_kinds[] = {
    {"linear kernels", {"tent", "bilinear", "linear", "good"}},
    {"cubic kernels", {"catmull-rom", "best", "cubic", "bicubic", "robidoux-sharp", "robidoux"}},
    {"longer kernels, and others", {"lanczos3", "jinc3", "lanczos-sharp", "lanczos", "lanczos4"}},
};

#define KERNEL_KIND_COUNT (sizeof kernel_kinds / sizeof *kernel_kinds)

/* An algorithm with none of the known filters goes in the last panel. */
static void add_angle_curves(chart *figure, const result_set *results, selection own)
{
    const char *algorithm = selection_text(own, "algorithm");
    bool drawn = false;
    for (size_t kind = 0; kind < KERNEL_KIND_COUNT; kind++) {
        selection chosen = curves_with_filter(own, kernel_kinds[kind].filters);
        if (kind + 1 == KERNEL_KIND_COUNT && !drawn && !chosen.count)
            chosen = curves_typical(own);
        chart_style style = curves_key(figure, results, algorithm, algorithm, NULL);
        style.marker = chosen.count ? curves_marker_key(figure, chosen) : 0;
        curves_add(figure->panels[kind], style, chosen, "angle", QUALITY);
        drawn |= chosen.count > 0;
    }
}

static void plot_angle(chart_gallery *gallery, const result_set *results)
{
    selection rows = finest_rotations(results), scored = select_measured(rows, QUALITY);
    chart *figure = chart_add(gallery, CHART_DETAIL, "angle", "");
    chart_set_title(figure, "How much quality does each angle of rotation cost?");
    figure->panel_height = 200;
    chart_axis y = quality_axis;
    y.low = selection_number(select_min(scored, QUALITY), QUALITY) - 0.5;
    y.high = selection_number(select_max(scored, QUALITY), QUALITY) + 0.5;
    for (size_t kind = 0; kind < KERNEL_KIND_COUNT; kind++)
        chart_add_panel(figure, angle_axis, y, "%s", kernel_kinds[kind].title);
    for (const selection *own = select_groups(scored, "algorithm"); own->count; own++)
        add_angle_curves(figure, results, *own);
    curves_broaden_control(figure, results);
    chart_add_note(figure,
                   "Interior PSNR, mean of the %s. Right angles lose nothing and are left out. "
                   "A curve on the broad band is as good as one pass.",
                   result_set_pictures(rows));
    curves_note_missing(figure, rows, QUALITY);
}

static void add_bar(chart_series *series, size_t category, double from, double to)
{
    chart_point *bar = chart_add_point(series, to, (double)category);
    if (bar)
        bar->value = from;
}

static void add_shares(chart *figure, const result_set *results, selection own, selection direct)
{
    static const chart_axis x = {.label = "% of the error", .high = 100, .step = 50};
    const char *algorithm = selection_text(own, "algorithm");
    chart_style kernel = {.colour = PALETTE_PALE, .dash = 1, .width = 8}, rest = kernel;
    rest.colour = palette_style(results, algorithm, 0).colour;
    chart_panel *panel = chart_add_panel(figure, x, (chart_axis){0}, "%s", algorithm);
    panel->kind = CHART_BARS;
    chart_series *kernels =
        chart_add_series(panel, chart_add_key(figure, "the kernel's share", kernel));
    chart_series *others = chart_add_series(panel, rest);
    for (size_t i = 0; i < own.count; i++) {
        selection row = select_row(own, i);
        double cost_db = selection_number(select_like(direct, "scenario", row), QUALITY) -
                         selection_number(row, QUALITY);
        if (isnan(cost_db))
            continue;
        double share = 100 * pow(10, -fmax(cost_db, 0) / 10);
        size_t category = words_index(&figure->categories, selection_text(row, "scenario"));
        add_bar(kernels, category, 0, share);
        add_bar(others, category, share, 100);
    }
}

static void plot_shares(chart_gallery *gallery, const result_set *results)
{
    selection rows = select_measured(result_set_headline(results, results->scores), QUALITY);
    rows = select_except(rows, "family", "right-angle");
    selection direct = curves_typical(select_where(rows, "algorithm", "direct"));
    selection others = select_except(rows, "algorithm", "direct");
    const char *unlike = "";
    chart *figure = chart_add(gallery, CHART_DETAIL, "shares", "");
    chart_set_title(figure, "Whose error is it: the kernel's (grey) or the algorithm's (colour)?");
    figure->columns = 5;
    figure->panel_height = 16;
    for (const selection *own = select_groups(others, "algorithm"); own->count; own++) {
        selection typical = curves_typical(*own);
        add_shares(figure, results, typical, direct);
        if (!select_like(typical, "filter", direct).count)
            unlike = pool_format(rows.memory, "%s%s%s", unlike, *unlike ? ", " : "",
                                 selection_text(typical, "label"));
    }
    chart_add_note(
        figure,
        "Shares of the squared error with %s. The kernel's is the error of direct, which "
        "applies it in one pass; for a two-pass algorithm the rest is the passes'. A "
        "bar that is all grey is as good as direct, or better.",
        selection_text(direct, "filter"));
    if (*unlike)
        chart_add_note(figure, "For these the colour includes any difference of kernel: %s.",
                       unlike);
}

static void mark_flips(chart *figure, chart_panel *panel, selection rows)
{
    static const chart_style style = {.colour = 0x888888, .dash = 2, .width = 1};
    selection positive = select_except(select_measured(rows, "error"), "error", "0");
    selection own = select_like(positive, "label", positive);
    for (size_t i = 1; i < own.count; i++) {
        selection above = select_row(own, i - 1), row = select_row(own, i);
        if (select_like(row, "transposed", above).count)
            continue;
        chart_series *line = chart_add_series(
            panel, chart_add_key(figure, "the proposal's transpose flips here", style));
        double x = selection_number(row, "row") - 0.5;
        chart_add_point(line, x, selection_number(select_min(positive, "error"), "error"));
        chart_add_point(line, x, selection_number(select_max(positive, "error"), "error"));
    }
}

static void plot_rows(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis x = {.label = "row of the output"};
    static const chart_axis y = {.label = "RMS error (log scale)", .scale = CHART_DECADES};
    chart *figure = chart_add(gallery, CHART_DETAIL, "rows", "");
    chart_set_title(figure, "Is there a seam in the error where the proposal's transpose flips?");
    figure->columns = 2;
    for (const selection *each = select_groups(results->rows, "scenario"); each->count; each++)
        for (const selection *rows = select_groups(*each, "image"); rows->count; rows++) {
            chart_panel *panel =
                chart_add_panel(figure, x, y, "%s, %s", selection_text(*rows, "scenario"),
                                selection_text(*rows, "image"));
            curves_by_contender(figure, panel, results, *rows, "row", "error", false);
            mark_flips(figure, panel, *rows);
        }
    chart_add_note(figure, "Errors are shares of full scale. A seam is a step at the dashed line.");
    curves_note_missing(figure, results->rows, "error");
}

static void add_compound_panel(chart *figure, const result_set *results, selection rows)
{
    chart_panel *panel =
        chart_add_panel(figure, quality_axis, (chart_axis){0}, "%s, %g turns",
                        selection_text(rows, "image"), selection_number(rows, "turns"));
    curves_add_markers(figure, panel, results, rows, "psnr_db");
}

static void plot_compound(chart_gallery *gallery, const result_set *results)
{
    chart *figure = chart_add(gallery, CHART_DETAIL, "compound", "");
    chart_set_title(figure, "How much of a picture is left after a full circle of turns?");
    figure->panel_height = 18;
    selection rows = select_measured(results->compound, "psnr_db");
    for (const selection *turns = select_groups(rows, "turns"); turns->count; turns++)
        for (const selection *image = select_groups(*turns, "image"); image->count; image++)
            add_compound_panel(figure, results, *image);
    chart_add_note(figure,
                   "The result is scored against the original, so this needs no reference.");
    curves_note_missing(figure, results->compound, "psnr_db");
}

void plot_details(chart_gallery *gallery, const result_set *results)
{
    plot_angle(gallery, results);
    plot_shares(gallery, results);
    plot_rows(gallery, results);
    plot_compound(gallery, results);
}
