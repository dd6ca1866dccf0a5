/* Refusing pictures that cannot fit. Linux grants such memory, and kills whoever touches it. */
#ifndef DATASETS_FILES_MEMORY_H
#define DATASETS_FILES_MEMORY_H

#include "algorithms/warp.h"

/* WARP_NO_MEMORY if the machine, or the process's cgroup, has less than this in all. */
warp_status memory_check(double bytes, warp_message *message);

/* warp_image_allocate, if the new image fits together with `beside`, which may be NULL. */
warp_status memory_allocate_image(warp_image *image, int width, int height, warp_format format,
                                  const warp_image *beside, warp_message *message);

#endif
