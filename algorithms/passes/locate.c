#include "algorithms/passes/locate.h"

/* An affine row is stepped in 32.32 fixed point, from an exact position at each multiple of this.
 * So an output's position does not depend on where its run began, and drifts by under 2^-21. */
#define ANCHOR_SPACING 4096
/* ANCHOR_SPACING such steps stay far inside the 32 whole bits. */
#define STEEPEST_AFFINE_STEP 32768.0
#define FIXED_ONE 0x1p32

/* Past the clamp on sizes, neighbouring filters leave unread pixels between them. Computing this
 * many for nothing costs about as much as starting a new run. */
#define WIDEST_GAP 64

void warp_locator_init(warp_locator *locator, const warp_kernels *kernels, char *sampled)
{
    locator->kernels = kernels;
    locator->sampled = sampled;
    locator->last_query = (warp_locate_query){0};
}

static bool same_line(warp_linear a, warp_linear b)
{
    return a.at_zero == b.at_zero && a.slope == b.slope;
}

static bool same_query(const warp_locate_query *a, const warp_locate_query *b)
{
    return same_line(a->mapping.numerator, b->mapping.numerator) &&
           a->weight_source == b->weight_source &&
           same_line(a->mapping.denominator, b->mapping.denominator) &&
           same_line(a->mapping.derivative, b->mapping.derivative) &&
           a->mapping.derivative_is_linear == b->mapping.derivative_is_linear &&
           a->outputs.from == b->outputs.from && a->outputs.to == b->outputs.to &&
           a->max_offset == b->max_offset && a->without_gaps == b->without_gaps &&
           a->every_entry == b->every_entry &&
           same_line(a->mapping.cross_derivative, b->mapping.cross_derivative);
}

/* Locates a row with one filter size and a constant step, as every affine row has. False if the
 * row is not like that, or does not fit in fixed point. */
static bool locate_affine(warp_locator *locator, const warp_locate_query *query,
                          const warp_phase_table *phase_table, double step, int count)
{
    const warp_row_mapping *mapping = &query->mapping;
    if (!warp_mapping_is_affine(mapping) || !(fabs(step) <= STEEPEST_AFFINE_STEP))
        return false;
    int64_t past_anchor = query->outputs.from & (ANCHOR_SPACING - 1);
    double at_anchor =
        warp_mapping_position(mapping, (double)(query->outputs.from - past_anchor) + 0.5) +
        phase_table->bias;
    if (!(fabs(at_anchor) < WARP_FARTHEST))
        return false;
    count = (int)warp_min(count, ANCHOR_SPACING - past_anchor);
    if (count * fabs(step) > query->max_offset)
        count = (int)warp_max(1, (int64_t)(query->max_offset / fabs(step)));

    int64_t whole = warp_floor(at_anchor), fixed_step = warp_floor(step * FIXED_ONE + 0.5);
    int64_t position =
        (int64_t)((at_anchor - (double)whole) * FIXED_ONE) + past_anchor * fixed_step;
    warp_affine_samples samples = {position & UINT32_MAX, fixed_step, phase_table->phase_bits,
                                   phase_table->phase_bytes};
    warp_located *located = &locator->located;
    located->taps.count = count;
    located->taps.uniform = fixed_step == 0 && !query->every_entry;
    located->monotonic = true;
    located->taps.unit_step = fixed_step >= -(int64_t)FIXED_ONE && fixed_step <= (int64_t)FIXED_ONE;
    located->origin = whole + (position >> 32);
    int32_t last = (int32_t)((samples.position + (count - 1) * fixed_step) >> 32);
    located->starts.lowest = last < 0 ? last : 0;
    located->starts.highest = last < 0 ? 0 : last;
    locator->kernels->locate_affine(&samples, located->taps.uniform ? 1 : count, locator->start,
                                    locator->filter);
    return true;
}

/* The step is monotonic unless the mapping has a pole, so the ends of the run decide. */
static bool has_unit_step(const warp_row_mapping *mapping, double first, double last)
{
    const double short_of_one = 0.999; /* by more than any rounding */
    return warp_linear_at(mapping->denominator, first) *
                   warp_linear_at(mapping->denominator, last) >
               0 &&
           fabs(warp_mapping_step(mapping, first)) < short_of_one &&
           fabs(warp_mapping_step(mapping, last)) < short_of_one;
}

