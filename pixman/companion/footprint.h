/* Which source pixels can have weight in a piece of the destination. */
#ifndef COMPANION_FOOTPRINT_H
#define COMPANION_FOOTPRINT_H

#include <warpbench/warp.h>

typedef struct interval {
    int from, to; /* `to` is not included */
} interval;

/* A repeating source may be read at both ends, so an axis has two intervals. Any may be empty. */
typedef struct footprint {
    interval columns[2], rows[2];
} footprint;

/* How far the request's filters reach, in pixels of the source or the destination, whichever are
 * larger. Zero if that is unknown, as for the references and plugins. */
double footprint_reach(const warp_algorithm *algorithm, const warp_request *request);

footprint footprint_of(const warp_request *request, double reach, interval x, interval y);

#endif
