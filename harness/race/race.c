#include "harness/race/race.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "harness/contenders/backoff.h"
#include "harness/race/pattern.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#define REWARM_BELOW_MS 20 /* a longer run warms the caches itself */
#define SHORTEST_SAMPLE_MS 1

/* One contender's process, and what it has measured so far. */
typedef struct timed_process {
    const contender *contender;
    const race_rules *rules;
    warp_request request;
    const warp_image *source;
    isolated worker;
    warp_image output; /* in the child */
    double last_ms;    /* of one plan and run; each process keeps its own */
    timing_sample samples[RACE_MAX_SAMPLES];
    int taken;
} timed_process;

static warp_status allocate(warp_image *image, int width, int height, warp_format format,
                            const race_rules *rules, warp_message *message)
{
    int padded = width;
    if (rules->power_of_two_strides)
        padded = (int)exp2(ceil(log2(width)));
    warp_status status = warp_image_allocate(image, padded, height, format, message);
    image->width = width;
    return status;
}

static warp_status take(timed_process *own, int repeats, timing_sample *sample,
                        warp_message *message)
{
    warp_status status =
        timing_take(own->contender->entry->algorithm, &own->request, own->source, &own->output,
                    own->contender->threads, repeats, sample, message);
    own->last_ms = sample->plan_ms + sample->run_ms;
    return status;
}

/* A program that warps often would reuse a large buffer. Without this, a contender that frees one
 * pays for the system to map and clear it in every sample. */
static void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, -1);
#endif
}

static outcome run_first_and_check(timed_process *own, timing_sample *sample)
{
    keep_freed_memory();
    warp_message message;
    warp_status status = allocate(&own->output, own->request.width, own->request.height,
                                  own->request.format, own->rules, &message);
    if (status != WARP_OK)
        return outcome_of(status, &message);
    pattern_poison(&own->output);
    status = take(own, 1, sample, &message);
    if (status != WARP_OK || contender_is_memory_baseline(own->contender))
        return outcome_of(status, &message);
    outcome checked = pattern_check(&own->request, own->source, &own->output);
    return outcome_is_ok(&checked) ? outcome_of(WARP_OK, &message) : checked;
}

static outcome sample_in_child(void *context, void *answer)
{
    timed_process *own = context;
    if (!own->output.pixels)
        return run_first_and_check(own, answer);
    warp_message message;
    warp_status status = own->last_ms < REWARM_BELOW_MS ? take(own, 1, answer, &message) : WARP_OK;
    if (status == WARP_OK)
        status =
            take(own, (int)ceil(SHORTEST_SAMPLE_MS / fmax(own->last_ms, 1e-3)), answer, &message);
    return outcome_of(status, &message);
}

static outcome enter(timed_process *own, warp_image sources[2])
{
    const contender *chosen = own->contender;
    if (chosen->threads > 1 && !algorithm_entry_shares_work(chosen->entry))
        return outcome_named("unsupported", "one thread only");
    warp_message message;
    warp_request *request = &own->request;
    warp_image *source = &sources[chosen->format];
    warp_status status = warp_matrix_normalise(&request->matrix, request->source_width,
                                               request->source_height, &message);
    if (status == WARP_OK && !source->pixels) {
        status = allocate(source, request->source_width, request->source_height, chosen->format,
                          own->rules, &message);
        if (status == WARP_OK)
            pattern_draw(request, source);
    }
    own->source = source;
    if (status != WARP_OK)
        return outcome_of(status, &message);
    return isolate_start(&own->worker, sample_in_child, own, sizeof(timing_sample));
}

static outcome call(timed_process *own, timing_sample *sample)
{
    const algorithm_entry *called = own->contender->entry;
    outcome result =
        isolate_call(&own->worker, sample, backoff_seconds(called, own->rules->timeout_seconds));
    backoff_record(called, &result);
    return result;
}

static void warm_up(timed_process *own, race_result *result)
{
    timing_sample first = {0};
    result->outcome = call(own, &first);
    result->first_ms = own->last_ms = first.plan_ms + first.run_ms;
    result->source_stride = own->source->stride;
}

/* A slow contender takes fewer samples, spread over the same rounds. */
static bool is_due(const timed_process *own, int round)
{
    double cost_ms = fmax(own->last_ms, SHORTEST_SAMPLE_MS) +
                     (own->last_ms < REWARM_BELOW_MS ? own->last_ms : 0);
    double affordable = floor(1000 * own->rules->seconds / cost_ms);
    double wanted = fmin(fmax(affordable, own->rules->min_samples), RACE_MAX_SAMPLES);
    return own->taken < wanted * (round + 1) / RACE_MAX_SAMPLES;
}

static void take_turn(timed_process *own, race_result *result)
{
    timing_sample *sample = &own->samples[own->taken++];
    outcome latest = call(own, sample);
    own->last_ms = sample->plan_ms + sample->run_ms;
    if (!outcome_is_ok(&latest))
        result->outcome = latest;
}

void race(const contender *contenders, size_t count, const warp_request *geometry,
          const race_rules *rules, race_result *results)
{
    warp_image sources[2] = {{0}, {0}};
    timed_process *processes = must_allocate_zeroed(count, sizeof *processes);
    for (size_t i = 0; i < count; i++) {
        processes[i] = (timed_process){.contender = &contenders[i],
                                       .rules = rules,
                                       .request = contender_request(&contenders[i], geometry)};
        results[i] = (race_result){.outcome = enter(&processes[i], sources)};
        if (outcome_is_ok(&results[i].outcome))
            warm_up(&processes[i], &results[i]);
    }
    for (int round = 0; round < RACE_MAX_SAMPLES; round++) {
        for (size_t turn = 0; turn < count; turn++) {
            size_t i = round % 2 ? count - 1 - turn : turn;
            if (outcome_is_ok(&results[i].outcome) && is_due(&processes[i], round))
                take_turn(&processes[i], &results[i]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        isolate_stop(&processes[i].worker);
        if (outcome_is_ok(&results[i].outcome))
            results[i].time =
                timing_summarise(processes[i].samples, processes[i].taken, contenders[i].threads);
    }
    free(processes);
    warp_image_free(&sources[WARP_ARGB32]);
    warp_image_free(&sources[WARP_RGBA_FLOAT]);
}
