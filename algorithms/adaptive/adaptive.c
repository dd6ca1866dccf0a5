/* The warp to use: one pass or the proposal's two, on the destination's grid or a finer one, from
 * the source or a prereduced copy, as the local Jacobian calls for. recipe.h chooses, regions.h
 * lays the choices out, and draw.h carries them out. Upright warps have a path of their own. */
#include "algorithms/adaptive/draw.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/geometry/outline.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/passes/setup.h"
#include "algorithms/passes/work.h"
#include "algorithms/upright/upright.h"

#include <stdlib.h>

static const char *const variant_keys[] = {"orient",     "across",    "upsample",
                                           "oversample", "prereduce", NULL};

/* One of the two is NULL. */
typedef struct either_plan {
    void *upright;
    warp_adaptive_plan *general;
} either_plan;

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const either_plan *plan = state;
    if (plan->upright)
        return warp_upright.run(plan->upright, source, tile, x, y, message);
    return warp_adaptive_draw(plan->general, source, tile, x, y)
               ? WARP_OK
               : warp_fail(message, WARP_NO_MEMORY,
                           "out of memory for a row, a filter or a reduced source");
}

static void destroy(void *state)
{
    either_plan *plan = state;
    if (plan->upright)
        warp_upright.destroy(plan->upright);
    if (plan->general) {
        warp_weight_source_close(&plan->general->weights);
        warp_weight_source_close(&plan->general->prereducing);
        warp_weight_source_close(&plan->general->halving);
    }
    free(plan->general);
    free(plan);
}

static warp_status read_remedies(const char *variant, warp_remedies *remedies,
                                 warp_message *message)
{
    bool *switches[] = {&remedies->orient, &remedies->across, &remedies->upsample,
                        &remedies->oversample, &remedies->prereduce};
    warp_status status = WARP_OK;
    for (size_t i = 0; variant_keys[i] && status == WARP_OK; i++) {
        *switches[i] = true;
        status = warp_variant_switch(variant, variant_keys[i], switches[i], message);
    }
    return status;
}

static warp_jacobian choose_mix_at(const warp_recipe_rules *rules, warp_point point, warp_mix *mix)
{
    warp_jacobian j;
    warp_point source;
    double distance = warp_recipe_jacobian(rules, point, &j, &source);
    warp_choose_mix(rules, &j, distance, mix);
    return j;
}

static double taps_at(const void *context, warp_point point)
{
    const warp_recipe_rules *rules = context;
    warp_mix mix;
    warp_jacobian j = choose_mix_at(rules, point, &mix);
    return warp_recipe_taps(&rules->shape, mix.recipes[0], &j);
}

static warp_status check_work(const warp_recipe_rules *rules, const warp_request *request,
                              warp_message *message)
{
    if (rules->shape.kind == WARP_SHAPE_NEAREST)
        return WARP_OK;
    if (!rules->remedies.prereduce)
        return warp_check_clamped_sizes(request, &rules->shape, &rules->matrix,
                                        warp_proposal_derivatives, message);
    double max_taps = warp_taps_per_pixel(&rules->shape, (warp_derivatives){INFINITY, INFINITY});
    return warp_check_work(request, taps_at, rules, max_taps, message);
}

/* From one size in the bank to the next, a grating at the filter's cut-off must change by only a
 * level or two. The steeper the kernel's response, the closer the sizes. Sharp pixels add many
 * small sizes, which are slow to build. */
static int sizes_per_octave_for(const warp_recipe_rules *rules)
{
    return rules->sharp_pixels ? 32 : rules->shape.radius > 2 ? 128 : 64;
}

/* Beside a horizon the Jacobian's footprint is far longer than the true one, and seems to reach a
 * source that is nowhere near. So the source's outline bounds what is drawn, with a margin that no
 * recipe's filters pass, in the source or in the destination. */
