/* In every figure a colour is an algorithm and a marker is a filter. Dashes repeat what the colour
 * says, or tell an algorithm's contenders apart. */
#ifndef HARNESS_REPORT_DATA_PALETTE_H
#define HARNESS_REPORT_DATA_PALETTE_H

#include "harness/report/chart/chart.h"
#include "harness/report/data/result_set.h"

#define PALETTE_INK 0x222222
#define PALETTE_PALE 0xCCCCCC

/* The order of legends and panels. Plugins come last. */
size_t palette_rank(const char *algorithm);

/* What one of our algorithms, or pixman, is in the study: "the proposal". NULL for the rest. */
const char *palette_role(const char *algorithm);

/* For the algorithm's `nth` contender in a figure, from 0. It has no marker. */
chart_style palette_style(const result_set *results, const char *algorithm, size_t nth);

/* Filters that are one kernel, or nearly, under several libraries' names share a marker. */
typedef struct palette_marker {
    int shape;
    const char *key; /* for a legend */
} palette_marker;

palette_marker palette_marker_of(const char *filter);

#endif
