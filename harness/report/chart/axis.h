/* Ranges and ticks. */
#ifndef HARNESS_REPORT_CHART_AXIS_H
#define HARNESS_REPORT_CHART_AXIS_H

#include "harness/report/chart/chart.h"

#define AXIS_MAX_TICKS 24

typedef struct axis_tick {
    double at;
    char text[24];
} axis_tick;

typedef struct axis_ticks {
    axis_tick ticks[AXIS_MAX_TICKS];
    size_t count;
} axis_ticks;

/* Gives each axis that has no range one that holds the panel's points, with a margin. */
void axis_fit(chart_panel *panel);

/* 0 at the low end and 1 at the high end. */
double axis_share(const chart_axis *axis, double value);

/* Round values, as many as have room along `length` pixels. */
axis_ticks axis_choose_ticks(const chart_axis *axis, double length, bool horizontal);

#endif
