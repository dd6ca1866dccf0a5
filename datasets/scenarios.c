/* Reading a scenario's name. */
#include "datasets/scenarios.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/geometry/matrix.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* Each step gives its destination-to-source matrix. */

static warp_matrix rotate(double degrees)
{
    return warp_rotation(-degrees);
}

static warp_matrix enlarge(double factor)
{
    return warp_scaling(1 / factor, 1 / factor);
}

static warp_matrix reduce(double factor)
{
    return warp_scaling(factor, factor);
}

static warp_matrix squeeze(double factor)
{
    return warp_scaling(1, factor);
}

static warp_matrix shear(double slope)
{
    return (warp_matrix){1, -slope, 0, 0, 1, 0, 0, 0, 1};
}

static warp_matrix keystone(double strength)
{
    return (warp_matrix){1.3, 0, 0, 0, 1.3, 0, 0, strength, 1};
}

/* Rows fan out through the source on both sides of the diagonal, which the middle row follows. */
static warp_matrix flip(double strength)
{
    warp_matrix fan = {1, 0, 0, 0, 1, 0, strength, 0, 1}, diagonal = rotate(45);
    return warp_multiply(&diagonal, &fan);
}

/* w runs from `top` to 1 at the bottom row, which is enlarged twice and lies at v = 4. */
static warp_matrix ground(double top)
{
    double F = (1 - top) / 2, W = (1 + top) / 2, depth = 0.5 / F;
    return (warp_matrix){0.5, 0, 0, 0, (4 + depth) * F, (4 + depth) * W - depth, 0, F, W};
}

/* Its top row just reaches the far side of the source, v = -4. */
static warp_matrix floor_plane(double unused)
{
    (void)unused;
    return ground(0.125);
}

static warp_matrix horizon(double unused)
{
    (void)unused;
    return ground(-0.05);
}

static warp_matrix leave(double unused)
{
    (void)unused;
    return warp_identity;
}

static warp_matrix mirror(double unused)
{
    (void)unused;
    return warp_scaling(-1, 1);
}

static warp_matrix swap_axes(double unused)
{
    (void)unused;
    return (warp_matrix){0, 1, 0, 1, 0, 0, 0, 0, 1};
}

typedef struct step {
    scenario_step about;
    warp_matrix (*matrix)(double number);
    double min, max; /* of its number; equal if it takes none */
    double usual;    /* NAN if the number must be given */
} step;

static const step steps[] = {
    {{"rotate-DEGREES", "turn clockwise"}, rotate, 0, 360, NAN},
    {{"enlarge-FACTOR", "on both axes"}, enlarge, 1, 64, NAN},
    {{"reduce-FACTOR", "on both axes"}, reduce, 1, 1000, NAN},
    {{"squeeze-FACTOR", "reduce along y alone"}, squeeze, 1, 1000, NAN},
    {{"shear-SLOPE", "slide rows sideways"}, shear, 0, 10, NAN},
    {{"mirror", "exchange left and right"}, mirror, 0, 0, NAN},
    {{"keystone[-STRENGTH]", "lean back, with a mild reduction"}, keystone, 0, 0.9, 0.15},
    {{"flip[-STRENGTH]", "a perspective in which the transpose flips"}, flip, 0, 0.9, 0.3},
    {{"floor", "a floor that runs towards the horizon"}, floor_plane, 0, 0, NAN},
    {{"horizon", "a floor without end, with the horizon in view"}, horizon, 0, 0, NAN},
    {{"stamp", "a 64x64 source on a mostly empty canvas"}, leave, 0, 0, NAN},
    {{"transposed", "the steps before it, with x and y exchanged"}, swap_axes, 0, 0, NAN},
};

#define STEP_COUNT (sizeof steps / sizeof *steps)

const scenario_step *scenario_step_at(size_t index)
{
    return index < STEP_COUNT ? &steps[index].about : NULL;
}

static const step *read_step_name(const char **text)
{
    for (size_t i = 0; i < STEP_COUNT; i++) {
        size_t length = strcspn(steps[i].about.usage, "-[");
        if (length == strcspn(*text, "-") && !strncasecmp(*text, steps[i].about.usage, length)) {
            *text += length;
            return &steps[i];
        }
    }
    return NULL;
}

