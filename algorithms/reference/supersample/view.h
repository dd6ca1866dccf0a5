/* The reference's own geometry: where a destination point looks, and how fast that changes. */
#ifndef WARP_SUPERSAMPLE_VIEW_H
#define WARP_SUPERSAMPLE_VIEW_H

#include "algorithms/warp.h"

/* Infinitely much of the source lies against the horizon, so the picture is followed to within
 * this many pixels of it. From there it is continued across the horizon: by the source's mean,
 * which is its limit, if the edge repeats, and otherwise by its last line. The low-pass then meets
 * no step that would make it ring. */
#define HORIZON_GAP 0.5

typedef struct supersample_view {
    warp_matrix matrix;
    double slope;     /* of w, across the horizon; zero if there is no horizon */
    double normal[2]; /* the unit vector from the horizon to the visible side */
} supersample_view;

/* Bounds over a rectangle of the destination. Axis 0 is u or x, and axis 1 is v or y. */
typedef struct view_bounds {
    double min[2], max[2];    /* of u and v */
    double rate[2][2];        /* |d source axis / d destination axis| */
    double magnification[2];  /* |dx/du| + |dy/du|, and the same for v */
    double nearest, farthest; /* signed distances from the horizon; infinite without one */
} view_bounds;

supersample_view warp_supersample_view(const warp_matrix *matrix);
view_bounds warp_supersample_bounds(const supersample_view *view, double left, double top,
                                    double right, double bottom);

static inline double view_w(const supersample_view *view, double x, double y)
{
    return view->matrix.E * x + view->matrix.F * y + view->matrix.W;
}

static inline bool view_is_continued(const supersample_view *view, double x, double y)
{
    return view_w(view, x, y) < HORIZON_GAP * view->slope;
}

static inline void view_source_point(const supersample_view *view, double x, double y,
                                     double source[2])
{
    const warp_matrix *m = &view->matrix;
    double w = view_w(view, x, y);
    if (view_is_continued(view, x, y)) {
        double move = HORIZON_GAP - w / view->slope;
        x += move * view->normal[0];
        y += move * view->normal[1];
        w = HORIZON_GAP * view->slope;
    }
    source[0] = (m->A * x + m->C * y + m->X) / w;
    source[1] = (m->B * x + m->D * y + m->Y) / w;
}

#endif
