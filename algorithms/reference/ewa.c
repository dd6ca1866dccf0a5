/* Heckbert's elliptical weighted average: a round kernel in the destination, which the local
 * Jacobian turns into an ellipse on the source. The ellipse's axes are raised to one pixel where
 * they are shorter. Adding a unit circle to every ellipse would be simpler, but blurs more. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/reference/onepass.h"
#include "algorithms/reference/plain.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Zeros of J1(pi r). */
#define FIRST_JINC_ZERO 1.2196698912665045
#define THIRD_JINC_ZERO 3.2383154841662362

#define GAUSSIAN_RADIUS 2.0

/* The first three are made for radial use. The library's interpolating kernels, turned about their
 * centre, sharpen too much: they are here for comparison, and do not show EWA at its best. */
enum { JINC3, GAUSSIAN, ROBIDOUX_SHARP };
static const char *const filters[] = {
    "jinc3",   "gaussian", "robidoux-sharp", "catmull-rom", "tent", "mitchell",
    "bspline", "lanczos2", "lanczos3",       "lanczos5",    NULL};

/* The image of the unit circle: the points p with p' S^-1 p = 1, where S = [uu uv; uv vv]. */
typedef struct ellipse {
    double uu, uv, vv;
    double area; /* the product of the half-axes */
} ellipse;

static ellipse ellipse_of(const warp_jacobian *j, double u_scale, double v_scale)
{
    double uu = (j->du_dx * j->du_dx + j->du_dy * j->du_dy) * u_scale * u_scale;
    double uv = (j->du_dx * j->dv_dx + j->du_dy * j->dv_dy) * u_scale * v_scale;
    double vv = (j->dv_dx * j->dv_dx + j->dv_dy * j->dv_dy) * v_scale * v_scale;
    double spread = sqrt((uu - vv) * (uu - vv) + 4 * uv * uv);
    double major2 = (uu + vv + spread) / 2, minor2 = major2 - spread;
    if (major2 <= 1)
        return (ellipse){1, 0, 1, 1};
    if (minor2 >= 1)
        return (ellipse){uu, uv, vv, sqrt(major2 * minor2)};
    /* S - minor^2 I keeps only the major axis. */
    double share = (major2 - 1) / spread;
    return (ellipse){1 + share * (uu - minor2), share * uv, 1 + share * (vv - minor2),
                     sqrt(major2)};
}

static int halvings_for(const warp_jacobian *jacobian, ellipse *reduced)
{
    int halvings = 0;
    *reduced = ellipse_of(jacobian, 1, 1);
    while (reduced->area > ONEPASS_LARGEST_SIZE * ONEPASS_LARGEST_SIZE) {
        double scale = ldexp(1, -++halvings);
        *reduced = ellipse_of(jacobian, scale, scale);
    }
    return halvings;
}

static warp_point reach(const onepass_plan *plan, const warp_jacobian *jacobian)
{
    ellipse e = ellipse_of(jacobian, 1, 1);
    return (warp_point){plan->shape.radius * sqrt(e.uu), plan->shape.radius * sqrt(e.vv)};
}

static double taps(const onepass_plan *plan, const warp_jacobian *jacobian)
{
    ellipse reduced;
    halvings_for(jacobian, &reduced);
    return M_PI * plan->shape.radius * plan->shape.radius * reduced.area;
}

/* warp_edge_index for a place that then steps along the row, without a division at each tap. */
static inline int pixel_at(int *place, int period, int length, warp_edge edge)
{
    int here = (*place)++;
    if (!period)
        return warp_edge_index(here, length,
                               edge == WARP_EDGE_PAD ? WARP_EDGE_PAD : WARP_EDGE_NONE);
    if (*place == period)
        *place = 0;
    return here < length ? here : period - 1 - here;
}