static warp_area drawn_area(const warp_request *request, const warp_shape *shape)
{
    warp_area drawn = {{0, request->width}, {0, request->height}};
    if (request->edge != WARP_EDGE_NONE || warp_is_affine(&request->matrix))
        return drawn;
    double margin = 4 * shape->radius + 2;
    warp_outline outline = warp_outline_of_box(
        (warp_box){-margin, -margin, request->width + margin, request->height + margin});
    warp_outline_cut_to_source(&outline, &request->matrix,
                               (warp_box){-margin, -margin, request->source_width + margin,
                                          request->source_height + margin});
    drawn = (warp_area){{0, 0}, {0, 0}};
    for (int i = 0; i < outline.count; i++) {
        warp_point p = outline.corners[i];
        drawn.x = warp_span_union(drawn.x,
                                  (warp_span){warp_floor(p.x - margin), warp_floor(p.x + margin)});
        drawn.y = warp_span_union(drawn.y,
                                  (warp_span){warp_floor(p.y - margin), warp_floor(p.y + margin)});
    }
    return drawn;
}

static bool open_weights(warp_adaptive_plan *plan, warp_format format,
                         warp_weight_source_options options)
{
    const warp_shape *shape = &plan->rules.shape;
    options.design.sizes_per_octave = sizes_per_octave_for(&plan->rules);
    if (!warp_weight_source_open(&plan->weights, &options) ||
        !warp_pyramid_open_weights(&plan->prereducing, format, warp_shape_rings(shape)))
        return false;
    options = warp_default_weight_options(
        format, (warp_shape){WARP_SHAPE_LANCZOS, WARP_HALVING_RADIUS, 0, 0});
    options.design.phases = 4; /* samples fall on pixel boundaries, which needs only two */
    return shape->radius < WARP_MIN_DOUBLING_RADIUS ||
           warp_weight_source_open(&plan->halving, &options);
}

static warp_status prepare(warp_adaptive_plan *plan, const warp_request *request,
                           warp_message *message)
{
    warp_weight_source_options options;
    warp_recipe_rules *rules = &plan->rules;
    warp_status status = warp_weight_source_read_options(request, &options, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &plan->kernels, message);
    if (status == WARP_OK)
        status = read_remedies(request->variant, &rules->remedies, message);
    if (status != WARP_OK)
        return status;
    rules->matrix = request->matrix;
    rules->shape = options.design.shape;
    rules->sharp_pixels = request->sharp_pixels;
    rules->source_repeats = warp_edge_wraps(request->edge);
    rules->per_w = 1 / hypot(request->matrix.E, request->matrix.F);
    plan->source_width = request->source_width;
    plan->source_height = request->source_height;
    plan->edge = request->edge;
    plan->drawn = drawn_area(request, &rules->shape);
    if (warp_is_affine(&rules->matrix))
        choose_mix_at(rules, (warp_point){0, 0}, &plan->affine_mix);
    if (!open_weights(plan, request->format, options))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
    return check_work(rules, request, message);
}

static warp_status plan_either(either_plan *plan, const warp_request *request,
                               warp_message *message)
{
    if (!request->variant[0] && warp_upright_accepts(request)) {
        warp_status status = warp_upright.plan(request, &plan->upright, message);
        /* From a prereduced source the work may yet be within the limit. */
        if (status != WARP_TOO_LARGE)
            return status;
        *message = (warp_message){""};
    }
    plan->general = calloc(1, sizeof *plan->general);
    return plan->general ? prepare(plan->general, request, message)
                         : warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    *state = calloc(1, sizeof(either_plan));
    if (!*state)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    warp_status status = plan_either(*state, request, message);
    if (status != WARP_OK)
        destroy(*state);
    return status;
}

const warp_algorithm warp_adaptive = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "adaptive",
    .summary = "one pass or two, oversampled and prereduced as the local Jacobian calls for",
    .variant_keys = variant_keys,
    .piece_height = 64,
    .supports = warp_setup_supports,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
