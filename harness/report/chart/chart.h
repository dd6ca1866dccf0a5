/* A figure as data: a grid of panels under one title and one legend. It owns copies of all the
 * strings that its functions are given. Lengths are in pixels of a figure CHART_WIDTH wide. */
#ifndef HARNESS_REPORT_CHART_CHART_H
#define HARNESS_REPORT_CHART_CHART_H

#include "harness/support/memory.h"

#include <stdbool.h>

#define CHART_WIDTH 900
#define CHART_LABEL_ROOM 170
#define CHART_BAND_WIDTH 8 /* a line this broad lies under the others */

/* gnuplot's numbers: dash 1 is solid, and marker 0 is none. Width 0 draws no line. */
typedef struct chart_style {
    unsigned colour;
    int dash, marker;
    double width;
} chart_style;

typedef struct chart_point {
    double x, y;
    double value; /* a map's reading, or where a bar begins */
    int marker;
    char *label; /* written at its upper left; or NULL */
} chart_point;

typedef struct chart_series {
    chart_style style;
    chart_point *points;
    size_t point_count;
} chart_series;

/* The base of the logarithm. */
typedef enum chart_scale { CHART_LINEAR = 0, CHART_OCTAVES = 2, CHART_DECADES = 10 } chart_scale;

typedef struct chart_axis {
    const char *label; /* not copied */
    chart_scale scale;
    double low, high; /* fitted to the data while they are equal */
    double step;      /* between linear ticks; 0 chooses one */
} chart_axis;

/* In a map the first series holds the readings, row after row, and the others are lines on top. */
typedef enum chart_kind { CHART_CURVES, CHART_BARS, CHART_GAIN_MAP, CHART_ALIAS_MAP } chart_kind;

typedef struct chart_panel {
    char *title;
    chart_kind kind;
    chart_axis x, y;
    chart_series **series;
    size_t series_count;
} chart_panel;

typedef struct chart_key {
    char *name;
    chart_style style;
} chart_key;

typedef enum chart_topic {
    CHART_TRADE_OFF,
    CHART_CROSSOVER,
    CHART_FREQUENCY,
    CHART_ARTEFACT,
    CHART_DETAIL,
    CHART_SWEEP
} chart_topic;

typedef struct chart {
    char *name; /* of its file; safe there and unique in the gallery */
    char *title;
    words notes; /* small print under the legend */
    chart_topic topic;
    int columns;
    double panel_height;
    chart_panel **panels;
    size_t panel_count;
    chart_key *keys;
    size_t key_count;
    words categories; /* if there are any, y is an index into them in every panel */
    bool drawn;
} chart;

typedef struct chart_gallery {
    chart **charts;
    size_t count;
} chart_gallery;

#define CHART_FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

/* Its file is named "stem", or "stem-detail" when the detail is not empty. */
chart *chart_add(chart_gallery *gallery, chart_topic topic, const char *stem, const char *detail);
void chart_gallery_free(chart_gallery *gallery);

void chart_set_title(chart *figure, const char *format, ...) CHART_FORMAT(2);
void chart_add_note(chart *figure, const char *format, ...) CHART_FORMAT(2);
chart_panel *chart_add_panel(chart *figure, chart_axis x, chart_axis y, const char *format, ...)
    CHART_FORMAT(4);

/* Adds the key if it is new, and otherwise finds it. A line's key is never a lone marker's. */
chart_style chart_add_key(chart *figure, const char *name, chart_style style);

chart_series *chart_add_series(chart_panel *panel, chart_style style);

/* With the series' marker. A point that is not finite is left out, and the result is NULL. */
chart_point *chart_add_point(chart_series *series, double x, double y);
void chart_sort_by_x(chart_series *series);
void chart_sort_by_y(chart_series *series);

/* Removes the points that a logarithmic axis cannot show, then the empty series and panels. */
void chart_prune(chart *figure);

#endif
