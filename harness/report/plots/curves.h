/* What the figures share: a curve for each contender, and the choice of like filters. */
#ifndef HARNESS_REPORT_PLOTS_CURVES_H
#define HARNESS_REPORT_PLOTS_CURVES_H

#include "harness/report/chart/chart.h"
#include "harness/report/data/result_set.h"

extern const chart_axis quality_axis, time_axis, angle_axis;

/* The style that `name` has in the figure's legend, where it is added if it is new. It has the
 * filter's marker, or none if that is NULL. */
chart_style curves_key(chart *figure, const result_set *results, const char *algorithm,
                       const char *name, const char *filter);

/* The marker of the first row's filter, which is added to the legend. */
int curves_marker_key(chart *figure, selection rows);

/* Redraws the control as a broad band, so that a curve which coincides with it hides nothing. */
void curves_broaden_control(chart *figure, const result_set *results);

/* Adds the rows that have both numbers, in rising order of x. */
void curves_add(chart_panel *panel, chart_style style, selection rows, const char *x,
                const char *y);

/* A curve for each contender that has a point, with its key. */
void curves_by_contender(chart *figure, chart_panel *panel, const result_set *results,
                         selection rows, const char *x, const char *y, bool markers);

/* A marker for each row, on a line of the panel that is named after its contender. */
void curves_add_markers(chart *figure, chart_panel *panel, const result_set *results,
                        selection rows, const char *x);

/* Of one algorithm's rows, those of its first contender with the first of these filters that it
 * has. The list ends in NULL. */
selection curves_with_filter(selection rows, const char *const *filters);

/* The same with Catmull-Rom or its nearest kin; failing those, the algorithm's first contender. */
selection curves_typical(selection rows);

/* Names the algorithms that have a row but nothing in `column`. */
void curves_note_missing(chart *figure, selection rows, const char *column);

#endif
