#include "harness/compare/windows.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "metrics/difference.h"

#include <math.h>
#include <stdlib.h>

#define MAX_WINDOWS (WINDOWS_ACROSS * WINDOWS_ACROSS)
/* The reference's time follows the larger of the destination and the source under it. */
#define MAX_SCORED_PIXELS (512.0 * 512)
#define MAX_SOURCE_PIXELS (1024.0 * 1024)
#define MIN_SIDE 16
#define OUTLINE_MARGIN 8
#define KERNEL_REACH 16
#define SSIM_RADIUS 3
#define MAX_CANDIDATES 4096

static int clamped(double value, int min, int max)
{
    return (int)fmin(fmax(value, min), max);
}

/* The pixels of `within` that lie under the image of `area`, or up to `margin` from it. All of them
 * if the area reaches the horizon. */
static box box_under(const warp_matrix *m, box area, int margin, box within)
{
    warp_point min = {INFINITY, INFINITY}, max = {-INFINITY, -INFINITY};
    for (int corner = 0; corner < 4; corner++) {
        double x = area.x + (corner & 1 ? area.width : 0),
               y = area.y + (corner & 2 ? area.height : 0);
        if (warp_w(m, x, y) <= 0)
            return within;
        warp_point landed = warp_map(m, x, y);
        min = (warp_point){fmin(min.x, landed.x), fmin(min.y, landed.y)};
        max = (warp_point){fmax(max.x, landed.x), fmax(max.y, landed.y)};
    }
    int x = clamped(min.x - margin, 0, within.width - 1);
    int y = clamped(min.y - margin, 0, within.height - 1);
    return (box){x, y, clamped(max.x + margin - x, 1, within.width - x),
                 clamped(max.y + margin - y, 1, within.height - y)};
}

/* Where the source lands: a small picture on a large canvas is not scored on emptiness. */
static box occupied_area(const warp_request *request)
{
    box canvas = {0, 0, request->width, request->height};
    box source = {0, 0, request->source_width, request->source_height};
    warp_matrix forward;
    if (request->edge != WARP_EDGE_NONE || !warp_matrix_invert(&request->matrix, &forward))
        return canvas;
    return box_under(&forward, source, OUTLINE_MARGIN, canvas);
}

/* At its centre: the source itself or, if `extended`, what the edge mode makes of it. */
static bool shows_source(const warp_request *request, box window, bool extended)
{
    double x = window.x + window.width / 2.0, y = window.y + window.height / 2.0;
    if (warp_w(&request->matrix, x, y) <= 0)
        return false;
    warp_point at = warp_map(&request->matrix, x, y);
    return extended || (at.x >= 0 && at.x <= request->source_width && at.y >= 0 &&
                        at.y <= request->source_height);
}

static bool is_taken(const window_set *set, box window)
{
    for (int i = 0; i < set->count; i++)
        if (set->windows[i].x == window.x && set->windows[i].y == window.y)
            return true;
    return false;
}

/* Steps by the inverse powers of the plastic number spread points evenly over a square, however
 * many are taken. Each point picks the cell that it falls in. */
static void scatter(window_set *set, const warp_request *request, box area, int width, int height)
{
    int columns = area.width / width, rows = area.height / height;
    for (int i = 0; i < MAX_CANDIDATES && set->count < MAX_WINDOWS; i++) {
        int column = (int)(fmod(0.5 + i * 0.7548776662466927, 1) * columns);
        int row = (int)(fmod(0.5 + i * 0.5698402909980532, 1) * rows);
        box window = {area.x + area.width % width / 2 + column * width,
                      area.y + area.height % height / 2 + row * height, width, height};
        if (!is_taken(set, window) &&
            (i == 0 || shows_source(request, window, request->edge != WARP_EDGE_NONE)))
            set->windows[set->count++] = window;
    }
}

static int in_reading_order(const void *a, const void *b)
{
    const box *first = a, *second = b;
    return first->y != second->y ? first->y - second->y : first->x - second->x;
}

