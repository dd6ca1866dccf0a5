/* Which filter names an algorithm takes, and what they mean to it. */
#ifndef HARNESS_CONTENDERS_FILTERS_H
#define HARNESS_CONTENDERS_FILTERS_H

#include "harness/contenders/table.h"

/* Whether it takes every name of our kernels, and cubic:B,C. */
bool algorithm_takes_kernels(const algorithm_entry *entry);

bool algorithm_offers_filter(const algorithm_entry *entry, const char *filter);

/* The algorithm's first name for a kernel that was asked for as bilinear, linear, bicubic or
 * lanczos, so that results have one label for it. Any other name, and one that the algorithm lists,
 * is returned as it is. */
const char *filter_own_name(const algorithm_entry *entry, const char *filter);

/* A warning if this algorithm takes the name for another kernel than OpenCV does; else NULL. */
const char *filter_name_warning(const algorithm_entry *entry, const char *filter);

#endif
