/* What a rotation does to waves: by frequency, by direction and by angle. */
#include "harness/report/data/palette.h"
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>

#define MAX_DIRECTIONS 4
#define NYQUIST 0.5

static const chart_axis frequency_axis = {.label = "cycles/pixel", .high = 0.5, .step = 0.1};
static const chart_axis gain_axis = {.label = "gain (1 is ideal)"};
static const chart_axis alias_axis = {.label = "alias amplitude (0 is ideal)"};

/* With many algorithms, one filter each keeps the curves apart. */
static void add_typical(chart *figure, chart_panel *panel, const result_set *results,
                        selection rows, const char *x, const char *y, bool markers)
{
    rows = select_measured(rows, y);
    for (const selection *own = select_groups(rows, "algorithm"); own->count; own++)
        curves_by_contender(figure, panel, results, curves_typical(*own), x, y, markers);
}

static chart_axis from_zero(chart_axis axis, selection rows, const char *column)
{
    axis.high = 1.05 * fmax(selection_number(select_max(rows, column), column), 0.01);
    return axis;
}

static void plot_response(chart_gallery *gallery, const result_set *results, selection rows)
{
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "response", selection_text(rows, "angle"));
    chart_set_title(figure, "How much of a wave survives a rotation by %g°, and how much aliases?",
                    selection_number(rows, "angle"));
    selection measured = select_measured(rows, "gain");
    const selection *directions = select_groups(measured, "direction");
    size_t count = selection_distinct(measured, "direction");
    size_t stride = (count + MAX_DIRECTIONS - 1) / MAX_DIRECTIONS;
    figure->columns = count ? (int)((count + stride - 1) / stride) : 1;
    figure->panel_height = 170;
    for (int alias = 0; alias < 2; alias++)
        for (size_t i = 0; i < count; i += stride) {
            const char *column = alias ? "alias" : "gain";
            chart_panel *panel = chart_add_panel(
                figure, frequency_axis, from_zero(alias ? alias_axis : gain_axis, rows, column),
                "waves along %g°", selection_number(directions[i], "direction"));
            add_typical(figure, panel, results, directions[i], "frequency", column, false);
        }
    curves_broaden_control(figure, results);
    chart_add_note(figure, "Frequency and direction are those of the wave in the output; 0° is x. "
                           "Thin curves that coincide hide each other.");
    curves_note_missing(figure, rows, "gain");
}

/* Contenders whose gain never falls to half would all lie on one line, so a note names them. */
static void add_mtf_panel(chart *figure, const result_set *results, selection rows)
{
    static const chart_axis x = {.label = "direction of the wave (degrees from x)", .step = 15};
    static const chart_axis y = {.label = "MTF50 (cycles/pixel)"};
    double angle = selection_number(rows, "angle");
    chart_panel *panel = chart_add_panel(figure, x, y, "rotation by %g°", angle);
    selection sharp = rows;
    for (const selection *own = select_groups(rows, "label"); own->count; own++) {
        if (selection_number(select_min(*own, "mtf50"), "mtf50") >= NYQUIST)
            continue;
        curves_by_contender(figure, panel, results, *own, "direction", "mtf50", true);
        sharp = select_except(sharp, "label", selection_text(*own, "label"));
    }
    if (!sharp.count)
        return;
    static const chart_style band = {PALETTE_PALE, .dash = 1, .width = CHART_BAND_WIDTH};
    curves_add(panel, chart_add_key(figure, "never falls to half", band),
               select_like(sharp, "label", sharp), "direction", "mtf50");
    chart_add_note(figure, "At %g° it never falls to half for: %s.", angle,
                   selection_list(sharp, "label"));
}

static void plot_mtf(chart_gallery *gallery, const result_set *results)
{
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "mtf50", "");
    chart_set_title(figure, "Is a rotated picture equally sharp in every direction?");
    chart_add_note(figure,
                   "MTF50 is the frequency at which the gain falls to half. Higher is sharper.");
    for (const selection *angle = select_groups(select_measured(results->mtf, "mtf50"), "angle");
         angle->count; angle++)
        add_mtf_panel(figure, results, *angle);
    curves_note_missing(figure, results->mtf, "mtf50");
}

static void plot_loss(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis y = {.label = "amplitude (RMS), lower is better"};
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "loss", "");
    chart_set_title(figure,
                    "How much signal does each angle of rotation lose, and how much aliases?");
    add_typical(figure, chart_add_panel(figure, angle_axis, y, "signal lost"), results,
                results->loss, "angle", "lost", true);
    add_typical(figure, chart_add_panel(figure, angle_axis, y, "alias added"), results,
                results->loss, "angle", "alias", true);
    curves_broaden_control(figure, results);
    chart_add_note(figure, "Over all directions and all frequencies below 0.5 cycles/pixel. "
                           "Thin curves that coincide hide each other.");
    curves_note_missing(figure, results->loss, "lost");
}

void plot_responses(chart_gallery *gallery, const result_set *results)
{
    selection rows = select_measured(results->response, "angle");
    for (const selection *angle = select_groups(rows, "angle"); angle->count; angle++)
        plot_response(gallery, results, *angle);
    plot_mtf(gallery, results);
    plot_loss(gallery, results);
}
