#include "algorithms/filters/shape.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Within these bounds a cubic's weights fit the 16-bit kernels. */
#define MIN_B 0.0
#define MAX_B 1.5
#define MIN_C (-0.5)
#define MAX_C 1.0

#define SIXTH (1.0 / 6)

#define KERNEL_NAMES                                                                               \
    "catmull-rom", "nearest", "box", "tent", "mitchell", "bspline", "lanczos2", "lanczos3",        \
        "lanczos5"
#define NUKE_NAMES                                                                                 \
    "impulse", "cubic", "keys", "simon", "rifman", "parzen", "notch", "lanczos4", "lanczos6"

#define COMMON_NAMES "bilinear", "linear", "bicubic", "lanczos"

const char *const warp_shape_names[] = {KERNEL_NAMES, NULL};
const char *const warp_shape_aliases[] = {NUKE_NAMES, NULL};
const char *const warp_shape_common_names[] = {COMMON_NAMES, NULL};

static const struct {
    const char *name;
    warp_shape shape;
} named_shapes[] = {
    {"catmull-rom", {WARP_SHAPE_CUBIC, 2, 0, 0.5}},
    {"nearest", {WARP_SHAPE_NEAREST, 0.5, 0, 0}},
    {"box", {WARP_SHAPE_BOX, 0.5, 0, 0}},
    {"tent", {WARP_SHAPE_TENT, 1, 0, 0}},
    {"mitchell", {WARP_SHAPE_CUBIC, 2, 1.0 / 3, 1.0 / 3}},
    {"bspline", {WARP_SHAPE_CUBIC, 2, 1, 0}},
    {"lanczos2", {WARP_SHAPE_LANCZOS, 2, 0, 0}},
    {"lanczos3", {WARP_SHAPE_LANCZOS, 3, 0, 0}},
    {"lanczos5", {WARP_SHAPE_LANCZOS, 5, 0, 0}},
    {"bilinear", {WARP_SHAPE_TENT, 1, 0, 0}},
    {"linear", {WARP_SHAPE_TENT, 1, 0, 0}},
    {"bicubic", {WARP_SHAPE_CUBIC, 2, 0, 0.5}},
    {"lanczos", {WARP_SHAPE_LANCZOS, 3, 0, 0}},
    {"impulse", {WARP_SHAPE_NEAREST, 0.5, 0, 0}},
    {"cubic", {WARP_SHAPE_CUBIC, 2, 0, 0}},
    {"keys", {WARP_SHAPE_CUBIC, 2, 0, 0.5}},
    {"simon", {WARP_SHAPE_CUBIC, 2, 0, 0.75}},
    {"rifman", {WARP_SHAPE_CUBIC, 2, 0, 1}},
    {"parzen", {WARP_SHAPE_CUBIC, 2, 1, 0}},
    {"notch", {WARP_SHAPE_CUBIC, 2, 1.5, -0.25}},
    /* Nuke names a Lanczos kernel by its full width. */
    {"lanczos4", {WARP_SHAPE_LANCZOS, 2, 0, 0}},
    {"lanczos6", {WARP_SHAPE_LANCZOS, 3, 0, 0}},
};

static warp_status parse_cubic(const char *text, warp_shape *shape, warp_message *message)
{
    double b = 0, c = 0;
    text += strspn(text, " ");
    bool well_formed = warp_read_number(&text, &b) && *text == ',';
    if (well_formed) {
        text += 1 + strspn(text + 1, " ");
        well_formed = warp_read_number(&text, &c) && !*text;
    }
    if (!well_formed || b < MIN_B || b > MAX_B || c < MIN_C || c > MAX_C)
        return warp_fail(
            message, WARP_INVALID,
            "cubic:B,C needs B from 0 to 1.5 and C from -0.5 to 1, as in cubic:0,0.75");
    *shape = (warp_shape){WARP_SHAPE_CUBIC, 2, b, c};
    return WARP_OK;
}

warp_status warp_shape_parse(const char *name, warp_shape *shape, warp_message *message)
{
    static const char *const choices[] = {KERNEL_NAMES, "cubic:B,C", COMMON_NAMES, NUKE_NAMES,
                                          NULL};
    for (size_t i = 0; i < sizeof named_shapes / sizeof *named_shapes; i++) {
        if (warp_same_name(name, named_shapes[i].name)) {
            *shape = named_shapes[i].shape;
            return WARP_OK;
        }
    }
    char prefix[sizeof "cubic:"];
    snprintf(prefix, sizeof prefix, "%.6s", name);
    if (warp_same_name(prefix, "cubic:"))
        return parse_cubic(name + strlen(prefix), shape, message);
    return warp_fail_unknown(message, "filter", name, choices);
}

