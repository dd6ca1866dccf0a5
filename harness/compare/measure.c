#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/memory.h"
#include "harness/compare/comparison.h"
#include "harness/support/memory.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_TIMED_PIXELS 1.5e6
#define SECONDS_FOR_EACH 0.15
#define MIN_SAMPLES 3

/* A line that the next one overwrites, so only for a terminal. */
static void show_progress(const char *doing, const char *what)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r\033[K%s%s", doing, what);
}

static warp_status allocate_mosaic(const comparison *compared, warp_format format,
                                   warp_image *mosaic, warp_message *message)
{
    return warp_image_allocate(mosaic, compared->windows.mosaic_width,
                               compared->windows.mosaic_height, format, message);
}

static warp_status make_reference(comparison *compared, warp_message *message)
{
    const warp_image *source = &compared->source;
    warp_request request = compared->request;
    request.format = WARP_RGBA_FLOAT;
    warp_image floats = {0};
    warp_status status = allocate_mosaic(compared, WARP_RGBA_FLOAT, &compared->reference, message);
    if (status == WARP_OK)
        status = memory_allocate_image(&floats, source->width, source->height, WARP_RGBA_FLOAT,
                                       source, message);
    if (status == WARP_OK) {
        warp_image_convert(source, &floats);
        status = windows_warp(&compared->windows, warp_algorithm_named("supersample"), &request,
                              &floats, &compared->reference, message);
    }
    warp_image_free(&floats);
    if (status != WARP_OK) {
        warp_message cause = *message;
        warp_say(message, "cannot compute the reference: %s", cause.text);
    }
    return status;
}

static warp_status find_interior(comparison *compared, warp_message *message)
{
    compared->interior = windows_interior(&compared->windows, &compared->request);
    compared->seamless = windows_interior(&compared->windows, NULL);
    if (!compared->interior || !compared->seamless)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    if (metric_difference(&compared->reference, &compared->reference, compared->interior).pixels ==
        0) {
        free(compared->interior);
        compared->interior = NULL;
    }
    return WARP_OK;
}

typedef struct attempt {
    const comparison *compared;
    const ranking_entry *entry;
} attempt;

static outcome warp_in_child(void *context, void *answer)
{
    const attempt *own = context;
    const contender *who = &own->entry->contender;
    warp_request request = contender_request(who, &own->compared->request);
    warp_image mosaic = own->entry->mosaic;
    mosaic.pixels = answer;
    warp_message message;
    warp_status status = windows_warp(&own->compared->windows, who->entry->algorithm, &request,
                                      &own->compared->source, &mosaic, &message);
    return outcome_of(status, &message);
}

static void score(const comparison *compared, ranking_entry *entry)
{
    warp_image *mosaic = &entry->mosaic;
    warp_message message;
    warp_status status = allocate_mosaic(compared, WARP_ARGB32, mosaic, &message);
    if (status != WARP_OK)
        entry->outcome = outcome_of(status, &message);
    else if (entry->file)
        comparison_load_result(compared, entry);
    else
        entry->outcome =
            isolate_run(warp_in_child, &(attempt){compared, entry}, mosaic->pixels,
                        (size_t)mosaic->stride * mosaic->height, compared->timeout_seconds);
    if (!outcome_is_ok(&entry->outcome))
        return;
    entry->psnr_db = metric_difference(mosaic, &compared->reference, compared->interior).psnr_db;
    entry->whole_psnr_db = metric_difference(mosaic, &compared->reference, NULL).psnr_db;
    entry->ssim = metric_ssim(mosaic, &compared->reference, compared->interior);
    entry->whole_ssim = metric_ssim(mosaic, &compared->reference, compared->seamless);
    if (entry->interior_only)
        entry->whole_psnr_db = entry->whole_ssim = NAN;
}

/* Shrinking source and canvas alike keeps every angle and filter size, and so the work per pixel.
 */
static warp_request shrunk_for_timing(const warp_request *request)
{
    double pixels = fmax((double)request->source_width * request->source_height,
                         (double)request->width * request->height);
    double factor = sqrt(MAX_TIMED_PIXELS / pixels);
    warp_request small = *request;
    if (factor >= 1)
        return small;
    small.source_width = (int)ceil(factor * request->source_width);
    small.source_height = (int)ceil(factor * request->source_height);
    small.width = (int)ceil(factor * request->width);
    small.height = (int)ceil(factor * request->height);
    small.matrix.X *= factor;
    small.matrix.Y *= factor;
    small.matrix.E /= factor;
    small.matrix.F /= factor;
    return small;
}

static bool is_timed_here(const ranking_entry *entry)
{
    return outcome_is_ok(&entry->outcome) && !entry->file;
}

static void time_those_that_work(comparison *compared)
{
    contender *contenders = must_allocate_zeroed(compared->count, sizeof *contenders);
    timing_result *results = must_allocate_zeroed(compared->count, sizeof *results);
    size_t count = 0;
    bool own_times = false;
    for (size_t i = 0; i < compared->count; i++) {
        const ranking_entry *entry = &compared->entries[i];
        own_times |= outcome_is_ok(&entry->outcome) && entry->contender.has_own_times;
        if (is_timed_here(entry))
            contenders[count++] = entry->contender;
    }
    timing_rules rules = {.seconds = SECONDS_FOR_EACH,
                          .min_samples = MIN_SAMPLES,
                          .timeout_seconds = compared->timeout_seconds};
    /* Another tool timed the whole warp, so ours must too. */
    compared->timed_request = own_times ? compared->request : shrunk_for_timing(&compared->request);
    benchmark(contenders, count, &compared->timed_request, &rules, results);
    for (size_t i = 0, next = 0; i < compared->count; i++)
        if (is_timed_here(&compared->entries[i]))
            compared->entries[i].timing = results[next++];
    free(contenders);
    free(results);
}

static int best_first(const void *a, const void *b)
{
    const ranking_entry *first = a, *second = b;
    double x = outcome_is_ok(&first->outcome) ? first->psnr_db : -INFINITY;
    double y = outcome_is_ok(&second->outcome) ? second->psnr_db : -INFINITY;
    return x > y ? -1 : x < y ? 1 : strcmp(first->label, second->label);
}

warp_status comparison_measure(comparison *compared, warp_message *message)
{
    compared->windows = windows_choose(&compared->request);
    show_progress("computing the reference", "");
    warp_status status = make_reference(compared, message);
    if (status == WARP_OK)
        status = find_interior(compared, message);
    for (size_t i = 0; status == WARP_OK && i < compared->count; i++) {
        show_progress("scoring ", compared->entries[i].label);
        score(compared, &compared->entries[i]);
    }
    if (status == WARP_OK) {
        qsort(compared->entries, compared->count, sizeof *compared->entries, best_first);
        show_progress("timing", "");
        time_those_that_work(compared);
    }
    show_progress("", "");
    return status;
}

double standing_ms(const ranking_entry *entry)
{
    return outcome_is_ok(&entry->timing.outcome) ? entry->timing.time.total.ms : NAN;
}

void comparison_free(comparison *compared)
{
    for (size_t i = 0; i < compared->count; i++) {
        warp_image_free(&compared->entries[i].mosaic);
        free(compared->entries[i].label);
    }
    free(compared->entries);
    free(compared->seamless);
    free(compared->interior);
    warp_image_free(&compared->reference);
    warp_image_free(&compared->source);
    *compared = (comparison){0};
}
