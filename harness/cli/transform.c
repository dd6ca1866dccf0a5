#include "harness/cli/transform.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/geometry/outline.h"
#include "harness/cli/numbers.h"
#include "harness/cli/quad.h"

#include <math.h>

#define BIT(key) (1U << (key))
#define ABOUT_THE_CENTRE (BIT(TRANSFORM_ROTATE) | BIT(TRANSFORM_SCALE))
#define SINGULAR "the matrix is singular: it flattens the picture to a line or a point"
#define NEGATED "the matrix puts the picture behind the horizon (w < 0), so its negative is used"

/* In square pixels: more than rounding gives an outline that only touches the canvas. */
#define NEGLIGIBLE_AREA 1e-6

/* A canvas is not rounded up for an excess below this, in pixels: 0.6667 * 30 gives 20, not 21. */
#define NEGLIGIBLE_OVERHANG (1.0 / 256)

const char *const transform_keys[] = {"rotate", "scale",   "matrix", "inverse",
                                      "quad",   "rectify", "size",   NULL};

static warp_status check_combination(unsigned given, int key, warp_message *message)
{
    if (given & BIT(key))
        return warp_fail(message, WARP_INVALID, "it is given twice");
    for (int other = 0; key != TRANSFORM_SIZE && other < TRANSFORM_SIZE; other++)
        if ((given & BIT(other)) && (BIT(key) | BIT(other)) != ABOUT_THE_CENTRE)
            return warp_fail(message, WARP_INVALID, "it cannot be combined with %s",
                             transform_keys[other]);
    return WARP_OK;
}

static warp_status set_scale(transform *parsed, const number_list *list, warp_message *message)
{
    if (list->count < 1 || list->count > 2)
        return warp_fail(message, WARP_INVALID, "give one factor, or two as X,Y, not %d",
                         list->count);
    parsed->scale_x = list->values[0];
    parsed->scale_y = list->values[list->count - 1];
    if (parsed->scale_x == 0 || parsed->scale_y == 0)
        return warp_fail(message, WARP_INVALID, "a factor of 0 is singular: it leaves no picture%s",
                         list->count == 2 ? " (decimals take a point; a comma parts X from Y)"
                                          : "");
    return WARP_OK;
}

static warp_status set_matrix(transform *parsed, const number_list *list, bool forward,
                              warp_message *message)
{
    if (list->count != 6 && list->count != 9)
        return warp_fail(message, WARP_INVALID, "give 6 or 9 numbers, row by row, not %d",
                         list->count);
    if (list->count == 6 && list->first_row == 2)
        return warp_fail(message, WARP_INVALID,
                         "its rows have 2 numbers and need 3; transpose the matrix");
    const double *v = list->values;
    warp_matrix typed = {
        v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], list->count == 9 ? v[8] : 1};
    warp_matrix inverse;
    if (!warp_matrix_invert(&typed, &inverse))
        return warp_fail(message, WARP_INVALID, SINGULAR);
    parsed->matrix = forward ? inverse : typed;
    return WARP_OK;
}

static warp_status set_corners(transform *parsed, const number_list *list, warp_message *message)
{
    if (list->count != 8)
        return warp_fail(message, WARP_INVALID,
                         "give 8 numbers, x,y for each corner clockwise from the top left, not %d",
                         list->count);
    for (int i = 0; i < 4; i++)
        parsed->corners[i] = (warp_point){list->values[2 * i], list->values[2 * i + 1]};
    return quad_check(parsed->corners, message);
}

static warp_status set_value(transform *parsed, int key, const char *text, warp_message *message)
{
    if (key == TRANSFORM_ROTATE)
        return numbers_parse_one(text, &parsed->degrees, message);
    if (key == TRANSFORM_SIZE)
        return numbers_parse_size(text, &parsed->width, &parsed->height, message);
    number_list list;
    warp_status status = numbers_parse(text, &list, message);
    if (status != WARP_OK)
        return status;
    if (key == TRANSFORM_SCALE)
        return set_scale(parsed, &list, message);
    if (key == TRANSFORM_MATRIX || key == TRANSFORM_INVERSE)
        return set_matrix(parsed, &list, key == TRANSFORM_MATRIX, message);
    return set_corners(parsed, &list, message);
}

warp_status transform_set(transform *parsed, const char *key, const char *text,
                          warp_message *message)
{
    int index = warp_name_index(key, transform_keys);
    if (index < 0)
        return warp_fail_unknown(message, "transform", key, transform_keys);
    warp_status status = check_combination(parsed->given, index, message);
    if (status == WARP_OK)
        status = set_value(parsed, index, text, message);
    if (status == WARP_OK)
        parsed->given |= BIT(index);
    return status;
}

static warp_point scale_of(const transform *parsed)
{
    return parsed->given & BIT(TRANSFORM_SCALE) ? (warp_point){parsed->scale_x, parsed->scale_y}
                                                : (warp_point){1, 1};
}

