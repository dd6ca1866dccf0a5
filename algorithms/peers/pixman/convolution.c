/* Our kernels as the parameters of PIXMAN_FILTER_SEPARABLE_CONVOLUTION. */
#include "algorithms/core/message.h"
#include "algorithms/peers/pixman/state.h"
#include "algorithms/peers/untimed.h"

#include <math.h>
#include <stdlib.h>

#define PHASE_BITS_AT_SIZE_ONE 8
#define MAX_TAPS 2048
#define HEADER_LENGTH 4

/* With this many 2-D taps, their rounding cannot add up to half an 8-bit level. */
#define HARMLESS_TAPS 256

typedef struct axis {
    int taps, bits, phases;
    pixman_fixed_t *weights;
} axis;

static axis measure_axis(const warp_shape *shape, double size)
{
    int bits = (int)fmax(PHASE_BITS_AT_SIZE_ONE - floor(log2(fmax(size, 1))), 1);
    /* A pure rotation's size can be one plus a rounding error, which must not cost a tap. */
    return (axis){(int)ceil(2 * warp_shape_reach(shape, size) - 1e-3), bits, 1 << bits, NULL};
}

/* pixman places the taps by the middle of a phase. The weights are those of its start, which with
 * the nudge of half a phase makes whole-pixel positions exact. */
static void fill_phase(const warp_shape *shape, double size, const axis *along, int phase)
{
    int taps = along->taps;
    double first = floor((phase + 0.5) / along->phases - (taps - 1) / 2.0);
    double weights[MAX_TAPS], total = 0;
    for (int i = 0; i < taps; i++) {
        weights[i] =
            warp_shape_weight(shape, first + i + 0.5 - (double)phase / along->phases, size);
        total += weights[i];
    }
    double sum = 0;
    long given = 0;
    for (int i = 0; i < taps; i++) {
        sum += weights[i];
        long due = lround(sum / total * pixman_fixed_1);
        along->weights[phase * taps + i] = (pixman_fixed_t)(due - given);
        given = due;
    }
}

/* What pixman makes of one horizontal weight, summed down a column of the 2-D kernel. */
static int64_t column_sum(int64_t weight, const axis *down, int phase)
{
    int64_t sum = 0;
    for (int i = 0; i < down->taps; i++)
        sum += (weight * down->weights[phase * down->taps + i] + 0x8000) >> 16;
    return sum;
}

/* pixman rounds each product of two weights, so a wide kernel gains or loses brightness. Passing
 * each column's error on to the next column cancels that. */
static void diffuse_rounding(const axis *across, const axis *down, int phase)
{
    pixman_fixed_t *weights = &across->weights[phase * across->taps];
    double owed = 0;
    for (int i = 0; i < across->taps; i++) {
        owed += weights[i];
        weights[i] = (pixman_fixed_t)lround(owed);
        for (int other = 0; other < down->phases; other++)
            owed -= (double)column_sum(weights[i], down, other) / down->phases;
    }
}

static bool keeps_brightness(const axis *across, const axis *down, int phase)
{
    for (int other = 0; other < down->phases; other++) {
        int64_t sum = 0;
        for (int i = 0; i < across->taps; i++)
            sum += column_sum(across->weights[phase * across->taps + i], down, other);
        if (llabs(sum - pixman_fixed_1) > pixman_fixed_1 / 255)
            return false;
    }
    return true;
}

static warp_status correct_rounding(const axis *across, const axis *down, warp_message *message)
{
    bool kept = true;
    untimed_begin();
    for (int phase = 0; kept && phase < across->phases; phase++) {
        diffuse_rounding(across, down, phase);
        kept = keeps_brightness(across, down, phase);
    }
    untimed_end();
    if (kept)
        return WARP_OK;
    return warp_fail(message, WARP_UNSUPPORTED,
                     "kernel too wide: pixman's 16-bit weights for %dx%d taps would change the "
                     "brightness",
                     across->taps, down->taps);
}

warp_status sampler_create_convolution(const warp_shape *shape, warp_point size, sampler *made,
                                       warp_message *message)
{
    if (!(2 * warp_shape_reach(shape, fmax(size.x, size.y)) <= MAX_TAPS))
        return warp_fail(message, WARP_UNSUPPORTED, "kernel too wide: over %d taps", MAX_TAPS);
    axis across = measure_axis(shape, size.x), down = measure_axis(shape, size.y);
    int count = HEADER_LENGTH + across.taps * across.phases + down.taps * down.phases;
    pixman_fixed_t *parameters = calloc((size_t)count, sizeof *parameters);
    if (!parameters)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a kernel");
    *made = (sampler){.filter = PIXMAN_FILTER_SEPARABLE_CONVOLUTION,
                      .parameters = parameters,
                      .parameter_count = count,
                      .reach = {across.taps / 2.0 + 1, down.taps / 2.0 + 1},
                      .nudge = {0.5 / across.phases, 0.5 / down.phases}};
    parameters[0] = pixman_int_to_fixed(across.taps);
    parameters[1] = pixman_int_to_fixed(down.taps);
    parameters[2] = pixman_int_to_fixed(across.bits);
    parameters[3] = pixman_int_to_fixed(down.bits);
    across.weights = parameters + HEADER_LENGTH;
    down.weights = across.weights + across.taps * across.phases;
    for (int phase = 0; phase < across.phases; phase++)
        fill_phase(shape, size.x, &across, phase);
    for (int phase = 0; phase < down.phases; phase++)
        fill_phase(shape, size.y, &down, phase);
    warp_status status = across.taps * down.taps > HARMLESS_TAPS
                             ? correct_rounding(&across, &down, message)
                             : WARP_OK;
    for (int i = HEADER_LENGTH; i < count; i++)
        made->has_negative_weights |= parameters[i] < 0;
    return status;
}
