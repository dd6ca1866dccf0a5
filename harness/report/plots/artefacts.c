/* What PSNR hides: unsteadiness in an animation, and ringing at an edge. */
#include "harness/report/plots/curves.h"
#include "harness/report/plots/plots.h"

/* A panel for each text of the column `by`, with a marker for each contender. */
static chart *plot_readings(chart_gallery *gallery, const result_set *results, selection rows,
                            const char *by, const char *column, chart_axis x)
{
    chart *figure = chart_add(gallery, CHART_ARTEFACT, column, "");
    figure->columns = 4;
    figure->panel_height = 16;
    selection measured = select_measured(rows, column);
    double largest = selection_number(select_max(measured, column), column);
    if (x.scale == CHART_LINEAR && largest > 0)
        x.high = 1.1 * largest;
    for (const selection *each = select_groups(measured, by); each->count; each++)
        curves_add_markers(
            figure, chart_add_panel(figure, x, (chart_axis){0}, "%s", selection_text(*each, by)),
            results, *each, column);
    curves_note_missing(figure, rows, column);
    return figure;
}

void plot_artefacts(chart_gallery *gallery, const result_set *results)
{
    chart *figure =
        plot_readings(gallery, results, results->steadiness, "motion", "jump",
                      (chart_axis){"levels (log scale)", CHART_DECADES, .low = 0.5, .high = 300});
    chart_set_title(figure, "Does the picture jump between nearly equal warps?");
    chart_add_note(figure, "The largest change in any pixel's error when the picture moves by 1/64 "
                           "pixel, on gratings of ±100 levels. Lower is better.");
    figure = plot_readings(gallery, results, results->steadiness, "motion", "shimmer",
                           (chart_axis){.label = "levels (RMS)"});
    chart_set_title(figure, "How much does a slow animation shimmer?");
    chart_add_note(figure, "The change in the error from frame to frame, at up to 1/4 pixel a "
                           "frame, on gratings of ±100 levels. Lower is better.");
    figure = plot_readings(gallery, results, results->ringing, "warp", "overshoot",
                           (chart_axis){.label = "% of the step"});
    chart_set_title(figure, "How far does a slanted edge overshoot?");
    chart_add_note(figure, "PSNR against a near-sinc reference rewards ringing, so read the two "
                           "together.");
}
