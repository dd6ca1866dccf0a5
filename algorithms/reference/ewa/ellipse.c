/* The ellipse under one destination pixel, and the weighted average over it. */
#include "algorithms/core/counts.h"
#include "algorithms/reference/ewa/plan.h"

/* An ellipse of more area than a circle of this radius reads a prereduced source. */
#define LARGEST_SIZE 40

/* Against the horizon the numbers overflow; by this size the source is long since one colour. */
#define LARGEST_NUMBER 1e18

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

static int octaves_for(const warp_jacobian *jacobian)
{
    int octaves = 0;
    while (ellipse_of(jacobian, ldexp(1, -octaves), ldexp(1, -octaves)).area >
           LARGEST_SIZE * LARGEST_SIZE)
        octaves = octaves ? octaves + 1 : WARP_MIN_OCTAVES;
    return octaves;
}

double warp_ewa_taps(const ewa_plan *plan, const ewa_footprint *footprint)
{
    double scale = ldexp(1, -octaves_for(&footprint->jacobian));
    return M_PI * plan->radius * plan->radius * ellipse_of(&footprint->jacobian, scale, scale).area;
}

static bool misses_source(const ewa_plan *plan, warp_point a, warp_point b,
                          const warp_jacobian *jacobian)
{
    ellipse e = ellipse_of(jacobian, 1, 1);
    warp_point reach = {plan->radius * sqrt(e.uu), plan->radius * sqrt(e.vv)};
    return plan->edge == WARP_EDGE_NONE &&
           (fmax(a.x, b.x) < -reach.x || fmin(a.x, b.x) > plan->source_width + reach.x ||
            fmax(a.y, b.y) < -reach.y || fmin(a.y, b.y) > plan->source_height + reach.y);
}

bool warp_ewa_misses(const ewa_plan *plan, warp_point from, warp_point to)
{
    const warp_matrix *m = &plan->matrix;
    warp_jacobian jacobian = warp_jacobian_at(m, from.x, from.y);
    return misses_source(plan, warp_map(m, from.x, from.y), warp_map(m, to.x, to.y), &jacobian);
}

static double finite_value(double value)
{
    return fabs(value) < LARGEST_NUMBER ? value : value < 0 ? -LARGEST_NUMBER : LARGEST_NUMBER;
}

bool warp_ewa_footprint(const ewa_plan *plan, double x, double y, ewa_footprint *footprint)
{
    if (!(warp_w(&plan->matrix, x, y) > 0))
        return false;
    warp_point centre = warp_map(&plan->matrix, x, y);
    warp_jacobian j = warp_jacobian_at(&plan->matrix, x, y);
    centre = (warp_point){finite_value(centre.x), finite_value(centre.y)};
    j = (warp_jacobian){finite_value(j.du_dx), finite_value(j.du_dy), finite_value(j.dv_dx),
                        finite_value(j.dv_dy)};
    *footprint = (ewa_footprint){centre, j};
    bool inside = centre.x > 0 && centre.x < plan->source_width && centre.y > 0 &&
                  centre.y < plan->source_height;
    return inside || !misses_source(plan, centre, centre, &j);
}

/* A coordinate near the picture that sees the same pixels as `position` does within `reach`. */
static double bring_near(double position, double reach, int length, warp_edge edge)
{
    if (position >= 0 && position < length)
        return position;
    if (warp_edge_wraps(edge))
        return fmod(position, 2.0 * length);
    double margin = ceil(reach) + 1;
    if (position < -margin)
        return fmod(position, 1) - margin;
    return position > length + margin ? fmod(position, 1) + length + margin : position;
}

