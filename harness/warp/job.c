#include "harness/warp/job.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/threads.h"
#include "datasets/files/memory.h"
#include "datasets/files/output.h"
#include "datasets/files/picture.h"
#include "harness/cli/complain.h"
#include "harness/contenders/filters.h"
#include "harness/pixels/background.h"
#include "harness/pixels/linear.h"
#include "harness/pixels/range.h"
#include "harness/run/environment.h"
#include "harness/suite/input.h"
#include "harness/support/files.h"
#include "harness/warp/description.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct job {
    const options *chosen;
    const warp_algorithm *algorithm;
    picture_output output;
    picture current; /* the source, and in the end the result */
    warp_request request;
    warp_plan *plan;
    bool may_frame, framed; /* see background.h */
    bool empty;
    warp_message transform_message, plan_message;
} job;

static bool needs_float(const job *work)
{
    double opacity = work->chosen->background[3];
    return warp_formats[work->current.image.format].is_float || work->chosen->linear ||
           (opacity > 0 && opacity < 1);
}

/* Plans again with a frame of the background colour round the source: see background.h. An
 * algorithm that refuses that keeps its first plan. The first plan's warning is kept either way,
 * since the frame is flat and cannot alias. */
static void try_frame(job *work)
{
    warp_request framed = work->request;
    if (!work->may_frame || warp_formats[framed.format].is_float || framed.edge != WARP_EDGE_NONE ||
        work->chosen->background[3] < 1)
        return;
    work->empty = !transform_draws(&framed);
    background_frame_request(&framed);
    warp_plan *plan = NULL;
    work->framed = warp_plan_create(work->algorithm, &framed, &plan, NULL) == WARP_OK;
    if (work->framed) {
        warp_plan_destroy(work->plan);
        work->plan = plan;
        work->request = framed;
    }
}

static warp_status plan_in(job *work, warp_format format)
{
    work->request.format = format;
    return warp_plan_create(work->algorithm, &work->request, &work->plan, &work->plan_message);
}

/* An 8-bit file loses no depth in ARGB32, so an algorithm that has no float path may take it. */
static warp_status make_plan(job *work, warp_message *message)
{
    warp_status status = plan_in(work, needs_float(work) ? WARP_RGBA_FLOAT : WARP_ARGB32);
    if (status == WARP_UNSUPPORTED && needs_float(work) && work->current.depth == 8 &&
        !work->chosen->linear)
        status = plan_in(work, WARP_ARGB32);
    if (status != WARP_OK)
        return warp_fail(message, status, "%s: %s", work->algorithm->name, work->plan_message.text);
    try_frame(work);
    return WARP_OK;
}

static warp_status check_memory(const warp_request *request, warp_message *message)
{
    double pixels = (double)request->source_width * request->source_height +
                    (double)request->width * request->height;
    return memory_check(pixels * warp_pixel_bytes(request->format), message);
}

static warp_status prepare_source(job *work, warp_message *message)
{
    warp_status status = picture_convert(&work->current, work->request.format, message);
    if (status == WARP_OK && work->framed)
        status = background_frame_source(&work->current.image, work->chosen->background, message);
    if (status == WARP_OK && work->chosen->linear)
        linear_decode(&work->current.image, transfer_curve_of(&work->current));
    return status;
}

static warp_status replace_source_with_result(job *work, warp_message *message)
{
    const warp_request *request = &work->request;
    warp_image result;
    warp_status status = memory_allocate_image(&result, request->width, request->height,
                                               request->format, &work->current.image, message);
    for (int i = 0; status == WARP_OK && i < work->chosen->repeat; i++) {
        if (!work->plan)
            status = warp_plan_create(work->algorithm, request, &work->plan, message);
        if (status == WARP_OK)
            status =
                warp_run(work->plan, &work->current.image, &result, work->output.threads, message);
        warp_plan_destroy(work->plan);
        work->plan = NULL;
    }
    warp_image_free(&work->current.image);
    work->current.image = result;
    return status;
}

