/* How steady a picture stays while its warp changes slowly. docs/metrics.md has the method. */
#ifndef METRICS_STEADINESS_H
#define METRICS_STEADINESS_H

#include "metrics/subject.h"

typedef enum metric_motion {
    METRIC_ROTATION,     /* 0 to 90 degrees */
    METRIC_ZOOM,         /* upright, from 1/4 to 4 */
    METRIC_ROTATED_ZOOM, /* the same at 20 degrees */
    METRIC_PAN,          /* 2 pixels along x and 1 along y */
    METRIC_MOTIONS
} metric_motion;

const char *metric_motion_name(metric_motion motion);

/* The source has a grating in each of red, green and blue: cycles a pixel along u and v. */
#define METRIC_GRATING_LEVELS 100
extern const double metric_gratings[3][2];

/* In a step, no pixel of the output moves by more than about 1/64 of a pixel. */
#define METRIC_STEPS_IN_A_FRAME 16

/* Changes in the error against the reference, in levels of 255. NAN if a pixel was. */
typedef struct metric_steadiness {
    double shimmer; /* root mean square, from frame to frame */
    double jump;    /* the largest in any pixel and channel, from step to step */
    double jump_at; /* the degrees, scale or pixels along x at the end of that step */
} metric_steadiness;

warp_status metric_measure_steadiness(const metric_subject *subject, metric_motion motion,
                                      metric_steadiness *reading, warp_message *message);

#endif