/* Along each row of the ellipse, r^2 = dv^2 / vv + (du - slant dv)^2 vv / area^2. */
static inline warp_rgba average(const onepass_plan *plan, const warp_image *image,
                                warp_format format, warp_point centre, const ellipse *e,
                                int64_t *reads)
{
    double radius = plan->shape.radius, steps = ONEPASS_TABLE_STEPS / (radius * radius);
    double by_dv2 = steps / e->vv, by_du2 = steps * e->vv / (e->area * e->area);
    double slant = e->uv / e->vv, height = radius * sqrt(e->vv), total = 0;
    int period =
        warp_edge_wraps(plan->edge) ? image->width << (plan->edge == WARP_EDGE_REFLECT) : 0;
    warp_rgba sum = warp_rgba_zero;
    for (int j = (int)(centre.y - height); j <= centre.y + height; j++) {
        double dv = j - centre.y, at_middle = dv * dv * by_dv2, middle = centre.x + slant * dv;
        if (at_middle >= ONEPASS_TABLE_STEPS)
            continue;
        double width = sqrt((ONEPASS_TABLE_STEPS - at_middle) / by_du2);
        int y = warp_edge_index(j, image->height, plan->edge);
        const void *row = warp_pixel_at(image, 0, y < 0 ? 0 : y);
        int first = (int)(middle - width);
        int place = period ? warp_edge_index(first, period, WARP_EDGE_REPEAT) : first;
        for (int i = first; i <= middle + width; i++) {
            double weight = onepass_look_up(plan, at_middle + (i - middle) * (i - middle) * by_du2);
            int x = pixel_at(&place, period, image->width, plan->edge);
            total += weight;
            if (x < 0 || y < 0 || weight == 0)
                continue;
            warp_rgba_add(&sum, weight, warp_rgba_raw(row, format, x));
            if (reads)
                ++*reads;
        }
    }
    return warp_rgba_scaled(warp_rgba_unit(format) / total, sum);
}

static const pyramid_level *filter(const onepass_plan *plan, warp_pyramid *pyramid,
                                   const onepass_footprint *footprint, warp_rgba *pixel,
                                   int64_t *reads)
{
    ellipse e;
    int halvings = halvings_for(&footprint->jacobian, &e);
    const pyramid_level *level = warp_pyramid_level(pyramid, halvings, halvings);
    if (!level)
        return NULL;
    if (halvings > 0)
        e = ellipse_of(&footprint->jacobian, level->scale[0], level->scale[1]);
    const warp_image *image = &level->image;
    double u = footprint->centre.x * level->scale[0] + level->shift[0];
    double v = footprint->centre.y * level->scale[1] + level->shift[1];
    double extent = plan->shape.radius * sqrt(e.uu + e.vv);
    warp_point centre = {warp_onepass_bring_near(u, extent, image->width, plan->edge) - 0.5,
                         warp_onepass_bring_near(v, extent, image->height, plan->edge) - 0.5};
    if (reads)
        *pixel = average(plan, image, image->format, centre, &e, reads);
    else if (image->format == WARP_ARGB32)
        *pixel = average(plan, image, WARP_ARGB32, centre, &e, NULL);
    else
        *pixel = average(plan, image, WARP_RGBA_FLOAT, centre, &e, NULL);
    return level;
}

static double jinc(double r)
{
    return r > 0 ? 2 * j1(M_PI * r) / (M_PI * r) : 1;
}

/* `along` runs from 0 at the centre to 1 at the rim. */
static double kernel(int own, const warp_shape *shape, double along)
{
    double r = along * shape->radius;
    if (own == JINC3)
        return jinc(along * THIRD_JINC_ZERO) * jinc(along * FIRST_JINC_ZERO);
    return own == GAUSSIAN ? exp(-2 * r * r) : warp_shape_value(shape, r);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    static const onepass_method method = {reach, taps, filter};
    onepass_plan made = {.method = &method};
    int own = warp_name_index(request->filter, filters);
    if (own == JINC3 || own == GAUSSIAN) {
        made.shape.radius = own == JINC3 ? 3 : GAUSSIAN_RADIUS;
    } else if (own == ROBIDOUX_SHARP) {
        made.shape = (warp_shape){WARP_SHAPE_CUBIC, 2, 0.2620, 0.3690};
    } else if (warp_shape_parse(request->filter, &made.shape, message) != WARP_OK) {
        return strchr(request->filter, ':')
                   ? WARP_INVALID
                   : warp_fail_unknown(message, "filter", request->filter, filters);
    } else if (made.shape.radius < 1) {
        return warp_fail(message, WARP_UNSUPPORTED,
                         "ewa has no %s filter: a disc so small can fall between pixels",
                         request->filter);
    }
    if (request->sharp_pixels)
        return warp_fail(message, WARP_UNSUPPORTED, "ewa has no sharp pixels");
    for (int i = 0; i < ONEPASS_TABLE_STEPS; i++)
        made.table[i] = kernel(own, &made.shape, sqrt((double)i / ONEPASS_TABLE_STEPS));
    return warp_onepass_plan(&made, request, state, message);
}

const warp_algorithm warp_ewa = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "ewa",
    .summary = "Heckbert's elliptical weighted average",
    .filters = filters,
    .piece_height = ONEPASS_PIECE_HEIGHT,
    .supports = warp_check_isa,
    .plan = plan,
    .run = warp_onepass_run,
    .destroy = free,
};
