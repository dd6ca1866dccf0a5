/* What a run's noise means for its reader. */
#ifndef HARNESS_RESULTS_NOISE_H
#define HARNESS_RESULTS_NOISE_H

#include "harness/results/csv.h"

/* A few sentences about timing.csv, for the caller to free; NULL if the machine was quiet and no
 * timing is noisy. */
char *noise_statement(const csv_table *timing);

#endif
