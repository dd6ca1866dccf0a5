/* The figures. Each function adds those that the result set has rows for. */
#ifndef HARNESS_REPORT_PLOTS_PLOTS_H
#define HARNESS_REPORT_PLOTS_PLOTS_H

#include "harness/report/chart/chart.h"
#include "harness/report/data/result_set.h"

void plot_trade_offs(chart_gallery *gallery, const result_set *results);
void plot_crossover(chart_gallery *gallery, const result_set *results);
void plot_maps(chart_gallery *gallery, const result_set *results);
void plot_responses(chart_gallery *gallery, const result_set *results);
void plot_artefacts(chart_gallery *gallery, const result_set *results);
void plot_details(chart_gallery *gallery, const result_set *results);
void plot_validation(chart_gallery *gallery, const result_set *results);
void plot_sweeps(chart_gallery *gallery, const result_set *results);

#endif
