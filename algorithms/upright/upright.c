/* Planning an upright warp: its two axes, and the order of their passes. */
#include "algorithms/upright/upright.h"

#include "algorithms/core/message.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/passes/work.h"
#include "algorithms/upright/plan.h"

#include <stdlib.h>

/* Beyond the source, every output still costs its whole filter. A canvas that reduces areas by
 * more than the first of these, and covers more sources than the second, is better drawn from a
 * prereduced source. */
#define STRONG_REDUCTION 64
#define MANY_SOURCES 4

static bool is_transposed(const warp_matrix *m)
{
    return m->A == 0 && m->D == 0;
}

static bool is_upright(const warp_matrix *m)
{
    /* One entry of each row is zero, so the sums are the steps. */
    return warp_is_affine(m) && (is_transposed(m) || (m->B == 0 && m->C == 0)) &&
           fabs(m->A + m->C) <= WARP_MAX_SIZE && fabs(m->B + m->D) <= WARP_MAX_SIZE;
}

bool warp_upright_accepts(const warp_request *request)
{
    double area = fabs(warp_determinant(&request->matrix));
    double sources =
        area * request->width * request->height / request->source_width / request->source_height;
    return is_upright(&request->matrix) &&
           (request->edge == WARP_EDGE_NONE || area <= STRONG_REDUCTION || sources <= MANY_SOURCES);
}

/* What a pass costs for each pixel that it makes: a part for storing or finishing it, and a part
 * for each tap. These are nanoseconds of the AVX2 kernels in the microbenchmark, but only their
 * ratios matter. They may not depend on the CPU, since the order affects rounding. */
typedef struct pass_cost {
    double fixed, per_tap;
} pass_cost;

static const pass_cost across_first = {0.1, 0.09}, down_last = {0.11, 0.047};
static const pass_cost down_first = {0.1, 0.072}, across_last = {0.32, 0.055};

/* Across first, a source pixel is usually copied to a line that has the edges written out. */
#define COPYING_COST 0.12

static double cost_of(pass_cost pass, const warp_upright_axis *axis)
{
    return pass.fixed + pass.per_tap * axis->taps;
}

static warp_upright_order choose_order(const warp_upright_axis *across,
                                       const warp_upright_axis *down)
{
    if (across->picks || down->picks)
        return !down->picks ? WARP_DOWN_FIRST : across->picks ? WARP_COPY : WARP_ACROSS_FIRST;
    if (down->taps > WARP_MAX_PRODUCTS || down->overshoots)
        return WARP_DOWN_FIRST;
    /* The first pass makes as many pixels for each output as the other axis steps over. */
    double ring_row = cost_of(across_first, across) + COPYING_COST * fabs(across->step);
    return fabs(down->step) * ring_row + cost_of(down_last, down) <
                   fabs(across->step) * cost_of(down_first, down) + cost_of(across_last, across)
               ? WARP_ACROSS_FIRST
               : WARP_DOWN_FIRST;
}

static double taps_at(const void *context, warp_point anywhere)
{
    const warp_upright_plan *plan = context;
    const warp_upright_axis *across = &plan->across, *down = &plan->down;
    (void)anywhere;
    switch (plan->order) {
    case WARP_ACROSS_FIRST:
        return fabs(down->step) * across->taps + down->taps;
    case WARP_DOWN_FIRST:
        return fabs(across->step) * down->taps + across->taps;
    case WARP_COPY:
        break;
    }
    return 1;
}

static warp_status check_geometry(const warp_request *request, warp_message *why_not)
{
    if (is_upright(&request->matrix))
        return WARP_OK;
    return warp_fail(why_not, WARP_UNSUPPORTED,
                     "the warp is not upright, or reduces by more than 128");
}

static warp_status prepare(warp_upright_plan *plan, const warp_request *request,
                           warp_message *message)
{
    warp_weight_source_options options;
    warp_status status = check_geometry(request, message);
    if (status == WARP_OK)
        status = warp_weight_source_read_options(request, &options, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &plan->kernels, message);
    if (status != WARP_OK)
        return status;
    const warp_matrix *m = &request->matrix;
    plan->transposed = is_transposed(m);
    plan->across =
        (warp_upright_axis){m->A + m->C, m->X, request->source_width, .edge = request->edge};
    plan->down =
        (warp_upright_axis){m->B + m->D, m->Y, request->source_height, .edge = request->edge};
    if (!warp_upright_axis_open(&plan->across, &options, NULL) ||
        !warp_upright_axis_open(&plan->down, &options, &plan->across))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
    plan->order = choose_order(&plan->across, &plan->down);
    return warp_check_work(request, taps_at, plan, taps_at(plan, (warp_point){0, 0}), message);
}

static void destroy(void *state)
{
    warp_upright_plan *plan = state;
    warp_weight_source_close(&plan->across.weight_source);
    warp_weight_source_close(&plan->down.weight_source);
    free(plan);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    warp_upright_plan *made = calloc(1, sizeof *made);
    if (!made)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    warp_status status = prepare(made, request, message);
    if (status == WARP_OK)
        *state = made;
    else
        destroy(made);
    return status;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    return warp_upright_draw(state, source, tile, x, y)
               ? WARP_OK
               : warp_fail(message, WARP_NO_MEMORY, "out of memory for a strip");
}

const warp_algorithm warp_upright = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "upright",
    .summary = "scales, flips, shifts and quarter turns, in the cheaper order of passes",
    .piece_height = 64,
    .supports = check_geometry,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
