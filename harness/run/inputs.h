/* The source and the geometry that a job works on. */
#ifndef HARNESS_RUN_INPUTS_H
#define HARNESS_RUN_INPUTS_H

#include "harness/run/job.h"

/* The middle of the image, mirrored outwards where it is too small; a synthetic one drawn to fit.
 */
warp_status load_image_at_size(const suite_image *image, int width, int height, warp_format format,
                               warp_image *pixels, warp_message *message);

warp_status job_quality_inputs(const job *task, warp_request *geometry, warp_image *source,
                               warp_message *message);

/* The user's own transform is timed at the size of the experiment's first image. */
warp_status job_timing_geometry(const job *task, warp_request *geometry, warp_message *message);

/* The same, with the picture that is timed. */
warp_status job_timing_inputs(const job *task, warp_request *geometry, warp_image *source,
                              warp_message *message);

/* A job that scores or times a scenario, as another tool gets it. */
external_job job_as_external(const job *task, const warp_request *geometry,
                             const warp_image *source);

#endif