static double distance(warp_point a, warp_point b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* In pixels, not yet whole. */
static warp_point canvas_extent(const transform *parsed, int width, int height)
{
    const warp_point *c = parsed->corners;
    if (parsed->given & BIT(TRANSFORM_SIZE))
        return (warp_point){parsed->width, parsed->height};
    if (parsed->given & BIT(TRANSFORM_QUAD))
        return (warp_point){fmax(fmax(c[0].x, c[1].x), fmax(c[2].x, c[3].x)),
                            fmax(fmax(c[0].y, c[1].y), fmax(c[2].y, c[3].y))};
    if (parsed->given & BIT(TRANSFORM_RECTIFY))
        return (warp_point){round(fmax(distance(c[0], c[1]), distance(c[3], c[2]))),
                            round(fmax(distance(c[0], c[3]), distance(c[1], c[2])))};
    warp_matrix turn = warp_rotation(parsed->degrees);
    warp_point scale = scale_of(parsed);
    return (warp_point){fabs(turn.A * scale.x) * width + fabs(turn.C * scale.y) * height,
                        fabs(turn.B * scale.x) * width + fabs(turn.D * scale.y) * height};
}

static warp_matrix about_the_centre(const transform *parsed, const warp_request *request)
{
    warp_point scale = scale_of(parsed);
    warp_matrix turn = warp_rotation(-parsed->degrees);
    warp_matrix shrink = warp_scaling(1 / scale.x, 1 / scale.y);
    warp_matrix m = warp_multiply(&shrink, &turn);
    m.X = (request->source_width - m.A * request->width - m.C * request->height) / 2;
    m.Y = (request->source_height - m.B * request->width - m.D * request->height) / 2;
    return m;
}

bool transform_draws(const warp_request *request)
{
    warp_request normalised = *request;
    warp_matrix_normalise(&normalised.matrix, request->source_width, request->source_height, NULL);
    warp_outline shown = warp_visible_outline(&normalised, request->edge == WARP_EDGE_NONE);
    return warp_outline_area(&shown) > NEGLIGIBLE_AREA;
}

/* The library negates a matrix that has the whole source behind the horizon. That leaves a source
 * which the horizon crosses, and a canvas that shows only its far side. */
static warp_status choose_sign(warp_request *request, warp_message *message)
{
    const warp_matrix given = request->matrix;
    warp_request negative = *request;
    negative.matrix = warp_negate(&given);
    if (!transform_draws(request) && transform_draws(&negative))
        *request = negative;
    warp_matrix used = request->matrix;
    warp_status status =
        warp_matrix_normalise(&used, request->source_width, request->source_height, message);
    if (status != WARP_OK)
        return status;
    bool negated = used.E * given.E + used.F * given.F + used.W * given.W < 0;
    warp_say(message, "%s", negated && transform_draws(request) ? NEGATED : "");
    return WARP_OK;
}

static warp_status find_matrix(const transform *parsed, warp_request *request,
                               warp_message *message)
{
    if (parsed->given & ABOUT_THE_CENTRE) {
        request->matrix = about_the_centre(parsed, request);
    } else if (parsed->given & BIT(TRANSFORM_RECTIFY)) {
        request->matrix = quad_from_rectangle(parsed->corners, request->width, request->height);
    } else if (parsed->given & BIT(TRANSFORM_QUAD)) {
        warp_matrix forward =
            quad_from_rectangle(parsed->corners, request->source_width, request->source_height);
        if (!warp_matrix_invert(&forward, &request->matrix))
            return warp_fail(message, WARP_INVALID, SINGULAR);
    } else {
        request->matrix = parsed->given & ~BIT(TRANSFORM_SIZE) ? parsed->matrix : warp_identity;
    }
    return choose_sign(request, message);
}

static double whole_pixels(double extent)
{
    return fmax(ceil(extent - NEGLIGIBLE_OVERHANG), 1);
}

bool transform_fills_canvas(const transform *parsed, int source_width, int source_height)
{
    transform fitted = *parsed;
    fitted.given &= ~BIT(TRANSFORM_SIZE);
    warp_point extent = canvas_extent(&fitted, source_width, source_height);
    return !(fitted.given & ~ABOUT_THE_CENTRE) && fmod(parsed->degrees, 90) == 0 &&
           parsed->width <= whole_pixels(extent.x) && parsed->height <= whole_pixels(extent.y);
}

warp_status transform_resolve(const transform *parsed, int source_width, int source_height,
                              warp_request *request, warp_message *message)
{
    warp_point extent = canvas_extent(parsed, source_width, source_height);
    if ((parsed->given & BIT(TRANSFORM_QUAD)) && (extent.x <= 0 || extent.y <= 0))
        return warp_fail(message, WARP_INVALID,
                         "the quad lies wholly above or left of the canvas; give a size");
    double width = whole_pixels(extent.x), height = whole_pixels(extent.y);
    warp_status status = warp_check_size((int64_t)fmin(width, 1e18), (int64_t)fmin(height, 1e18),
                                         "the canvas", message);
    if (status != WARP_OK)
        return status;
    request->interface_version = WARP_INTERFACE_VERSION;
    request->source_width = source_width;
    request->source_height = source_height;
    request->width = (int)width;
    request->height = (int)height;
    return find_matrix(parsed, request, message);
}
