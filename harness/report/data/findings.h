/* Comparisons in words, for the summary and the page. */
#ifndef HARNESS_REPORT_DATA_FINDINGS_H
#define HARNESS_REPORT_DATA_FINDINGS_H

#include "harness/results/selection.h"

typedef struct finding {
    const char *contender, *against;
    const char *text; /* what follows "CONTENDER against AGAINST" */
} finding;

/* One for each pair that the rows of comparisons.csv ask to show, and then one with no text. */
const finding *findings_of(selection comparisons);

#endif
