/* From positions to taps, in plain C. */
#include "algorithms/kernels/kernels.h"

static void locate_affine(const warp_affine_samples *samples, int count, int32_t *start,
                          int32_t *filter)
{
    int64_t position = samples->position, step = samples->step;
    int fraction_shift = 32 - samples->phase_bits;
    int32_t phase_bytes = samples->phase_bytes;
    for (int i = 0; i < count; i++, position += step) {
        start[i] = (int32_t)(position >> 32);
        filter[i] = (int32_t)((position & UINT32_MAX) >> fraction_shift) * phase_bytes;
    }
}

int warp_plain_locate_varying(const warp_varying_samples *samples, int count, int32_t *start,
                              int32_t *filter, warp_extremes *extremes)
{
    const warp_row_mapping mapping = *samples->mapping;
    const warp_phase_table phase_table = *samples->phase_table;
    int32_t phases = 1 << phase_table.phase_bits;
    for (int i = 0; i < count; i++) {
        double t = samples->t + i;
        int32_t size_class =
            warp_size_class(samples->classes, warp_mapping_derivative(&mapping, t));
        double position =
            warp_clamp_position(warp_mapping_position(&mapping, t)) + phase_table.bias;
        double in_phases = floor(position * phases) - samples->origin * phases;
        if (size_class < phase_table.first_class || size_class > phase_table.last_class ||
            in_phases < -samples->max_offset * phases ||
            in_phases >= (samples->max_offset + 1) * phases)
            return i;
        start[i] = (int32_t)in_phases >> phase_table.phase_bits;
        filter[i] = (size_class - phase_table.first_class) * phase_table.class_bytes +
                    ((int32_t)in_phases & (phases - 1)) * phase_table.phase_bytes;
        warp_include(extremes, start[i]);
    }
    return count;
}

void warp_use_plain_locating(warp_kernels *kernels)
{
    kernels->locate_affine = locate_affine;
    kernels->locate_varying = warp_plain_locate_varying;
}
