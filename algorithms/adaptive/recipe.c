/* The thresholds come from measuring PSNR on the photographs, and time, on both sides of each. None
 * is a round number, so that common angles and scales fall outside the cross-fades.
 *
 * The *shear* is how far the source's axis leans from the destination's y axis, |du/dy| / |du/dx|.
 * The *slope* is how far a row leans from the source's axis, |dv/dx| / |du/dx|. */
#include "algorithms/adaptive/recipe.h"

#include "algorithms/passes/setup.h"

/* A cross-fade runs from a threshold to this much above it. It doubles the cost there. */
#define FADE 0.06

/* Towards a horizon the Jacobian changes faster from pixel to pixel. So a fade is at least this
 * over the distance, which spreads it across about a dozen pixels, up to the second width. */
#define FADE_PIXELS 24
#define MAX_FADE 0.4

/* A source that repeats is prereduced as soon as that leaves this reduction to the warp's own
 * filter, which costs about 3% of the contrast at the destination's Nyquist limit. */
#define RESIDUAL_AFTER_CUBIC 2.35
#define RESIDUAL_AFTER_TENT 4.3

/* Any source is prereduced so as to leave one to two times this, or four times before the first
 * level, which fits the bank's 128. That blurs a thin oblique footprint across, but it
 * never aliases. */
#define MAX_RESIDUAL 23

/* Two passes double their rows from this shear on, and one pass from the second. */
#define TOLERATED_SHEAR 0.22
#define TOLERATED_SHEAR_IN_ONE_PASS 0.45

/* They double them again whenever a fine row would keep this shear, at which it starts to alias. */
#define MAX_FINE_SHEAR 0.83

/* Two passes alias in the intermediate row unless they reduce along it. From this reduction, plus
 * the kernel's own allowance for the slope, they are sound and the faster. The second filter must
 * also be this large, or it lets through the row's first image, as moire. */
#define MIN_TWO_PASS_REDUCTION 1.11
#define HARMLESS_SLOPE 0.13 /* about 1 - 1 / that reduction, and so needs no allowance */

/* They are also sound if the first filter is this large, and leaves less than this slope. */
#define LARGE_FIRST_FILTER 1.61
#define TOLERATED_SLOPE 0.19

/* Between these slopes a row stops counting as upright, where two passes are exact. */
#define UPRIGHT_SLOPE 0.001
#define OBLIQUE_SLOPE 0.004

/* One pass is not used on rows that stay this far apart, since its cost grows as the square. */
#define MAX_ONE_PASS_SPACING 2.7

/* Nearer to a horizon than this, the filters of columns change too fast, and rows cost less. */
#define MIN_DISTANCE_FOR_COLUMNS 1500

/* A turn takes the corners of the source's spectrum past the destination's Nyquist limit, where
 * they fold. With five lobes that is the largest error left. So from this excess (2.2 degrees) and
 * up to this reduction, such a kernel draws twice as fine on both axes. */
#define TOLERATED_FOLDING 0.038
#define MAX_DOUBLED_REDUCTION 1.97

/* A plain shear resamples only one of the source's axes, and doubling would resample both. So it
 * tolerates this much more. A perspective counts as plain beyond the second distance. */
#define TOLERATED_PLAIN_SHEAR 0.21
#define MIN_PLAIN_DISTANCE 1e5

/* Rows that run towards a horizon change their filters every few pixels, and columns then do not.
 * So the whole destination is transposed if w changes this much faster along x than along y, and
 * the horizon is nearer to the origin than this. */
#define MIN_WALL_LEAD 1.3
#define MAX_WALL_DISTANCE 1430

/* Beside the horizon the Jacobian is taken at this distance, where the picture is its mean. */
#define MIN_DISTANCE 0.25

/* The thresholds that depend on the kernel. A finer grid means two filters in a row, which softens
 * a short kernel. A long one gains by it, and is also far dearer in one pass. */
typedef struct thresholds {
    double row_spacing;         /* in source pixels, below which rows are not doubled */
    double sheared_row_spacing; /* the same for two passes, from MAX_FINE_SHEAR on */
    double slope_allowance; /* added to MIN_TWO_PASS_REDUCTION, in full from TOLERATED_SHEAR on */
    double
        column_reduction; /* from which columns may serve: two passes are then sound at any angle */
} thresholds;

