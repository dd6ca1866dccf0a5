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
#include "metrics/difference.h"

#include <stdlib.h>

#define CROP_SIDE 96
#define MAX_CROPPED_IMAGES 4

typedef struct scoring {
    const job *task;
    part_rows *rows;
    warp_request geometry;
    warp_image source, reference;
    outcome reference_outcome;
    uint8_t *interior;
} scoring;

typedef struct attempt {
    const scoring *scene;
    const contender *contender;
    warp_image output;
} attempt;

/* The child is killed afterwards, so it frees nothing. */
static outcome warp_in_child(void *context, void *answer)
{
    attempt *own = context;
    warp_request request = contender_request(own->contender, &own->scene->geometry);
    warp_image source = own->scene->source;
    warp_message warning, message;
    if (source.format != request.format) {
        warp_status status =
            warp_image_allocate(&source, source.width, source.height, request.format, &message);
        if (status != WARP_OK)
            return outcome_of(status, &message);
        warp_image_convert(&own->scene->source, &source);
    }
    warp_plan *plan;
    warp_status status =
        warp_plan_create(own->contender->entry->algorithm, &request, &plan, &warning);
    if (status != WARP_OK)
        return outcome_of(status, &warning);
    own->output.pixels = answer;
    status = warp_run(plan, &source, &own->output, own->contender->threads, &message);
    return outcome_of(status, status == WARP_OK ? &warning : &message);
}

static outcome warp_in_isolation(const scoring *scene, const contender *chosen, warp_image *output)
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
    attempt own = {scene, chosen, *output};
    return backoff_run(chosen->entry, warp_in_child, &own, output->pixels,
                       (size_t)output->stride * output->height, seconds);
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

static warp_status score_contender(const scoring *scene, const contender *chosen,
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
    free(scene.interior);
    warp_image_free(&scene.reference);
    warp_image_free(&scene.source);
    return status;
}
