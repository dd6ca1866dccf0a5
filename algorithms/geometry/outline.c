#include "algorithms/geometry/outline.h"

#include <math.h>

warp_outline warp_outline_of_box(warp_box box)
{
    return (warp_outline){4,
                          {{box.left, box.top},
                           {box.right, box.top},
                           {box.right, box.bottom},
                           {box.left, box.bottom}}};
}

void warp_outline_cut(warp_outline *outline, double a, double b, double c)
{
    const warp_outline whole = *outline;
    outline->count = 0;
    for (int i = 0; i < whole.count && outline->count + 2 <= WARP_MAX_CORNERS; i++) {
        warp_point p = whole.corners[i], q = whole.corners[i + 1 < whole.count ? i + 1 : 0];
        double at_p = a * p.x + b * p.y + c, at_q = a * q.x + b * q.y + c;
        if (at_p >= 0)
            outline->corners[outline->count++] = p;
        if ((at_p > 0 && at_q < 0) || (at_p < 0 && at_q > 0)) {
            double share = at_p / (at_p - at_q);
            outline->corners[outline->count++] =
                (warp_point){p.x + share * (q.x - p.x), p.y + share * (q.y - p.y)};
        }
    }
}

void warp_outline_cut_to_source(warp_outline *outline, const warp_matrix *m, warp_box source)
{
    /* Together these imply w >= 0. */
    double left = source.left, right = source.right, top = source.top, bottom = source.bottom;
    warp_outline_cut(outline, m->A - left * m->E, m->C - left * m->F, m->X - left * m->W);
    warp_outline_cut(outline, right * m->E - m->A, right * m->F - m->C, right * m->W - m->X);
    warp_outline_cut(outline, m->B - top * m->E, m->D - top * m->F, m->Y - top * m->W);
    warp_outline_cut(outline, bottom * m->E - m->B, bottom * m->F - m->D, bottom * m->W - m->Y);
}

warp_outline warp_visible_outline(const warp_request *request, bool within_source)
{
    const warp_matrix *m = &request->matrix;
    warp_outline outline = warp_outline_of_box((warp_box){0, 0, request->width, request->height});
    if (within_source)
        warp_outline_cut_to_source(&outline, m,
                                   (warp_box){0, 0, request->source_width, request->source_height});
    else /* Half a pixel short of the horizon, where derivatives are still finite. */
        warp_outline_cut(&outline, m->E, m->F, m->W - hypot(m->E, m->F) / 2);
    return outline;
}

double warp_outline_area(const warp_outline *outline)
{
    double twice = 0;
    for (int i = 2; i < outline->count; i++) {
        warp_point a = outline->corners[0], b = outline->corners[i - 1], c = outline->corners[i];
        twice += (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    }
    return fabs(twice) / 2;
}

warp_point warp_outline_middle(const warp_outline *outline)
{
    warp_point middle = {0, 0};
    for (int i = 0; i < outline->count; i++) {
        middle.x += outline->corners[i].x / outline->count;
        middle.y += outline->corners[i].y / outline->count;
    }
    return middle;
}