/* `place` runs from 0 to EWA_TABLE_STEPS. */
static inline double look_up(const ewa_plan *plan, double place)
{
    if (!(place < EWA_TABLE_STEPS))
        return 0;
    int i = (int)place;
    return plan->table[i] + (place - i) * (plan->table[i + 1] - plan->table[i]);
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
static inline warp_rgba average(const ewa_plan *plan, const warp_image *image, warp_format format,
                                warp_point centre, const ellipse *e, int64_t *reads)
{
    double radius = plan->radius, steps = EWA_TABLE_STEPS / (radius * radius);
    double by_dv2 = steps / e->vv, by_du2 = steps * e->vv / (e->area * e->area);
    double slant = e->uv / e->vv, height = radius * sqrt(e->vv), total = 0;
    int period =
        warp_edge_wraps(plan->edge) ? image->width << (plan->edge == WARP_EDGE_REFLECT) : 0;
    warp_rgba sum = warp_rgba_zero;
    for (int j = (int)(centre.y - height); j <= centre.y + height; j++) {
        double dv = j - centre.y, at_middle = dv * dv * by_dv2, middle = centre.x + slant * dv;
        if (at_middle >= EWA_TABLE_STEPS)
            continue;
        double width = sqrt((EWA_TABLE_STEPS - at_middle) / by_du2);
        int y = warp_edge_index(j, image->height, plan->edge);
        const void *row = warp_pixel_at(image, 0, y < 0 ? 0 : y);
        int first = (int)(middle - width);
        int place = period ? warp_edge_index(first, period, WARP_EDGE_REPEAT) : first;
        for (int i = first; i <= middle + width; i++) {
            double weight = look_up(plan, at_middle + (i - middle) * (i - middle) * by_du2);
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

/* A constant format in each call, so that it is not tested for every tap. */
static warp_rgba average_any(const ewa_plan *plan, const warp_image *image, warp_point centre,
                             const ellipse *e)
{
    switch (image->format) {
    case WARP_ARGB32:
        return average(plan, image, WARP_ARGB32, centre, e, NULL);
    case WARP_XRGB32:
        return average(plan, image, WARP_XRGB32, centre, e, NULL);
    case WARP_RGBA_FLOAT:
        return average(plan, image, WARP_RGBA_FLOAT, centre, e, NULL);
    }
    return warp_rgba_zero;
}

static warp_span span_around(double centre, double reach, const warp_axis *axis)
{
    return (warp_span){axis->origin + warp_floor(centre - reach),
                       axis->origin + warp_floor(centre + reach) + 2};
}

bool warp_ewa_filter(const ewa_plan *plan, warp_pyramid *pyramid, const ewa_footprint *footprint,
                     const warp_image *destination, int x, int y)
{
    int octaves = octaves_for(&footprint->jacobian);
    warp_level *level = warp_pyramid_level(pyramid, (warp_octaves){octaves, octaves});
    if (!level)
        return false;
    const warp_axis *columns = &level->plane.lines, *rows = &level->plane.taps;
    warp_matrix scale = warp_level_matrix(&warp_identity, level->octaves, plan->source_width,
                                          plan->source_height, plan->edge);
    ellipse e = ellipse_of(&footprint->jacobian, scale.A, scale.D);
    double u = footprint->centre.x * scale.A - (double)columns->origin;
    double v = footprint->centre.y * scale.D - (double)rows->origin;
    double extent = plan->radius * sqrt(e.uu + e.vv);
    warp_point centre = {bring_near(u, extent, columns->length, plan->edge) - 0.5,
                         bring_near(v, extent, rows->length, plan->edge) - 0.5};
    if (octaves > 0 && !warp_pyramid_build(pyramid, level,
                                           (warp_area){span_around(centre.x, extent, columns),
                                                       span_around(centre.y, extent, rows)}))
        return false;
    warp_image image = {(char *)level->plane.base, columns->length, rows->length, rows->step,
                        destination->format};
    warp_counts *counts = warp_counting;
    warp_rgba_store(destination, x, y,
                    counts ? average(plan, &image, image.format, centre, &e,
                                     octaves ? &counts->intermediate_reads : &counts->source_reads)
                           : average_any(plan, &image, centre, &e));
    return true;
}
