/* The tables that are computed from the measured rows. docs/results.md has the rules. */
#ifndef HARNESS_RESULTS_AVERAGES_H
#define HARNESS_RESULTS_AVERAGES_H

#include "harness/results/csv.h"

#define HIGHEST_TRUSTED_DB 60

/* Repeats each contender's time in its rows of results. */
void averages_join_times(csv_table *results, const csv_table *timing);

/* Whether means over "affine" include it. Right angles are left out: they need no filtering. */
bool family_counts_as_affine(const char *family);

csv_table averages_over_images(const csv_table *results, const csv_table *timing);
csv_table averages_over_families(const csv_table *scores);

#endif
