#include "tests/pixman/patch/scene.h"

#include "algorithms/filters/shape.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *must_allocate(size_t count, size_t size)
{
    void *memory = calloc(count, size);
    if (memory)
        return memory;
    fputs("out of memory\n", stderr);
    exit(2);
}

size_t bitmap_bytes(const bitmap *image)
{
    return (size_t)abs(image->stride) * (size_t)image->height;
}

bitmap bitmap_create(pixman_format_code_t format, int width, int height)
{
    bitmap made = {format, width, height, (width * (int)PIXMAN_FORMAT_BPP(format) + 31) / 32 * 4,
                   NULL};
    made.memory = must_allocate(bitmap_bytes(&made), 1);
    return made;
}

bitmap bitmap_copy(const bitmap *original)
{
    bitmap copy = *original;
    copy.memory = must_allocate(bitmap_bytes(&copy), 1);
    memcpy(copy.memory, original->memory, bitmap_bytes(&copy));
    return copy;
}

axis axis_create(int taps, int phase_bits, double scale)
{
    return (axis){taps, phase_bits,
                  must_allocate((size_t)taps << phase_bits, sizeof(pixman_fixed_t)),
                  pixman_double_to_fixed(scale), 0};
}

axis axis_of_kernel(const char *name, double size, int phase_bits, double scale)
{
    warp_shape shape;
    if (warp_shape_parse(name, &shape, NULL) != WARP_OK)
        abort();
    axis made = axis_create((int)ceil(2 * warp_shape_reach(&shape, size)), phase_bits, scale);
    double *exact = must_allocate((size_t)made.taps, sizeof *exact);
    for (int phase = 0; phase < 1 << phase_bits; phase++) {
        double middle = ldexp(phase + 0.5, -phase_bits), total = 0;
        warp_shape_weights(&shape, ceil(middle - made.taps / 2.0 - 0.5) + 0.5 - middle, size,
                           made.taps, exact);
        for (int i = 0; i < made.taps; i++)
            total += exact[i];
        for (int i = 0; i < made.taps; i++)
            made.weights[phase * made.taps + i] = (int)lround(exact[i] / total * pixman_fixed_1);
    }
    free(exact);
    return made;
}

void scene_free(scene *each)
{
    free(each->filtered.memory);
    free(each->other.memory);
    free(each->dest.memory);
    free(each->x.weights);
    free(each->y.weights);
}

static pixman_image_t *wrap(const library *pixman, const bitmap *image, pixman_repeat_t repeat)
{
    if (!image->memory)
        return NULL;
    uint8_t *top = image->memory - (image->stride < 0 ? image->stride * (image->height - 1) : 0);
    pixman_image_t *made = pixman->image_create_bits(image->format, image->width, image->height,
                                                     (uint32_t *)top, image->stride);
    pixman->image_set_repeat(made, repeat);
    return made;
}

static void set_filter(const library *pixman, pixman_image_t *image, const axis *x, const axis *y)
{
    int x_count = x->taps << x->phase_bits, y_count = y->taps << y->phase_bits;
    pixman_fixed_t *all = must_allocate((size_t)4 + x_count + y_count, sizeof *all);
    all[0] = pixman_int_to_fixed(x->taps);
    all[1] = pixman_int_to_fixed(y->taps);
    all[2] = pixman_int_to_fixed(x->phase_bits);
    all[3] = pixman_int_to_fixed(y->phase_bits);
    memcpy(all + 4, x->weights, x_count * sizeof *all);
    memcpy(all + 4 + x_count, y->weights, y_count * sizeof *all);
    pixman->image_set_filter(image, PIXMAN_FILTER_SEPARABLE_CONVOLUTION, all,
                             4 + x_count + y_count);
    free(all);
    pixman_transform_t transform = {
        {{x->scale, 0, x->offset}, {0, y->scale, y->offset}, {0, 0, pixman_fixed_1}}};
    pixman->image_set_transform(image, &transform);
}

staging stage(const library *pixman, const scene *each, const bitmap *dest)
{
    pixman_image_t *filtered = wrap(pixman, &each->filtered, each->repeat);
    pixman_image_t *other = wrap(pixman, &each->other, PIXMAN_REPEAT_NORMAL);
    set_filter(pixman, filtered, &each->x, &each->y);
    staging staged = {pixman, each->op, each->filtered_is_mask ? other : filtered,
                      each->filtered_is_mask ? filtered : other,
                      wrap(pixman, dest, PIXMAN_REPEAT_NONE)};
    if (staged.mask)
        pixman->image_set_component_alpha(staged.mask, each->component_alpha);
    if (each->clip_count > 0) {
        pixman_region32_t region;
        pixman->region32_init_rects(&region, each->clip, each->clip_count);
        pixman->image_set_clip_region32(staged.dest, &region);
        pixman->region32_fini(&region);
    }
    return staged;
}

void staging_draw(const staging *staged, int x, int y, int width, int height)
{
    staged->pixman->image_composite32(staged->op, staged->source, staged->mask, staged->dest, x, y,
                                      x, y, x, y, width, height);
}

void staging_free(staging *staged)
{
    staged->pixman->image_unref(staged->source);
    staged->pixman->image_unref(staged->dest);
    if (staged->mask)
        staged->pixman->image_unref(staged->mask);
}
