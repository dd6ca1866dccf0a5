/* Warps one strip at a time and hands it to pixman untransformed, so that every operator, mask,
 * clip and destination format works. It uses libwarpbench's public names alone. */
#include "pixman/companion/composite.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

/* Small enough to stay in the cache between the warp and the composite. */
#define STRIP_WIDTH 1024
#define STRIP_HEIGHT 64

/* pixman silently skips an image with a longer side. */
#define LONGEST_CONVERTED_SIDE 32766

typedef struct job {
    pixman_op_t op;
    pixman_image_t *mask, *dest;
    int mask_x, mask_y, dest_x, dest_y, width, height; /* clipped to the destination */
    warp_image source;
} job;

static warp_status fail(warp_message *message, warp_status status, const char *text)
{
    if (message)
        snprintf(message->text, sizeof message->text, "%s", text);
    return status;
}

/* The format in which a source is warped. */
static warp_format working_format(pixman_image_t *image)
{
    pixman_format_code_t format = pixman_image_get_format(image);
    bool wide = PIXMAN_FORMAT_R(format) > 8 || PIXMAN_FORMAT_TYPE(format) == PIXMAN_TYPE_ARGB_SRGB;
    return wide ? WARP_RGBA_FLOAT : WARP_ARGB32;
}

static pixman_format_code_t pixman_format_of(warp_format format)
{
    switch (format) {
    case WARP_ARGB32:
        return PIXMAN_a8r8g8b8;
    case WARP_XRGB32:
        return PIXMAN_x8r8g8b8;
    case WARP_RGBA_FLOAT:
        return PIXMAN_rgba_float;
    }
    return 0;
}

/* Its pixels can be read through the view only if it is in its working format. */
static warp_image view_of(pixman_image_t *image)
{
    return (warp_image){pixman_image_get_data(image), pixman_image_get_width(image),
                        pixman_image_get_height(image), pixman_image_get_stride(image),
                        working_format(image)};
}

/* Whether an opaque source gives an opaque result, and the algorithm takes XRGB32. An x8r8g8b8
 * source then needs no converted copy. */
static bool can_drop_alpha(const warp_algorithm *algorithm, const warp_request *request)
{
    const warp_matrix *m = &request->matrix;
    return request->edge != WARP_EDGE_NONE && m->E == 0 && m->F == 0 && m->W > 0 &&
           algorithm->name && warp_algorithm_named(algorithm->name) == algorithm;
}

static bool share_memory(warp_image a, warp_image b)
{
    uintptr_t a_start = (uintptr_t)a.pixels + (uintptr_t)MIN(0, a.stride * (a.height - 1));
    uintptr_t b_start = (uintptr_t)b.pixels + (uintptr_t)MIN(0, b.stride * (b.height - 1));
    return a_start < b_start + (uintptr_t)(labs(b.stride) * b.height) &&
           b_start < a_start + (uintptr_t)(labs(a.stride) * a.height);
}

/* Read through a fresh image over the same bits, which has no transform. NULL without memory. */
static pixman_image_t *converted(pixman_image_t *src)
{
    warp_image view = view_of(src);
    pixman_format_code_t format = pixman_image_get_format(src);
    pixman_image_t *plain =
        pixman_image_create_bits(format, view.width, view.height, view.pixels, (int)view.stride);
    if (!plain)
        return NULL;
    /* Cleared, because in float even SRC reads the destination, and would keep a NaN. */
    pixman_image_t *copy =
        pixman_image_create_bits(pixman_format_of(view.format), view.width, view.height, NULL, 0);
    if (copy)
        pixman_image_composite32(PIXMAN_OP_SRC, plain, NULL, copy, 0, 0, 0, 0, 0, 0, view.width,
                                 view.height);
    pixman_image_unref(plain);
    return copy;
}

/* The warp leaves float unclamped, and pixman's operators expect 0 <= colour <= alpha <= 1. */
static void clamp_float(const warp_image *tile)
{
    for (int y = 0; y < tile->height; y++) {
        float *pixel = (float *)((char *)tile->pixels + y * tile->stride);
        for (int x = 0; x < tile->width; x++, pixel += 4)
            for (int c = 3; c >= 0; c--)
                pixel[c] = fminf(fmaxf(pixel[c], 0), c == 3 ? 1 : pixel[3]);
    }
}

static warp_status composite_strips(const job *work, const warp_plan *plan, warp_message *message)
{
    pixman_image_t *strip = pixman_image_create_bits_no_clear(
        pixman_format_of(work->source.format), MIN(work->width, STRIP_WIDTH),
        MIN(work->height, STRIP_HEIGHT), NULL, 0);
    if (!strip)
        return fail(message, WARP_NO_MEMORY, "out of memory for a strip");
    warp_status status = WARP_OK;
    warp_image tile = view_of(strip);
    tile.format = work->source.format;
    for (int y = 0; status == WARP_OK && y < work->height; y += STRIP_HEIGHT) {
        for (int x = 0; x < work->width; x += STRIP_WIDTH) {
            tile.width = MIN(work->width - x, STRIP_WIDTH);
            tile.height = MIN(work->height - y, STRIP_HEIGHT);
            status = warp_run_tile(plan, &work->source, &tile, x, y, message);
            if (status != WARP_OK)
                break;
            if (tile.format == WARP_RGBA_FLOAT)
                clamp_float(&tile);
            pixman_image_composite32(work->op, strip, work->mask, work->dest, 0, 0,
                                     work->mask_x + x, work->mask_y + y, work->dest_x + x,
                                     work->dest_y + y, tile.width, tile.height);
        }
    }
    pixman_image_unref(strip);
    return status;
}

