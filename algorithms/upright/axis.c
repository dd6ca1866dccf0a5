#include "algorithms/upright/axis.h"

#include "algorithms/core/image.h"

/* A source that wraps after fewer pixels than this is not worth copying in runs. */
#define MIN_RUN 16

static bool moves_whole_pixels(const warp_upright_axis *axis, const warp_shape *shape)
{
    bool interpolates = fabs(warp_shape_value(shape, 1)) < 1e-12;
    return fabs(axis->step) == 1 && axis->offset == floor(axis->offset) && interpolates;
}

static void open_picking(warp_upright_axis *axis, const warp_weight_type *type)
{
    axis->picks = axis->convex = true;
    axis->taps = 1;
    axis->bias = WARP_NEAREST_BIAS;
    axis->weights = type->one;
    /* With a whole offset, no rounding can make a run skip a pixel. */
    if (fabs(axis->step) == 1)
        axis->offset = floor(axis->offset + 0.5 + WARP_NEAREST_BIAS);
}

bool warp_upright_axis_open(warp_upright_axis *axis, const warp_weight_source_options *options,
                            const warp_upright_axis *other)
{
    const warp_bank_design *design = &options->design;
    if (design->shape.kind == WARP_SHAPE_NEAREST || moves_whole_pixels(axis, &design->shape)) {
        open_picking(axis, design->type);
        return true;
    }
    const warp_weight_source *weights = other && !other->picks ? &other->weight_source : NULL;
    if (!weights || warp_clamp_size(&weights->classes, other->step) !=
                        warp_clamp_size(&weights->classes, axis->step)) {
        if (!warp_weight_source_open_fixed(&axis->weight_source, options, axis->step, false))
            return false;
        weights = &axis->weight_source;
    }
    int32_t size_class = warp_size_class(&weights->classes, axis->step);
    const warp_phase_table *table = warp_phase_table_for(weights, size_class);
    if (!table)
        return false;
    axis->convex = design->shape.kind == WARP_SHAPE_TENT || design->shape.kind == WARP_SHAPE_BOX;
    axis->overshoots =
        design->sharp_pixels && fabs(axis->step) < 1 && warp_shape_rings(&design->shape);
    axis->taps = table->length;
    axis->phase_bits = table->phase_bits;
    axis->phase_bytes = table->phase_bytes;
    axis->bias = table->bias;
    axis->weights =
        table->weights + (ptrdiff_t)(size_class - table->first_class) * table->class_bytes;
    return true;
}

/* Whether an output's first tap is on the far side of the boundary before pixel `limit`. */
static bool has_passed(const warp_upright_axis *axis, int64_t output, int64_t limit)
{
    return (warp_upright_locate(axis, output).start >= limit) == (axis->step > 0);
}

/* The first output that has, or the end of the span. Most spans need no search. */
static int64_t first_past(const warp_upright_axis *axis, warp_span outputs, int64_t limit)
{
    if (has_passed(axis, outputs.from, limit))
        return outputs.from;
    if (!has_passed(axis, outputs.to - 1, limit))
        return outputs.to;
    while (!warp_span_is_empty(outputs)) {
        int64_t middle = (outputs.from + outputs.to) / 2;
        if (has_passed(axis, middle, limit))
            outputs.to = middle;
        else
            outputs.from = middle + 1;
    }
    return outputs.from;
}

warp_span warp_upright_visible(const warp_upright_axis *axis, warp_span outputs)
{
    if (axis->edge != WARP_EDGE_NONE)
        return outputs;
    int64_t low = first_past(axis, outputs, 1 - axis->taps);
    int64_t high = first_past(axis, outputs, axis->length);
    return (warp_span){warp_min(low, high), warp_max(low, high)};
}

warp_upright_run warp_upright_run_of(const warp_upright_axis *axis, warp_span outputs)
{
    int count = (int)warp_span_length(outputs), length = axis->length;
    bool wraps = warp_edge_wraps(axis->edge);
    if (!axis->picks || fabs(axis->step) != 1 || (wraps && length < MIN_RUN))
        return (warp_upright_run){.count = count};
    int64_t start = warp_upright_locate(axis, outputs.from).start;
    int direction = (int)axis->step;
    if (!wraps && (start < 0 || start >= length)) {
        int64_t to_source = direction > 0 ? -start : start - (length - 1);
        return (warp_upright_run){.count = to_source > 0 ? (int)warp_min(count, to_source) : count};
    }
    int first = warp_edge_index(start, length, axis->edge);
    bool mirrored = axis->edge == WARP_EDGE_REFLECT &&
                    warp_edge_index(start, 2 * length, WARP_EDGE_REPEAT) >= length;
    direction = mirrored ? -direction : direction;
    count = (int)warp_min(count, direction > 0 ? length - first : first + 1);
    return (warp_upright_run){count, direction, direction > 0 ? first : first - (count - 1)};
}