static const thresholds long_kernels = {1.27, 1.27, 0.2, 1.83};
static const thresholds short_kernels = {1.56, 1.27, 0.72, 1.83};
static const thresholds tent = {1.56, 1.56, 0.72, 1.83};
static const thresholds soft_kernels = {2.3, 1.87, 2.0, 2.7};

static const thresholds *thresholds_for(const warp_shape *shape)
{
    if (shape->kind == WARP_SHAPE_BOX || shape->b > 0.5)
        return &soft_kernels;
    return shape->kind == WARP_SHAPE_TENT ? &tent
           : shape->radius > 2            ? &long_kernels
                                          : &short_kernels;
}

/* The footprint of a destination pixel, in the pixels of the level that is read. */
typedef struct footprint {
    const warp_recipe_rules *rules;
    const thresholds *limits;
    warp_jacobian j;
    double along_row, between_rows; /* the lengths of a step along x and along y */
    /* These two are about the shears of rows and of columns, but do not jump at 45 degrees. */
    double row_shear, column_shear;
    double distance; /* from the horizon */
    double fade;
} footprint;

static double min_of(double a, double b)
{
    return a < b ? a : b;
}

static double max_of(double a, double b)
{
    return a > b ? a : b;
}

static double length_of(double a, double b)
{
    return sqrt(a * a + b * b);
}

/* 0 while `ratio` is at most 1, and 1 from 1 + fade on. NaN gives 0. The min of two ratios fades in
 * when both have passed 1, and the max when either has. */
static double fade_in(double ratio, double fade)
{
    return min_of(max_of((ratio - 1) / fade, 0), 1);
}

/* A number of octaves: `upper` with this share, and `lower` with the rest. */
typedef struct octaves {
    int lower, upper;
    double share;
} octaves;

/* Fades from 0 to `first` as the ratio passes 1, and on by one with each doubling of it. */
static octaves octaves_for(double ratio, double fade, int first, int last)
{
    if (!(ratio > 1))
        return (octaves){0, 0, 1};
    int exponent;
    double rest = 2 * frexp(min_of(ratio, 0x1p200), &exponent);
    int upper = first + exponent - 1;
    if (upper > last)
        return (octaves){last, last, 1};
    return (octaves){upper > first ? upper - 1 : 0, upper, fade_in(rest, fade)};
}

static void add(warp_mix *mix, warp_recipe recipe, double share)
{
    if (!((float)share > 0))
        return;
    int i = mix->count++;
    for (; i > 0 && warp_recipe_rank(mix->recipes[i - 1]) > warp_recipe_rank(recipe); i--) {
        mix->recipes[i] = mix->recipes[i - 1];
        mix->shares[i] = mix->shares[i - 1];
    }
    mix->recipes[i] = recipe;
    mix->shares[i] = (float)share;
}

/* A `need` past 1 asks for twice the rows, and each doubling of it for twice as many again. */
static void add_rows(warp_mix *mix, warp_recipe recipe, const footprint *f, double need,
                     double share)
{
    octaves rows = octaves_for(need, f->fade, 1, WARP_MAX_ROW_OCTAVES);
    recipe.row_octaves = (uint8_t)rows.lower;
    add(mix, recipe, share * (1 - rows.share));
    recipe.row_octaves = (uint8_t)rows.upper;
    add(mix, recipe, share * rows.share);
}

/* A need that doubles the rows once, and wholly. */
static double twice_the_rows(const footprint *f)
{
    return 1 + 1.001 * f->fade;
}

/* The largest need for a filter that reaches this far. Its fine rows must all be visible, also from
 * a pixel that lies between two nodes, up to one nearer to the horizon. */
static double max_need(const footprint *f, double reach)
{
    const warp_remedies *remedies = &f->rules->remedies;
    double limit = remedies->orient ? 1 << WARP_MAX_ROW_OCTAVES : twice_the_rows(f);
    return remedies->oversample ? min_of(limit, 1 + 8 * (f->distance - reach - 0.8)) : 0;
}

/* Fine rows nearer to the horizon have far larger filters, which only two passes can afford. */
static double max_need_in_one_pass(const footprint *f)
{
    return max_need(f, 3 * f->rules->shape.radius);
}

/* On the destination's grid, one pass would blur a long oblique footprint along both of the
 * source's axes. So the rows are made about as fine as the columns. */
