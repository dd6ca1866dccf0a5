/* One-pass 2-D convolution with the two-pass algorithms' kernels, aligned with the source's axes.
 * What it loses is the kernel's doing; what a two-pass algorithm loses beyond that is its own. */
#include "algorithms/reference/onepass.h"
#include "algorithms/reference/plain.h"

#include <math.h>
#include <stdlib.h>

#define MAX_TAPS (2 * ONEPASS_LARGEST_RADIUS * ONEPASS_LARGEST_SIZE + 2)
#define SMALLEST_SHARP_SIZE (1.0 / 128)

typedef struct axis_taps {
    int count;
    double sum; /* of all the weights, those on transparent pixels too */
    int pixels[MAX_TAPS];
    double weights[MAX_TAPS];
} axis_taps;

/* How fast a source coordinate can change with a step of one pixel: 1 under any rotation. */
static double filter_size(const onepass_plan *plan, double by_x, double by_y)
{
    double size = sqrt(by_x * by_x + by_y * by_y);
    if (plan->shape.kind == WARP_SHAPE_NEAREST || fabs(size - 1) < 1e-12)
        return 1;
    double min = plan->sharp_pixels ? SMALLEST_SHARP_SIZE : 1;
    return size > min ? size : min;
}

static warp_point filter_sizes(const onepass_plan *plan, const warp_jacobian *j)
{
    return (warp_point){filter_size(plan, j->du_dx, j->du_dy),
                        filter_size(plan, j->dv_dx, j->dv_dy)};
}

/* A reduced copy leaves a size of 10 to 20, beside which its box is a small blur. */
static int halvings_for(double size)
{
    return size > ONEPASS_LARGEST_SIZE ? ilogb(size / ONEPASS_LARGEST_SIZE) + 2 : 0;
}

static warp_point reach(const onepass_plan *plan, const warp_jacobian *jacobian)
{
    warp_point size = filter_sizes(plan, jacobian);
    return (warp_point){warp_shape_reach(&plan->shape, size.x),
                        warp_shape_reach(&plan->shape, size.y)};
}

static double taps(const onepass_plan *plan, const warp_jacobian *jacobian)
{
    warp_point size = filter_sizes(plan, jacobian);
    return 4 * warp_shape_reach(&plan->shape, ldexp(size.x, -halvings_for(size.x))) *
           warp_shape_reach(&plan->shape, ldexp(size.y, -halvings_for(size.y)));
}

/* A whole number of steps to a pixel keeps the kernel's zeros exact. */
static double steps_per_pixel(const warp_shape *shape)
{
    return (int)(ONEPASS_TABLE_STEPS / shape->radius);
}

static void list_taps(const onepass_plan *plan, double position, double size, int length,
                      axis_taps *list)
{
    const warp_shape *shape = &plan->shape;
    double extent = warp_shape_reach(shape, size), steps = steps_per_pixel(shape) / size;
    double centre = warp_onepass_bring_near(position, extent, length, plan->edge) - 0.5;
    bool tabulated =
        size >= 1 && shape->kind != WARP_SHAPE_NEAREST && shape->kind != WARP_SHAPE_BOX;
    int count = 0, first = (int)(centre - extent);
    double sum = 0;
    for (int i = first; i <= centre + extent; i++) {
        double weight = tabulated ? onepass_look_up(plan, fabs(i - centre) * steps)
                                  : warp_shape_weight(shape, i - centre, size);
        int pixel = warp_edge_index(i, length, plan->edge);
        sum += weight;
        if (pixel < 0 || weight == 0)
            continue;
        if (count > 0 && list->pixels[count - 1] == pixel) {
            list->weights[count - 1] += weight;
        } else {
            list->pixels[count] = pixel;
            list->weights[count++] = weight;
        }
    }
    list->count = count;
    list->sum = sum;
}

static inline warp_rgba convolve(const warp_image *image, warp_format format,
                                 const axis_taps *across, const axis_taps *down)
{
    warp_rgba sum = warp_rgba_zero;
    for (int j = 0; j < down->count; j++) {
        const void *row = warp_pixel_at(image, 0, down->pixels[j]);
        warp_rgba along_row = warp_rgba_zero;
        for (int i = 0; i < across->count; i++)
            warp_rgba_add(&along_row, across->weights[i],
                          warp_rgba_raw(row, format, across->pixels[i]));
        warp_rgba_add(&sum, down->weights[j], along_row);
    }
    return warp_rgba_scaled(warp_rgba_unit(format) / (across->sum * down->sum), sum);
}

static const pyramid_level *filter(const onepass_plan *plan, warp_pyramid *pyramid,
                                   const onepass_footprint *footprint, warp_rgba *pixel,
                                   int64_t *reads)
{
    warp_point size = filter_sizes(plan, &footprint->jacobian);
    const pyramid_level *level =
        warp_pyramid_level(pyramid, halvings_for(size.x), halvings_for(size.y));
    if (!level)
        return NULL;
    const warp_image *image = &level->image;
    axis_taps across, down;
    list_taps(plan, footprint->centre.x * level->scale[0] + level->shift[0],
              size.x * level->scale[0], image->width, &across);
    list_taps(plan, footprint->centre.y * level->scale[1] + level->shift[1],
              size.y * level->scale[1], image->height, &down);
    *pixel = image->format == WARP_ARGB32 ? convolve(image, WARP_ARGB32, &across, &down)
                                          : convolve(image, WARP_RGBA_FLOAT, &across, &down);
    if (reads)
        *reads = across.count * down.count;
    return level;
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    static const onepass_method method = {reach, taps, filter};
    onepass_plan made = {.method = &method};
    warp_status status = warp_shape_parse(request->filter, &made.shape, message);
    if (status != WARP_OK)
        return status;
    for (int i = 0; i <= ONEPASS_TABLE_STEPS; i++)
        made.table[i] = warp_shape_value(&made.shape, i / steps_per_pixel(&made.shape));
    return warp_onepass_plan(&made, request, state, message);
}

const warp_algorithm warp_direct = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "direct",
    .summary = "one-pass 2-D convolution with the same kernels",
    .piece_height = ONEPASS_PIECE_HEIGHT,
    .supports = warp_check_isa,
    .plan = plan,
    .run = warp_onepass_run,
    .destroy = free,
};