static bool read_step_number(const char **text, const step *taken, double *number)
{
    *number = taken->usual;
    if (taken->min == taken->max)
        return true;
    const char *after = *text + 1;
    double given;
    if (**text == '-' && warp_read_number(&after, &given)) {
        *number = given;
        *text = after;
    }
    return *number >= taken->min && *number <= taken->max;
}

static warp_status unknown_scenario(const char *name, warp_message *message)
{
    const char *choices[STEP_COUNT + 1] = {NULL};
    for (size_t i = 0; i < STEP_COUNT; i++)
        choices[i] = steps[i].about.usage;
    return warp_fail_unknown(message, "scenario", name, choices);
}

static void take_step(scenario *built, const step *taken, double number)
{
    warp_matrix matrix = taken->matrix(number);
    built->shape = warp_multiply(&built->shape, &matrix);
    if (taken->matrix == swap_axes)
        built->shape = warp_multiply(&matrix, &built->shape);
    if (!isnan(number))
        built->parameter = number;
    if (taken->matrix == rotate)
        built->angle += number;
    if (taken->matrix == enlarge)
        built->scale *= number;
    if (taken->matrix == reduce || taken->matrix == squeeze)
        built->scale /= number;
    if (taken->matrix == shear)
        built->family = "shear";
    if (taken->matrix == horizon)
        built->edge = WARP_EDGE_REFLECT;
    built->stamp |= taken->matrix == leave;
}

static const char *family_of(const scenario *built)
{
    bool square = fmod(built->angle, 90) == 0;
    if (!warp_is_affine(&built->shape))
        return "perspective";
    if (built->family)
        return built->family;
    if (built->scale > 1)
        return "enlargement";
    if (built->scale < 1)
        return square ? "reduction" : "rotated-reduction";
    return square ? "right-angle" : "rotation";
}

static void classify(scenario *built)
{
    built->family = family_of(built);
    if (!warp_is_affine(&built->shape))
        built->scale = NAN;
}

static double tidied(double value)
{
    return round(value * 1e9) / 1e9;
}

void scenario_describe(const warp_matrix *m, scenario *described)
{
    double along_x = hypot(m->A, m->B), along_y = hypot(m->C, m->D);
    double columns_lean = (m->A * m->C + m->B * m->D) / (along_x * along_y);
    double rows_lean = (m->A * m->B + m->C * m->D) / (along_x * along_y);
    described->shape = *m;
    described->family = tidied(columns_lean) != 0 && tidied(rows_lean) != 0 ? "shear" : NULL;
    described->angle = tidied(atan2(-m->B / m->W, m->A / m->W) * 180 / M_PI);
    described->scale = tidied(fabs(m->W) / fmax(along_x, along_y));
    classify(described);
}

bool scenario_is_transpose_of(const scenario *one, const scenario *other)
{
    const warp_matrix half = warp_transpose_source(&other->shape);
    const warp_matrix *a = &one->shape, b = warp_transpose_destination(&half);
    /* Each bit mirrors one of u, v, x and y. */
    for (int mirrors = 0; mirrors < 16; mirrors++) {
        double u = mirrors & 1 ? -1 : 1, v = mirrors & 2 ? -1 : 1;
        double x = mirrors & 4 ? -1 : 1, y = mirrors & 8 ? -1 : 1;
        double difference = fabs(a->A - u * x * b.A) + fabs(a->C - u * y * b.C) +
                            fabs(a->X - u * b.X) + fabs(a->B - v * x * b.B) +
                            fabs(a->D - v * y * b.D) + fabs(a->Y - v * b.Y) + fabs(a->E - x * b.E) +
                            fabs(a->F - y * b.F) + fabs(a->W - b.W);
        if (tidied(difference) == 0)
            return one->stamp == other->stamp && one->edge == other->edge;
    }
    return false;
}

warp_status scenario_parse(const char *name, scenario *parsed, warp_message *message)
{
    *parsed = (scenario){.scale = 1, .parameter = NAN, .shape = warp_identity};
    for (const char *text = name;; text++) {
        const step *taken = read_step_name(&text);
        double number;
        if (!taken)
            return unknown_scenario(name, message);
        if (!read_step_number(&text, taken, &number))
            return warp_fail(message, WARP_INVALID, "in '%s', %s needs a number from %g to %g",
                             name, taken->about.usage, taken->min, taken->max);
        take_step(parsed, taken, number);
        if (!*text)
            break;
        if (*text != '-')
            return unknown_scenario(name, message);
    }
    classify(parsed);
    return WARP_OK;
}
