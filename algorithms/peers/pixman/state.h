/* The plan of the pixman peer, and its parts. docs/peers.md explains each workaround. */
#ifndef PEERS_PIXMAN_STATE_H
#define PEERS_PIXMAN_STATE_H

#include "algorithms/filters/shape.h"
#include "algorithms/peers/cover.h"

#include <pixman.h>

/* Coordinates, and the products in a perspective transform, must stay below 32768. */
#define LARGEST_COORDINATE 32000.0

/* Periodic edges and perspective address a whole side at once, with room for its reflection. */
#define LONGEST_WHOLE_SIDE 12000

typedef __typeof__(pixman_image_composite32) *composite_function;

typedef struct sampler {
    pixman_filter_t filter;
    pixman_fixed_t *parameters;
    int parameter_count;
    bool has_negative_weights;
    warp_point reach; /* in source pixels */
    warp_point nudge; /* added to positions, so that pixman's truncation rounds to nearest */
} sampler;

typedef struct pixman_plan {
    warp_request request; /* without its strings */
    composite_function composite;
    sampler sampler;
    cover cover; /* if affine */
} pixman_plan;

/* SEPARABLE_CONVOLUTION with one of our kernels, at one size for each source axis. */
warp_status sampler_create_convolution(const warp_shape *shape, warp_point size, sampler *made,
                                       warp_message *message);

/* Images over our pixels; NULL without memory. The source has the plan's filter and repeat. */
pixman_image_t *wrap_pixels(const warp_image *image);
pixman_image_t *wrap_source(const pixman_plan *plan, const warp_image *source);

/* False without memory. */
bool draw_affine(const pixman_plan *plan, const warp_image *source, const warp_image *tile, int x,
                 int y);
bool draw_perspective(const pixman_plan *plan, const warp_image *source, const warp_image *tile,
                      int x, int y);

/* The compositor of a second copy of pixman that has its SIMD switched off; or NULL. */
composite_function plain_c_composite(void);

#endif
