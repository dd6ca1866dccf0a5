/* Nuke's way to a filter, as the proposal describes it: sample one large table, then normalise. */
#include "algorithms/passes/locate.h"

#include <stdlib.h>

#define LEADING_ZERO_BYTES 16

static void sample_table(const warp_weight_source *weight_source, double first_distance,
                         double size, int length, char *weights)
{
    double raw[WARP_MAX_TAPS], step = WARP_TABLE_DENSITY / size;
    int last_entry = (int)(weight_source->design.shape.radius * WARP_TABLE_DENSITY);
    for (int tap = 0; tap < length; tap++) {
        int entry = (int)(fabs(first_distance + tap) * step + 0.5);
        raw[tap] = weight_source->table[entry < last_entry ? entry : last_entry];
    }
    weight_source->design.type->store(raw, length, weights);
}

static double size_at(const warp_locate_query *query, double t)
{
    return warp_clamp_size(&query->weight_source->classes,
                           warp_mapping_derivative(&query->mapping, t));
}

static double position_at(const warp_locate_query *query, double t)
{
    return warp_clamp_position(warp_mapping_position(&query->mapping, t));
}

void warp_locate_in_table(warp_locator *locator, const warp_locate_query *query, int count)
{
    const warp_weight_source *weight_source = query->weight_source;
    const warp_row_mapping *mapping = &query->mapping;
    warp_located *located = &locator->located;
    double t = warp_first_centre(query->outputs), size = size_at(query, t);
    int length = warp_filter_length(&weight_source->design.shape, size);
    int filter_bytes = warp_filter_bytes(length, weight_source->design.type);
    /* A row parallel to the source needs one filter, here as with the bank. */
    bool uniform = mapping->numerator.slope == 0 && mapping->denominator.slope == 0 &&
                   mapping->derivative.slope == 0;
    int filters =
        uniform
            ? 1
            : (int)warp_min(count, (WARP_SAMPLED_BYTES - 2 * LEADING_ZERO_BYTES) / filter_bytes);
    char *weights = locator->sampled + LEADING_ZERO_BYTES;
    memset(locator->sampled, 0, (size_t)filters * filter_bytes + 2 * LEADING_ZERO_BYTES);
    double bias = 0.5 - length / 2.0;
    located->origin = warp_floor(position_at(query, t) + bias);
    located->starts = (warp_extremes){0, 0};
    int done = 0;
    for (; done < filters; done++) {
        double position = position_at(query, t + done), next_size = size_at(query, t + done);
        int64_t start = warp_floor(position + bias);
        if (llabs(start - located->origin) > query->max_offset ||
            (next_size != size &&
             warp_filter_length(&weight_source->design.shape, next_size) != length))
            break;
        size = next_size;
        locator->start[done] = (int32_t)(start - located->origin);
        warp_include(&located->starts, locator->start[done]);
        locator->filter[done] = done * filter_bytes;
        sample_table(weight_source, (double)start + 0.5 - position, size, length,
                     weights + locator->filter[done]);
    }
    located->taps.weights = weights;
    located->taps.length = length;
    located->taps.uniform = uniform;
    located->taps.count = uniform ? count : done;
}
