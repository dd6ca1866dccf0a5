#include "harness/report/chart/script.h"

#include "harness/report/assets/assets.h"
#include "harness/report/chart/lettering.h"
#include "harness/report/chart/pen.h"
#include "harness/support/escape.h"

#include <math.h>
#include <stdlib.h>

#define ABOVE_PANEL 26
#define BELOW_PANEL 42
#define Y_LABEL_ROOM 22
#define Y_TICK_ROOM 40
#define COLOUR_BAR_ROOM 48
#define MAX_CATEGORY_ROOM 270

#define RANGE_MARGIN 0.06
#define X_TICK_PITCH 42
#define Y_TICK_PITCH 26

/* In pixels, with y down. */
typedef struct chart_box {
    double left, top, right, bottom;
} chart_box;

typedef struct grid {
    int columns;
    double top, left;
    double width, height; /* of a panel */
    double gap;           /* between two panels of a row */
} grid;

static bool is_map(const chart_panel *panel)
{
    return panel->kind == CHART_GAIN_MAP || panel->kind == CHART_ALIAS_MAP;
}

static double category_room(const chart *figure)
{
    double widest = 0;
    for (size_t i = 0; i < figure->categories.count; i++)
        widest = fmax(widest, lettering_width(figure->categories.items[i], LETTERING_SMALL));
    return fmin(widest, MAX_CATEGORY_ROOM);
}

/* Whether the first panel of a row can name the y axis for all of them. */
static bool shares_y_label(const chart *figure)
{
    for (size_t i = 1; i < figure->panel_count; i++)
        if (figure->panels[i]->y.label != figure->panels[i - 1]->y.label &&
            i % (size_t)figure->columns != 0)
            return false;
    return true;
}

static grid lay_out(const chart *figure, double top)
{
    bool maps = is_map(figure->panels[0]);
    grid cells = {.columns = (int)fmin(figure->columns, (double)figure->panel_count),
                  .top = top,
                  .left = PEN_MARGIN + Y_LABEL_ROOM + Y_TICK_ROOM,
                  .height = figure->panel_height,
                  .gap = 8 + Y_TICK_ROOM + (shares_y_label(figure) ? 0 : Y_LABEL_ROOM)};
    if (figure->categories.count > 0) {
        cells.left = PEN_MARGIN + category_room(figure) + 8;
        cells.height = fmax(60, figure->panel_height * (double)figure->categories.count);
        cells.gap = 30;
    }
    if (maps)
        cells.gap = 18;
    double right = CHART_WIDTH - PEN_MARGIN - (maps ? COLOUR_BAR_ROOM : 10);
    cells.width = (right - cells.left + cells.gap) / cells.columns - cells.gap;
    if (maps)
        cells.width = cells.height = fmin(cells.width, figure->panel_height);
    return cells;
}

static chart_box frame_of(const grid *cells, size_t index)
{
    int row = (int)index / cells->columns, column = (int)index % cells->columns;
    double left = cells->left + column * (cells->width + cells->gap);
    double top = cells->top + row * (ABOVE_PANEL + cells->height + BELOW_PANEL) + ABOVE_PANEL;
    return (chart_box){left, top, left + cells->width, top + cells->height};
}

static void fit_range(chart_axis *axis, double low, double high)
{
    if (axis->low != axis->high)
        return;
    bool linear = axis->scale == CHART_LINEAR;
    double margin = linear ? fmax((high - low) * RANGE_MARGIN, fmax(fabs(high), 1) * 1e-3)
                           : fmax(pow(high / low, RANGE_MARGIN), 1.1);
    axis->low = linear ? low - margin : low / margin;
    axis->high = linear ? high + margin : high * margin;
}

/* Gives each axis that has no range one that holds the panel's points. */
static void fit_ranges(chart_panel *panel)
{
    chart_box data = {INFINITY, -INFINITY, -INFINITY, INFINITY};
    for (size_t i = 0; i < panel->series_count; i++)
        for (size_t j = 0; j < panel->series[i]->point_count; j++) {
            const chart_point *point = &panel->series[i]->points[j];
            data = (chart_box){fmin(data.left, point->x), fmax(data.top, point->y),
                               fmax(data.right, point->x), fmin(data.bottom, point->y)};
        }
    fit_range(&panel->x, data.left, data.right);
    fit_range(&panel->y, data.bottom, data.top);
}

static void write_axis(FILE *out, char name, const chart_axis *axis, double ticks)
{
    fprintf(out, "eval axis('%c', %.9e, %.9e, %d, %e, %e)\n", name, axis->low, axis->high,
            axis->scale, axis->step, ticks);
}

static void write_categories(FILE *out, const chart *figure, chart_box frame, bool named)
{
    double count = (double)figure->categories.count, pitch = (frame.bottom - frame.top) / count;
    fprintf(out, "unset logscale y\nset yrange [%g:-0.5]\nset ytics (", count - 0.5);
    for (size_t i = 0; i < figure->categories.count; i++)
        fprintf(out, "%s'' %zu.5", i ? ", " : "", i);
    fputs(")\n", out);
    for (size_t i = 0; named && i < figure->categories.count; i++)
        pen_text(out, figure->categories.items[i], frame.left - 7,
                 frame.top + ((double)i + 0.5) * pitch, LETTERING_SMALL, "right",
                 MAX_CATEGORY_ROOM);
}

