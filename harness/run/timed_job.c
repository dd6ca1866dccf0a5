#include "harness/run/timed_job.h"

#include "algorithms/core/image.h"
#include "datasets/files/output.h"
#include "harness/external/tool.h"
#include "harness/run/environment.h"
#include "harness/run/inputs.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The share of other runs' figures that an interval is made to hold: see docs/timing.md. */
#define NOMINAL_CONFIDENCE 0.95

/* The file holds the timing_results as they lie in memory. Only the build that wrote it reads it,
 * because no other build resumes its run. */
static char *saved_rounds_path(const job *task)
{
    return must_format("%s/parts/%06zu.rounds", task->folder, task->number);
}

static bool is_plausible(const timing_result *saved)
{
    bool valid = saved->batch_count >= outcome_is_ok(&saved->outcome) &&
                 saved->batch_count <= saved->rounds_done && saved->rounds_done <= TIMING_ROUNDS &&
                 memchr(saved->outcome.status, 0, sizeof saved->outcome.status) &&
                 memchr(saved->outcome.note.text, 0, sizeof saved->outcome.note.text);
    for (int i = 0; valid && i < saved->batch_count; i++)
        valid = saved->batches[i].count >= 1 && saved->batches[i].count <= TIMING_BATCH_SAMPLES;
    return valid;
}

/* If the file is missing or damaged, the scenario is timed from its first round. */
static void load_rounds(const timed_job *timed, timing_probe_history *history)
{
    const timing_group *group = &timed->group;
    size_t expected = group->count * sizeof *group->results, size;
    char *path = saved_rounds_path(timed->task), *bytes;
    bool valid = file_read_all(path, expected, &bytes, &size, NULL) == WARP_OK && size == expected;
    if (valid)
        memcpy(group->results, bytes, size);
    for (size_t i = 0; valid && i < group->count; i++)
        valid = is_plausible(&group->results[i]) &&
                group->results[i].rounds_done == group->results[0].rounds_done;
    if (!valid)
        memset(group->results, 0, expected);
    for (size_t i = 0; i < group->count; i++)
        for (int j = 0; j < group->results[i].batch_count; j++)
            rounds_record_probes(history, &group->results[i].batches[j]);
    free(bytes);
    free(path);
}

static warp_status save_rounds(const timed_job *timed, warp_message *message)
{
    const timing_group *group = &timed->group;
    char *parts = must_format("%s/parts", timed->task->folder),
         *path = saved_rounds_path(timed->task);
    warp_status status = output_make_folder(parts, message);
    if (status == WARP_OK)
        status =
            file_write_all(path, group->results, group->count * sizeof *group->results, message);
    free(path);
    free(parts);
    return status;
}

warp_status timed_job_open(timed_job *timed, const job *task, timing_probe_history *history,
                           warp_message *message)
{
    const experiment *own = task->experiment;
    timing_result *results = must_allocate_zeroed(own->contender_count, sizeof *results);
    *timed = (timed_job){.task = task,
                         .group = {own->contenders, results, experiment_first_external(own),
                                   &own->rules, environment_cores()}};
    load_rounds(timed, history);
    return job_timing_geometry(task, &timed->geometry, message);
}

bool timed_job_has_run(const timed_job *timed, int round)
{
    return timed->group.count == 0 || timed->group.results[0].rounds_done > round;
}

warp_status timed_job_run(timed_job *timed, int round, timing_probe_history *history,
                          warp_message *message)
{
    return benchmark_round(&timed->group, &timed->geometry, round, history)
               ? save_rounds(timed, message)
               : WARP_OK;
}

/* The next slower contender, if the two cannot be ranked; else `count`. */
static size_t tied_with(const timing_result *results, size_t count, size_t own)
{
    size_t next = count;
    for (size_t i = 0; i < count; i++) {
        double ms = results[i].time.total.ms;
        if (i != own && outcome_is_ok(&results[i].outcome) && ms >= results[own].time.total.ms &&
            (next == count || ms < results[next].time.total.ms))
            next = i;
    }
    return next < count && timing_can_rank(&results[own].time.total, &results[next].time.total)
               ? count
               : next;
}

