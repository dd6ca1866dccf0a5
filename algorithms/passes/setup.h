/* The planning that the two pass orders share. */
#ifndef WARP_PASSES_SETUP_H
#define WARP_PASSES_SETUP_H

#include "algorithms/filters/weight_source.h"
#include "algorithms/kernels/kernels.h"

typedef struct warp_setup {
    warp_matrix matrix;
    warp_edge edge;
    warp_kernels kernels;
    warp_weight_source first, second;
} warp_setup;

typedef struct warp_derivatives {
    double first, second;
} warp_derivatives;

/* The two filter sizes, unclamped, that an order uses at a destination point. */
typedef warp_derivatives warp_derivatives_at(const warp_matrix *m, warp_point point);

warp_derivatives_at warp_proposal_derivatives;

/* The taps of one filter, with its size clamped. */
double warp_taps_for(const warp_shape *shape, double derivative);

/* What a destination pixel costs in both passes. */
double warp_taps_per_pixel(const warp_shape *shape, warp_derivatives derivatives);

/* For passes that clamp their sizes: refuses too much work, and warns if the clamp applies. */
warp_status warp_check_clamped_sizes(const warp_request *request, const warp_shape *shape,
                                     const warp_matrix *matrix, warp_derivatives_at *derivatives_at,
                                     warp_message *message);

warp_status warp_setup_supports(const warp_request *request, warp_message *why_not);

/* Warns if the clamp on sizes applies. Close the setup whatever the result. */
warp_status warp_setup_open(warp_setup *setup, const warp_request *request,
                            const warp_matrix *matrix, warp_derivatives_at *derivatives_at,
                            warp_message *message);
void warp_setup_close(warp_setup *setup);

/* Whether the matrix takes pixel centres to pixel centres, without scaling. */
bool warp_moves_whole_pixels(const warp_matrix *m);

#endif