static void write_axes(FILE *out, const chart *figure, const grid *cells, size_t index)
{
    const chart_panel *panel = figure->panels[index];
    chart_box frame = frame_of(cells, index);
    bool first = index % (size_t)cells->columns == 0;
    write_axis(out, 'x', &panel->x, cells->width / X_TICK_PITCH);
    pen_text(out, panel->x.label, (frame.left + frame.right) / 2, frame.bottom + 30,
             LETTERING_SMALL, "center", cells->width + cells->gap - 4);
    if (figure->categories.count > 0) {
        write_categories(out, figure, frame, first);
        return;
    }
    write_axis(out, 'y', &panel->y, cells->height / Y_TICK_PITCH);
    if (is_map(panel) && !first)
        fputs("set format y ''\n", out);
    if (is_map(panel)) /* y points down, as in the picture */
        fprintf(out, "set yrange [%.9g:%.9g]\n", panel->y.high, panel->y.low);
    if (first || !shares_y_label(figure))
        pen_text(out, panel->y.label, frame.left - Y_TICK_ROOM - Y_LABEL_ROOM / 2.0 - 2,
                 (frame.top + frame.bottom) / 2, LETTERING_SMALL, "center rotate",
                 cells->height + BELOW_PANEL);
}

static void write_label(FILE *out, const chart_point *point, unsigned colour)
{
    if (!point->label)
        return;
    char *fitted = lettering_fit(point->label, LETTERING_SMALL, CHART_LABEL_ROOM);
    fputs("set label ", out);
    escape_gnuplot(out, fitted);
    fprintf(out, " at %.9g, %.9g right offset -0.8, 0.6 tc rgb %u front\n", point->x, point->y,
            colour);
    free(fitted);
}

static void write_series(FILE *out, const chart_panel *panel)
{
    size_t count = panel->series_count;
    fprintf(out,
            "series = %zu\narray colour[series]\narray dash[series]\narray thickness[series]\n",
            count);
    for (size_t i = 0; i < count; i++) {
        chart_style style = panel->series[i]->style;
        fprintf(out, "colour[%zu] = %u; dash[%zu] = %d; thickness[%zu] = %g\n", i + 1, style.colour,
                i + 1, style.dash, i + 1, style.width);
    }
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < panel->series[i]->point_count; j++)
            write_label(out, &panel->series[i]->points[j], panel->series[i]->style.colour);
    fputs("$points << END\n", out);
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < panel->series[i]->point_count; j++) {
            const chart_point *point = &panel->series[i]->points[j];
            fprintf(out, "%.9g %.9g %d %.5g\n", point->x, point->y, point->marker, point->value);
        }
        fputs("\n\n", out);
    }
    fputs("END\n", out);
}

static void write_panel(FILE *out, const chart *figure, const grid *cells, size_t index)
{
    chart_panel *panel = figure->panels[index];
    chart_box frame = frame_of(cells, index);
    fit_ranges(panel);
    fprintf(out,
            "set lmargin at screen sx(%.1f)\nset rmargin at screen sx(%.1f)\n"
            "set tmargin at screen sy(%.1f)\nset bmargin at screen sy(%.1f)\n",
            frame.left, frame.right, frame.top, frame.bottom);
    pen_text(out, panel->title, frame.left, frame.top - 11, LETTERING_NORMAL, "left",
             cells->width + 12);
    write_axes(out, figure, cells, index);
    write_series(out, panel);
    if (is_map(panel))
        fprintf(out, "is_gain = %d; has_bar = %d; bar_x = %.1f; bar_y = %.1f; bar_height = %.1f\n",
                panel->kind == CHART_GAIN_MAP, (index + 1) % (size_t)cells->columns == 0,
                frame.right + 10, frame.bottom, cells->height);
    fputs(is_map(panel)               ? asset_map_gp
          : panel->kind == CHART_BARS ? asset_bars_gp
                                      : asset_curves_gp,
          out);
    fputs("unset label\nunset arrow\n", out);
}

/* Writes the title, the legend and the notes, and returns the figure's height. */
static double write_surroundings(FILE *out, const chart *figure, grid *cells)
{
    *cells = lay_out(figure, pen_title(out, figure, 8));
    double bottom = frame_of(cells, figure->panel_count - 1).bottom + BELOW_PANEL;
    return pen_notes(out, figure, pen_legend(out, figure, bottom + 2) + 4) + 8;
}

void script_write(FILE *out, chart *figure, const char *format)
{
    /* The terminal needs the height before anything is drawn. */
    char *surroundings = NULL;
    size_t size = 0;
    FILE *held = open_memstream(&surroundings, &size);
    if (!held)
        return;
    grid cells;
    double height = write_surroundings(held, figure, &cells);
    fclose(held);
    fprintf(out, "file_format = '%s'; width = %d.0; height = %.0f.0\n%s%s%s", format, CHART_WIDTH,
            height, asset_style_gp, asset_axes_gp, surroundings);
    free(surroundings);
    for (size_t i = 0; i < figure->panel_count; i++)
        write_panel(out, figure, &cells, i);
    fputs("unset multiplot\n", out);
}
