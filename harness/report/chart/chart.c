#include "harness/report/chart/chart.h"

#include "algorithms/core/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_TEXT 1024

#define FORMAT_ARGUMENTS(text, format)                                                             \
    char text[LONGEST_TEXT];                                                                       \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    vsnprintf(text, sizeof(text), format, arguments);                                              \
    va_end(arguments)

static bool name_is_taken(const chart_gallery *gallery, const char *name)
{
    for (size_t i = 0; i < gallery->count; i++)
        if (strcmp(gallery->charts[i]->name, name) == 0)
            return true;
    return false;
}

static char *file_name(const chart_gallery *gallery, const char *stem, const char *detail)
{
    char *base = must_format("%s%s%.48s", stem, *detail ? "-" : "", detail);
    warp_lower_case(base);
    for (char *c = base; *c; c++)
        if (!(*c >= 'a' && *c <= 'z') && !(*c >= '0' && *c <= '9'))
            *c = '-';
    char *name = must_copy(base);
    for (int copy = 2; name_is_taken(gallery, name); copy++) {
        free(name);
        name = must_format("%s-%d", base, copy);
    }
    free(base);
    return name;
}

chart *chart_add(chart_gallery *gallery, chart_topic topic, const char *stem, const char *detail)
{
    chart *figure = must_allocate_zeroed(1, sizeof *figure);
    *figure = (chart){.name = file_name(gallery, stem, detail),
                      .title = must_copy(""),
                      .topic = topic,
                      .columns = 3,
                      .panel_height = 230};
    gallery->charts = must_grow(gallery->charts, gallery->count, sizeof(chart *));
    return gallery->charts[gallery->count++] = figure;
}

static void series_free(chart_series *series)
{
    for (size_t i = 0; i < series->point_count; i++)
        free(series->points[i].label);
    free(series->points);
    free(series);
}

static void panel_free(chart_panel *panel)
{
    for (size_t i = 0; i < panel->series_count; i++)
        series_free(panel->series[i]);
    free(panel->series);
    free(panel->title);
    free(panel);
}

static void chart_free(chart *figure)
{
    for (size_t i = 0; i < figure->panel_count; i++)
        panel_free(figure->panels[i]);
    for (size_t i = 0; i < figure->key_count; i++)
        free(figure->keys[i].name);
    words_free(&figure->notes);
    words_free(&figure->categories);
    free(figure->panels);
    free(figure->keys);
    free(figure->title);
    free(figure->name);
    free(figure);
}

void chart_gallery_free(chart_gallery *gallery)
{
    for (size_t i = 0; i < gallery->count; i++)
        chart_free(gallery->charts[i]);
    free(gallery->charts);
    *gallery = (chart_gallery){0};
}

void chart_set_title(chart *figure, const char *format, ...)
{
    FORMAT_ARGUMENTS(title, format);
    free(figure->title);
    figure->title = must_copy(title);
}

void chart_add_note(chart *figure, const char *format, ...)
{
    FORMAT_ARGUMENTS(note, format);
    words_add(&figure->notes, note);
}

chart_panel *chart_add_panel(chart *figure, chart_axis x, chart_axis y, const char *format, ...)
{
    FORMAT_ARGUMENTS(title, format);
    chart_panel *panel = must_allocate_zeroed(1, sizeof *panel);
    *panel = (chart_panel){.title = must_copy(title), .x = x, .y = y};
    figure->panels = must_grow(figure->panels, figure->panel_count, sizeof(chart_panel *));
    return figure->panels[figure->panel_count++] = panel;
}

chart_style chart_add_key(chart *figure, const char *name, chart_style style)
{
    for (size_t i = 0; i < figure->key_count; i++)
        if (strcmp(figure->keys[i].name, name) == 0 &&
            (figure->keys[i].style.width > 0) == (style.width > 0))
            return figure->keys[i].style;
    *APPEND(figure->keys, figure->key_count) = (chart_key){must_copy(name), style};
    return style;
}

chart_series *chart_add_series(chart_panel *panel, chart_style style)
{
    chart_series *series = must_allocate_zeroed(1, sizeof *series);
    series->style = style;
    panel->series = must_grow(panel->series, panel->series_count, sizeof(chart_series *));
    return panel->series[panel->series_count++] = series;
}

chart_point *chart_add_point(chart_series *series, double x, double y)
{
    if (!isfinite(x) || !isfinite(y))
        return NULL;
    chart_point *point = APPEND(series->points, series->point_count);
    *point = (chart_point){.x = x, .y = y, .marker = series->style.marker};
    return point;
}

static int order_of(double a, double b)
{
    return (a > b) - (a < b);
}

static int by_x(const void *a, const void *b)
{
    return order_of(((const chart_point *)a)->x, ((const chart_point *)b)->x);
}

static int by_y_then_x(const void *a, const void *b)
{
    int order = order_of(((const chart_point *)a)->y, ((const chart_point *)b)->y);
    return order ? order : by_x(a, b);
}

void chart_sort_by_x(chart_series *series)
{
    if (series->points)
        qsort(series->points, series->point_count, sizeof *series->points, by_x);
}

void chart_sort_by_y(chart_series *series)
{
    if (series->points)
        qsort(series->points, series->point_count, sizeof *series->points, by_y_then_x);
}

static bool axis_can_show(const chart_axis *axis, double value)
{
    return fabs(value) < 1e30 && (axis->scale == CHART_LINEAR || value > 1e-30);
}

static void prune_series(const chart_panel *panel, chart_series *series)
{
    size_t kept = 0;
    for (size_t i = 0; i < series->point_count; i++) {
        chart_point point = series->points[i];
        if (axis_can_show(&panel->x, point.x) && axis_can_show(&panel->y, point.y))
            series->points[kept++] = point;
        else
            free(point.label);
    }
    series->point_count = kept;
}

static void prune_panel(chart_panel *panel)
{
    size_t kept = 0;
    for (size_t i = 0; i < panel->series_count; i++) {
        prune_series(panel, panel->series[i]);
        if (panel->series[i]->point_count > 0)
            panel->series[kept++] = panel->series[i];
        else
            series_free(panel->series[i]);
    }
    panel->series_count = kept;
}

void chart_prune(chart *figure)
{
    size_t kept = 0;
    for (size_t i = 0; i < figure->panel_count; i++) {
        prune_panel(figure->panels[i]);
        if (figure->panels[i]->series_count > 0)
            figure->panels[kept++] = figure->panels[i];
        else
            panel_free(figure->panels[i]);
    }
    figure->panel_count = kept;
}
