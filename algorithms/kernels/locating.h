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

typedef int warp_locator_template(const warp_varying_samples *samples, int count, int32_t *start,
                                  int32_t *filter, warp_extremes *extremes, bool divides,
                                  bool has_cross);

/* Calls `locate` with its last two arguments as constants. */
WARP_TEMPLATE int warp_locate_specialised(warp_locator_template *locate,
                                          const warp_varying_samples *samples, int count,
                                          int32_t *start, int32_t *filter, warp_extremes *extremes)
{
    warp_linear denominator = samples->mapping->denominator;
    bool divides = denominator.slope != 0 || denominator.at_zero != 1;
    if (warp_mapping_has_cross(samples->mapping))
        return divides ? locate(samples, count, start, filter, extremes, true, true)
                       : locate(samples, count, start, filter, extremes, false, true);
    return divides ? locate(samples, count, start, filter, extremes, true, false)
                   : locate(samples, count, start, filter, extremes, false, false);
}

#endif
