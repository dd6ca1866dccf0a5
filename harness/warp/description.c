#include "harness/warp/description.h"

#include "algorithms/geometry/matrix.h"
#include "datasets/files/description.h"

#include <math.h>

/* Whether one pair of entries is equal in size and the other is zero. */
static bool is_uniform(double a, double b, double off_a, double off_b)
{
    return fabs(fabs(a) - fabs(b)) + fabs(off_a) + fabs(off_b) <= 1e-6 * fabs(a);
}

void carry_density(picture *current, const warp_matrix *matrix)
{
    const warp_matrix *m = matrix;
    picture_density *density = &current->density;
    if (fabs(m->B * m->C) > fabs(m->A * m->D))
        *density = (picture_density){density->y, density->x, density->per_inch};
    bool keeps_shape = warp_is_affine(m) &&
                       (is_uniform(m->A, m->D, m->B, m->C) || is_uniform(m->B, m->C, m->A, m->D));
    if (!keeps_shape && fabs(density->x - density->y) > 1e-3 * density->x)
        add_warning(&current->warning,
                    "the pixels are not square, and the warp takes them to be; the output keeps "
                    "the density of %g by %g",
                    density->x, density->y);
}

void carry_overscan(picture *current, bool output_holds_it, warp_request *request)
{
    const picture_margins over = current->overscan;
    if (!picture_has_overscan(current))
        return;
    /* The visible side is decided by the display window. */
    warp_matrix_normalise(&request->matrix, request->source_width, request->source_height, NULL);
    warp_matrix into_source = warp_translation(over.left, over.top);
    request->matrix = warp_multiply(&into_source, &request->matrix);
    request->source_width = current->image.width;
    request->source_height = current->image.height;
    if (!output_holds_it) {
        current->overscan = (picture_margins){0};
        add_warning(&current->warning, OVERSCAN_WARNING);
        return;
    }
    warp_matrix from_canvas = warp_translation(-over.left, -over.top);
    request->matrix = warp_multiply(&request->matrix, &from_canvas);
    request->width += over.left + over.right;
    request->height += over.top + over.bottom;
}
