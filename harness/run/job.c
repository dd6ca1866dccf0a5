#include "harness/run/job.h"

#include "algorithms/core/format.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SCORING                                                                                    \
    (1U << MEASURE_QUALITY | 1U << MEASURE_CROPS | 1U << MEASURE_ROWS | 1U << MEASURE_SHIFT)

/* Rough seconds, only for the estimate of the time left, which rescales them as jobs finish. */
static double guess_cost(const job *task)
{
    const experiment *own = task->experiment;
    if (!task->scenario)
        return experiment_measures(own, MEASURE_STEADINESS) ? 1.5 : 0.3;
    bool scoring = task->work == score_quality;
    warp_request sizes = {.source_width = 512, .source_height = 512, .width = 512, .height = 512};
    if (!task->scenario->is_own)
        sizes = scenario_lay_out(&task->scenario->shape, SCENARIO_FOR_TIME,
                                 scoring ? own->quality_size : own->time_size,
                                 1e6 * (scoring ? own->quality_source : own->time_source));
    double megapixels = 1e-6 * fmax((double)sizes.source_width * sizes.source_height,
                                    (double)sizes.width * sizes.height);
    double contenders = (double)own->contender_count;
    if (job_is_timed(task))
        return contenders * fmax(own->rules.seconds, 0.03 * megapixels * own->rules.min_samples);
    return scoring ? megapixels + contenders * (0.005 + 0.03 * megapixels)
                   : contenders * 0.02 * megapixels;
}

/* Jobs of one scenario's name share a shard, so that its ratios come from one machine. */
static void add_job(job_list *jobs, job added, words *groups, int shards)
{
    const char *group = added.scenario ? added.scenario->name : added.experiment->name;
    added.shard = 1 + (int)(words_index(groups, group) % (size_t)shards);
    added.number = jobs->count;
    added.cost = guess_cost(&added);
    *APPEND(jobs->items, jobs->count) = added;
}

job_list jobs_of_suite(const suite *chosen, const char *folder, int shards)
{
    job_list jobs = {0};
    words groups = {0};
    for (const experiment *own = chosen->experiments; own < chosen->experiments + chosen->count;
         own++) {
        for (size_t i = 0; i < own->scenario_count; i++) {
            job next = {.work = score_quality,
                        .folder = folder,
                        .experiment = own,
                        .scenario = &own->scenarios[i]};
            for (size_t j = 0; own->measures & SCORING && j < own->image_count; j++) {
                next.image = &own->images[j];
                add_job(&jobs, next, &groups, shards);
            }
            next.image = NULL;
            next.work = count_work;
            if (experiment_measures(own, MEASURE_COUNTS))
                add_job(&jobs, next, &groups, shards);
            next.work = NULL;
            if (experiment_measures(own, MEASURE_TIME))
                add_job(&jobs, next, &groups, shards);
        }
        for (size_t i = 0; own->measures >> MEASURE_RESPONSE && i < own->contender_count; i++) {
            job next = {.work = read_instruments,
                        .folder = folder,
                        .experiment = own,
                        .contender = &own->contenders[i]};
            if (!contender_is_memory_baseline(next.contender))
                add_job(&jobs, next, &groups, shards);
        }
    }
    words_free(&groups);
    return jobs;
}

static void set_contender(csv_table *table, size_t row, const contender *chosen)
{
    char *label = contender_label(chosen);
    csv_set(table, row, "algorithm", chosen->entry->algorithm->name);
    csv_set(table, row, "filter", chosen->filter);
    csv_set(table, row, "variant", chosen->variant);
    csv_set(table, row, "isa", *chosen->isa ? chosen->isa : "auto");
    csv_set_number(table, row, "threads", chosen->threads);
    csv_set(table, row, "format", warp_formats[chosen->format].name);
    csv_set(table, row, "label", label);
    free(label);
}

/* A refusal's message begins with its short reason. */
static void set_outcome(csv_table *table, size_t row, const outcome *result)
{
    const char *note = result->note.text;
    int reason = strcmp(result->status, "unsupported") == 0 ? (int)strcspn(note, ":") : 0;
    char *status = must_format("%s%s%.*s", result->status, reason ? ": " : "", reason, note);
    csv_set(table, row, "status", status);
    csv_set(table, row, "note", note);
    free(status);
}

size_t job_add_row(csv_table *table, const job *task, const contender *chosen,
                   const outcome *result, const warp_request *geometry)
{
    size_t row = csv_add_row(table);
    csv_set(table, row, "experiment", task->experiment->name);
    if (task->image) {
        csv_set(table, row, "image", task->image->name);
        csv_set(table, row, "kind", task->image->kind);
    }
    if (task->scenario) {
        const scenario *shape = &task->scenario->shape;
        csv_set(table, row, "scenario", task->scenario->name);
        csv_set(table, row, "family", shape->family);
        csv_set_number(table, row, "angle", shape->angle);
        csv_set_number(table, row, "scale", shape->scale);
        csv_set_number(table, row, "parameter", shape->parameter);
    }
    set_contender(table, row, chosen);
    set_outcome(table, row, result);
    if (geometry) {
        csv_set_number(table, row, "source_width", geometry->source_width);
        csv_set_number(table, row, "source_height", geometry->source_height);
        csv_set_number(table, row, "width", geometry->width);
        csv_set_number(table, row, "height", geometry->height);
    }
    return row;
}