static warp_status composite(job *work, pixman_image_t *src, const warp_plan *plan,
                             warp_format format, warp_message *message)
{
    work->source = view_of(src);
    work->source.format = format;
    if (pixman_image_get_format(src) == pixman_format_of(work->source.format) &&
        !share_memory(work->source, view_of(work->dest)))
        return composite_strips(work, plan, message);
    if (MAX(work->source.width, work->source.height) > LONGEST_CONVERTED_SIDE)
        return fail(message, WARP_TOO_LARGE,
                    "pixman cannot convert a source with a side over 32766");
    pixman_image_t *copy = converted(src);
    if (!copy)
        return fail(message, WARP_NO_MEMORY, "out of memory for a copy of the source");
    work->source = view_of(copy);
    work->source.format = format;
    warp_status status = composite_strips(work, plan, message);
    pixman_image_unref(copy);
    return status;
}

/* The transform, with the destination's origin moved to (x, y). */
static warp_matrix matrix_from(const struct pixman_f_transform *transform, double x, double y)
{
    if (!transform)
        return (warp_matrix){1, 0, x, 0, 1, y, 0, 0, 1};
    const double(*m)[3] = transform->m;
    return (warp_matrix){m[0][0], m[0][1], m[0][0] * x + m[0][1] * y + m[0][2],
                         m[1][0], m[1][1], m[1][0] * x + m[1][1] * y + m[1][2],
                         m[2][0], m[2][1], m[2][0] * x + m[2][1] * y + m[2][2]};
}

static warp_status check_images(pixman_image_t *src, pixman_image_t *dest, warp_message *message)
{
    if (!src || !dest || !pixman_image_get_data(src) || !pixman_image_get_data(dest))
        return fail(message, WARP_INVALID, "the source and the destination must be bits images");
    int type = PIXMAN_FORMAT_TYPE(pixman_image_get_format(src));
    if (type == PIXMAN_TYPE_COLOR || type == PIXMAN_TYPE_GRAY)
        return fail(message, WARP_UNSUPPORTED, "pixman offers no way to read the source's palette");
    return fail(message, WARP_OK, "");
}

warp_status warp_pixman_composite32(const warp_algorithm *algorithm,
                                    const struct pixman_f_transform *transform, const char *filter,
                                    pixman_repeat_t repeat, pixman_op_t op, pixman_image_t *src,
                                    pixman_image_t *mask, pixman_image_t *dest, int32_t src_x,
                                    int32_t src_y, int32_t mask_x, int32_t mask_y, int32_t dest_x,
                                    int32_t dest_y, int32_t width, int32_t height,
                                    warp_message *message)
{
    static const warp_edge edges[] = {[PIXMAN_REPEAT_NONE] = WARP_EDGE_NONE,
                                      [PIXMAN_REPEAT_NORMAL] = WARP_EDGE_REPEAT,
                                      [PIXMAN_REPEAT_PAD] = WARP_EDGE_PAD,
                                      [PIXMAN_REPEAT_REFLECT] = WARP_EDGE_REFLECT};
    if ((unsigned)repeat > PIXMAN_REPEAT_REFLECT)
        return fail(message, WARP_INVALID, "unknown repeat mode");
    warp_status status = check_images(src, dest, message);
    if (status != WARP_OK)
        return status;
    int64_t left = MAX(dest_x, 0),
            right = MIN((int64_t)dest_x + width, pixman_image_get_width(dest));
    int64_t top = MAX(dest_y, 0),
            bottom = MIN((int64_t)dest_y + height, pixman_image_get_height(dest));
    if (left >= right || top >= bottom)
        return WARP_OK;
    int64_t skip_x = left - dest_x, skip_y = top - dest_y;
    if (mask &&
        (mask_x + skip_x + right - left > INT32_MAX || mask_y + skip_y + bottom - top > INT32_MAX))
        return fail(message, WARP_TOO_LARGE, "the mask's offset is beyond 32 bits");
    job work = {.op = op,
                .mask = mask,
                .dest = dest,
                .mask_x = mask ? (int)(mask_x + skip_x) : 0,
                .mask_y = mask ? (int)(mask_y + skip_y) : 0,
                .dest_x = (int)left,
                .dest_y = (int)top,
                .width = (int)(right - left),
                .height = (int)(bottom - top)};
    warp_request request = {
        .interface_version = WARP_INTERFACE_VERSION,
        .matrix = matrix_from(transform, (double)(src_x + skip_x), (double)(src_y + skip_y)),
        .source_width = pixman_image_get_width(src),
        .source_height = pixman_image_get_height(src),
        .width = work.width,
        .height = work.height,
        .format = working_format(src),
        .edge = edges[repeat],
        .filter = filter};
    warp_plan *plan;
    algorithm = algorithm ? algorithm : warp_algorithm_named("adaptive");
    if (pixman_image_get_format(src) == PIXMAN_x8r8g8b8 && can_drop_alpha(algorithm, &request))
        request.format = WARP_XRGB32;
    status = warp_plan_create(algorithm, &request, &plan, message);
    if (status == WARP_OK)
        status = composite(&work, src, plan, request.format, message);
    warp_plan_destroy(plan);
    return status;
}
