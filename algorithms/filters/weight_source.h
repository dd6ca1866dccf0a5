/* Where one pass gets its weights: the bank, one exact filter, or Nuke's table. */
#ifndef WARP_FILTERS_WEIGHT_SOURCE_H
#define WARP_FILTERS_WEIGHT_SOURCE_H

#include "algorithms/filters/bank.h"

#define WARP_WEIGHT_SOURCE_VARIANT_KEYS "weights", "phases", "sizes"

typedef enum warp_weights_origin {
    WARP_WEIGHTS_BANK,
    WARP_WEIGHTS_COLD, /* a bank that no earlier plan has filled */
    WARP_WEIGHTS_TABLE
} warp_weights_origin;

typedef struct warp_weight_source_options {
    warp_bank_design design;
    warp_weights_origin origin;
} warp_weight_source_options;

typedef struct warp_weight_source {
    warp_bank_design design;
    warp_size_classes classes;
    warp_bank *bank;
    warp_phase_table *exact;
    const float *table;
} warp_weight_source;

warp_weight_source_options warp_default_weight_options(warp_format format, warp_shape shape);

/* Reads the request's filter and variant. */
warp_status warp_weight_source_read_options(const warp_request *request,
                                            warp_weight_source_options *options,
                                            warp_message *message);

/* For a pass whose filter size varies. These two return false without memory. */
bool warp_weight_source_open(warp_weight_source *weight_source,
                             const warp_weight_source_options *options);

/* For a pass of one size, which gets exactly that size. `on_centres` says that every sample falls
 * on a pixel centre: an interpolating kernel then reads one tap. */
bool warp_weight_source_open_fixed(warp_weight_source *weight_source,
                                   const warp_weight_source_options *options, double derivative,
                                   bool on_centres);

/* A zeroed weight source may be closed too. */
void warp_weight_source_close(warp_weight_source *weight_source);

static inline const warp_phase_table *warp_phase_table_for(const warp_weight_source *weight_source,
                                                           int32_t size_class)
{
    return weight_source->exact ? weight_source->exact
                                : warp_bank_phase_table(weight_source->bank, size_class);
}

/* No tap of a filter for this derivative, of zero weight or not, lies further from its sample. */
static inline double warp_weight_source_reach(const warp_weight_source *weight_source,
                                              double derivative)
{
    if (weight_source->exact)
        return weight_source->exact->length / 2.0 + 0.5;
    /* warp_filter_length rounds a long filter up by at most 1/8, hence 1.125. Before that, the size
     * rounds up to its class by at most half a step: 1.125 * 0.5 / sizes_per_octave more. The 1.5
     * is half a pixel each for a box's own width, for a whole number of taps, and for the phase. */
    double rounding = 1.125 + 0.5625 / weight_source->design.sizes_per_octave;
    double size = warp_clamp_size(&weight_source->classes, derivative);
    return weight_source->design.shape.radius * (size > 1 ? size : 1) * rounding + 1.5;
}

#endif
