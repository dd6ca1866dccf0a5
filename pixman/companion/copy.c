#include "pixman/companion/copy.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>

/* The unit of conversion. */
#define CELL_WIDTH 32
#define CELL_HEIGHT 16

struct source_copy {
    pixman_image_t *from, *image;
    uint64_t round;      /* counts the calls of source_copy_begin */
    uint64_t *converted; /* for each cell, the round in which it last was */
    int cells_across;
    void *memory; /* the pixels, then `converted` */
    size_t bytes;
};

source_copy *source_copy_create(pixman_format_code_t format, int width, int height)
{
    source_copy *copy = calloc(1, sizeof *copy);
    if (!copy)
        return NULL;
    int stride = roundup(width * (int)PIXMAN_FORMAT_BPP(format) / 8, 16);
    size_t pixel_bytes = (size_t)stride * (size_t)height;
    copy->cells_across = howmany(width, CELL_WIDTH);
    copy->bytes =
        pixel_bytes + sizeof(uint64_t) * copy->cells_across * howmany(height, CELL_HEIGHT);
    /* calloc might clear it all, and huge pages would clear far more than is used. */
    copy->memory =
        mmap(NULL, copy->bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (copy->memory != MAP_FAILED) {
#ifdef MADV_NOHUGEPAGE
        madvise(copy->memory, copy->bytes, MADV_NOHUGEPAGE);
#endif
        copy->converted = (uint64_t *)((char *)copy->memory + pixel_bytes);
        copy->image = pixman_image_create_bits(format, width, height, copy->memory, stride);
    }
    if (copy->image)
        return copy;
    source_copy_destroy(copy);
    return NULL;
}

void source_copy_destroy(source_copy *copy)
{
    if (!copy)
        return;
    if (copy->from)
        pixman_image_unref(copy->from);
    if (copy->image)
        pixman_image_unref(copy->image);
    if (copy->memory != MAP_FAILED)
        munmap(copy->memory, copy->bytes);
    free(copy);
}

/* The source is read through a fresh image over the same bits, which has no transform. */
bool source_copy_begin(source_copy *copy, pixman_image_t *src)
{
    if (copy->from)
        pixman_image_unref(copy->from);
    copy->from = pixman_image_create_bits(pixman_image_get_format(src), pixman_image_get_width(src),
                                          pixman_image_get_height(src), pixman_image_get_data(src),
                                          pixman_image_get_stride(src));
    copy->round++;
    return copy->from != NULL;
}

static void convert_cells(const source_copy *copy, int first, int end, int row)
{
    int x = first * CELL_WIDTH, y = row * CELL_HEIGHT;
    int width = MIN(end * CELL_WIDTH, pixman_image_get_width(copy->image)) - x;
    int height = MIN(CELL_HEIGHT, pixman_image_get_height(copy->image) - y);
    /* In float even SRC reads the destination, and would keep an earlier source's NaN. */
    if (pixman_image_get_format(copy->image) == PIXMAN_rgba_float) {
        size_t stride = (size_t)pixman_image_get_stride(copy->image), pixel = 4 * sizeof(float);
        for (int i = y; i < y + height; i++)
            memset((char *)copy->memory + i * stride + x * pixel, 0, width * pixel);
    }
    pixman_image_composite32(PIXMAN_OP_SRC, copy->from, NULL, copy->image, x, y, 0, 0, x, y, width,
                             height);
}

void source_copy_convert(source_copy *copy, interval columns, interval rows)
{
    if (columns.from >= columns.to || rows.from >= rows.to)
        return;
    int end = howmany(columns.to, CELL_WIDTH);
    for (int row = rows.from / CELL_HEIGHT; row * CELL_HEIGHT < rows.to; row++) {
        uint64_t *converted = copy->converted + (size_t)row * copy->cells_across;
        for (int cell = columns.from / CELL_WIDTH; cell < end; cell++) {
            int first = cell;
            while (cell < end && converted[cell] != copy->round)
                converted[cell++] = copy->round;
            if (cell > first)
                convert_cells(copy, first, cell, row);
        }
    }
}

pixman_image_t *source_copy_image(const source_copy *copy)
{
    return copy->image;
}
