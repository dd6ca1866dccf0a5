/* libwarpbench-pixman: composite through the two-pass warp, with an unpatched pixman. */
#ifndef WARPBENCH_COMPOSITE_H
#define WARPBENCH_COMPOSITE_H

#include <pixman.h>

#include <warpbench/warp.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As pixman_image_composite32, as if `src` had this transform, filter and repeat. pixman offers no
 * way to read an image's own, so those are ignored, like its clip, alpha map and accessors. `mask`
 * and `dest` are handed to pixman as they are.
 *
 * `src` is a bits image without a palette. `transform` is from destination to source, as in pixman.
 * `algorithm` and `filter` are as in <warpbench/warp.h>. NULL means: `adaptive`, no transform, the
 * default filter, no mask, no message. */
WARP_PUBLIC warp_status warp_pixman_composite32(
    const warp_algorithm *algorithm, const struct pixman_f_transform *transform, const char *filter,
    pixman_repeat_t repeat, pixman_op_t op, pixman_image_t *src, pixman_image_t *mask,
    pixman_image_t *dest, int32_t src_x, int32_t src_y, int32_t mask_x, int32_t mask_y,
    int32_t dest_x, int32_t dest_y, int32_t width, int32_t height, warp_message *message);

/* A prepared transform, for a picture that is drawn in many calls. Threads may share it. */
typedef struct warp_pixman_plan warp_pixman_plan;

/* The plan serves any source of the size and format of `src`, and any call whose src_x, src_y,
 * width and height lie within the rectangle given here. */
WARP_PUBLIC warp_status warp_pixman_plan_create(const warp_algorithm *algorithm,
                                                const struct pixman_f_transform *transform,
                                                const char *filter, pixman_repeat_t repeat,
                                                pixman_image_t *src, int32_t src_x, int32_t src_y,
                                                int32_t width, int32_t height,
                                                warp_pixman_plan **plan, warp_message *message);

/* As warp_pixman_composite32. Any split of the rectangle into calls gives the same bytes. */
WARP_PUBLIC warp_status warp_pixman_plan_composite32(warp_pixman_plan *plan, pixman_op_t op,
                                                     pixman_image_t *src, pixman_image_t *mask,
                                                     pixman_image_t *dest, int32_t src_x,
                                                     int32_t src_y, int32_t mask_x, int32_t mask_y,
                                                     int32_t dest_x, int32_t dest_y, int32_t width,
                                                     int32_t height, warp_message *message);

WARP_PUBLIC void warp_pixman_plan_destroy(warp_pixman_plan *plan);

#ifdef __cplusplus
}
#endif

#endif
