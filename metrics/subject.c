#include "metrics/subject.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/geometry/matrix.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdlib.h>

/* The scored disc is smaller than the canvas, since padding at the corners blurs inwards with every
 * turn. */
#define DISC_SHARE 0.9

warp_status metric_warp(const metric_subject *subject, const warp_request *request,
                        const warp_image *source, warp_image *result, warp_message *message)
{
    warp_request full = *request;
    full.interface_version = WARP_INTERFACE_VERSION;
    full.source_width = source->width;
    full.source_height = source->height;
    full.format = subject->format;
    full.filter = subject->filter;
    full.variant = subject->variant;
    *result = (warp_image){0};
    warp_plan *plan;
    warp_image converted = {0};
    warp_status status = warp_plan_create(subject->algorithm, &full, &plan, message);
    if (status == WARP_OK && source->format != full.format) {
        status =
            warp_image_allocate(&converted, source->width, source->height, full.format, message);
        if (status == WARP_OK)
            warp_image_convert(source, &converted);
        source = &converted;
    }
    if (status == WARP_OK)
        status = warp_image_allocate(result, full.width, full.height, full.format, message);
    if (status == WARP_OK)
        status = warp_run(plan, source, result, 1, message);
    if (status != WARP_OK)
        warp_image_free(result);
    warp_image_free(&converted);
    warp_plan_destroy(plan);
    return status;
}

warp_matrix metric_turn(double degrees, int source_width, int source_height, int width, int height)
{
    warp_matrix m = warp_rotation(-degrees);
    m.X = (source_width - m.A * width - m.C * height) / 2;
    m.Y = (source_height - m.B * width - m.D * height) / 2;
    return m;
}

static uint8_t *disc_mask(int width, int height)
{
    uint8_t *mask = malloc((size_t)width * height);
    double radius = DISC_SHARE * fmin(width, height) / 2;
    for (int y = 0; mask && y < height; y++)
        for (int x = 0; x < width; x++)
            mask[(size_t)y * width + x] =
                hypot(x + 0.5 - width / 2.0, y + 0.5 - height / 2.0) < radius;
    return mask;
}

warp_status metric_compound_rotation(const metric_subject *subject, const warp_image *picture,
                                     int turns, double *psnr_db, warp_message *message)
{
    if (turns < 1)
        return warp_fail(message, WARP_INVALID, "%d turns: give at least 1", turns);
    int width = picture->width, height = picture->height;
    warp_request request = {.matrix = metric_turn(360.0 / turns, width, height, width, height),
                            .width = width,
                            .height = height,
                            .edge = WARP_EDGE_PAD};
    uint8_t *mask = disc_mask(width, height);
    if (!mask)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a mask");
    warp_image turned = {0};
    warp_status status = WARP_OK;
    for (int i = 0; i < turns && status == WARP_OK; i++) {
        warp_image before = turned;
        status = metric_warp(subject, &request, i == 0 ? picture : &before, &turned, message);
        warp_image_free(&before);
    }
    if (status == WARP_OK)
        *psnr_db = metric_difference(&turned, picture, mask).psnr_db;
    warp_image_free(&turned);
    free(mask);
    return status;
}
