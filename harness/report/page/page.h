/* index.html. */
#ifndef HARNESS_REPORT_PAGE_PAGE_H
#define HARNESS_REPORT_PAGE_PAGE_H

#include "harness/report/chart/chart.h"
#include "harness/report/data/result_set.h"

#include <stdio.h>

/* It shows the charts that were drawn. `trouble` says why some were not, or is empty. */
void page_write(FILE *out, const result_set *results, const chart_gallery *gallery,
                const char *trouble);

#endif