static void set_times(csv_table *table, size_t row, const timing_result *result, double pixels)
{
    static const char *const noise_names[] = {[TIMING_STEADY] = "",
                                              [TIMING_FEW_QUIET] = "few-quiet",
                                              [TIMING_SCATTERED] = "scattered",
                                              [TIMING_SUPERLINEAR] = "superlinear"};
    const timing_summary *time = &result->time;
    const struct {
        const char *column;
        double value;
    } cells[] = {{"plan_ms", time->plan_ms},
                 {"run_ms", time->run.ms},
                 {"total_ms", time->total.ms},
                 {"run_low_ms", time->run.low},
                 {"run_high_ms", time->run.high},
                 {"total_low_ms", time->total.low},
                 {"total_high_ms", time->total.high},
                 {"confidence", time->noisy ? 0 : NOMINAL_CONFIDENCE},
                 {"spread", time->spread},
                 {"cpu_ms", time->cpu_ms},
                 {"first_ms", result->first_ms},
                 {"ns_per_pixel", 1e6 * time->total.ms / pixels},
                 {"samples", time->samples},
                 {"source_stride", (double)result->source_stride},
                 {"quiet_samples", time->quiet_samples},
                 {"batches", time->batches},
                 {"quiet_batches", time->quiet_batches},
                 {"probe", time->probe}};
    bool ok = outcome_is_ok(&result->outcome);
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        csv_set_number(table, row, cells[i].column, ok ? cells[i].value : NAN);
    csv_set(table, row, "noisy", !ok ? "" : time->noisy ? "yes" : "no");
    csv_set(table, row, "noise", noise_names[time->noise]);
}

static void add_rows(const timed_job *timed, csv_table *table)
{
    const timing_group *group = &timed->group;
    for (size_t i = 0; i < group->count; i++) {
        const timing_result *own = &group->results[i];
        size_t row =
            job_add_row(table, timed->task, &group->contenders[i], &own->outcome, &timed->geometry);
        set_times(table, row, own, (double)timed->geometry.width * timed->geometry.height);
        size_t tied = outcome_is_ok(&own->outcome) ? tied_with(group->results, group->count, i)
                                                   : group->count;
        char *label =
            tied < group->count ? contender_label(&group->contenders[tied]) : must_copy("");
        csv_set(table, row, "tied_with", label);
        free(label);
    }
}

static void add_own_time(const job *task, const contender *chosen, const external_job *asked,
                         csv_table *table)
{
    double ms = NAN, pixels = (double)asked->request->width * asked->request->height;
    outcome result = external_tool_time(external_tool_of(chosen), asked, &ms);
    size_t row = job_add_row(table, task, chosen, &result, asked->request);
    csv_set_number(table, row, "total_ms", ms);
    csv_set_number(table, row, "ns_per_pixel", 1e6 * ms / pixels);
    csv_set(table, row, "own_time", "yes");
    /* A file without this column is taken for one of release 1.0. */
    csv_set(table, row, "batches", "");
}

/* An external contender that reports no times has no rows. */
static warp_status add_own_times(const job *task, csv_table *table, warp_message *message)
{
    const experiment *own = task->experiment;
    warp_request geometry;
    warp_image source = {0};
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < own->contender_count; i++) {
        if (!own->contenders[i].has_own_times)
            continue;
        if (!source.pixels)
            status = job_timing_inputs(task, &geometry, &source, message);
        external_job asked = job_as_external(task, &geometry, &source);
        if (status == WARP_OK)
            add_own_time(task, &own->contenders[i], &asked, table);
    }
    warp_image_free(&source);
    return status;
}

warp_status timed_job_store(timed_job *timed, const timing_probe_history *history,
                            warp_message *message)
{
    part_rows rows = {0};
    rounds_summarise(&timed->group, history);
    add_rows(timed, &rows.tables[TABLE_TIMING]);
    warp_status status = add_own_times(timed->task, &rows.tables[TABLE_TIMING], message);
    if (status == WARP_OK)
        status = part_store(&rows, timed->task->folder, timed->task->number, message);
    part_free(&rows);
    char *path = saved_rounds_path(timed->task);
    if (status == WARP_OK)
        remove(path);
    free(path);
    return status;
}

void timed_job_close(timed_job *timed)
{
    free(timed->group.results);
    *timed = (timed_job){0};
}