window_set windows_choose(const warp_request *request)
{
    box area = occupied_area(request);
    double pixels = (double)area.width * area.height;
    double source_pixels = (double)request->source_width * request->source_height;
    if (warp_is_affine(&request->matrix))
        source_pixels = fmin(source_pixels, pixels * fabs(warp_determinant(&request->matrix)));
    double affordable = fmin(MAX_SCORED_PIXELS, pixels * MAX_SOURCE_PIXELS / source_pixels);

    window_set set = {.windows = {area}, .count = 1};
    /* Sampling saves little until the picture is well past the budget. */
    if (pixels > 2 * affordable) {
        int side = (int)fmax(sqrt(affordable / MAX_WINDOWS), MIN_SIDE);
        set.count = 0;
        scatter(&set, request, area, clamped(side, 1, area.width), clamped(side, 1, area.height));
        qsort(set.windows, (size_t)set.count, sizeof *set.windows, in_reading_order);
    }
    set.columns = (int)ceil(sqrt(set.count));
    set.count -= set.count % set.columns;
    set.mosaic_width = set.columns * set.windows[0].width;
    set.mosaic_height = set.count / set.columns * set.windows[0].height;
    return set;
}

box windows_place_in_mosaic(const window_set *set, int index)
{
    box place = set->windows[index];
    place.x = index % set->columns * place.width;
    place.y = index / set->columns * place.height;
    return place;
}

static warp_request request_for_window(const warp_request *request, box window)
{
    warp_matrix shift = warp_translation(window.x, window.y);
    warp_request part = *request;
    part.matrix = warp_multiply(&request->matrix, &shift);
    part.width = window.width;
    part.height = window.height;
    return part;
}

static box source_needed(const warp_request *request, box window)
{
    box all = {0, 0, request->source_width, request->source_height};
    if (!shows_source(request, window, false))
        return all;
    box reached = {window.x - KERNEL_REACH, window.y - KERNEL_REACH,
                   window.width + 2 * KERNEL_REACH, window.height + 2 * KERNEL_REACH};
    box part = box_under(&request->matrix, reached, KERNEL_REACH, all);
    bool at_edge = part.x == 0 || part.y == 0 || part.x + part.width == all.width ||
                   part.y + part.height == all.height;
    return at_edge && request->edge >= WARP_EDGE_REPEAT ? all : part;
}

static warp_status warp_alone(box window, const warp_algorithm *algorithm,
                              const warp_request *request, const warp_image *source,
                              const warp_image *tile, warp_message *message)
{
    box needed = source_needed(request, window);
    warp_image piece = warp_image_part(source, needed.x, needed.y, needed.width, needed.height);
    warp_matrix shift = warp_translation(-needed.x, -needed.y);
    warp_request part = request_for_window(request, window);
    part.matrix = warp_multiply(&shift, &part.matrix);
    part.source_width = needed.width;
    part.source_height = needed.height;
    warp_plan *plan = NULL;
    warp_status status = warp_plan_create(algorithm, &part, &plan, message);
    if (status == WARP_OK)
        status = warp_run(plan, &piece, tile, 1, message);
    warp_plan_destroy(plan);
    return status;
}

warp_status windows_warp(const window_set *set, const warp_algorithm *algorithm,
                         const warp_request *request, const warp_image *source,
                         const warp_image *mosaic, warp_message *message)
{
    bool alone = set->count > 1 && algorithm->piece_width == 0 && algorithm->piece_height == 0;
    warp_plan *plan = NULL;
    warp_status status = warp_plan_create(algorithm, request, &plan, message);
    for (int i = 0; status == WARP_OK && i < set->count; i++) {
        box window = set->windows[i], place = windows_place_in_mosaic(set, i);
        warp_image tile = warp_image_part(mosaic, place.x, place.y, place.width, place.height);
        status = alone ? warp_alone(window, algorithm, request, source, &tile, message)
                       : warp_run_tile(plan, source, &tile, window.x, window.y, message);
    }
    warp_plan_destroy(plan);
    return status;
}

static bool mark_interior(const window_set *set, int index, const warp_request *request,
                          uint8_t *mask)
{
    box window = set->windows[index], place = windows_place_in_mosaic(set, index);
    uint8_t *inside = NULL;
    if (request) {
        warp_request part = request_for_window(request, window);
        inside = metric_interior(&part);
        if (!inside)
            return false;
    }
    int seam = set->count > 1 ? SSIM_RADIUS : 0;
    for (int y = seam; y < window.height - seam; y++)
        for (int x = seam; x < window.width - seam; x++)
            mask[(size_t)(place.y + y) * set->mosaic_width + place.x + x] =
                !inside || inside[(size_t)y * window.width + x];
    free(inside);
    return true;
}

uint8_t *windows_interior(const window_set *set, const warp_request *request)
{
    uint8_t *mask = calloc((size_t)set->mosaic_height, (size_t)set->mosaic_width);
    for (int i = 0; mask && i < set->count; i++) {
        if (!mark_interior(set, i, request, mask)) {
            free(mask);
            return NULL;
        }
    }
    return mask;
}
