/* What the run shows, in sentences computed from it. */
#ifndef HARNESS_REPORT_PAGE_CONCLUSION_H
#define HARNESS_REPORT_PAGE_CONCLUSION_H

#include "harness/report/data/result_set.h"

#include <stdio.h>

void conclusion_write(FILE *out, const result_set *results);

#endif
