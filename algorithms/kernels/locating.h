/* What the SIMD versions of locate_varying share. */
#ifndef WARP_KERNELS_LOCATING_H
#define WARP_KERNELS_LOCATING_H

#include "algorithms/kernels/kernels.h"

/* Positions are in phases here. Scaling by that power of two rounds nothing. */
typedef struct warp_samples_in_phases {
    warp_row_mapping mapping;
    double bias, origin;
    /* Added to a size's bits before some are dropped. It rounds, and makes the phase table's first
     * class 0. */
    int32_t class_offset;
} warp_samples_in_phases;

WARP_TEMPLATE warp_samples_in_phases warp_in_phases(const warp_varying_samples *samples)
{
    const warp_phase_table *table = samples->phase_table;
    int dropped_bits = samples->classes->dropped_bits;
    double phases = 1 << table->phase_bits;
    warp_samples_in_phases scaled = {
        *samples->mapping, table->bias * phases, samples->origin * phases,
        (1 << (dropped_bits - 1)) - (table->first_class << dropped_bits)};
    scaled.mapping.numerator.slope *= phases;
    scaled.mapping.numerator.at_zero *= phases;
    return scaled;
}

static inline bool warp_divides(const warp_row_mapping *mapping)
{
    return mapping->denominator.slope != 0 || mapping->denominator.at_zero != 1;
}

#endif