static void locate_varying(warp_locator *locator, const warp_locate_query *query,
                           const warp_phase_table *phase_table, int count)
{
    warp_located *located = &locator->located;
    double t = warp_first_centre(query->outputs);
    located->origin = warp_floor(warp_clamp_position(warp_mapping_position(&query->mapping, t)) +
                                 phase_table->bias);
    warp_varying_samples samples = {.mapping = &query->mapping,
                                    .classes = &query->weight_source->classes,
                                    .phase_table = phase_table,
                                    .t = t,
                                    .origin = (double)located->origin,
                                    .max_offset = query->max_offset};
    located->starts = (warp_extremes){0, 0};
    warp_varying_locator *kernel = fabs(samples.origin) > WARP_FARTHEST / 2
                                       ? warp_plain_locate_varying
                                       : locator->kernels->locate_varying;
    count = kernel(&samples, count, locator->start, locator->filter, &located->starts);
    located->taps.count = count;
    located->taps.unit_step = !query->without_gaps && !query->every_entry &&
                              has_unit_step(&query->mapping, t, t + count - 1);
}

/* Four neighbouring samples span three steps, so their starts differ by ceil(3 step), or one less.
 * Returns 0, which promises nothing, where 3 step is within rounding of 1 or 2. */
static int spread_of_four(const warp_locate_query *query, const warp_taps *taps, double step)
{
    const double margin = 0.01;
    double distance = 3 * fabs(step);
    if (query->mapping.denominator.slope != 0 || !taps->unit_step || fabs(distance - 1) < margin ||
        fabs(distance - 2) < margin)
        return 0;
    return distance < 1 ? 1 : distance < 2 ? 2 : 3;
}

/* Whether the row's weights may be simple fractions: under a plain shift, or where a tent or a box
 * doubles or halves. */
static bool has_many_ties(const warp_locate_query *query, double step)
{
    double length = fabs(step);
    if (!(length == 0 || length == 0.5 || length == 1 || length == 2) ||
        !warp_mapping_is_affine(&query->mapping))
        return false;
    double size = fabs(warp_mapping_derivative(&query->mapping, 0));
    return size == 1 ||
           ((size == 0.5 || size == 2) && query->weight_source->design.shape.radius <= 1);
}

static bool locate(warp_locator *locator, const warp_locate_query *query)
{
    const warp_weight_source *weight_source = query->weight_source;
    warp_taps *taps = &locator->located.taps;
    double t = warp_first_centre(query->outputs), step = warp_mapping_step(&query->mapping, t);
    int count = (int)warp_min(query->outputs.to - query->outputs.from, WARP_RUN_CAPACITY);
    if (query->without_gaps && fabs(step) > WIDEST_GAP &&
        fabs(step) > WIDEST_GAP + 2 * warp_weight_source_reach(weight_source, step))
        count = 1;
    *taps = (warp_taps){.start = locator->start,
                        .filter = locator->filter,
                        .ties_to_even = has_many_ties(query, step)};
    locator->located.monotonic = false;
    if (weight_source->table) {
        warp_locate_in_table(locator, query, count);
        taps->unit_step = has_unit_step(&query->mapping, t, t + taps->count - 1);
        taps->spread_of_four = spread_of_four(query, taps, step);
        return true;
    }
    int32_t size_class =
        warp_size_class(&weight_source->classes, warp_mapping_derivative(&query->mapping, t));
    const warp_phase_table *phase_table = warp_phase_table_for(weight_source, size_class);
    if (!phase_table)
        return false;
    taps->length = phase_table->length;
    taps->weights = phase_table->weights;
    taps->lerp_scale = phase_table->lerp_scale;
    if (locate_affine(locator, query, phase_table, step, count))
        taps->weights +=
            (ptrdiff_t)(size_class - phase_table->first_class) * phase_table->class_bytes;
    else
        locate_varying(locator, query, phase_table, count);
    taps->spread_of_four = spread_of_four(query, taps, step);
    return true;
}

const warp_located *warp_locate(warp_locator *locator, const warp_locate_query *query)
{
    /* In a pure scale every row has the same query, so the last answer still holds. */
    if (!same_query(query, &locator->last_query)) {
        if (!locate(locator, query))
            return NULL;
        locator->last_query = *query;
    }
    return &locator->located;
}

int warp_starts_within(const warp_located *run, const int32_t *start, int count, int64_t low,
                       int64_t high)
{
    low = warp_max(low - run->origin, run->starts.lowest);
    high = warp_min(high - run->origin, run->starts.highest);
    if (low > high || start[0] < low || start[0] > high)
        return 0;
    if (low == run->starts.lowest && high == run->starts.highest)
        return count;
    int32_t min = (int32_t)low, max = (int32_t)high;
    int i = 0;
    for (int end = count; run->monotonic && end - i > 8;) {
        int middle = (i + end) / 2;
        *(start[middle] >= min && start[middle] <= max ? &i : &end) = middle;
    }
    /* Blocks without an early exit, which compilers vectorise. */
    for (; !run->monotonic && i + 16 <= count; i += 16) {
        int32_t outside = 0;
        for (int k = 0; k < 16; k++)
            outside |= (start[i + k] - min) | (max - start[i + k]);
        if (outside < 0)
            break;
    }
    while (i < count && start[i] >= min && start[i] <= max)
        i++;
    return i;
}
