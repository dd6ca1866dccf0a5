#include "tests/algorithms/peers/direct/direct.h"

#include <math.h>
#include <pixman.h>
#include <stdlib.h>
#include <string.h>

static pixman_image_t *view(const warp_image *image)
{
    return pixman_image_create_bits(PIXMAN_a8r8g8b8, image->width, image->height, image->pixels,
                                    (int)image->stride);
}

/* Of our kernels, pixman's own generator has tent and Mitchell. */
static void set_filter(pixman_image_t *image, const char *filter, const warp_matrix *m)
{
    if (strcmp(filter, "nearest") == 0 || strcmp(filter, "bilinear") == 0) {
        pixman_image_set_filter(
            image, *filter == 'n' ? PIXMAN_FILTER_NEAREST : PIXMAN_FILTER_BILINEAR, NULL, 0);
        return;
    }
    pixman_kernel_t kernel =
        strcmp(filter, "tent") == 0 ? PIXMAN_KERNEL_LINEAR : PIXMAN_KERNEL_CUBIC;
    int count;
    pixman_fixed_t *weights = pixman_filter_create_separable_convolution(
        &count, pixman_double_to_fixed(fmax(hypot(m->A, m->C), 1)),
        pixman_double_to_fixed(fmax(hypot(m->B, m->D), 1)), PIXMAN_KERNEL_IMPULSE,
        PIXMAN_KERNEL_IMPULSE, kernel, kernel, 8, 8);
    pixman_image_set_filter(image, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, weights, count);
    free(weights);
}

bool direct_warp(const direct_call *call)
{
    const warp_matrix *m = call->inverse;
    pixman_transform_t transform;
    pixman_image_t *from = view(call->source), *to = view(call->destination);
    bool done = pixman_transform_from_pixman_f_transform(
                    &transform,
                    &(struct pixman_f_transform){
                        {{m->A, m->C, m->X}, {m->B, m->D, m->Y}, {m->E, m->F, m->W}}}) &&
                pixman_image_set_transform(from, &transform);
    set_filter(from, call->filter, m);
    pixman_image_composite32(PIXMAN_OP_SRC, from, NULL, to, 0, 0, 0, 0, 0, 0,
                             call->destination->width, call->destination->height);
    pixman_image_unref(from);
    pixman_image_unref(to);
    return done;
}
