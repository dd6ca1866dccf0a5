/* A copy of a source in another format. It has the source's size, but only the parts that are asked
 * for are converted, and only they take up memory. */
#ifndef COMPANION_COPY_H
#define COMPANION_COPY_H

#include "pixman/companion/footprint.h"

#include <pixman.h>

typedef struct source_copy source_copy;

/* NULL without memory. */
source_copy *source_copy_create(pixman_format_code_t format, int width, int height);
void source_copy_destroy(source_copy *copy);

/* Forgets what was converted, and reads from `src` from now on. False without memory. */
bool source_copy_begin(source_copy *copy, pixman_image_t *src);

/* Converts at least these pixels, unless that has been done. */
void source_copy_convert(source_copy *copy, interval columns, interval rows);

pixman_image_t *source_copy_image(const source_copy *copy);

#endif
