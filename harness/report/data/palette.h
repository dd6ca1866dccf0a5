/* One colour for each algorithm, everywhere. Dashes and markers repeat what the colour says, or
 * tell an algorithm's contenders apart. */
#ifndef HARNESS_REPORT_DATA_PALETTE_H
#define HARNESS_REPORT_DATA_PALETTE_H

#include "harness/report/chart/chart.h"
#include "harness/report/data/result_set.h"

#define PALETTE_INK 0x222222
#define PALETTE_PALE 0xCCCCCC
#define PALETTE_MARKER_COUNT 15

/* The order of legends and panels. Plugins come last. */
size_t palette_rank(const char *algorithm);

/* For the algorithm's `nth` contender in a figure, from 0. */
chart_style palette_style(const result_set *results, const char *algorithm, size_t nth);

/* Markers, the most distinct first. */
int palette_marker(size_t index);

#endif
