#include "harness/timing/batch.h"

#include "harness/contenders/backoff.h"
#include "harness/timing/pattern.h"
#include "harness/timing/placement.h"
#include "harness/timing/sample.h"
#include "metrics/timing_probe.h"

#include <math.h>

#define MIN_SAMPLE_MS 1 /* a shorter warp is repeated to fill this */
#define REPORT_EVERY_MS 25
#define MIN_SHARE_OF_A_CORE 0.9

/* A warp in which the process grew paid for page faults, and is a warm-up. An allocator often puts
 * the second warp's buffer beside the first's, so that can be true of more than the first. */
#define MAX_WARM_UPS 3
#define GROWTH_MEGABYTES 1
/* A first warp needed no warm-up if it comes this close to the known figure, or if the caches
 * cannot matter to so long a warp and it did not grow. That saves a slow contender half its time.
 */
#define ALREADY_WARM 1.05
#define LONG_WARP_MS 100

/* Room for the buffers that a contender may allocate, as a multiple of its two pictures. */
#define HEAP_PER_PICTURE_BYTE 8

/* The child's state. */
typedef struct timed_process {
    const contender *timed;
    const warp_request *request;
    const warp_image *source;
    const batch_order *order;
    placed_image output;
    int warps;
    double last_ms, sampled_ms, waited_ms;
} timed_process;

static bool is_complete(const timing_batch *batch, double sampled_ms, const batch_order *order)
{
    return batch->count == TIMING_BATCH_SAMPLES ||
           (batch->count >= order->min_samples && sampled_ms >= order->ms);
}

static warp_status prepare(timed_process *own, warp_message *message)
{
    const warp_request *request = own->request;
    timing_move_to_cpu(own->order->cpu);
    /* The source's layout is the round's number, so the distance between the two varies too. */
    warp_status status =
        placement_allocate(&own->output, request->width, request->height, request->format,
                           own->order->power_of_two_stride, 2 * own->order->round, message);
    if (status != WARP_OK)
        return status;
    size_t source_bytes = (size_t)own->source->stride * own->source->height;
    placement_prepare_heap(HEAP_PER_PICTURE_BYTE * (source_bytes + own->output.mapped_bytes));
    pattern_poison(&own->output.image);
    placement_touch(own->source);
    return WARP_OK;
}

static double probe_once_quiet(timed_process *own)
{
    double start_ms = timing_wall_ms();
    double reading =
        timing_seek_quiet(own->order->quiet_limit, own->order->wait_ms - own->waited_ms);
    own->waited_ms += timing_wall_ms() - start_ms;
    return reading;
}

/* Low CPU time shows that one thread waited. Several may just have had too little to do. */
static bool waited_for_a_core(const timing_sample *sample, int threads)
{
    return threads == 1 ? sample->cpu_ms < MIN_SHARE_OF_A_CORE * timing_total_ms(sample)
                        : !timing_cores_are_free(threads);
}

static bool was_warm_up(const timed_process *own, bool grew)
{
    if (own->warps > 1)
        return grew && own->warps <= MAX_WARM_UPS;
    double known_ms = own->order->known_ms;
    return own->last_ms >= ALREADY_WARM * known_ms && (grew || known_ms < LONG_WARP_MS);
}

/* Times a warp between two probes, and adds it to the batch unless it was a warm-up. */
static warp_status warp_once(timed_process *own, batch_report *report, warp_message *message)
{
    bool first = own->warps++ == 0;
    int repeats = first ? 1 : (int)ceil(MIN_SAMPLE_MS / fmax(own->last_ms, 1e-3));
    double megabytes = placement_peak_megabytes(), before = probe_once_quiet(own);
    timing_sample sample = {0};
    warp_status status =
        sample_take(own->timed->entry->algorithm, own->request, own->source, &own->output.image,
                    own->timed->threads, repeats, &sample, message);
    sample.probe = fmax(before, timing_probe());
    sample.waited = waited_for_a_core(&sample, own->timed->threads);
    own->last_ms = timing_total_ms(&sample);
    bool grew = placement_peak_megabytes() > megabytes + GROWTH_MEGABYTES;
    if (first)
        report->first_ms = own->last_ms;
    if (!was_warm_up(own, grew)) {
        report->batch.samples[report->batch.count++] = sample;
        own->sampled_ms += fmax(repeats * own->last_ms, MIN_SAMPLE_MS);
    }
    return status;
}

typedef struct progress_report {
    batch_report report;
    bool complete;
} progress_report;

/* Returns to the parent now and then, so that the time limit is for one warp and not for many. */
static outcome work_in_child(void *context, void *answer)
{
    timed_process *own = context;
    progress_report *progress = answer;
    warp_message message = {""};
    warp_status status = own->warps == 0 ? prepare(own, &message) : WARP_OK;
    double start_ms = timing_wall_ms();
    while (status == WARP_OK && !progress->complete &&
           timing_wall_ms() < start_ms + REPORT_EVERY_MS) {
        status = warp_once(own, &progress->report, &message);
        progress->complete = is_complete(&progress->report.batch, own->sampled_ms, own->order);
        if (status == WARP_OK && own->warps == 1 && own->order->round == 0 &&
            !contender_is_memory_baseline(own->timed)) {
            outcome checked = pattern_check(own->request, own->source, &own->output.image);
            if (!outcome_is_ok(&checked))
                return checked;
        }
    }
    return outcome_of(status, &message);
}

outcome batch_take(const contender *timed, const warp_request *request, const warp_image *source,
                   const batch_order *order, batch_report *report)
{
    double start_ms = timing_wall_ms();
    timed_process process = {.timed = timed, .request = request, .source = source, .order = order};
    progress_report progress = {0};
    isolated worker;
    outcome result = isolate_start(&worker, work_in_child, &process, sizeof progress);
    while (outcome_is_ok(&result) && !progress.complete) {
        double limit_seconds = backoff_seconds(timed->entry, order->timeout_seconds);
        result = isolate_call(&worker, &progress, limit_seconds);
        backoff_record(timed->entry, &result);
    }
    isolate_stop(&worker);
    *report = progress.report;
    report->cost_ms = timing_wall_ms() - start_ms;
    report->source_stride = source->stride;
    return result;
}
