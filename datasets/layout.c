/* Giving a scenario its sizes and its matrix in pixels. */
#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "datasets/scenarios.h"

#include <math.h>

#define STAMP_SIDE 64
#define PERSPECTIVE_REACH 4 /* half canvases from the source's centre to its sides, at most */
#define OUTLINE_IN_VIEW 0.85
#define ENLARGEMENT_MARGIN 12 /* source pixels */

typedef struct box {
    double left, top, right, bottom;
} box;

/* The part of the source plane that the canvas shows. */
static box seen_part(const warp_matrix *shape)
{
    double reach = warp_is_affine(shape) ? INFINITY : PERSPECTIVE_REACH;
    box seen = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int row = -32; row <= 32; row++) {
        for (int column = -32; column <= 32; column++) {
            if (warp_w(shape, column / 32.0, row / 32.0) <= 0)
                continue;
            warp_point p = warp_map(shape, column / 32.0, row / 32.0);
            p = (warp_point){fmax(-reach, fmin(reach, p.x)), fmax(-reach, fmin(reach, p.y))};
            seen = (box){fmin(seen.left, p.x), fmin(seen.top, p.y), fmax(seen.right, p.x),
                         fmax(seen.bottom, p.y)};
        }
    }
    return seen.left <= seen.right ? seen : (box){-reach, -reach, reach, reach};
}

/* Even, so that the centres of source and canvas are both pixel corners. */
static int even_side(double pixels)
{
    return 2 * (int)fmax(1, ceil(fmin(pixels, 2.0 * WARP_MAX_SIDE) / 2 - 1e-6));
}

/* Rounds towards zero. Rounded up, a rotation's matrix would reduce very slightly, and pixman and
 * cairo would widen their cubic to five taps. */
static double shortened(double steps)
{
    return trunc(steps + copysign(1e-3, steps));
}

/* pixman has 16.16 entries and products. Rounding to them first gives every contender the same map.
 */
static warp_matrix held_by_pixman(const warp_matrix *m, int side)
{
    double entries[] = {m->A, m->C, m->X, m->B, m->D, m->Y, m->E, m->F, m->W};
    double unit = fmax(fabs(m->W), fmax(fabs(m->E), fabs(m->F))), largest = 0, step = 0x1p-16;
    for (int i = 0; i < 9; i += 3)
        largest =
            fmax(largest, (fabs(entries[i]) + fabs(entries[i + 1])) * side + fabs(entries[i + 2]));
    while (!warp_is_affine(m) && largest / unit > step * 0x1p30)
        step *= 2;
    for (int i = 0; i < 9; i++)
        entries[i] =
            (warp_is_affine(m) && i % 3 != 2 ? shortened : round)(entries[i] / unit / step) * step;
    return (warp_matrix){entries[0], entries[1], entries[2], entries[3], entries[4],
                         entries[5], entries[6], entries[7], entries[8]};
}

warp_request scenario_lay_out(const scenario *chosen, scenario_purpose purpose, int side,
                              double max_source_pixels)
{
    box seen = seen_part(&chosen->shape);
    double across = (seen.right - seen.left) / 2, down = (seen.bottom - seen.top) / 2, margin = 0;
    double canvas = side;
    if (purpose == SCENARIO_FOR_QUALITY && chosen->scale > 1) {
        /* An enlargement shows few source pixels: it gets more room, and no outline. */
        canvas *= fmin(2, fmax(1, sqrt(chosen->scale / 2)));
        margin = 2 * ENLARGEMENT_MARGIN;
    } else if (purpose == SCENARIO_FOR_QUALITY && warp_is_affine(&chosen->shape)) {
        across *= OUTLINE_IN_VIEW;
        down *= OUTLINE_IN_VIEW;
    }
    if (!chosen->stamp)
        canvas = fmin(canvas, sqrt(max_source_pixels / (across * down)));
    side = even_side(floor(canvas / 2) * 2);

    warp_request request = {
        .interface_version = WARP_INTERFACE_VERSION,
        .source_width = chosen->stamp ? STAMP_SIDE : even_side(across * side + margin),
        .source_height = chosen->stamp ? STAMP_SIDE : even_side(down * side + margin),
        .width = side,
        .height = side,
        .edge = chosen->edge};
    double half = side / 2.0;
    double X = request.source_width / 2.0 - half * (seen.left + seen.right) / 2;
    double Y = request.source_height / 2.0 - half * (seen.top + seen.bottom) / 2;
    warp_matrix from_canvas = {1 / half, 0, -1, 0, 1 / half, -1, 0, 0, 1};
    warp_matrix to_source = {half, 0, X, 0, half, Y, 0, 0, 1};
    warp_matrix shown = warp_multiply(&chosen->shape, &from_canvas);
    warp_matrix exact = warp_multiply(&to_source, &shown);
    request.matrix = held_by_pixman(&exact, side);
    return request;
}
