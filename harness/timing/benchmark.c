#include "harness/timing/benchmark.h"

#include "algorithms/core/format.h"
#include "algorithms/geometry/matrix.h"
#include "harness/timing/pattern.h"
#include "harness/timing/placement.h"

#include <limits.h>
#include <string.h>

/* A round's sources, each drawn when a contender first needs its format. */
typedef struct round_inputs {
    const warp_request *geometry;
    placed_image sources[WARP_FORMAT_COUNT];
} round_inputs;

static outcome take_batch(void *context, const contender *timed, const batch_order *order,
                          batch_report *report)
{
    round_inputs *inputs = context;
    if (timed->threads > 1 && !algorithm_entry_shares_work(timed->entry))
        return outcome_named("unsupported", "one thread only");
    warp_message message;
    warp_request request = contender_request(timed, inputs->geometry);
    placed_image *source = &inputs->sources[timed->format];
    warp_status status = warp_matrix_normalise(&request.matrix, request.source_width,
                                               request.source_height, &message);
    if (status == WARP_OK && !source->mapping) {
        status =
            placement_allocate(source, request.source_width, request.source_height, timed->format,
                               order->power_of_two_stride, order->round, &message);
        if (status == WARP_OK)
            pattern_draw(&request, &source->image);
    }
    if (status != WARP_OK)
        return outcome_of(status, &message);
    return batch_take(timed, &request, &source->image, order, report);
}

bool benchmark_round(const timing_group *group, const warp_request *geometry, int round,
                     timing_probe_history *history)
{
    round_inputs inputs = {.geometry = geometry};
    bool any = rounds_run(group, round, history, take_batch, &inputs);
    for (int format = 0; format < WARP_FORMAT_COUNT; format++)
        placement_free(&inputs.sources[format]);
    return any;
}

void benchmark(const contender *contenders, size_t count, const warp_request *geometry,
               const timing_rules *rules, timing_result *results)
{
    memset(results, 0, count * sizeof *results);
    timing_group group = {contenders, results, count, rules, INT_MAX};
    timing_probe_history history = {0};
    timing_probe_survey(&history);
    for (int round = 0; round < TIMING_ROUNDS; round++)
        benchmark_round(&group, geometry, round, &history);
    rounds_summarise(&group, &history);
}
