/* Refusing a warp that would take minutes, before it starts. */
#ifndef WARP_PASSES_WORK_H
#define WARP_PASSES_WORK_H

#include "algorithms/geometry/matrix.h"

#define WARP_MAX_WORK 1e11

/* The filter taps that one visible destination pixel costs. */
typedef double warp_taps_at(const void *context, warp_point point);

/* `max_taps` bounds taps_at, which a small enough destination then never calls. */
warp_status warp_check_work(const warp_request *request, warp_taps_at *taps_at, const void *context,
                            double max_taps, warp_message *message);

#endif