static void finish_result(job *work)
{
    if (!work->framed)
        work->empty = range_is_empty(&work->current.image);
    transfer_curve curve = transfer_curve_of(&work->current);
    double background[4];
    memcpy(background, work->chosen->background, sizeof background);
    for (int c = 0; c < 3 && work->chosen->linear; c++)
        background[c] = linear_from_stored(background[c], curve);
    if (background[3] > 0)
        background_put_behind(&work->current.image, background);
    if (background[3] == 1)
        work->current.has_alpha = false;
    if (work->chosen->linear)
        linear_encode(&work->current.image, curve);
    if (work->chosen->clamp)
        range_clamp_negatives(&work->current.image);
}

/* Everything that can be refused is refused before the result is allocated. */
static int plan_job(job *work)
{
    warp_message message;
    warp_request *request = &work->request;
    warp_image frame = picture_display_window(&work->current);
    warp_status status = options_resolve(work->chosen, &frame, request, &message);
    work->transform_message = message;
    if (status == WARP_OK) {
        carry_density(&work->current, &request->matrix);
        carry_overscan(&work->current, picture_output_holds_overscan(&work->output), request);
        status = picture_check_output(&work->output, request->width, request->height, &message);
    }
    if (status == WARP_OK)
        status = make_plan(work, &message);
    if (status == WARP_OK)
        status = check_memory(request, &message);
    return status == WARP_OK ? EXIT_DONE : complain_of_request(status, &message);
}

static void warn_of_geometry(const job *work)
{
    if (work->transform_message.text[0])
        print_warning("%s", work->transform_message.text);
    if (work->plan_message.text[0])
        print_warning("%s", work->plan_message.text);
    if (work->empty && strstr(work->plan_message.text, "nothing is drawn") == NULL)
        print_warning(EMPTY_WARNING);
}

static void warn_of_ringing(const warp_image *result)
{
    double lowest = range_lowest(result);
    if (lowest < 0)
        print_warning("the filter rings below zero, down to %.4g; --clamp raises such values to "
                      "zero, and --filter tent does not ring",
                      lowest);
}

/* Warnings wait for success, so that a failure is always one line. */
static int run_job(job *work)
{
    warp_message message;
    bool narrowed = needs_float(work) && !warp_formats[work->request.format].is_float;
    /* Only a float file keeps negative values, and they are no fault if the source had some. */
    bool may_ring = picture_output_is_float(&work->output, work->current.depth) &&
                    range_lowest(&work->current.image) == 0;
    if (prepare_source(work, &message) != WARP_OK ||
        replace_source_with_result(work, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    finish_result(work);
    if (picture_write_to(&work->output, &work->current, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    if (work->current.warning.text[0])
        print_warning("%s", work->current.warning.text);
    if (narrowed)
        print_warning("%s works on premultiplied bytes, which round translucent colours",
                      work->algorithm->name);
    if (work->chosen->linear && transfer_curve_of(&work->current).exponent == 1)
        print_warning("the input is in linear light already, so --linear changes nothing");
    warn_of_geometry(work);
    if (may_ring)
        warn_of_ringing(&work->current.image);
    if (message.text[0])
        print_warning("%s", message.text);
    return EXIT_DONE;
}

static warp_status read_input(const char *name, picture *result, warp_message *message)
{
    bool is_file = strcmp(name, "-") == 0 || (access(name, F_OK) == 0 && !file_is_folder(name));
    return is_file ? picture_read_with_overscan(name, result, message)
                   : input_read(name, result, message);
}

int warp_file(const options *chosen, const algorithm_entry *entry, const char *input,
              const char *output)
{
    int threads =
        chosen->threads ? chosen->threads : (int)fmin(environment_cores(), WARP_MAX_THREADS);
    job work = {.chosen = chosen,
                .algorithm = entry->algorithm,
                .output = {output, chosen->format, chosen->quality, threads},
                .request = chosen->request,
                .may_frame = entry->kind != ENTRY_LIBRARY};
    const char *filter = last_name(&chosen->filters, NULL);
    work.request.filter = filter ? filter_own_name(entry, filter) : NULL;
    warp_message message;
    if (output_check(output, &message) != WARP_OK ||
        read_input(input, &work.current, &message) != WARP_OK)
        return complain(EXIT_FAILED, "%s", message.text);
    int exit_status = plan_job(&work);
    if (exit_status == EXIT_DONE)
        exit_status = run_job(&work);
    warp_plan_destroy(work.plan);
    picture_free(&work.current);
    return exit_status;
}
