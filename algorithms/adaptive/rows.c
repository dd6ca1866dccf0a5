#include "algorithms/adaptive/rows.h"

#include "algorithms/passes/one_pass.h"

/* A row's reads of a level are bounded in parts about this many of the level's pixels long. A whole
 * oblique row's bounding box would hold much that is never read. */
#define PART_LENGTH 128

bool warp_recipe_rows_open(warp_recipe_rows *rows, const warp_adaptive_plan *plan,
                           warp_pyramid *pyramid, warp_recipe recipe)
{
    warp_octaves octaves = {recipe.octaves_x, recipe.octaves_y};
    *rows = (warp_recipe_rows){plan,
                               pyramid,
                               recipe,
                               .columns = recipe.method == WARP_ONE_PASS_DOUBLE_COLUMNS ? 2 : 1,
                               .rows = 1 << recipe.row_octaves,
                               .level = warp_pyramid_level(pyramid, octaves)};
    if (!rows->level)
        return false;
    warp_matrix m = warp_level_matrix(&plan->rules.matrix, octaves, plan->source_width,
                                      plan->source_height, plan->edge);
    warp_matrix to_destination = warp_scaling(1.0 / rows->columns, 1.0 / rows->rows);
    rows->matrix = warp_multiply(&m, &to_destination);
    if (recipe.method == WARP_TWO_PASSES_BY_COLUMNS)
        rows->matrix = warp_transpose_destination(&rows->matrix);
    rows->plane = rows->level->plane;
    if (recipe.transposes_source) {
        rows->matrix = warp_transpose_source(&rows->matrix);
        rows->plane.lines = rows->level->plane.taps;
        rows->plane.taps = rows->level->plane.lines;
    }
    rows->view = rows->plane;
    return true;
}

static bool takes_one_pass(const warp_recipe_rows *rows)
{
    return rows->recipe.method < WARP_TWO_PASSES;
}

static warp_one_pass_row one_pass_row(const warp_recipe_rows *rows, double y)
{
    warp_matrix transposed = warp_transpose_source(&rows->matrix);
    return (warp_one_pass_row){.source = &rows->view,
                               .across = warp_one_pass_mapping(&rows->matrix, y),
                               .down = warp_one_pass_mapping(&transposed, y),
                               .across_weights = &rows->plan->weights,
                               .down_weights = &rows->plan->weights,
                               .unfinished = rows->rows > 1,
                               .out_stride = rows->out_stride};
}

static warp_two_pass_row two_pass_row(const warp_recipe_rows *rows, double y)
{
    warp_two_pass_row row = {.source = &rows->view,
                             .first = warp_proposal_first_pass(&rows->matrix, y),
                             .second = warp_proposal_second_pass(&rows->matrix, y),
                             .first_weights = &rows->plan->weights,
                             .second_weights = &rows->plan->weights,
                             .out_stride = rows->out_stride,
                             .unfinished = rows->rows > 1};
    /* Under a rotation, rows one pixel apart are 1 / cosine apart along v, and the proposal's first
     * filter blurs by that much. Taking off the excess mends it. Scaling by the cosine would too,
     * but would make a large filter alias. */
    const warp_recipe_rules *rules = &rows->plan->rules;
    if (rules->remedies.across && !rules->sharp_pixels) {
        double slope = row.first.numerator.slope, excess = sqrt(1 + slope * slope) - 1;
        double sign = row.second.derivative.at_zero * warp_determinant(&rows->matrix);
        row.first.derivative.at_zero -= copysign(excess, sign);
    }
    return row;
}

int warp_recipe_rows_strip_width(const warp_recipe_rows *rows, warp_point start)
{
    double x = start.x * rows->columns, y = start.y * rows->rows;
    if (takes_one_pass(rows)) {
        warp_one_pass_row row = one_pass_row(rows, y);
        row.source = &rows->plane;
        return warp_one_pass_strip_width(&row, x) / rows->columns;
    }
    warp_two_pass_row row = two_pass_row(rows, y);
    row.source = &rows->plane;
    return warp_strip_width(&row, x);
}

void warp_recipe_rows_begin(warp_recipe_rows *rows, warp_area pixels)
{
    /* A level is built as it is read, so it is in the cache, and cannot be copied beforehand. */
    if (rows->level != &rows->pyramid->source)
        return;
    warp_passes *passes = rows->pyramid->passes;
    double y = (double)(pixels.y.from + pixels.y.to) / 2;
    rows->view = rows->plane;
    if (takes_one_pass(rows)) {
        warp_one_pass_row row = one_pass_row(rows, y);
        rows->view = warp_one_pass_source(passes, &row, &rows->matrix, pixels);
    } else {
        warp_two_pass_row row = two_pass_row(rows, y);
        warp_matrix m =
            rows->recipe.transposes_source ? warp_transpose_source(&rows->matrix) : rows->matrix;
        rows->view = warp_two_pass_source(passes, &row, &m, pixels);
    }
    rows->ahead = rows->view.ahead;
}

/* Builds the parts of the level that these pixels of the row read. */
static bool build_level(warp_recipe_rows *rows, double y, warp_span pixels)
{
    const warp_matrix *m = &rows->matrix;
    pixels = warp_span_where_positive(pixels, (warp_linear){m->E, m->F * y + m->W});
    warp_one_pass_row one = one_pass_row(rows, y);
    warp_two_pass_row two = two_pass_row(rows, y);
    for (warp_span part = {pixels.from, pixels.from};
         part.to < pixels.to && rows->level->cells_missing; part.from = part.to) {
        double x = warp_first_centre(part);
        double step =
            fabs(warp_mapping_step(&one.across, x)) + fabs(warp_mapping_step(&one.down, x));
        part.to = warp_min(pixels.to, part.from + 1 + (int64_t)(PART_LENGTH / fmax(step, 1)));
        warp_area reads = takes_one_pass(rows) ? warp_one_pass_reads(&one, part)
                                               : warp_two_pass_reads(&two, part);
        if (rows->recipe.transposes_source)
            reads = (warp_area){reads.y, reads.x};
        if (!warp_pyramid_build(rows->pyramid, rows->level, reads))
            return false;
    }
    return true;
}

bool warp_recipe_rows_draw(warp_recipe_rows *rows, int64_t y, warp_span pixels, char *out)
{
    double centre = (double)y + 0.5;
    if (rows->level->cells_missing && !build_level(rows, centre, pixels))
        return false;
    if (takes_one_pass(rows)) {
        warp_one_pass_row row = one_pass_row(rows, centre);
        return warp_one_pass_run(rows->pyramid->passes, &row, pixels, out);
    }
    warp_two_pass_row row = two_pass_row(rows, centre);
    rows->view.ahead = rows->ahead + warp_prefetch_turn(&rows->view, (int)(y & 7));
    return warp_two_pass_run(rows->pyramid->passes, &row, pixels, out);
}
