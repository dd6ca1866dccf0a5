/* Overshoot at a slanted edge. docs/metrics.md has the method. */
#ifndef METRICS_RINGING_H
#define METRICS_RINGING_H

#include "metrics/subject.h"

typedef enum metric_edge_warp {
    METRIC_EDGE_ROTATED,  /* by 30 degrees */
    METRIC_EDGE_ENLARGED, /* upright, by 4 */
    METRIC_EDGE_REDUCED,  /* upright, by 3.3 */
    METRIC_EDGE_WARPS
} metric_edge_warp;

const char *metric_edge_warp_name(metric_edge_warp warp);

/* How far any pixel passes either level of the edge, as a share of the step between them. NAN if a
 * pixel is. */
warp_status metric_measure_ringing(const metric_subject *subject, metric_edge_warp warp,
                                   double *overshoot, warp_message *message);

#endif
