/* The end of a run. */
#ifndef HARNESS_REPORT_SUMMARY_H
#define HARNESS_REPORT_SUMMARY_H

#include "harness/report/data/result_set.h"

/* Prints the rankings, findings, goals and warnings. */
void summary_print(const result_set *results);

#endif
