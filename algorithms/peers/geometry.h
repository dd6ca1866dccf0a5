/* Which pixels of the source and the destination a peer's library needs to touch. */
#ifndef PEERS_GEOMETRY_H
#define PEERS_GEOMETRY_H

#include "algorithms/geometry/outline.h"
#include "algorithms/geometry/span.h"

/* Whole pixels, without the right and the bottom. */
typedef struct peer_box {
    int left, top, right, bottom;
} peer_box;

static inline int peer_length(warp_span span)
{
    return (int)(span.to - span.from);
}

/* The pixels within `reach` of the coordinates from min to max. */
warp_span peer_span_around(double min, double max, double reach);

/* How many source pixels one destination pixel spans, along each of the source's axes. */
warp_point peer_reduction(const warp_matrix *matrix, double x, double y);

/* The period of an edge mode along a side; zero for none and pad. */
double peer_period(warp_edge edge, int length);

/* The pixels of a destination row that are on the visible side of the horizon. */
warp_span peer_visible_part(const warp_matrix *matrix, int width, int y);

/* Those that, if the edge is none, also sample within `reach` of the source. */
warp_span peer_drawn_part(const warp_request *request, warp_point reach, int y);

/* The min and max source coordinates of a box of the destination, which must all be visible. */
warp_box peer_source_bounds(const warp_matrix *matrix, peer_box box);

/* The columns and rows of the extended source that the warp samples within `reach`. With edge none
 * they end that far beyond the source. False if they are too many to write out. */
bool peer_source_window(const warp_request *request, warp_point reach, warp_span *columns,
                        warp_span *rows);

/* Whether a copy of this size is worth making, to give a library our edge modes. */
bool peer_can_write_out(const warp_request *request, double width, double height);

#endif
