/* Warps one strip at a time and hands it to pixman untransformed, so that every operator, mask,
 * clip and destination format works. It uses libwarpbench's public names alone. */
#include "pixman/companion/composite.h"

#include "pixman/companion/copy.h"
#include "pixman/companion/footprint.h"

#include <math.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

/* Small enough to stay in the cache between the warp and the composite. */
#define STRIP_WIDTH 1024
#define STRIP_HEIGHT 64

/* pixman silently skips an image with a longer side. */
#define LONGEST_CONVERTED_SIDE 32766

/* The piece of the destination whose footprint is converted at once. A longer one would have a
 * larger bounding box when it is turned. */
#define PIECE 16

struct warp_pixman_plan {
    warp_plan *warp;
    warp_plan *opaque;    /* the same in XRGB32, to read x8r8g8b8 in place; or NULL */
    warp_request request; /* without its strings */
    pixman_format_code_t source_format;
    int64_t x, y;               /* the src_x and src_y of the warp's origin */
    double reach;               /* see footprint_reach */
    source_copy *_Atomic spare; /* memory for the next call that needs a copy; or NULL */
};

typedef struct job {
    pixman_op_t op;
    pixman_image_t *mask, *dest;
    int64_t src_x, src_y;
    int mask_x, mask_y, dest_x, dest_y, width, height; /* clipped to the destination */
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

static bool share_memory(warp_image a, warp_image b)
{
    uintptr_t a_start = (uintptr_t)a.pixels + (uintptr_t)MIN(0, a.stride * (a.height - 1));
    uintptr_t b_start = (uintptr_t)b.pixels + (uintptr_t)MIN(0, b.stride * (b.height - 1));
    return a_start < b_start + (uintptr_t)(labs(b.stride) * b.height) &&
           b_start < a_start + (uintptr_t)(labs(a.stride) * a.height);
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

static warp_status composite_strips(const warp_pixman_plan *plan, const job *work,
                                    const warp_image *source, warp_message *message)
{
    pixman_image_t *strip = pixman_image_create_bits_no_clear(
        pixman_format_of(source->format), MIN(work->width, STRIP_WIDTH),
        MIN(work->height, STRIP_HEIGHT), NULL, 0);
    if (!strip)
        return fail(message, WARP_NO_MEMORY, "out of memory for a strip");
    warp_status status = WARP_OK;
    warp_image tile = view_of(strip);
    tile.format = source->format;
    const warp_plan *warp = source->format == WARP_XRGB32 ? plan->opaque : plan->warp;
    for (int y = 0; status == WARP_OK && y < work->height; y += STRIP_HEIGHT) {
        for (int x = 0; x < work->width; x += STRIP_WIDTH) {
            tile.width = MIN(work->width - x, STRIP_WIDTH);
            tile.height = MIN(work->height - y, STRIP_HEIGHT);
            status = warp_run_tile(warp, source, &tile, (int)(work->src_x - plan->x) + x,
                                   (int)(work->src_y - plan->y) + y, message);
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

/* Of the part of the job that starts at (x, y). */
static footprint footprint_at(const warp_pixman_plan *plan, const job *work, int x, int y,
                              int height)
{
    int left = (int)(work->src_x - plan->x), top = (int)(work->src_y - plan->y);
    return footprint_of(&plan->request, plan->reach,
                        (interval){left + x, left + MIN(x + PIECE, work->width)},
                        (interval){top + y, top + MIN(y + height, work->height)});
}

/* All that the job reads, before any of it is drawn: the source may be the destination. */
static void convert_footprints(const warp_pixman_plan *plan, const job *work, source_copy *copy)
{
    if (plan->reach == 0) {
        source_copy_convert(copy, (interval){0, plan->request.source_width},
                            (interval){0, plan->request.source_height});
        return;
    }
    for (int y = 0; y < work->height; y += PIECE) {
        for (int x = 0; x < work->width; x += PIECE) {
            footprint read = footprint_at(plan, work, x, y, PIECE);
            for (int i = 0; i < 4; i++)
                source_copy_convert(copy, read.columns[i % 2], read.rows[i / 2]);
        }
    }
}

/* Whether the piece of a strip at (x, y) sees nothing of a transparent edge. */
static bool is_opaque_at(const warp_pixman_plan *plan, const job *work, int x, int y)
{
    footprint read = footprint_at(plan, work, x, y, STRIP_HEIGHT);
    return read.columns[0].from > 0 && read.columns[0].to < plan->request.source_width &&
           read.rows[0].from > 0 && read.rows[0].to < plan->request.source_height;
}

/* Reads x8r8g8b8 in place where the result is opaque, and converts it only along its outline. */
static warp_status composite_opaque(const warp_pixman_plan *plan, const job *work,
                                    warp_image source, source_copy *copy, warp_message *message)
{
    source.format = WARP_XRGB32;
    warp_image converted = view_of(source_copy_image(copy));
    warp_status status = WARP_OK;
    for (int y = 0; y < work->height; y += STRIP_HEIGHT) {
        for (int x = 0, end; status == WARP_OK && x < work->width; x = end) {
            bool opaque = is_opaque_at(plan, work, x, y);
            for (end = x + PIECE; end < work->width && is_opaque_at(plan, work, end, y) == opaque;)
                end += PIECE;
            job part = {work->op,
                        work->mask,
                        work->dest,
                        work->src_x + x,
                        work->src_y + y,
                        work->mask_x + x,
                        work->mask_y + y,
                        work->dest_x + x,
                        work->dest_y + y,
                        MIN(end, work->width) - x,
                        MIN(STRIP_HEIGHT, work->height - y)};
            if (!opaque)
                convert_footprints(plan, &part, copy);
            status = composite_strips(plan, &part, opaque ? &source : &converted, message);
        }
    }
    return status;
}

static warp_status composite(warp_pixman_plan *plan, const job *work, pixman_image_t *src,
                             warp_message *message)
{
    warp_image source = view_of(src);
    pixman_format_code_t format = pixman_format_of(source.format);
    bool apart = !share_memory(source, view_of(work->dest));
    if (apart && plan->source_format == format)
        return composite_strips(plan, work, &source, message);
    if (apart && plan->opaque && plan->request.edge != WARP_EDGE_NONE) {
        source.format = WARP_XRGB32;
        return composite_strips(plan, work, &source, message);
    }
    if (MAX(source.width, source.height) > LONGEST_CONVERTED_SIDE)
        return fail(message, WARP_TOO_LARGE,
                    "pixman cannot convert a source with a side over 32766");
    source_copy *copy = atomic_exchange(&plan->spare, NULL);
    copy = copy ? copy : source_copy_create(format, source.width, source.height);
    warp_status status;
    if (!copy || !source_copy_begin(copy, src)) {
        status = fail(message, WARP_NO_MEMORY, "out of memory for a copy of the source");
    } else if (apart && plan->opaque) {
        status = composite_opaque(plan, work, source, copy, message);
    } else {
        convert_footprints(plan, work, copy);
        source = view_of(source_copy_image(copy));
        status = composite_strips(plan, work, &source, message);
    }
    source_copy_destroy(atomic_exchange(&plan->spare, copy));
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

static warp_status check_source(pixman_image_t *src, pixman_repeat_t repeat, warp_message *message)
{
    if ((unsigned)repeat > PIXMAN_REPEAT_REFLECT)
        return fail(message, WARP_INVALID, "unknown repeat mode");
    if (!src || !pixman_image_get_data(src))
        return fail(message, WARP_INVALID, "the source must be a bits image");
    int type = PIXMAN_FORMAT_TYPE(pixman_image_get_format(src));
    if (type == PIXMAN_TYPE_COLOR || type == PIXMAN_TYPE_GRAY)
        return fail(message, WARP_UNSUPPORTED, "pixman offers no way to read the source's palette");
    return WARP_OK;
}

/* Cuts the job to its destination, which may leave a width of zero. */
static warp_status clip(job *work, warp_message *message)
{
    if (!work->dest || !pixman_image_get_data(work->dest))
        return fail(message, WARP_INVALID, "the destination must be a bits image");
    int64_t skip_x = MAX(-(int64_t)work->dest_x, 0), skip_y = MAX(-(int64_t)work->dest_y, 0);
    int64_t right = MIN(work->width, pixman_image_get_width(work->dest) - (int64_t)work->dest_x);
    int64_t bottom = MIN(work->height, pixman_image_get_height(work->dest) - (int64_t)work->dest_y);
    if (skip_x >= right || skip_y >= bottom) {
        work->width = 0;
        return fail(message, WARP_OK, "");
    }
    if (work->mask && (work->mask_x + right > INT32_MAX || work->mask_y + bottom > INT32_MAX))
        return fail(message, WARP_TOO_LARGE, "the mask's offset is beyond 32 bits");
    work->src_x += skip_x;
    work->src_y += skip_y;
    work->mask_x = work->mask ? (int)(work->mask_x + skip_x) : 0;
    work->mask_y = work->mask ? (int)(work->mask_y + skip_y) : 0;
    work->dest_x = MAX(work->dest_x, 0);
    work->dest_y = MAX(work->dest_y, 0);
    work->width = (int)(right - skip_x);
    work->height = (int)(bottom - skip_y);
    return fail(message, WARP_OK, "");
}

/* For the job's src_x, src_y, width and height. */
static warp_status create_plan(const warp_algorithm *algorithm,
                               const struct pixman_f_transform *transform, const char *filter,
                               pixman_repeat_t repeat, pixman_image_t *src, const job *area,
                               warp_pixman_plan **plan, warp_message *message)
{
    static const warp_edge edges[] = {[PIXMAN_REPEAT_NONE] = WARP_EDGE_NONE,
                                      [PIXMAN_REPEAT_NORMAL] = WARP_EDGE_REPEAT,
                                      [PIXMAN_REPEAT_PAD] = WARP_EDGE_PAD,
                                      [PIXMAN_REPEAT_REFLECT] = WARP_EDGE_REFLECT};
    warp_request request = {.interface_version = WARP_INTERFACE_VERSION,
                            .matrix =
                                matrix_from(transform, (double)area->src_x, (double)area->src_y),
                            .source_width = pixman_image_get_width(src),
                            .source_height = pixman_image_get_height(src),
                            .width = area->width,
                            .height = area->height,
                            .format = working_format(src),
                            .edge = edges[repeat],
                            .filter = filter};
    algorithm = algorithm ? algorithm : warp_algorithm_named("adaptive");
    warp_pixman_plan *made = calloc(1, sizeof *made);
    if (!made)
        return fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    made->request = request;
    made->request.filter = NULL;
    made->source_format = pixman_image_get_format(src);
    made->x = area->src_x;
    made->y = area->src_y;
    made->reach = footprint_reach(algorithm, &request);
    warp_status status = warp_plan_create(algorithm, &request, &made->warp, message);
    /* In perspective, what lies beyond the horizon is transparent. */
    if (status == WARP_OK && made->source_format == PIXMAN_x8r8g8b8 && made->reach > 0 &&
        request.matrix.E == 0 && request.matrix.F == 0) {
        request.format = WARP_XRGB32;
        status = warp_plan_create(algorithm, &request, &made->opaque, message);
    }
    if (status == WARP_OK)
        *plan = made;
    else
        warp_pixman_plan_destroy(made);
    return status;
}

warp_status warp_pixman_plan_create(const warp_algorithm *algorithm,
                                    const struct pixman_f_transform *transform, const char *filter,
                                    pixman_repeat_t repeat, pixman_image_t *src, int32_t src_x,
                                    int32_t src_y, int32_t width, int32_t height,
                                    warp_pixman_plan **plan, warp_message *message)
{
    if (!plan)
        return fail(message, WARP_INVALID, "the plan pointer is NULL");
    *plan = NULL;
    warp_status status = check_source(src, repeat, message);
    if (status != WARP_OK)
        return status;
    job area = {.src_x = src_x, .src_y = src_y, .width = width, .height = height};
    return create_plan(algorithm, transform, filter, repeat, src, &area, plan, message);
}

void warp_pixman_plan_destroy(warp_pixman_plan *plan)
{
    if (!plan)
        return;
    warp_plan_destroy(plan->warp);
    warp_plan_destroy(plan->opaque);
    source_copy_destroy(plan->spare);
    free(plan);
}

warp_status warp_pixman_plan_composite32(warp_pixman_plan *plan, pixman_op_t op,
                                         pixman_image_t *src, pixman_image_t *mask,
                                         pixman_image_t *dest, int32_t src_x, int32_t src_y,
                                         int32_t mask_x, int32_t mask_y, int32_t dest_x,
                                         int32_t dest_y, int32_t width, int32_t height,
                                         warp_message *message)
{
    if (!plan)
        return fail(message, WARP_INVALID, "the plan is NULL");
    if (!src || !pixman_image_get_data(src) ||
        pixman_image_get_format(src) != plan->source_format ||
        pixman_image_get_width(src) != plan->request.source_width ||
        pixman_image_get_height(src) != plan->request.source_height)
        return fail(message, WARP_INVALID, "the source is not of the plan's size and format");
    job work = {op, mask, dest, src_x, src_y, mask_x, mask_y, dest_x, dest_y, width, height};
    warp_status status = clip(&work, message);
    if (status != WARP_OK || work.width == 0)
        return status;
    if (work.src_x < plan->x || work.src_x + work.width > plan->x + plan->request.width ||
        work.src_y < plan->y || work.src_y + work.height > plan->y + plan->request.height)
        return fail(message, WARP_INVALID, "the area lies outside the plan's rectangle");
    return composite(plan, &work, src, message);
}

warp_status warp_pixman_composite32(const warp_algorithm *algorithm,
                                    const struct pixman_f_transform *transform, const char *filter,
                                    pixman_repeat_t repeat, pixman_op_t op, pixman_image_t *src,
                                    pixman_image_t *mask, pixman_image_t *dest, int32_t src_x,
                                    int32_t src_y, int32_t mask_x, int32_t mask_y, int32_t dest_x,
                                    int32_t dest_y, int32_t width, int32_t height,
                                    warp_message *message)
{
    job work = {op, mask, dest, src_x, src_y, mask_x, mask_y, dest_x, dest_y, width, height};
    warp_status status = check_source(src, repeat, message);
    if (status == WARP_OK)
        status = clip(&work, message);
    if (status != WARP_OK || work.width == 0)
        return status;
    warp_pixman_plan *plan = NULL;
    status = create_plan(algorithm, transform, filter, repeat, src, &work, &plan, message);
    if (status == WARP_OK)
        status = composite(plan, &work, src, message);
    warp_pixman_plan_destroy(plan);
    return status;
}
