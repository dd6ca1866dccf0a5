/* Where a timed process's pictures and heap lie in memory. */
#ifndef HARNESS_TIMING_PLACEMENT_H
#define HARNESS_TIMING_PLACEMENT_H

#include "algorithms/warp.h"

/* A picture on fresh pages, huge ones where the system has them. All zeros holds nothing. */
typedef struct placed_image {
    warp_image image;
    void *mapping;
    size_t mapped_bytes;
} placed_image;

/* Each `layout` starts the picture at another cache line of its first page. */
warp_status placement_allocate(placed_image *placed, int width, int height, warp_format format,
                               bool power_of_two_stride, int layout, warp_message *message);
void placement_free(placed_image *placed);

/* Reads every page. A forked process's first read of a page can be slow, which is no fault of the
 * contender's. */
void placement_touch(const warp_image *image);

/* Makes this process keep the memory that it frees, as a program that warps often would, and gives
 * the next `bytes` of its heap the same kind of pages as the pictures. */
void placement_prepare_heap(size_t bytes);

/* The most memory that this process has had resident. */
double placement_peak_megabytes(void);

#endif