static void add_one_pass(warp_mix *mix, warp_recipe recipe, const footprint *f, double share)
{
    double need = min_of(f->between_rows / (f->limits->row_spacing * max_of(f->along_row, 1)),
                         f->row_shear * (1 / TOLERATED_SHEAR_IN_ONE_PASS));
    recipe.method = WARP_ONE_PASS;
    add_rows(mix, recipe, f, min_of(need, max_need_in_one_pass(f)), share);
}

/* The first pass filters along the source's axis, which smears along x by the shear. Finer rows
 * shorten that filter, and leave the rest to one along y. */
static double need_of_two_passes(const footprint *f, double shear)
{
    /* A wider fade starts earlier, so that too few rows are not kept for longer. */
    double aliases = shear * (1 + f->fade) * (1 / (MAX_FINE_SHEAR * (1 + FADE)));
    double need = max_of(min_of(shear * (1 / TOLERATED_SHEAR), twice_the_rows(f)), aliases);
    double apart =
        max_of(f->between_rows / f->limits->row_spacing,
               min_of(f->between_rows / f->limits->sheared_row_spacing, shear / MAX_FINE_SHEAR));
    return min_of(min_of(need, apart), max_need(f, f->rules->shape.radius));
}

/* Two passes pivot on the larger derivative along the row. 45 degrees is just short of the fade. */
static void add_two_passes(warp_mix *mix, warp_recipe recipe, const footprint *f,
                           warp_method method, double share)
{
    const warp_jacobian *j = &f->j;
    bool by_rows = method == WARP_TWO_PASSES;
    double transposed =
        fade_in(0.999 * fabs(by_rows ? j->dv_dx / j->du_dx : j->dv_dy / j->du_dy), f->fade);
    recipe.method = (uint8_t)method;
    if (transposed < 1)
        add_rows(mix, recipe, f, by_rows ? need_of_two_passes(f, fabs(j->du_dy / j->du_dx)) : 0,
                 share * (1 - transposed));
    recipe.transposes_source = true;
    if (transposed > 0)
        add_rows(mix, recipe, f, by_rows ? need_of_two_passes(f, fabs(j->dv_dy / j->dv_dx)) : 0,
                 share * transposed);
}

/* How far a row of the Jacobian is from taking whole pixels along x or y. */
static double distance_from_unit(double a, double b)
{
    return min_of(fabs(a), fabs(b)) + fabs(max_of(fabs(a), fabs(b)) - 1);
}

/* 1 if the warp leaves one of the source's axes as it is, and 0 from a little way off. */
static double share_plain(const footprint *f)
{
    const warp_jacobian *j = &f->j;
    double off =
        min_of(distance_from_unit(j->du_dx, j->du_dy), distance_from_unit(j->dv_dx, j->dv_dy));
    return max_of(1 - max_of(off * (1 / OBLIQUE_SLOPE), MIN_PLAIN_DISTANCE / fabs(f->distance)), 0);
}

static double share_doubled(const footprint *f)
{
    const warp_recipe_rules *rules = f->rules;
    if (rules->shape.radius < WARP_MIN_DOUBLING_RADIUS || rules->sharp_pixels ||
        !rules->remedies.upsample)
        return 0;
    /* The filter passes a rectangle of the source's spectrum. Its corners arrive at this multiple
     * of the Nyquist limit, along x or y. */
    const warp_jacobian *j = &f->j;
    double size_u = max_of(length_of(j->du_dx, j->du_dy), 1),
           size_v = max_of(length_of(j->dv_dx, j->dv_dy), 1);
    double corners = max_of(fabs(j->du_dx) / size_u + fabs(j->dv_dx) / size_v,
                            fabs(j->du_dy) / size_u + fabs(j->dv_dy) / size_v);
    double ratio =
        min_of((corners - 1) / (TOLERATED_FOLDING + TOLERATED_PLAIN_SHEAR * share_plain(f)),
               MAX_DOUBLED_REDUCTION / max_of(f->along_row, f->between_rows));
    return fade_in(min_of(ratio, max_need(f, 2 * WARP_HALVING_RADIUS)), f->fade);
}

