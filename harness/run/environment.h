/* What a run records about its machine, its build and its inputs. */
#ifndef HARNESS_RUN_ENVIRONMENT_H
#define HARNESS_RUN_ENVIRONMENT_H

#include "harness/results/csv.h"
#include "harness/suite/suite.h"

/* The cores that this process may use, by its affinity and its cgroup's quota. */
int environment_cores(void);

/* Each sets some keys of run.csv, and an id that changes if anything behind them does. */
void environment_record_machine(csv_table *record);
void environment_record_build(csv_table *record);

/* Also lists the images, and fails if one of them cannot be read. */
warp_status environment_record_inputs(csv_table *record, const suite *chosen, csv_table *images,
                                      warp_message *message);

#endif
