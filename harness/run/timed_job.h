/* Timing every contender in one scenario, a round at a time. Each round is saved in the result
 * folder, so that an interrupted run loses at most one scenario's round. */
#ifndef HARNESS_RUN_TIMED_JOB_H
#define HARNESS_RUN_TIMED_JOB_H

#include "harness/run/job.h"

typedef struct timed_job {
    const job *task;
    warp_request geometry;
    timing_group group;
} timed_job;

/* Takes up any saved rounds, and adds their probes to the history. Close it even if this fails. */
warp_status timed_job_open(timed_job *timed, const job *task, timing_probe_history *history,
                           warp_message *message);

bool timed_job_has_run(const timed_job *timed, int round);
warp_status timed_job_run(timed_job *timed, int round, timing_probe_history *history,
                          warp_message *message);

/* Stores the job's rows of timing.csv, in place of its saved rounds. */
warp_status timed_job_store(timed_job *timed, const timing_probe_history *history,
                            warp_message *message);

void timed_job_close(timed_job *timed);

#endif
