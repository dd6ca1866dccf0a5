/* The plan of the warp in Nuke's order, and its mappings. */
#ifndef WARP_FULLBUFFER_PLAN_H
#define WARP_FULLBUFFER_PLAN_H

#include "algorithms/geometry/span.h"
#include "algorithms/passes/linear_size.h"

typedef struct warp_fullbuffer_plan {
    warp_setup setup; /* its matrix is already transposed */
    bool transposed, clips, linear_size;
    warp_linear_sizes sizes;
} warp_fullbuffer_plan;

/* Along source row v, and along destination row y. */
warp_row_mapping warp_fullbuffer_first_mapping(const warp_fullbuffer_plan *plan, double v);
warp_row_mapping warp_fullbuffer_second_mapping(const warp_fullbuffer_plan *plan, double y);

/* The intermediate rows that column x may read for these destination rows. */
warp_span warp_fullbuffer_rows_read(const warp_fullbuffer_plan *plan, double x, warp_span rows);

#endif
