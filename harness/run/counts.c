/* Counting the work of every contender in one scenario. */
#include "algorithms/core/counts.h"
#include "algorithms/core/image.h"
#include "harness/run/inputs.h"
#include "harness/timing/sample.h"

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
        status = sample_take(own->contender->entry->algorithm, request, &source, &output, 1, 1,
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
