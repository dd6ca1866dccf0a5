/* Convex outlines: the part of the destination that shows the source. */
#ifndef WARP_GEOMETRY_OUTLINE_H
#define WARP_GEOMETRY_OUTLINE_H

#include "algorithms/geometry/matrix.h"

/* A rectangle, cut by a few lines, with room for corners that rounding doubles. */
#define WARP_MAX_CORNERS 16

typedef struct warp_outline {
    int count;
    warp_point corners[WARP_MAX_CORNERS];
} warp_outline;

typedef struct warp_box {
    double left, top, right, bottom;
} warp_box;

warp_outline warp_outline_of_box(warp_box box);

/* Keeps the part where a x + b y + c >= 0. */
void warp_outline_cut(warp_outline *outline, double a, double b, double c);

/* Keeps the part that is visible and maps into the box. */
void warp_outline_cut_to_source(warp_outline *outline, const warp_matrix *m, warp_box source);

/* The visible part of the destination: with `within_source`, only what maps into the source. */
warp_outline warp_visible_outline(const warp_request *request, bool within_source);

double warp_outline_area(const warp_outline *outline);

/* The mean of the corners, of which there must be some. */
warp_point warp_outline_middle(const warp_outline *outline);

#endif
