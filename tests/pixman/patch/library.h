/* One build of libpixman, loaded beside another. A program that uses this does not link pixman, so
 * each build's calls to itself can bind to no other. */
#ifndef TESTS_PIXMAN_LIBRARY_H
#define TESTS_PIXMAN_LIBRARY_H

#include <pixman.h>

#define LIBRARY_FUNCTIONS(each)                                                                    \
    each(filter_create_separable_convolution) each(image_composite32) each(image_create_bits)      \
        each(image_set_clip_region32) each(image_set_component_alpha) each(image_set_filter)       \
            each(image_set_repeat) each(image_set_transform) each(image_unref) each(region32_fini) \
                each(region32_init_rects)

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a name */
#define LIBRARY_MEMBER(name) __typeof__(pixman_##name) *name;

typedef struct library {
    LIBRARY_FUNCTIONS(LIBRARY_MEMBER)
} library;

/* Exits with a message on failure. */
library library_load(const char *path);

#endif
