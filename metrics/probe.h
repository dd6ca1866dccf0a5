/* Sends plane waves through a planned rotation. Red carries the cosine and green the sine, so the
 * result is one complex wave, in which a frequency and its negative stay apart. */
#ifndef METRICS_PROBE_H
#define METRICS_PROBE_H

#include "metrics/frequency.h"

#include <complex.h>

#define PROBE_SIDE 48

typedef struct wave_probe {
    warp_plan *plan;
    warp_matrix matrix;
    warp_image source, result;
    double window[PROBE_SIDE]; /* sums to one */
    /* After a wave: all of the result but the wave's own share. */
    double complex residue[PROBE_SIDE][PROBE_SIDE];
} wave_probe;

/* The matrix is affine and takes the destination's centre to the source's; its shift is set here.
 * Close the probe whatever the status. */
warp_status metric_probe_open(wave_probe *probe, const metric_subject *subject,
                              const warp_matrix *matrix, warp_message *message);
warp_status metric_probe_send(wave_probe *probe, double fx, double fy, metric_response *response,
                              warp_message *message);
void metric_probe_close(wave_probe *probe);

#endif