/* Where rows would need a finer grid, and columns, which run along the footprint, need none. */
static double share_by_columns(const footprint *f)
{
    double place = f->distance * (1.0 / MIN_DISTANCE_FOR_COLUMNS), radius = f->rules->shape.radius;
    /* There is no finer grid within a radius of the horizon. With five lobes that is far enough
     * out to show, so columns serve there, and two pixels further. */
    if (radius >= WARP_MIN_DOUBLING_RADIUS)
        place = max_of(place, (radius + 2.3) / max_of(f->distance, MIN_DISTANCE));
    double ratio = min_of(place, f->between_rows / f->limits->column_reduction);
    if (!f->rules->remedies.orient || ratio <= 1)
        return 0;
    double columns_suffice =
        max_of(f->limits->row_spacing / f->along_row, TOLERATED_SHEAR / f->column_shear);
    return fade_in(min_of(min_of(ratio, f->row_shear * (1 / TOLERATED_SHEAR)), columns_suffice),
                   f->fade);
}

static double share_of_two_passes(const footprint *f)
{
    if (!f->rules->remedies.upsample)
        return 1;
    /* The first filter's size, on rows about as fine as the shear will make them. */
    const warp_jacobian *j = &f->j;
    double rows = 2 * min_of(f->row_shear / MAX_FINE_SHEAR, max_need(f, f->rules->shape.radius));
    double area = fabs(j->du_dx * j->dv_dy - j->du_dy * j->dv_dx);
    double first_size = max_of(area / (f->along_row * max_of(rows, 1)), 1);
    /* What the first filter leaves of the detail along v is sheared into the row by the slope. */
    double pivot = max_of(fabs(j->du_dx), fabs(j->dv_dx));
    double slope = min_of(fabs(j->du_dx), fabs(j->dv_dx)) / (pivot * first_size);
    double allowance =
        f->limits->slope_allowance *
        min_of(max_of(slope - HARMLESS_SLOPE, 0) * (1 / (TOLERATED_SHEAR - HARMLESS_SLOPE)), 1);
    double reduces = f->along_row / (MIN_TWO_PASS_REDUCTION + allowance);
    /* Where one pass would need finer rows too, a short kernel is as dear as a long one. */
    double squeezes = min_of(f->along_row / (MIN_TWO_PASS_REDUCTION + long_kernels.slope_allowance),
                             f->between_rows / (f->limits->row_spacing * max_of(f->along_row, 1)));
    reduces = min_of(max_of(reduces, squeezes), pivot * (1 / MIN_TWO_PASS_REDUCTION));
    double filters = min_of(first_size * (1 / LARGE_FIRST_FILTER), TOLERATED_SLOPE / slope);
    /* Rows that fan out pass through upright within a few pixels, which would leave a stripe. */
    double E = fabs(f->rules->matrix.E);
    double fanning = E > 0 ? E * f->rules->per_w / max_of(f->distance, MIN_DISTANCE) : 0;
    double slope_nearby = slope + FADE_PIXELS * fanning;
    double upright =
        1 + f->fade * (OBLIQUE_SLOPE - slope_nearby) * (1 / (OBLIQUE_SLOPE - UPRIGHT_SLOPE));
    double too_dear =
        f->between_rows / (MAX_ONE_PASS_SPACING * max_of(2 * max_need_in_one_pass(f), 1));
    return fade_in(max_of(max_of(reduces, filters), max_of(upright, too_dear)), f->fade);
}

static warp_jacobian in_level(const warp_jacobian *j, warp_recipe recipe)
{
    if (recipe.octaves_x == 0 && recipe.octaves_y == 0)
        return *j;
    double u = ldexp(1, -recipe.octaves_x), v = ldexp(1, -recipe.octaves_y);
    return (warp_jacobian){j->du_dx * u, j->du_dy * u, j->dv_dx * v, j->dv_dy * v};
}

static footprint footprint_of(const warp_recipe_rules *rules, warp_jacobian j, double distance)
{
    double row = j.du_dx * j.du_dx + j.dv_dx * j.dv_dx,
           column = j.du_dy * j.du_dy + j.dv_dy * j.dv_dy;
    double overlap = fabs(j.du_dx * j.du_dy) + fabs(j.dv_dx * j.dv_dy);
    return (footprint){rules,
                       thresholds_for(&rules->shape),
                       j,
                       sqrt(row),
                       sqrt(column),
                       overlap / row,
                       overlap / column,
                       distance,
                       max_of(FADE_PIXELS / max_of(distance, FADE_PIXELS / MAX_FADE), FADE)};
}

