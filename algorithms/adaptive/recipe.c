#include "algorithms/adaptive/recipe.h"

#include "algorithms/filters/phase_table.h"
#include "algorithms/passes/plane.h"

/* Transposing the destination costs a copy. What it buys grows with the shear that it saves the
 * first pass, times the pivot's lead. */
#define MIN_TRANSPOSING_GAIN 0.05

/* The share of the intermediate row's band that may alias before upsampling pays. */
#define TOLERATED_EXCESS 0.2

/* Oversampling pays where the first pass reduces, along a line this far from the y axis. */
#define TOLERATED_SHEAR 0.2
#define MIN_OVERSAMPLED_SIZE 1.2

/* A prereduction leaves at least this much to the warp's own filter. */
#define MIN_RESIDUAL 8

/* Without a prereduction, sizes must fit the bank. In perspective they vary within a block. */
#define LARGEST_PLAIN_SIZE_IN_PERSPECTIVE 80

/* With one: taps, so that the window under a filter stays small. */
#define LONGEST_PREREDUCED_FILTER 192
#define LARGEST_PREREDUCED_SIZE 48

/* Source pixels under one destination pixel. */
#define DEAR_AREA 1024

#define MAX_REPLICATION 128

static double largest_along(double a, double b)
{
    return fmax(fabs(a), fabs(b));
}

static double determinant(const warp_jacobian *j)
{
    return j->du_dx * j->dv_dy - j->du_dy * j->dv_dx;
}

bool warp_level_is_kept(const warp_level levels[2], warp_edge edge)
{
    return warp_edge_wraps(edge) &&
           (int64_t)levels[0].length * levels[1].length <= WARP_KEPT_LEVEL_PIXELS;
}

/* A source that repeats must still do so after the reduction, so its factor divides its side. */
static warp_level level_for(double octaves, int side, warp_edge edge)
{
    double factor = exp2(fmax(floor(octaves), 0));
    int length = (int)ceil(side / factor);
    return (warp_level){warp_edge_wraps(edge) && length > 1 ? (double)side / length : factor,
                        length};
}

static void choose_levels(const warp_adaptive_problem *problem, const warp_jacobian *j,
                          warp_level levels[2])
{
    double area = fabs(determinant(j));
    double entry[2] = {largest_along(j->du_dx, j->du_dy), largest_along(j->dv_dx, j->dv_dy)};
    /* The finest detail along each source axis that the destination can show. */
    double octaves[2] = {log2(area / hypot(j->dv_dx, j->dv_dy) / MIN_RESIDUAL),
                         log2(area / hypot(j->du_dx, j->du_dy) / MIN_RESIDUAL)};
    bool too_large =
        fmax(entry[0], entry[1]) >
        (warp_is_affine(&problem->matrix) ? WARP_MAX_SIZE : LARGEST_PLAIN_SIZE_IN_PERSPECTIVE);
    double largest =
        fmin(LARGEST_PREREDUCED_SIZE, LONGEST_PREREDUCED_FILTER / (2 * problem->shape.radius));
    for (int axis = 0; axis < 2; axis++) {
        /* A footprint too long and too oblique for that is blurred across, never aliased. */
        if (too_large)
            octaves[axis] = fmax(octaves[axis], log2(entry[axis] / largest) + 1);
        levels[axis] = level_for(octaves[axis], problem->source_size[axis], problem->edge);
    }
    if (warp_level_is_kept(levels, problem->edge))
        return;
    /* Rather than read a large repeating source over and over, leave the warp half as much. */
    warp_level coarser[2] = {level_for(octaves[0] + 1, problem->source_size[0], problem->edge),
                             level_for(octaves[1] + 1, problem->source_size[1], problem->edge)};
    if (area > DEAR_AREA && warp_level_is_kept(coarser, problem->edge)) {
        levels[0] = coarser[0];
        levels[1] = coarser[1];
        return;
    }
    if (too_large)
        return;
    for (int axis = 0; axis < 2; axis++)
        levels[axis] = (warp_level){1, problem->source_size[axis]};
}

/* How far from the y axis the first pass runs in the destination, pivoting on du/dx or dv/dx. */
static double shear_of(const warp_jacobian *j)
{
    return fabs(j->dv_dx) > fabs(j->du_dx) ? fabs(j->dv_dy / j->dv_dx) : fabs(j->du_dy / j->du_dx);
}

static warp_jacobian transposed(const warp_jacobian *j)
{
    return (warp_jacobian){j->du_dy, j->du_dx, j->dv_dy, j->dv_dx};
}

/* A shear that is nil in the middle of a block need not be at its corners. */
static bool transposing_pays(const warp_matrix *m, warp_box block, const warp_jacobian *middle)
{
    double lead =
        largest_along(middle->du_dy, middle->dv_dy) / largest_along(middle->du_dx, middle->dv_dx);
    for (int corner = 0; lead > 1 && corner < 4; corner++) {
        warp_jacobian j = warp_jacobian_at(m, corner & 1 ? block.right : block.left,
                                           corner & 2 ? block.bottom : block.top);
        warp_jacobian other = transposed(&j);
        if ((shear_of(&j) - shear_of(&other)) * (lead - 1) > MIN_TRANSPOSING_GAIN)
            return true;
    }
    return false;
}

