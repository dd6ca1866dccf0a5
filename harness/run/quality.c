/* Scoring every contender against the reference, on one image in one scenario. */
#include "algorithms/core/image.h"
#include "algorithms/core/text.h"
#include "algorithms/geometry/passes.h"
#include "datasets/files/output.h"
#include "datasets/files/picture.h"
#include "harness/contenders/backoff.h"
#include "harness/run/inputs.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"
#include "harness/timing/placement.h"
#include "metrics/difference.h"

#include <stdlib.h>
#include <string.h>

#define CROP_SIDE 96
#define MAX_CROPPED_IMAGES 4

/* Work in float, such as the reference's, spends much of its time on page faults unless its heap is
 * on huge pages. */
#define FLOAT_HEAP_BYTES ((size_t)256 << 20)

typedef struct scoring {
    const job *task;
    part_rows *rows;
    warp_request geometry;
    warp_image source, reference;
    outcome reference_outcome;
    uint8_t *interior;
    /* A process that warps with `next`, and then with each contender after it. Starting one costs
     * more than a warp does, and a peer may take a fifth of a second to set itself up. */
    isolated worker;
    const contender *next;
    warp_image output; /* its sizes and format, for the worker */
} scoring;

static outcome warp_in_child(void *context, void *answer)
{
    scoring *scene = context;
    const contender *chosen = scene->next++;
    warp_request request = contender_request(chosen, &scene->geometry);
    warp_image output = scene->output;
    output.pixels = memset(answer, 0, (size_t)output.stride * output.height);
    warp_message warning, message;
    if (scene->source.format != request.format) {
        placement_prepare_heap(FLOAT_HEAP_BYTES);
        warp_image given = scene->source;
        warp_status status = warp_image_allocate(&scene->source, given.width, given.height,
                                                 request.format, &message);
        if (status != WARP_OK) {
            scene->source = given;
            return outcome_of(status, &message);
        }
        warp_image_convert(&given, &scene->source);
    }
    warp_plan *plan;
    warp_status status = warp_plan_create(chosen->entry->algorithm, &request, &plan, &warning);
    if (status != WARP_OK)
        return outcome_of(status, &warning);
    status = warp_run(plan, &scene->source, &output, chosen->threads, &message);
    warp_plan_destroy(plan);
    return outcome_of(status, status == WARP_OK ? &warning : &message);
}

/* Only an algorithm's own contenders share a process, so that its faults spoil nobody else's. */
static bool worker_can_take(const scoring *scene, const contender *chosen)
{
    return scene->worker.child && chosen == scene->next && chosen->entry == chosen[-1].entry &&
           chosen->entry->kind != ENTRY_PLUGIN && chosen->format == scene->output.format;
}

static outcome warp_in_isolation(scoring *scene, const contender *chosen, warp_image *output)
{
    const warp_request *geometry = &scene->geometry;
    warp_message message;
    warp_status status =
        warp_image_allocate(output, geometry->width, geometry->height, chosen->format, &message);
    if (status != WARP_OK)
        return outcome_of(status, &message);
    double pixels = fmax((double)geometry->width * geometry->height,
                         (double)geometry->source_width * geometry->source_height);
    double seconds = scene->task->experiment->rules.timeout_seconds * fmax(1, pixels / 1e6);
    /* The reference is ours, and slow on purpose. */
    if (output == &scene->reference)
        seconds = INFINITY;
    if (!worker_can_take(scene, chosen)) {
        isolate_stop(&scene->worker);
        scene->next = chosen;
        scene->output = *output;
        outcome started = isolate_start(&scene->worker, warp_in_child, scene,
                                        (size_t)output->stride * output->height);
        if (!outcome_is_ok(&started))
            return started;
    }
    scene->next++;
    outcome result =
        isolate_call(&scene->worker, output->pixels, backoff_seconds(chosen->entry, seconds));
    backoff_record(chosen->entry, &result);
    return result;
}

static void add_quality(const scoring *scene, const contender *chosen, const outcome *result,
                        const warp_image *output)
{
    csv_table *table = &scene->rows->tables[TABLE_RESULTS];
    size_t row = job_add_row(table, scene->task, chosen, result, &scene->geometry);
    metric_error whole = {.psnr_db = NAN, .largest = NAN}, inner = whole;
    double ssim = NAN, inner_ssim = NAN;
    if (outcome_is_ok(result)) {
        whole = metric_difference(output, &scene->reference, NULL);
        inner = metric_difference(output, &scene->reference, scene->interior);
        ssim = metric_ssim(output, &scene->reference, NULL);
        inner_ssim = metric_ssim(output, &scene->reference, scene->interior);
        if (isnan(whole.psnr_db))
            csv_set(table, row, "status", "wrong-output");
    }
    csv_set_number(table, row, "psnr_db", whole.psnr_db);
    csv_set_number(table, row, "interior_psnr_db", inner.psnr_db);
    csv_set_number(table, row, "ssim", ssim);
    csv_set_number(table, row, "max_error", whole.largest);
    csv_set_number(table, row, "interior_ssim", inner_ssim);
}

static void add_shift(const scoring *scene, const contender *chosen, const outcome *result,
                      const warp_image *output)
{
    csv_table *table = &scene->rows->tables[TABLE_SHIFT];
    size_t row = job_add_row(table, scene->task, chosen, result, &scene->geometry);
    metric_offset shift = {NAN, NAN};
    if (outcome_is_ok(result))
        shift = metric_shift(output, &scene->reference, scene->interior);
    csv_set_number(table, row, "shift_x", shift.x);
    csv_set_number(table, row, "shift_y", shift.y);
}