/* Each method takes its share of what the ones before it have left. */
static void add_methods(warp_mix *mix, warp_recipe level, const footprint *f, double share)
{
    double part = share * share_doubled(f);
    add(mix,
        (warp_recipe){level.octaves_x, level.octaves_y, 1, WARP_ONE_PASS_DOUBLE_COLUMNS, false},
        part);
    share -= part;
    part = share * share_by_columns(f);
    if (part > 0)
        add_two_passes(mix, level, f, WARP_TWO_PASSES_BY_COLUMNS, part);
    share -= part;
    part = share * share_of_two_passes(f);
    if (part > 0)
        add_two_passes(mix, level, f, WARP_TWO_PASSES, part);
    if (share > part)
        add_one_pass(mix, level, f, share - part);
}

/* `own` and `other` are the Jacobian's rows for this axis of the source and for the other. */
static octaves prereduction_along(const warp_recipe_rules *rules, warp_point own, warp_point other,
                                  double area)
{
    if (!rules->remedies.prereduce)
        return (octaves){0, 0, 1};
    double factor = max_of(fabs(own.x), fabs(own.y)) * (1.0 / MAX_RESIDUAL);
    if (rules->source_repeats) {
        /* The finest detail along this axis that the destination can show. */
        double finest = area / length_of(other.x, other.y);
        factor = max_of(
            finest / (warp_shape_rings(&rules->shape) ? RESIDUAL_AFTER_CUBIC : RESIDUAL_AFTER_TENT),
            factor);
    }
    return octaves_for(factor / (1 << WARP_MIN_OCTAVES), FADE, WARP_MIN_OCTAVES, WARP_MAX_OCTAVES);
}

void warp_choose_mix(const warp_recipe_rules *rules, const warp_jacobian *j, double distance,
                     warp_mix *mix)
{
    mix->count = 0;
    if (rules->shape.kind == WARP_SHAPE_NEAREST) {
        add(mix, (warp_recipe){.method = WARP_ONE_PASS}, 1);
        return;
    }
    warp_point u = {j->du_dx, j->du_dy}, v = {j->dv_dx, j->dv_dy};
    double area = fabs(u.x * v.y - u.y * v.x);
    octaves x = prereduction_along(rules, u, v, area), y = prereduction_along(rules, v, u, area);
    for (int corner = 0; corner < 4; corner++) {
        double share = (corner & 1 ? x.share : 1 - x.share) * (corner & 2 ? y.share : 1 - y.share);
        if (share == 0)
            continue;
        warp_recipe level = {.octaves_x = (uint8_t)(corner & 1 ? x.upper : x.lower),
                             .octaves_y = (uint8_t)(corner & 2 ? y.upper : y.lower)};
        footprint f = footprint_of(rules, in_level(j, level), distance);
        add_methods(mix, level, &f, share);
    }
}

double warp_share_transposed(const warp_recipe_rules *rules)
{
    const warp_matrix *m = &rules->matrix;
    if (m->E == 0 || !rules->remedies.orient || rules->shape.kind == WARP_SHAPE_NEAREST)
        return 0;
    return fade_in(min_of(fabs(m->E / m->F) * (1 / MIN_WALL_LEAD),
                          MAX_WALL_DISTANCE / (fabs(m->W) * rules->per_w)),
                   FADE);
}

double warp_recipe_jacobian(const warp_recipe_rules *rules, warp_point point, warp_jacobian *j,
                            warp_point *source)
{
    const warp_matrix *m = &rules->matrix;
    double w = warp_w(m, point.x, point.y), distance = w * rules->per_w;
    if (distance < MIN_DISTANCE) {
        double shift = (MIN_DISTANCE - distance) * rules->per_w;
        point = (warp_point){point.x + shift * m->E, point.y + shift * m->F};
        w = MIN_DISTANCE / rules->per_w;
    }
    double r = 1 / w;
    *source = (warp_point){(m->A * point.x + m->C * point.y + m->X) * r,
                           (m->B * point.x + m->D * point.y + m->Y) * r};
    *j = (warp_jacobian){(m->A - m->E * source->x) * r, (m->C - m->F * source->x) * r,
                         (m->B - m->E * source->y) * r, (m->D - m->F * source->y) * r};
    return distance;
}

double warp_recipe_taps(const warp_shape *shape, warp_recipe recipe, const warp_jacobian *source)
{
    warp_jacobian j = in_level(source, recipe);
    double pivot =
        max_of(max_of(fabs(j.du_dx), fabs(j.dv_dx)), max_of(fabs(j.du_dy), fabs(j.dv_dy)));
    return warp_taps_per_pixel(
        shape, (warp_derivatives){(j.du_dx * j.dv_dy - j.du_dy * j.dv_dx) / pivot, pivot});
}
