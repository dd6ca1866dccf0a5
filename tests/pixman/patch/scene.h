/* A composite with a scaled, filtered image, as data that any build of pixman can draw. */
#ifndef TESTS_PIXMAN_SCENE_H
#define TESTS_PIXMAN_SCENE_H

#include "tests/pixman/patch/library.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct bitmap {
    pixman_format_code_t format;
    int width, height, stride; /* a negative stride puts the top row last in memory */
    uint8_t *memory;           /* NULL: there is no such image */
} bitmap;

/* One axis of a SEPARABLE_CONVOLUTION filter, and of the transform. */
typedef struct axis {
    int taps, phase_bits;
    pixman_fixed_t *weights;
    pixman_fixed_t scale, offset;
} axis;

typedef struct scene {
    bitmap filtered;
    pixman_repeat_t repeat;
    axis x, y;
    pixman_op_t op;
    bitmap other;          /* the mask, which repeats */
    bool filtered_is_mask; /* then `other` is the source */
    bool component_alpha;
    bitmap dest;
    int clip_count;
    pixman_box32_t clip[4];
} scene;

/* A scene as one library's images. */
typedef struct staging {
    const library *pixman;
    pixman_op_t op;
    pixman_image_t *source, *mask, *dest;
} staging;

/* Cleared. These exit without memory. */
bitmap bitmap_create(pixman_format_code_t format, int width, int height);
bitmap bitmap_copy(const bitmap *original);
axis axis_create(int taps, int phase_bits, double scale);

size_t bitmap_bytes(const bitmap *image);

/* With one of libwarpbench's kernels, stretched to `size`. */
axis axis_of_kernel(const char *name, double size, int phase_bits, double scale);

void scene_free(scene *each);

staging stage(const library *pixman, const scene *each, const bitmap *dest);
void staging_draw(const staging *staged, int x, int y, int width, int height);
void staging_free(staging *staged);

#endif
