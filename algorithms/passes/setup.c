#include "algorithms/passes/setup.h"

#include "algorithms/core/message.h"
#include "algorithms/geometry/outline.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/passes/work.h"

warp_status warp_setup_supports(const warp_request *request, warp_message *why_not)
{
    warp_weight_source_options options;
    warp_kernels kernels;
    warp_status status = warp_weight_source_read_options(request, &options, why_not);
    return status == WARP_OK ? warp_choose_kernels(request->isa, request->format, &kernels, why_not)
                             : status;
}

bool warp_moves_whole_pixels(const warp_matrix *m)
{
    bool straight = fabs(m->A) == 1 && fabs(m->D) == 1 && m->B == 0 && m->C == 0;
    bool transposed = fabs(m->B) == 1 && fabs(m->C) == 1 && m->A == 0 && m->D == 0;
    return warp_is_affine(m) && (straight || transposed) && m->X == floor(m->X) &&
           m->Y == floor(m->Y);
}

warp_derivatives warp_proposal_derivatives(const warp_matrix *matrix, warp_point point)
{
    warp_matrix m = warp_row_transposes(matrix, point.y) ? warp_transpose_source(matrix) : *matrix;
    warp_row_mapping first = warp_proposal_first_pass(&m, point.y);
    warp_row_mapping second = warp_proposal_second_pass(&m, point.y);
    double u = warp_mapping_position(&second, point.x);
    return (warp_derivatives){warp_mapping_derivative(&first, u),
                              warp_mapping_derivative(&second, point.x)};
}

double warp_taps_for(const warp_shape *shape, double derivative)
{
    return 2 * warp_shape_reach(shape, fmin(fmax(fabs(derivative), 1), WARP_MAX_SIZE));
}

double warp_taps_per_pixel(const warp_shape *shape, warp_derivatives d)
{
    double second = warp_taps_for(shape, d.second);
    return second + fmin(fabs(d.second), second) * warp_taps_for(shape, d.first);
}

typedef struct clamped_passes {
    const warp_request *request;
    const warp_shape *shape;
    const warp_matrix *matrix;
    warp_derivatives_at *derivatives_at;
} clamped_passes;

static double clamped_taps_at(const void *context, warp_point point)
{
    const clamped_passes *passes = context;
    const warp_request *request = passes->request;
    warp_derivatives d = passes->derivatives_at(passes->matrix, point);
    warp_point p = warp_map(&request->matrix, point.x, point.y);
    /* Beyond a padded edge the first filter has one tap. */
    if (request->edge == WARP_EDGE_PAD &&
        (p.x < 0 || p.y < 0 || p.x > request->source_width || p.y > request->source_height))
        return 2 * warp_taps_for(passes->shape, d.second);
    return warp_taps_per_pixel(passes->shape, d);
}

static bool clamp_applies(const warp_request *request, const warp_matrix *m,
                          warp_derivatives_at *derivatives_at)
{
    warp_outline outline = warp_visible_outline(request, request->edge == WARP_EDGE_NONE);
    for (int i = 0; i < outline.count; i++) {
        warp_derivatives d = derivatives_at(m, outline.corners[i]);
        if (fmax(fabs(d.first), fabs(d.second)) > WARP_MAX_SIZE * (1 + 1e-9))
            return true;
    }
    return false;
}

warp_status warp_check_clamped_sizes(const warp_request *request, const warp_shape *shape,
                                     const warp_matrix *matrix, warp_derivatives_at *derivatives_at,
                                     warp_message *message)
{
    clamped_passes passes = {request, shape, matrix, derivatives_at};
    double max_taps = warp_taps_per_pixel(shape, (warp_derivatives){INFINITY, INFINITY});
    warp_status status = warp_check_work(request, clamped_taps_at, &passes, max_taps, message);
    if (status != WARP_OK)
        return status;
    if (shape->kind != WARP_SHAPE_NEAREST && clamp_applies(request, matrix, derivatives_at))
        warp_say(message, "filter sizes are clamped at 128, so stronger reductions will alias");
    return WARP_OK;
}

static bool open_weight_sources(warp_setup *setup, const warp_weight_source_options *options,
                                warp_derivatives_at *derivatives_at)
{
    if (!warp_is_affine(&setup->matrix))
        return warp_weight_source_open(&setup->first, options) &&
               warp_weight_source_open(&setup->second, options);
    warp_derivatives d = derivatives_at(&setup->matrix, (warp_point){0, 0});
    bool on_centres = warp_moves_whole_pixels(&setup->matrix);
    return warp_weight_source_open_fixed(&setup->first, options, d.first, on_centres) &&
           warp_weight_source_open_fixed(&setup->second, options, d.second, on_centres);
}

warp_status warp_setup_open(warp_setup *setup, const warp_request *request,
                            const warp_matrix *matrix, warp_derivatives_at *derivatives_at,
                            warp_message *message)
{
    *setup = (warp_setup){.matrix = *matrix, .edge = request->edge};
    warp_weight_source_options options;
    warp_status status = warp_weight_source_read_options(request, &options, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &setup->kernels, message);
    if (status == WARP_OK)
        status = warp_check_clamped_sizes(request, &options.design.shape, matrix, derivatives_at,
                                          message);
    if (status == WARP_OK && !open_weight_sources(setup, &options, derivatives_at))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
    return status;
}

void warp_setup_close(warp_setup *setup)
{
    warp_weight_source_close(&setup->first);
    warp_weight_source_close(&setup->second);
}
