#include "harness/run/export.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "harness/run/inputs.h"

#include <stdlib.h>

typedef struct recorder {
    exported_jobs *list;
    warp_status status;
    warp_message *message;
} recorder;

static outcome record(void *context, const external_job *asked, const warp_image *result)
{
    (void)result;
    recorder *own = context;
    if (own->status == WARP_OK)
        own->status = exported_jobs_add(own->list, asked, own->message);
    return outcome_of(own->status, NULL);
}

static warp_status export_scenario(const job *task, exported_jobs *list, warp_message *message)
{
    warp_request geometry;
    warp_image source = {0};
    warp_status status = job_is_timed(task) ? job_timing_inputs(task, &geometry, &source, message)
                                            : job_quality_inputs(task, &geometry, &source, message);
    external_job asked = job_as_external(task, &geometry, &source);
    if (status == WARP_OK)
        status = exported_jobs_add(list, &asked, message);
    warp_image_free(&source);
    return status;
}

static warp_status export_job(const job *task, exported_jobs *list, warp_message *message)
{
    const experiment *own = task->experiment;
    if (task->scenario)
        return task->work != count_work && experiment_first_external(own) < own->contender_count
                   ? export_scenario(task, list, message)
                   : WARP_OK;
    recorder context = {list, WARP_OK, message};
    part_rows unread = {0};
    if (contender_is_external(task->contender))
        relay_instruments(task, record, &context, &unread);
    part_free(&unread);
    return context.status;
}

warp_status export_suite(const suite *chosen, exported_jobs *list, warp_message *message)
{
    job_list jobs = jobs_of_suite(chosen, "", 1);
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < jobs.count; i++)
        status = export_job(&jobs.items[i], list, message);
    free(jobs.items);
    if (status == WARP_OK && list->table.row_count == 0)
        return warp_fail(message, WARP_FAILED,
                         "there is nothing to export: another tool takes no part in counts, in "
                         "compound, or where the suite says plugins = no");
    return status == WARP_OK ? csv_write(&list->table, list->folder, JOBS_FILE, message) : status;
}
