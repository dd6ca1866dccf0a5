/* Text and lines at places on the figure, as gnuplot commands. y points down. */
#ifndef HARNESS_REPORT_CHART_PEN_H
#define HARNESS_REPORT_CHART_PEN_H

#include "harness/report/chart/chart.h"

#include <stdio.h>

#define PEN_INK 0x222222
#define PEN_MARGIN 12

/* `manner` is gnuplot's: "left", "right", "center" or "center rotate". Text that is wider than
 * `room` is shortened. */
void pen_text(FILE *out, const char *text, double x, double y, int size, const char *manner,
              double room);

/* These start at `top` and return where they end. */
double pen_title(FILE *out, const chart *figure, double top);
double pen_legend(FILE *out, const chart *figure, double top);
double pen_notes(FILE *out, const chart *figure, double top);

#endif
