/* The pieces of a run. Each fills one part of the result folder. */
#ifndef HARNESS_RUN_JOB_H
#define HARNESS_RUN_JOB_H

#include "harness/external/job.h"
#include "harness/results/folder.h"
#include "harness/suite/suite.h"

typedef struct job job;
typedef warp_status job_work(const job *task, part_rows *rows, warp_message *message);

struct job {
    job_work *work; /* NULL for timing one scenario: see timed_job.h */
    const char *folder;
    size_t number; /* the same in every shard */
    const experiment *experiment;
    const suite_scenario *scenario; /* NULL for an instrument */
    const suite_image *image;       /* only when scoring */
    const contender *contender;     /* only for an instrument */
    int shard;
    double cost; /* a guess, in seconds */
};

job_work score_quality;    /* one scenario and image, for all contenders */
job_work count_work;       /* one scenario */
job_work read_instruments; /* one contender */

/* The same for an external contender, whose warps go to the handler. */
void relay_instruments(const job *task, job_handler *handle, void *context, part_rows *rows);

static inline bool job_is_timed(const job *task)
{
    return !task->work;
}

typedef struct job_list {
    job *items;
    size_t count;
} job_list;

/* Everything that a suite asks for. Shards are numbered from 1. */
job_list jobs_of_suite(const suite *chosen, const char *folder, int shards);

/* Does those of the shard that are not yet stored, untimed ones on several processes. */
warp_status jobs_run(const job_list *jobs, int shard, int processes, warp_message *message);

/* Appends a row with the job's and the contender's columns; `geometry` may be NULL. */
size_t job_add_row(csv_table *table, const job *task, const contender *chosen,
                   const outcome *result, const warp_request *geometry);

#endif
