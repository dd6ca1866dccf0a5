/* The proposal's array of precalculated filters, covering the whole range of sizes. Each phase
 * table is built when it is first wanted, and then never changes. Threads may share a bank. */
#ifndef WARP_FILTERS_BANK_H
#define WARP_FILTERS_BANK_H

#include "algorithms/filters/phase_table.h"

#define WARP_MAX_SIZES_PER_OCTAVE 256

typedef struct warp_bank_design {
    warp_shape shape;
    const warp_weight_type *type;
    bool sharp_pixels;
    int phases, sizes_per_octave; /* powers of two */
} warp_bank_design;

typedef struct warp_bank warp_bank;

warp_size_classes warp_bank_classes(const warp_bank_design *design);

/* Shared banks last until the library is unloaded and all of them are closed. Close a bank once for
 * each time that it was opened. These return NULL without memory. */
warp_bank *warp_bank_open(const warp_bank_design *design, bool shared);
const warp_phase_table *warp_bank_phase_table(warp_bank *bank, int32_t size_class);
void warp_bank_close(warp_bank *bank);

/* Nuke's alternative: the kernel at size 1, at this many samples to a pixel from 0 outwards,
 * and then zeros for one more pixel. */
#define WARP_TABLE_DENSITY 4096
const float *warp_bank_table(warp_bank *bank);

#endif
