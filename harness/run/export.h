/* A suite's jobs, for another tool to do. */
#ifndef HARNESS_RUN_EXPORT_H
#define HARNESS_RUN_EXPORT_H

#include "harness/external/job_list.h"
#include "harness/run/job.h"

/* Lists every warp that a run would ask of the suite's external contender. */
warp_status export_suite(const suite *chosen, exported_jobs *list, warp_message *message);

#endif
