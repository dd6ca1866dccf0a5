/* One contender against another, over the scenarios that both ran. This is the only place where
 * that is computed: the summary, the page and the paper read the tables that it gives.
 * docs/results.md has the rules and the columns. */
#ifndef HARNESS_RESULTS_COMPARISONS_H
#define HARNESS_RESULTS_COMPARISONS_H

#include "harness/results/csv.h"

typedef struct comparison_tables {
    csv_table pairs;   /* a figure for each scenario */
    csv_table means;   /* comparisons.csv */
    csv_table targets; /* a verdict for each goal */
} comparison_tables;

/* `declared` has the rows of declarations.csv. The measurements are read from the folder. */
warp_status comparisons_compute(const csv_table *declared, const char *folder,
                                comparison_tables *tables, warp_message *message);
void comparisons_free(comparison_tables *tables);

/* Computes them and writes them in `out`, in place of any earlier ones. */
warp_status comparisons_write(const csv_table *declared, const char *folder, const char *out,
                              warp_message *message);

#endif
