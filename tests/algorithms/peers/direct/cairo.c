#include "tests/algorithms/peers/direct/direct.h"

#include <cairo.h>
#include <string.h>

static cairo_surface_t *view(const warp_image *image)
{
    return cairo_image_surface_create_for_data(image->pixels, CAIRO_FORMAT_ARGB32, image->width,
                                               image->height, (int)image->stride);
}

bool direct_warp(const direct_call *call)
{
    const warp_matrix *f = call->forward;
    cairo_surface_t *from = view(call->source), *to = view(call->destination);
    cairo_t *context = cairo_create(to);
    cairo_transform(context, &(cairo_matrix_t){f->A, f->B, f->C, f->D, f->X, f->Y});
    cairo_set_source_surface(context, from, 0, 0);
    cairo_pattern_set_filter(cairo_get_source(context), strcmp(call->filter, "good") == 0
                                                            ? CAIRO_FILTER_GOOD
                                                            : CAIRO_FILTER_BEST);
    cairo_set_operator(context, CAIRO_OPERATOR_SOURCE);
    cairo_paint(context);
    bool done = cairo_status(context) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(context);
    cairo_surface_destroy(from);
    cairo_surface_destroy(to);
    return done;
}
