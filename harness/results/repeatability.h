/* How well the times of one suite agree between runs. */
#ifndef HARNESS_RESULTS_REPEATABILITY_H
#define HARNESS_RESULTS_REPEATABILITY_H

#include "harness/results/csv.h"

typedef struct repeatability {
    size_t timings;  /* that have a time in every run; the figures below are of these */
    size_t left_out; /* that have a time in the first run, but not in all */
    size_t noisy;    /* over all runs */

    /* For each pair of contenders in a scenario, the maximum of their ratio over its minimum. */
    size_t ratios;
    double median_range, worst_range;
    size_t worst_rows[2]; /* in the first run's table */

    /* Each run's interval against each other run's time. */
    size_t trials, covered;
    double median_width; /* an interval's high end over its low end */
} repeatability;

/* From each run's timing.csv. Figures with nothing to go on are NAN. */
repeatability repeatability_of(const csv_table *runs, int count);

#endif
