/* The proposal's rows, with remedies for its artifacts wherever the Jacobian calls for them. */
#include "algorithms/adaptive/blocks.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/passes/setup.h"
#include "algorithms/passes/work.h"

#include <stdlib.h>

static const char *const variant_keys[] = {"orient",     "across",    "upsample",
                                           "oversample", "prereduce", NULL};

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const warp_adaptive_plan *plan = state;
    if (plan->problem.shape.kind == WARP_SHAPE_NEAREST) {
        warp_draw_nearest(plan, source, tile, x, y);
        return WARP_OK;
    }
    warp_adaptive_work work = {
        .plan = plan,
        .source = source,
        .passes = warp_passes_create(&plan->kernels, (warp_passes_needs){.row = true})};
    bool done = work.passes && warp_draw_blocks(&work, tile, x, y);
    void *scratch[] = {work.passes, work.staged.memory, work.lines.memory, work.oversampled.memory,
                       work.transposed.memory};
    for (size_t i = 0; i < sizeof scratch / sizeof *scratch; i++)
        warp_scratch_free(scratch[i]);
    for (int i = 0; i < WARP_KEPT_LEVELS; i++)
        warp_scratch_free(work.kept[i].pixels.memory);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY, "out of memory for a tile or a filter");
}

static void destroy(void *state)
{
    warp_adaptive_plan *plan = state;
    warp_weight_source_close(&plan->first);
    warp_weight_source_close(&plan->second);
    warp_weight_source_close(&plan->halving);
    warp_weight_source_close(&plan->tent);
    warp_weight_source_close(&plan->nearest);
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

static bool open_with_shape(warp_weight_source *weight_source, warp_weight_source_options options,
                            warp_shape shape)
{
    options.design.shape = shape;
    return warp_weight_source_open(weight_source, &options);
}

static bool open_weight_sources(warp_adaptive_plan *plan, warp_weight_source_options options)
{
    warp_shape halving = options.design.shape;
    /* At a fixed phase a long kernel costs little, so any that may ring gets at least lanczos3. */
    if (warp_shape_rings(&halving) && halving.radius < 3)
        halving = (warp_shape){WARP_SHAPE_LANCZOS, 3, 0, 0};
    if (!open_with_shape(&plan->halving, options, halving) ||
        !open_with_shape(&plan->tent, options, (warp_shape){WARP_SHAPE_TENT, 1, 0, 0}) ||
        !open_with_shape(&plan->nearest, options, (warp_shape){WARP_SHAPE_NEAREST, 0.5, 0, 0}))
        return false;
    if (!warp_is_affine(&plan->problem.matrix))
        return warp_weight_source_open(&plan->first, &options) &&
               warp_weight_source_open(&plan->second, &options);
    plan->affine_recipe = warp_choose_recipe(&plan->problem, (warp_box){0}, true);
    warp_row_mapping first, second;
    warp_recipe_mappings(&plan->affine_recipe, 0, &first, &second);
    bool on_centres = warp_moves_whole_pixels(&plan->problem.matrix);
    return warp_weight_source_open_fixed(&plan->first, &options, warp_mapping_derivative(&first, 0),
                                         on_centres) &&
           warp_weight_source_open_fixed(&plan->second, &options,
                                         warp_mapping_derivative(&second, 0), on_centres);
}

static double taps_at(const void *context, warp_point point)
{
    const warp_adaptive_problem *problem = context;
    warp_recipe recipe =
        warp_choose_recipe(problem, (warp_box){point.x, point.y, point.x, point.y}, false);
    warp_jacobian j = warp_recipe_jacobian(&recipe, point);
    double area = fabs(j.du_dx * j.dv_dy - j.du_dy * j.dv_dx);
    /* Unless it repeats, a prereduced source is read only a few times over in all. */
    bool rereads = warp_edge_wraps(problem->edge) && warp_recipe_prereduces(&recipe) &&
                   !warp_level_is_kept(recipe.levels, problem->edge);
    double staging = rereads ? 2 * area * recipe.levels[0].factor * recipe.levels[1].factor : 0;
    return staging +
           warp_taps_per_pixel(&problem->shape, (warp_derivatives){area / j.du_dx, j.du_dx});
}

static warp_status check_work(const warp_adaptive_problem *problem, const warp_request *request,
                              warp_message *message)
{
    if (problem->shape.kind == WARP_SHAPE_NEAREST)
        return WARP_OK;
    if (!problem->remedies.prereduce)
        return warp_check_clamped_sizes(request, &problem->shape, &problem->matrix,
                                        warp_proposal_derivatives, message);
    double max_taps =
        warp_edge_wraps(problem->edge)
            ? INFINITY
            : warp_taps_per_pixel(&problem->shape, (warp_derivatives){INFINITY, INFINITY});
    return warp_check_work(request, taps_at, problem, max_taps, message);
}

static warp_status prepare(warp_adaptive_plan *plan, const warp_request *request,
                           warp_message *message)
{
    warp_weight_source_options options;
    warp_remedies remedies;
    warp_status status = warp_weight_source_read_options(request, &options, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &plan->kernels, message);
    if (status == WARP_OK)
        status = read_remedies(request->variant, &remedies, message);
    if (status != WARP_OK)
        return status;
    plan->problem =
        (warp_adaptive_problem){.matrix = request->matrix,
                                .source_size = {request->source_width, request->source_height},
                                .edge = request->edge,
                                .shape = options.design.shape,
                                .sharp_pixels = request->sharp_pixels,
                                .remedies = remedies};
    status = check_work(&plan->problem, request, message);
    if (status != WARP_OK)
        return status;
    plan->width = request->width;
    plan->height = request->height;
    plan->format = request->format;
    return open_weight_sources(plan, options)
               ? WARP_OK
               : warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    warp_adaptive_plan *made = calloc(1, sizeof *made);
    if (!made)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    warp_status status = prepare(made, request, message);
    if (status == WARP_OK)
        *state = made;
    else
        destroy(made);
    return status;
}

const warp_algorithm warp_adaptive = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "adaptive",
    .summary = "the proposal's rows, oriented, resampled and sized from the local Jacobian",
    .variant_keys = variant_keys,
    .piece_height = 64,
    .supports = warp_setup_supports,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