static void orient(const warp_remedies *remedies, warp_box block, warp_point middle,
                   warp_recipe *recipe)
{
    warp_jacobian j = warp_jacobian_at(&recipe->matrix, middle.x, middle.y);
    recipe->transposes_destination =
        remedies->orient && transposing_pays(&recipe->matrix, block, &j);
    if (recipe->transposes_destination) {
        recipe->matrix = warp_transpose_destination(&recipe->matrix);
        j = transposed(&j);
    }
    recipe->transposes_source = warp_clearly_larger(j.dv_dx, j.du_dx);
    if (recipe->transposes_source)
        recipe->matrix = warp_transpose_source(&recipe->matrix);
}

static void upsample(const warp_adaptive_problem *problem, const warp_jacobian *j,
                     warp_recipe *recipe)
{
    double along_row = hypot(j->du_dx, j->dv_dx), slope = fabs(j->dv_dx / j->du_dx);
    double first_size = fmax(fabs(determinant(j)) / along_row, 1);
    /* The first pass shears detail along v into the row. What passes the row's Nyquist limit folds
     * back, and does harm if the second filter lets it through. */
    double excess = slope / first_size - (1 - 1 / fmax(fabs(j->du_dx), 1));
    warp_matrix upsampled;
    if (problem->sharp_pixels && fabs(j->du_dx) < 0.5 && slope > 0) {
        recipe->replicates = true;
        recipe->upsampling = (int)fmin(exp2(ceil(-log2(fabs(j->du_dx)))), MAX_REPLICATION);
        upsampled = warp_scaling(recipe->upsampling, 1);
    } else if (excess > TOLERATED_EXCESS) {
        recipe->upsampling = 2;
        /* Even pixels are the source's own. */
        upsampled = (warp_matrix){2, 0, -0.5, 0, 1, 0, 0, 0, 1};
        /* Without a reduction the second filter only interpolates, which on the finer row takes
         * half the size. It grows to its full size as the reduction reaches 1.5. */
        recipe->second_scale = fmin(fmax(along_row - 0.5, 0.5), 1);
    } else {
        return;
    }
    recipe->matrix = warp_multiply(&upsampled, &recipe->matrix);
}

static bool oversampling_pays(const warp_jacobian *j)
{
    return fabs(j->du_dy / j->du_dx) > TOLERATED_SHEAR &&
           fabs(determinant(j)) / hypot(j->du_dx, j->dv_dx) > MIN_OVERSAMPLED_SIZE;
}

warp_recipe warp_choose_recipe(const warp_adaptive_problem *problem, warp_box block,
                               bool clear_of_horizon)
{
    warp_point where = {(block.left + block.right) / 2, (block.top + block.bottom) / 2};
    const warp_remedies *remedies = &problem->remedies;
    warp_recipe recipe = {.levels = {{1, problem->source_size[0]}, {1, problem->source_size[1]}},
                          .upsampling = 1,
                          .second_scale = 1,
                          .across = remedies->across};
    warp_jacobian j = warp_jacobian_at(&problem->matrix, where.x, where.y);
    if (remedies->prereduce)
        choose_levels(problem, &j, recipe.levels);
    warp_matrix reduction = warp_scaling(1 / recipe.levels[0].factor, 1 / recipe.levels[1].factor);
    recipe.matrix = warp_multiply(&reduction, &problem->matrix);
    orient(remedies, block, where, &recipe);
    if (!clear_of_horizon)
        return recipe;

    j = warp_recipe_jacobian(&recipe, where);
    if (remedies->upsample && !warp_recipe_prereduces(&recipe))
        upsample(problem, &j, &recipe);
    recipe.oversamples = remedies->oversample && oversampling_pays(&j);
    if (recipe.oversamples) {
        warp_matrix half_rows = warp_scaling(1, 0.5);
        recipe.matrix = warp_multiply(&recipe.matrix, &half_rows);
    }
    return recipe;
}

warp_point warp_recipe_point(const warp_recipe *recipe, warp_point where)
{
    if (recipe->transposes_destination)
        where = (warp_point){where.y, where.x};
    return (warp_point){where.x, recipe->oversamples ? 2 * where.y : where.y};
}

warp_jacobian warp_recipe_jacobian(const warp_recipe *recipe, warp_point where)
{
    where = warp_recipe_point(recipe, where);
    return warp_jacobian_at(&recipe->matrix, where.x, where.y);
}

static warp_linear scaled(warp_linear line, double scale)
{
    return (warp_linear){line.slope * scale, line.at_zero * scale};
}

void warp_recipe_mappings(const warp_recipe *recipe, double y, warp_row_mapping *first,
                          warp_row_mapping *second)
{
    *first = warp_proposal_first_pass(&recipe->matrix, y);
    *second = warp_proposal_second_pass(&recipe->matrix, y);
    /* Rows are dv/dy apart along v, and closer by the cosine of their slope across. */
    double slope = first->numerator.slope * recipe->upsampling;
    if (recipe->across)
        first->derivative = scaled(first->derivative, 1 / sqrt(1 + slope * slope));
    second->derivative = scaled(second->derivative, recipe->second_scale);
}
