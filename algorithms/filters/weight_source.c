#include "algorithms/filters/weight_source.h"

#include "algorithms/core/counts.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"

#include <stdlib.h>

/* Positions round by at most 1/512 of a pixel, and sizes by 1/64: docs/algorithms.md. */
#define DEFAULT_PHASES 256
#define MAX_PHASES 4096
#define DEFAULT_SIZES_PER_OCTAVE 32

static warp_status read_power_of_two(const char *variant, const char *key, int max, int *value,
                                     warp_message *message)
{
    warp_status status = warp_variant_integer(variant, key, 1, max, value, message);
    if (status == WARP_OK && (*value & (*value - 1)) != 0)
        return warp_fail(message, WARP_INVALID, "%s=%d: give a power of two", key, *value);
    return status;
}

warp_weight_source_options warp_default_weight_options(warp_format format, warp_shape shape)
{
    return (warp_weight_source_options){{.shape = shape,
                                         .type = warp_formats[format].weights,
                                         .phases = DEFAULT_PHASES,
                                         .sizes_per_octave = DEFAULT_SIZES_PER_OCTAVE},
                                        WARP_WEIGHTS_BANK};
}

warp_status warp_weight_source_read_options(const warp_request *request,
                                            warp_weight_source_options *options,
                                            warp_message *message)
{
    static const char *const origins[] = {"bank", "cold", "table", NULL};
    warp_bank_design design = warp_default_weight_options(request->format, (warp_shape){0}).design;
    design.sharp_pixels = request->sharp_pixels;
    int origin = WARP_WEIGHTS_BANK;
    warp_status status = warp_shape_parse(request->filter, &design.shape, message);
    if (status == WARP_OK)
        status = warp_variant_choice(request->variant, "weights", origins, &origin, message);
    if (status == WARP_OK)
        status = read_power_of_two(request->variant, "phases", MAX_PHASES, &design.phases, message);
    if (status == WARP_OK)
        status = read_power_of_two(request->variant, "sizes", WARP_MAX_SIZES_PER_OCTAVE,
                                   &design.sizes_per_octave, message);
    if (status != WARP_OK)
        return status;
    if (origin == WARP_WEIGHTS_TABLE && (design.sharp_pixels || design.shape.radius < 1))
        return warp_fail(message, WARP_UNSUPPORTED,
                         "a single table cannot hold nearest, box or sharp pixels");
    *options = (warp_weight_source_options){design, (warp_weights_origin)origin};
    return WARP_OK;
}

bool warp_weight_source_open(warp_weight_source *weight_source,
                             const warp_weight_source_options *options)
{
    /* Counting builds afresh, to see how much of the bank this warp wants. */
    bool shared = options->origin != WARP_WEIGHTS_COLD && !warp_counting;
    *weight_source = (warp_weight_source){.design = options->design,
                                          .classes = warp_bank_classes(&options->design),
                                          .bank = warp_bank_open(&options->design, shared)};
    if (!weight_source->bank || options->origin != WARP_WEIGHTS_TABLE)
        return weight_source->bank != NULL;
    weight_source->table = warp_bank_table(weight_source->bank);
    return weight_source->table != NULL;
}

bool warp_weight_source_open_fixed(warp_weight_source *weight_source,
                                   const warp_weight_source_options *options, double derivative,
                                   bool on_centres)
{
    static const warp_shape nearest = {WARP_SHAPE_NEAREST, 0.5, 0, 0};
    const warp_bank_design *design = &options->design;
    warp_size_classes classes = warp_bank_classes(design);
    double size = warp_clamp_size(&classes, derivative);
    bool copies = on_centres && size == 1 && fabs(warp_shape_value(&design->shape, 1)) < 1e-12;
    bool in_bank = fabs(size - 1) < 1e-9;
    if (options->origin == WARP_WEIGHTS_TABLE || (in_bank && !copies))
        return warp_weight_source_open(weight_source, options);
    *weight_source = (warp_weight_source){
        .design = *design,
        .classes = classes,
        .exact = warp_phase_table_create_single(copies ? &nearest : &design->shape, design->type,
                                                design->phases, size)};
    return weight_source->exact != NULL;
}

void warp_weight_source_close(warp_weight_source *weight_source)
{
    warp_bank_close(weight_source->bank);
    free(weight_source->exact);
}