/* Mitchell and Netravali's family. */
static inline double cubic(double b, double c, double d)
{
    if (d < 1)
        return (((12 - 9 * b - 6 * c) * d + (12 * b + 6 * c - 18)) * d * d + (6 - 2 * b)) * SIXTH;
    return (2 - d) * (2 - d) * (b * (2 - d) + 6 * c * (1 - d)) * SIXTH;
}

static double lanczos(double lobes, double d)
{
    /* sin(n pi) is not quite zero, and an interpolating kernel must leave pixels untouched. */
    if (d == floor(d))
        return d == 0;
    return lobes * sin(M_PI * d) * sin(M_PI * d / lobes) / (M_PI * M_PI * d * d);
}

double warp_shape_value(const warp_shape *shape, double distance)
{
    if (shape->kind == WARP_SHAPE_NEAREST || shape->kind == WARP_SHAPE_BOX)
        return distance > -0.5 && distance <= 0.5;
    double d = fabs(distance);
    if (d >= shape->radius)
        return 0;
    if (shape->kind == WARP_SHAPE_TENT)
        return 1 - d;
    return shape->kind == WARP_SHAPE_CUBIC ? cubic(shape->b, shape->c, d)
                                           : lanczos(shape->radius, d);
}

/* Three-point Gauss-Legendre between whole numbers, where every kernel is smooth. */
static double integral(const warp_shape *shape, double from, double to)
{
    double sum = 0;
    from = fmax(from, -shape->radius);
    to = fmin(to, shape->radius);
    while (from < to) {
        double end = fmin(floor(from) + 1, to);
        double middle = (from + end) / 2, half = (end - from) / 2, node = half * sqrt(0.6);
        sum += half / 9 *
               (5 * warp_shape_value(shape, middle - node) + 8 * warp_shape_value(shape, middle) +
                5 * warp_shape_value(shape, middle + node));
        from = end;
    }
    return sum;
}

/* Squares take over gradually between sizes 1 and 1/2, so that perspective shows no step. */
static double square_pixel_weight(const warp_shape *shape, double distance, double size)
{
    double square = integral(shape, (distance - 0.5) / size, (distance + 0.5) / size);
    double blurry_share = fmax(2 * size - 1, 0);
    return square + blurry_share * (warp_shape_value(shape, distance) - square);
}

double warp_shape_weight(const warp_shape *shape, double distance, double size)
{
    if (shape->kind == WARP_SHAPE_NEAREST)
        return warp_shape_value(shape, distance);
    if (shape->kind == WARP_SHAPE_BOX)
        return fmax(fmin(distance + 0.5, size / 2) - fmax(distance - 0.5, -size / 2), 0);
    return size >= 1 ? warp_shape_value(shape, distance / size)
                     : square_pixel_weight(shape, distance, size);
}

typedef struct angle {
    double cosine, sine;
} angle;

static angle angle_of(double radians)
{
    return (angle){cos(radians), sin(radians)};
}

static angle added(angle a, angle b)
{
    return (angle){a.cosine * b.cosine - a.sine * b.sine, a.sine * b.cosine + a.cosine * b.sine};
}

/* Turning the two angles from tap to tap spares two sines a tap. */
static void lanczos_weights(double lobes, double first_distance, double size, int count,
                            double *weights)
{
    double step = M_PI / size;
    angle wave = angle_of(first_distance * step), wave_step = angle_of(step);
    angle window = angle_of(first_distance * step / lobes), window_step = angle_of(step / lobes);
    for (int i = 0; i < count; i++) {
        double d = fabs(first_distance + i) / size;
        if (d >= lobes || d == (int)d)
            weights[i] = d == 0;
        else
            weights[i] = lobes * wave.sine * window.sine / (M_PI * M_PI * d * d);
        wave = added(wave, wave_step);
        window = added(window, window_step);
    }
}

void warp_shape_weights(const warp_shape *shape, double first_distance, double size, int count,
                        double *weights)
{
    /* Planning a small warp is mostly this function. */
    if (shape->kind == WARP_SHAPE_LANCZOS && size >= 1) {
        lanczos_weights(shape->radius, first_distance, size, count, weights);
    } else if (shape->kind == WARP_SHAPE_CUBIC && size >= 1) {
        double b = shape->b, c = shape->c, scale = 1 / size;
        for (int i = 0; i < count; i++) {
            double d = fabs(first_distance + i) * scale;
            weights[i] = d < 2 ? cubic(b, c, d) : 0;
        }
    } else {
        for (int i = 0; i < count; i++)
            weights[i] = warp_shape_weight(shape, first_distance + i, size);
    }
}

double warp_shape_reach(const warp_shape *shape, double size)
{
    if (shape->kind == WARP_SHAPE_NEAREST)
        return 0.5;
    if (shape->kind == WARP_SHAPE_BOX || size <= 0.5)
        return shape->radius * size + 0.5;
    return size >= 1 ? shape->radius * size : fmax(shape->radius, shape->radius * size + 0.5);
}
