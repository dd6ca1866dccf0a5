#include "pixman/companion/footprint.h"

#include <math.h>
#include <string.h>

/* Beyond this, a double no longer says well enough where in its period a coordinate lies. */
#define FARTHEST 1e12

double footprint_reach(const warp_algorithm *algorithm, const warp_request *request)
{
    /* fullbuffer transposes all or nothing, so in perspective its first filter has no bound. */
    bool affine = request->matrix.E == 0 && request->matrix.F == 0;
    if (algorithm != warp_algorithm_named("adaptive") &&
        algorithm != warp_algorithm_named("rowbuffer") &&
        algorithm != warp_algorithm_named("direct") &&
        !(affine && algorithm == warp_algorithm_named("fullbuffer")))
        return 0;
    /* Twice the kernel's radius, since both passes may move along one axis, and one more for the
     * pyramid. With lanczos5, adaptive halves a finer grid by a kernel of radius 12. */
    const char *filter = request->filter ? request->filter : "";
    return strcasestr(filter, "lanczos5") ? 16 : strcasestr(filter, "lanczos") ? 7 : 5;
}

/* The pixels that coordinates from `min` to `max`, and `reach` beyond, stand for. */
static void fold(double min, double max, double reach, int length, warp_edge edge, interval read[2])
{
    read[0] = (interval){0, length};
    read[1] = (interval){0, 0};
    double from = floor(min - reach), to = ceil(max + reach);
    if (!(fabs(from) < FARTHEST && fabs(to) < FARTHEST))
        return;
    if (edge == WARP_EDGE_NONE || edge == WARP_EDGE_PAD) {
        /* Beyond the edge, a prereduced source still draws on the pixels near it. */
        read[0] = (interval){(int)fmax(fmin(from, length - reach), 0),
                             (int)fmin(fmax(to, reach), length)};
        return;
    }
    if (to - from >= length)
        return;
    double period = floor(from / length);
    int first = (int)(from - period * length), end = first + (int)(to - from);
    int over = end > length ? end - length : 0;
    read[0] = (interval){first, end - over};
    read[1] = (interval){0, over};
    if (edge == WARP_EDGE_REFLECT) {
        interval *mirrored = &read[fmod(period, 2) == 0];
        *mirrored = (interval){length - mirrored->to, length - mirrored->from};
    }
}

footprint footprint_of(const warp_request *request, double reach, interval x, interval y)
{
    const warp_matrix *m = &request->matrix;
    double min_u = INFINITY, max_u = -INFINITY, min_v = INFINITY, max_v = -INFINITY;
    double size_u = 1, size_v = 1;
    /* How much w changes across the piece and its filters. */
    double w_change =
        fabs(m->E) * (x.to - x.from + 2 * reach) + fabs(m->F) * (y.to - y.from + 2 * reach);
    for (int corner = 0; corner < 4; corner++) {
        double at_x = corner % 2 ? x.to : x.from, at_y = corner / 2 ? y.to : y.from;
        double w = m->E * at_x + m->F * at_y + m->W;
        /* Beside a horizon a filter has no bound. */
        if (!(fabs(w) > w_change))
            return (footprint){{{0, request->source_width}}, {{0, request->source_height}}};
        double u = (m->A * at_x + m->C * at_y + m->X) / w;
        double v = (m->B * at_x + m->D * at_y + m->Y) / w;
        min_u = fmin(min_u, u);
        max_u = fmax(max_u, u);
        min_v = fmin(min_v, v);
        max_v = fmax(max_v, v);
        double du_dx = fabs((m->A - u * m->E) / w), du_dy = fabs((m->C - u * m->F) / w);
        double dv_dx = fabs((m->B - v * m->E) / w), dv_dy = fabs((m->D - v * m->F) / w);
        /* Two passes filter along the source's axes, so a turn spreads one size to both. */
        double either = fmax(du_dx, dv_dy) + fmax(du_dy, dv_dx);
        bool upright = du_dy == 0 && dv_dx == 0;
        size_u = fmax(size_u, upright ? du_dx : either);
        size_v = fmax(size_v, upright ? dv_dy : either);
    }
    footprint read;
    fold(min_u, max_u, reach * size_u, request->source_width, request->edge, read.columns);
    fold(min_v, max_v, reach * size_v, request->source_height, request->edge, read.rows);
    return read;
}
