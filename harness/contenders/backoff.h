/* Timeout back-off. A plugin that hangs in every row must not cost the whole time limit in each, so
 * at each timeout its limit falls to a quarter, down to a floor. */
#ifndef HARNESS_CONTENDERS_BACKOFF_H
#define HARNESS_CONTENDERS_BACKOFF_H

#include "harness/contenders/isolate.h"
#include "harness/contenders/table.h"

/* Call it before forking, so that all processes keep one tally. Without it no limit falls. */
void backoff_begin(void);

double backoff_seconds(const algorithm_entry *called, double usual_seconds);
void backoff_record(const algorithm_entry *called, const outcome *result);

/* isolate_run, with both of the above. */
outcome backoff_run(const algorithm_entry *called, isolated_work *work, void *context, void *answer,
                    size_t answer_size, double usual_seconds);

#endif
