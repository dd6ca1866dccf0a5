/* What a rotation does to waves: by frequency, by direction and by angle. */
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

#include <math.h>

#define MAX_DIRECTIONS 4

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
    chart_set_title(figure, "Rotation by %g°: the signal that arrives, and the alias that is added",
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
    chart_add_note(figure, "Frequency and direction are those of the wave in the output; 0° is x. "
                           "Curves that coincide hide each other.");
    curves_note_missing(figure, rows, "gain");
}

static void plot_mtf(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis x = {.label = "direction of the wave (degrees from x)", .step = 15};
    static const chart_axis y = {.label = "MTF50 (cycles/pixel)"};
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "mtf50", "");
    chart_set_title(figure,
                    "Sharpness by direction: the frequency at which the gain falls to half");
    for (const selection *angle = select_groups(results->mtf, "angle"); angle->count; angle++)
        add_typical(
            figure,
            chart_add_panel(figure, x, y, "rotation by %g°", selection_number(*angle, "angle")),
            results, *angle, "direction", "mtf50", true);
    chart_add_note(figure, "Higher is sharper. 0.5 means that the gain never falls to half.");
    curves_note_missing(figure, results->mtf, "mtf50");
}

static void plot_loss(chart_gallery *gallery, const result_set *results)
{
    static const chart_axis y = {.label = "amplitude (RMS), lower is better"};
    chart *figure = chart_add(gallery, CHART_FREQUENCY, "loss", "");
    chart_set_title(figure, "Frequency loss against angle");
    add_typical(figure, chart_add_panel(figure, angle_axis, y, "signal lost"), results,
                results->loss, "angle", "lost", true);
    add_typical(figure, chart_add_panel(figure, angle_axis, y, "alias added"), results,
                results->loss, "angle", "alias", true);
    chart_add_note(figure, "Over all directions and all frequencies below 0.5 cycles/pixel. "
                           "Curves that coincide hide each other.");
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
