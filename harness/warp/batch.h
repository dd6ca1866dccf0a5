/* Many files into one folder, each under its own name. */
#ifndef HARNESS_WARP_BATCH_H
#define HARNESS_WARP_BATCH_H

#include "harness/warp/job.h"

/* Refuses clashing names before any work, goes on past a bad file, and returns an exit status. */
int warp_files(const options *chosen, const algorithm_entry *entry);

#endif