static void add_row_errors(const scoring *scene, const contender *chosen, const outcome *result,
                           const warp_image *output)
{
    csv_table *table = &scene->rows->tables[TABLE_ROWS];
    if (!outcome_is_ok(result)) {
        job_add_row(table, scene->task, chosen, result, NULL);
        return;
    }
    metric_error *errors = must_allocate_zeroed((size_t)output->height, sizeof *errors);
    metric_difference_by_row(output, &scene->reference, scene->interior, errors);
    for (int y = 0; y < output->height; y++) {
        if (errors[y].pixels == 0)
            continue;
        size_t row = job_add_row(table, scene->task, chosen, result, NULL);
        csv_set_number(table, row, "row", y);
        csv_set_number(table, row, "error", sqrt(errors[y].mean_square));
        csv_set_number(table, row, "transposed",
                       warp_row_transposes(&scene->geometry.matrix, y + 0.5));
    }
    free(errors);
}

static warp_status write_crop(const warp_image *window, const char *folder, const char *file,
                              warp_message *message)
{
    char *crops = must_format("%s/crops", folder), *path = must_format("%s/%s", folder, file);
    warp_image bytes = {0};
    warp_status status = output_make_folder(crops, message);
    if (status == WARP_OK)
        status = warp_image_allocate(&bytes, window->width, window->height, WARP_ARGB32, message);
    if (status == WARP_OK) {
        warp_image_convert(window, &bytes);
        status = picture_write_image(path, &bytes, message);
    }
    warp_image_free(&bytes);
    free(crops);
    free(path);
    return status;
}

/* The middle of the output, or its top if a horizon lies there. */
static warp_status add_crop(const scoring *scene, const contender *chosen, const outcome *result,
                            const warp_image *output, warp_message *message)
{
    const job *task = scene->task;
    if (!outcome_is_ok(result) || !experiment_measures(task->experiment, MEASURE_CROPS) ||
        task->image - task->experiment->images >= MAX_CROPPED_IMAGES)
        return WARP_OK;
    int width = (int)fmin(CROP_SIDE, output->width), height = (int)fmin(CROP_SIDE, output->height);
    bool horizon = warp_w(&scene->geometry.matrix, output->width / 2.0, 0) <= 0;
    int x = (output->width - width) / 2, y = (output->height - height) / (horizon ? 4 : 2);
    csv_table *table = &scene->rows->tables[TABLE_CROPS];
    size_t row = job_add_row(table, task, chosen, result, &scene->geometry);
    char *file = must_format("crops/%06zu-%02zu.png", task->number, row);
    csv_set(table, row, "file", file);
    csv_set_number(table, row, "x", x);
    csv_set_number(table, row, "y", y);
    csv_set_number(table, row, "crop_width", width);
    csv_set_number(table, row, "crop_height", height);
    warp_image window = warp_image_part(output, x, y, width, height);
    warp_status status = write_crop(&window, task->folder, file, message);
    free(file);
    return status;
}

static warp_status score_contender(scoring *scene, const contender *chosen,
                                   const contender *reference, warp_message *message)
{
    const experiment *own = scene->task->experiment;
    warp_image output = {0};
    outcome result = outcome_is_ok(&scene->reference_outcome)
                         ? warp_in_isolation(scene, chosen, &output)
                         : outcome_named("no-reference", "%s", scene->reference_outcome.note.text);
    if (experiment_measures(own, MEASURE_QUALITY))
        add_quality(scene, chosen, &result, &output);
    if (experiment_measures(own, MEASURE_SHIFT))
        add_shift(scene, chosen, &result, &output);
    if (experiment_measures(own, MEASURE_ROWS))
        add_row_errors(scene, chosen, &result, &output);
    bool is_reference =
        chosen->entry == reference->entry && warp_same_name(chosen->filter, reference->filter);
    warp_status status =
        is_reference ? WARP_OK : add_crop(scene, chosen, &result, &output, message);
    warp_image_free(&output);
    return status;
}

static warp_status score_contenders(scoring *scene, warp_message *message)
{
    const algorithm_entry *supersample = algorithm_entry_named("supersample", message);
    if (!supersample)
        return WARP_FAILED;
    contender reference = contender_of(supersample, NULL);
    reference.format = WARP_RGBA_FLOAT;
    /* The reference has one answer, whatever the contenders do with enlarged pixels. */
    bool sharp_pixels = scene->geometry.sharp_pixels;
    scene->geometry.sharp_pixels = false;
    scene->reference_outcome = warp_in_isolation(scene, &reference, &scene->reference);
    isolate_stop(&scene->worker);
    scene->geometry.sharp_pixels = sharp_pixels;
    scene->interior = must_exist(metric_interior(&scene->geometry));
    warp_status status =
        add_crop(scene, &reference, &scene->reference_outcome, &scene->reference, message);
    const experiment *own = scene->task->experiment;
    for (size_t i = 0; status == WARP_OK && i < own->contender_count; i++)
        if (!contender_is_memory_baseline(&own->contenders[i]))
            status = score_contender(scene, &own->contenders[i], &reference, message);
    return status;
}

warp_status score_quality(const job *task, part_rows *rows, warp_message *message)
{
    scoring scene = {.task = task, .rows = rows};
    warp_status status = job_quality_inputs(task, &scene.geometry, &scene.source, message);
    if (status == WARP_OK)
        status = score_contenders(&scene, message);
    isolate_stop(&scene.worker);
    free(scene.interior);
    warp_image_free(&scene.reference);
    warp_image_free(&scene.source);
    return status;
}
