/* One file, read, warped and written. */
#ifndef HARNESS_WARP_JOB_H
#define HARNESS_WARP_JOB_H

#include "harness/cli/options.h"
#include "harness/contenders/table.h"

/* Prints its warnings, or one line on failure, and returns an exit status. */
int warp_file(const options *chosen, const algorithm_entry *entry, const char *input,
              const char *output);

#endif
