#include "harness/report/plots/curves.h"

#include "harness/report/data/palette.h"

const chart_axis quality_axis = {.label = "PSNR (dB)"};
const chart_axis time_axis = {.label = "time (ms, log scale)", .scale = CHART_DECADES};
const chart_axis angle_axis = {.label = "rotation (degrees)", .step = 15};

chart_style curves_key(chart *figure, const result_set *results, const char *algorithm,
                       const char *name, const char *filter)
{
    unsigned colour = palette_style(results, algorithm, 0).colour;
    size_t earlier = 0;
    for (size_t i = 0; i < figure->key_count; i++)
        earlier += figure->keys[i].style.colour == colour;
    chart_style style = palette_style(results, algorithm, earlier);
    style.marker = filter ? palette_marker_of(filter).shape : 0;
    return chart_add_key(figure, name, style);
}

int curves_marker_key(chart *figure, selection rows)
{
    palette_marker marker = palette_marker_of(selection_text(rows, "filter"));
    chart_add_key(figure, marker.key, (chart_style){.colour = 0x666666, .marker = marker.shape});
    return marker.shape;
}

void curves_broaden_control(chart *figure, const result_set *results)
{
    chart_style band = palette_style(results, "direct", 0);
    band.width = CHART_BAND_WIDTH;
    for (size_t i = 0; i < figure->key_count; i++)
        if (figure->keys[i].style.colour == band.colour)
            figure->keys[i].style = band;
    for (size_t i = 0; i < figure->panel_count; i++)
        for (size_t j = 0; j < figure->panels[i]->series_count; j++) {
            chart_series *series = figure->panels[i]->series[j];
            if (series->style.colour != band.colour)
                continue;
            series->style = band;
            for (size_t k = 0; k < series->point_count; k++)
                series->points[k].marker = 0;
        }
}

void curves_add(chart_panel *panel, chart_style style, selection rows, const char *x, const char *y)
{
    chart_series *series = chart_add_series(panel, style);
    for (size_t i = 0; i < rows.count; i++) {
        selection row = select_row(rows, i);
        chart_add_point(series, selection_number(row, x), selection_number(row, y));
    }
    chart_sort_by_x(series);
}

void curves_by_contender(chart *figure, chart_panel *panel, const result_set *results,
                         selection rows, const char *x, const char *y, bool markers)
{
    rows = select_measured(select_measured(rows, x), y);
    for (const selection *own = select_groups(rows, "label"); own->count; own++)
        curves_add(panel,
                   curves_key(figure, results, selection_text(*own, "algorithm"),
                              selection_text(*own, "label"),
                              markers ? selection_text(*own, "filter") : NULL),
                   *own, x, y);
}

void curves_add_markers(chart *figure, chart_panel *panel, const result_set *results,
                        selection rows, const char *x)
{
    for (size_t i = 0; i < rows.count; i++) {
        selection row = select_row(rows, i);
        chart_style style = palette_style(results, selection_text(row, "algorithm"), 0);
        style.marker = palette_marker_of(selection_text(row, "filter")).shape;
        chart_add_point(chart_add_series(panel, style), selection_number(row, x),
                        (double)words_index(&figure->categories, selection_text(row, "label")));
    }
}

selection curves_with_filter(selection rows, const char *const *filters)
{
    for (; *filters; filters++) {
        selection chosen = select_where(rows, "filter", *filters);
        if (chosen.count)
            return select_like(chosen, "label", chosen);
    }
    return select_row(rows, rows.count);
}

selection curves_typical(selection rows)
{
    static const char *const cubic[] = {"catmull-rom", "best", "cubic", "bicubic", NULL};
    selection chosen = curves_with_filter(rows, cubic);
    return chosen.count ? chosen : select_like(rows, "label", rows);
}

void curves_note_missing(chart *figure, selection rows, const char *column)
{
    selection missing = rows;
    for (const selection *own = select_groups(select_measured(rows, column), "algorithm");
         own->count; own++)
        missing = select_except(missing, "algorithm", selection_text(*own, "algorithm"));
    if (missing.count)
        chart_add_note(figure, "No figure for: %s.", selection_list(missing, "algorithm"));
}
