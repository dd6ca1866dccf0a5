/* Counting a strip's work, tap by tap, while warp_counting is set. */
#include "algorithms/core/counts.h"
#include "algorithms/upright/strip.h"

static void count_reads(int64_t count, bool of_source)
{
    *(of_source ? &warp_counting->source_reads : &warp_counting->intermediate_reads) += count;
}

static bool is_inside(const warp_strip *strip, int index)
{
    return strip->origin + index >= strip->inside.from && strip->origin + index < strip->inside.to;
}

void warp_count_across(const warp_strip *strip, bool reads_source, bool finishes)
{
    const warp_across_job *job = &strip->across;
    const warp_weight_type *type = strip->plan->kernels.weights;
    bool used[WARP_MAX_LINE] = {false};
    for (int i = 0; i < job->count; i++) {
        for (int t = 0, index = job->start[i]; t < job->length; t++, index++) {
            if (strip->plan->across.edge == WARP_EDGE_NONE && !is_inside(strip, index))
                continue;
            bool weighs = !type->is_zero(job->weights + job->filter[i] + t * type->bytes);
            count_reads(weighs, reads_source);
            warp_counting->padding_reads += !weighs;
            used[index] |= weighs;
        }
    }
    for (int index = 0; !reads_source && index < strip->line_length; index++)
        warp_counting->intermediate_unused += is_inside(strip, index) && !used[index];
    if (!finishes)
        warp_counting->intermediate_pixels += job->count;
}

void warp_count_down(const warp_row_list *list, int64_t count, bool reads_source, bool finishes)
{
    count_reads(list->count * count, reads_source);
    warp_counting->padding_reads += (list->job.length - list->count) * count;
    if (!finishes)
        warp_counting->intermediate_pixels += count;
}

void warp_count_band(const warp_band_job *job)
{
    for (int row = 0; row < job->band_rows; row++) {
        for (int quad = 0; quad < job->length; quad += WARP_QUAD) {
            int64_t weighted = 0;
            for (int t = quad; t < quad + WARP_QUAD; t++)
                weighted += job->weights[row][t] != 0;
            warp_counting->source_reads += weighted * job->count;
            warp_counting->padding_reads += weighted ? (WARP_QUAD - weighted) * job->count : 0;
        }
        warp_counting->intermediate_pixels += job->count;
    }
}
