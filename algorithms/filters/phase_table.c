#include "algorithms/filters/phase_table.h"

#include "algorithms/core/counts.h"

#include <stdlib.h>

#define MAX_PHASE_BITS 12
#define MARGIN_BYTES 64

int warp_filter_length(const warp_shape *shape, double size)
{
    /* The slack keeps a size of 1 + 1e-16 from costing a tap whose weight rounds to nothing. */
    int length = (int)ceil(2 * warp_shape_reach(shape, size) - 1e-9);
    int step = 1;
    while (length > 16 * step)
        step *= 2;
    return (length + step - 1) / step * step;
}

/* Kernels are symmetric, so the second half of the phases mirrors the first. */
static void fill_phases(const warp_phase_table *phase_table, const warp_shape *shape,
                        const warp_weight_type *type, double size, char *weights)
{
    int phases = 1 << phase_table->phase_bits;
    double raw[WARP_MAX_TAPS];
    for (int phase = 0; phase <= phases / 2; phase++) {
        double first_distance = 1 - phase_table->length / 2.0 - (double)phase / phases;
        warp_shape_weights(shape, first_distance, size, phase_table->length, raw);
        char *filter = weights + phase * phase_table->phase_bytes;
        type->store(raw, phase_table->length, filter);
        if (phase > 0 && phase < phases / 2)
            type->reverse(filter, phase_table->length,
                          weights + (phases - phase) * phase_table->phase_bytes);
    }
}

static int phase_bits_for(const warp_shape *shape, int phases, double size)
{
    if (shape->kind == WARP_SHAPE_NEAREST)
        return 0;
    int octave = ilogb(size) < -2 ? -2 : ilogb(size);
    int bits = ilogb(phases) - octave, min = phases > 1;
    return bits < min ? min : bits > MAX_PHASE_BITS ? MAX_PHASE_BITS : bits;
}

warp_phase_table *warp_phase_table_create(const warp_shape *shape, const warp_weight_type *type,
                                          int phases, const double *sizes, int size_count,
                                          int32_t first_class)
{
    warp_phase_table layout = {.length = warp_filter_length(shape, sizes[0]),
                               .phase_bits = phase_bits_for(shape, phases, sizes[0]),
                               .first_class = first_class,
                               .last_class = first_class + size_count - 1};
    double half_phase = 0.5 / (1 << layout.phase_bits);
    layout.bias = shape->kind == WARP_SHAPE_NEAREST ? WARP_NEAREST_BIAS
                                                    : 0.5 - layout.length / 2.0 + half_phase;
    layout.phase_bytes = warp_filter_bytes(layout.length, type);
    layout.class_bytes = layout.phase_bytes << layout.phase_bits;

    bool linear = shape->kind == WARP_SHAPE_TENT || shape->kind == WARP_SHAPE_BOX;
    if (linear && type == &warp_fixed_point_weights && size_count == 1 && sizes[0] == 1)
        layout.lerp_scale = (1 << WARP_WEIGHT_BITS) / layout.class_bytes;

    size_t bytes = (size_t)layout.class_bytes * size_count;
    warp_phase_table *phase_table = calloc(1, sizeof *phase_table + bytes + 3 * MARGIN_BYTES);
    if (!phase_table)
        return NULL;
    *phase_table = layout;
    char *margin_end = (char *)(phase_table + 1) + 2 * MARGIN_BYTES;
    phase_table->weights = margin_end - (uintptr_t)margin_end % MARGIN_BYTES;
    for (int i = 0; i < size_count; i++)
        fill_phases(phase_table, shape, type, sizes[i],
                    phase_table->weights + i * phase_table->class_bytes);
    if (warp_counting)
        warp_counting->bank_bytes += (int64_t)bytes;
    return phase_table;
}

warp_phase_table *warp_phase_table_create_single(const warp_shape *shape,
                                                 const warp_weight_type *type, int phases,
                                                 double size)
{
    warp_phase_table *phase_table = warp_phase_table_create(shape, type, phases, &size, 1, 0);
    if (phase_table) {
        phase_table->last_class = INT32_MAX;
        phase_table->class_bytes = 0;
    }
    return phase_table;
}
