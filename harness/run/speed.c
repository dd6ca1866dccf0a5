/* Timing and counting the work of every contender in one scenario. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "harness/run/inputs.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>

/* The next slower contender, if the two cannot be ranked; else `count`. */
static size_t tied_with(const race_result *results, size_t count, size_t own)
{
    size_t next = count;
    for (size_t i = 0; i < count; i++) {
        double median = results[i].time.total.median;
        if (i != own && outcome_is_ok(&results[i].outcome) &&
            median >= results[own].time.total.median &&
            (next == count || median < results[next].time.total.median))
            next = i;
    }
    return next < count && timing_can_rank(&results[own].time.total, &results[next].time.total)
               ? count
               : next;
}

static void set_times(csv_table *table, size_t row, const race_result *result, double pixels)
{
    const timing_summary *time = &result->time;
    const struct {
        const char *column;
        double value;
    } cells[] = {
        {"plan_ms", time->plan.median},      {"run_ms", time->run.median},
        {"total_ms", time->total.median},    {"run_low_ms", time->run.low},
        {"run_high_ms", time->run.high},     {"total_low_ms", time->total.low},
        {"total_high_ms", time->total.high}, {"confidence", time->total.confidence},
        {"spread", time->total.spread},      {"cpu_ms", time->cpu.median},
        {"first_ms", result->first_ms},      {"ns_per_pixel", 1e6 * time->total.median / pixels},
        {"samples", time->samples},          {"source_stride", (double)result->source_stride}};
    bool ok = outcome_is_ok(&result->outcome);
    for (size_t i = 0; i < sizeof cells / sizeof *cells; i++)
        csv_set_number(table, row, cells[i].column, ok ? cells[i].value : NAN);
    csv_set(table, row, "noisy", !ok ? "" : time->noisy ? "yes" : "no");
}

warp_status time_scenario(const job *task, part_rows *rows, warp_message *message)
{
    const experiment *own = task->experiment;
    warp_request geometry;
    warp_status status = job_timing_geometry(task, &geometry, message);
    if (status != WARP_OK)
        return status;
    size_t count = own->contender_count;
    race_result *results = must_allocate_zeroed(count, sizeof *results);
    race(own->contenders, count, &geometry, &own->rules, results);
    csv_table *table = &rows->tables[TABLE_TIMING];
    for (size_t i = 0; i < count; i++) {
        size_t row = job_add_row(table, task, &own->contenders[i], &results[i].outcome, &geometry);
        set_times(table, row, &results[i], (double)geometry.width * geometry.height);
        size_t tied = outcome_is_ok(&results[i].outcome) ? tied_with(results, count, i) : count;
        char *label = tied < count ? contender_label(&own->contenders[tied]) : must_copy("");
        csv_set(table, row, "tied_with", label);
        free(label);
    }
    free(results);
    return WARP_OK;
}

typedef struct counting {
    const contender *contender;
    warp_request request;
} counting;

/* What is counted does not depend on the pixels, so they stay zero. */
static outcome count_in_child(void *context, void *answer)
{
    const counting *own = context;
    const warp_request *request = &own->request;
    warp_image source = {0}, output = {0};
    warp_message message;
    timing_sample unused;
    warp_status status = warp_image_allocate(&source, request->source_width, request->source_height,
                                             request->format, &message);
    if (status == WARP_OK)
        status = warp_image_allocate(&output, request->width, request->height, request->format,
                                     &message);
    warp_counting = answer;
    if (status == WARP_OK)
        status = timing_take(own->contender->entry->algorithm, request, &source, &output, 1, 1,
                             &unused, &message);
    warp_counting = NULL;
    warp_image_free(&source);
    warp_image_free(&output);
    return outcome_of(status, &message);
}

static void set_counts(csv_table *table, size_t row, const warp_counts *counts, double pixels)
{
    csv_set_number(table, row, "source_reads", (double)counts->source_reads / pixels);
    csv_set_number(table, row, "intermediate_reads", (double)counts->intermediate_reads / pixels);
    csv_set_number(table, row, "padding_reads", (double)counts->padding_reads / pixels);
    csv_set_number(table, row, "intermediate_pixels", (double)counts->intermediate_pixels / pixels);
    csv_set_number(table, row, "intermediate_unused", (double)counts->intermediate_unused / pixels);
    csv_set_number(table, row, "scratch_bytes", (double)counts->scratch_bytes);
    csv_set_number(table, row, "bank_bytes", (double)counts->bank_bytes);
}

warp_status count_work(const job *task, part_rows *rows, warp_message *message)
{
    const experiment *own = task->experiment;
    warp_request geometry;
    warp_status status = job_timing_geometry(task, &geometry, message);
    csv_table *table = &rows->tables[TABLE_COUNTS];
    for (size_t i = 0; status == WARP_OK && i < own->contender_count; i++) {
        const contender *chosen = &own->contenders[i];
        if (chosen->entry->kind != ENTRY_LIBRARY || contender_is_memory_baseline(chosen))
            continue;
        counting context = {chosen, contender_request(chosen, &geometry)};
        warp_counts counts = {0};
        outcome result = isolate_run(count_in_child, &context, &counts, sizeof counts,
                                     own->rules.timeout_seconds);
        if (!outcome_is_ok(&result))
            job_add_row(table, task, chosen, &result, &geometry);
        else if (counts.source_reads > 0)
            set_counts(table, job_add_row(table, task, chosen, &result, &geometry), &counts,
                       (double)geometry.width * geometry.height);
    }
    return status;
}
