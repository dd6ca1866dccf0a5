/* Comparisons in words, for the summary and the page. */
#ifndef HARNESS_REPORT_DATA_FINDINGS_H
#define HARNESS_REPORT_DATA_FINDINGS_H

#include "harness/report/data/result_set.h"

typedef struct finding {
    const char *question; /* that it answers, or "" */
    const char *contender, *against;
    const char *text; /* what follows "CONTENDER against AGAINST" */
} finding;

/* One for each pair that comparisons.csv asks to show, and then one with no text. They are grouped
 * by question, and those without one come last. */
const finding *findings_of(const result_set *results);

/* The heading that goes before this one of the findings; or NULL. */
const char *finding_heading(const finding *all, const finding *each);

#endif
