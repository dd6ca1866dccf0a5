#include "algorithms/passes/pyramid.h"

#include "algorithms/passes/scratch.h"

/* Wide, since each row of a cell is a call to the kernels. */
#define CELL_WIDTH 128
#define CELL_HEIGHT 8

/* The filtered outline spreads over this many of a level's pixels, beyond the source. */
#define OUTLINE_SPREAD 2

/* A step from one level to the next must fit the bank's sizes. */
#define MAX_OCTAVES_A_STEP 6

bool warp_pyramid_open_weights(warp_weight_source *weights, warp_format format, bool may_ring)
{
    warp_shape cubic = {WARP_SHAPE_CUBIC, 2, 0, 0.5}, tent = {WARP_SHAPE_TENT, 1, 0, 0};
    warp_weight_source_options options =
        warp_default_weight_options(format, may_ring ? cubic : tent);
    return warp_weight_source_open(weights, &options);
}

warp_pyramid warp_pyramid_over(const warp_image *source, warp_edge edge, warp_passes *passes,
                               const warp_weight_source *weights)
{
    return (warp_pyramid){
        .source.plane = warp_plane_of(source, edge, false), .passes = passes, .weights = weights};
}

void warp_pyramid_free(warp_pyramid *pyramid)
{
    for (warp_level *level = pyramid->levels, *next; level; level = next) {
        next = level->next;
        warp_scratch_free(level);
    }
    warp_weight_source_close(&pyramid->copying);
}

static int length_at(int side, int octaves)
{
    return octaves < 30 ? ((side - 1) >> octaves) + 1 : 1;
}

/* Source pixels to one of the level's. A source that repeats must still do so, in whole pixels. */
static double factor_at(int side, int octaves, warp_edge edge)
{
    int length = length_at(side, octaves);
    return warp_edge_wraps(edge) && length > 1 ? (double)side / length : ldexp(1, octaves);
}

warp_matrix warp_level_matrix(const warp_matrix *m, warp_octaves octaves, int width, int height,
                              warp_edge edge)
{
    if (octaves.x == 0 && octaves.y == 0)
        return *m;
    warp_matrix reduction =
        warp_scaling(1 / factor_at(width, octaves.x, edge), 1 / factor_at(height, octaves.y, edge));
    return warp_multiply(&reduction, m);
}

static warp_axis axis_at(const warp_axis *source, int octaves)
{
    /* A padded level ends in a pixel of the edge's own colour. */
    int margin = octaves == 0 || warp_edge_wraps(source->edge)
                     ? 0
                     : OUTLINE_SPREAD + (source->edge == WARP_EDGE_PAD);
    return (warp_axis){0, length_at(source->length, octaves) + 2 * margin, -margin, source->edge};
}

static warp_level *create_level(warp_pyramid *pyramid, warp_octaves octaves)
{
    const warp_plane *source = &pyramid->source.plane;
    warp_plane plane = {.lines = axis_at(&source->lines, octaves.x),
                        .taps = axis_at(&source->taps, octaves.y)};
    plane.lines.step = source->lines.step;
    plane.taps.step = warp_unaliased_stride(plane.lines.length * plane.lines.step);
    int64_t across = (plane.lines.length - 1) / CELL_WIDTH + 1;
    int64_t cells = across * ((plane.taps.length - 1) / CELL_HEIGHT + 1);
    size_t head = (size_t)warp_unaliased_stride((ptrdiff_t)sizeof(warp_level) + cells);
    warp_level *level =
        warp_scratch_allocate(head + (size_t)(plane.taps.step * plane.taps.length), false);
    if (!level)
        return NULL;
    plane.base = (char *)level + head;
    *level = (warp_level){octaves, plane, pyramid->levels, across, cells, (bool *)(level + 1)};
    memset(level->built, 0, (size_t)cells);
    return pyramid->levels = level;
}

warp_level *warp_pyramid_level(warp_pyramid *pyramid, warp_octaves octaves)
{
    if (octaves.x == 0 && octaves.y == 0)
        return &pyramid->source;
    for (warp_level *level = pyramid->levels; level; level = level->next)
        if (level->octaves.x == octaves.x && level->octaves.y == octaves.y)
            return level;
    return create_level(pyramid, octaves);
}

static int stepped_towards(int octaves, int goal)
{
    if (octaves - goal <= MAX_OCTAVES_A_STEP)
        return goal;
    return (int)warp_max(octaves - MAX_OCTAVES_A_STEP, WARP_MIN_OCTAVES);
}

/* Every chain of parents runs to equal octaves and then down those, so that the levels of a floor
 * share one reading of the source. */
static warp_octaves parent_of(warp_octaves octaves)
{
    int equal = (int)warp_min(octaves.x, octaves.y);
    if (octaves.x == octaves.y) {
        equal = equal == WARP_MIN_OCTAVES ? 0 : (int)warp_max(equal - 3, WARP_MIN_OCTAVES);
        return (warp_octaves){equal, equal};
    }
    return (warp_octaves){stepped_towards(octaves.x, equal), stepped_towards(octaves.y, equal)};
}

static double step_from(const warp_axis *parent, const warp_axis *child, int octaves)
{
    return warp_edge_wraps(child->edge) ? (double)parent->length / child->length : 1 << octaves;
}

/* NULL without memory. */
static const warp_weight_source *weights_for(warp_pyramid *pyramid, double step)
{
    if (step != 1)
        return pyramid->weights;
    warp_weight_source_options options = {pyramid->weights->design, WARP_WEIGHTS_BANK};
    options.design.shape = (warp_shape){WARP_SHAPE_NEAREST, 0.5, 0, 0};
    return pyramid->copying.bank || warp_weight_source_open(&pyramid->copying, &options)
               ? &pyramid->copying
               : NULL;
}

/* The proposal's own two passes, which are exact for a scale along the axes. */
static bool build_cell(warp_pyramid *pyramid, warp_level *level, int column, int row)
{
    warp_level *parent = warp_pyramid_level(pyramid, parent_of(level->octaves));
    if (!parent)
        return false;
    const warp_plane *from = &parent->plane, *to = &level->plane;
    warp_matrix m =
        warp_scaling(step_from(&from->lines, &to->lines, level->octaves.x - parent->octaves.x),
                     step_from(&from->taps, &to->taps, level->octaves.y - parent->octaves.y));
    const warp_weight_source *across = weights_for(pyramid, m.A), *down = weights_for(pyramid, m.D);
    if (!across || !down)
        return false;
    warp_span pixels = {to->lines.origin + column * CELL_WIDTH,
                        to->lines.origin + warp_min((column + 1) * CELL_WIDTH, to->lines.length)};
    char *out = (char *)to->base + column * CELL_WIDTH * to->lines.step;
    for (int y = row * CELL_HEIGHT; y < (row + 1) * CELL_HEIGHT && y < to->taps.length; y++) {
        double centre = (double)(to->taps.origin + y) + 0.5;
        warp_two_pass_row each = {from,
                                  warp_proposal_first_pass(&m, centre),
                                  warp_proposal_second_pass(&m, centre),
                                  down,
                                  across,
                                  .out_stride = to->taps.step};
        if (!warp_pyramid_build(pyramid, parent, warp_two_pass_reads(&each, pixels)) ||
            !warp_two_pass_run(pyramid->passes, &each, pixels, out + y * to->taps.step))
            return false;
    }
    return true;
}

/* Takes the next run of real pixels that `wanted` stands for, as cells. False if there is none. */
static bool next_cells(const warp_axis *axis, warp_span *wanted, int cell_side, warp_span *cells)
{
    if (warp_edge_wraps(axis->edge) && warp_span_length(*wanted) > 2 * (int64_t)axis->length)
        *wanted = warp_axis_extent(axis);
    while (!warp_span_is_empty(*wanted)) {
        warp_edge_segment segment = warp_segment_around(axis, wanted->from);
        int64_t first = warp_segment_index(&segment, wanted->from);
        wanted->from = warp_min(wanted->to, segment.span.to);
        int64_t last = warp_segment_index(&segment, wanted->from - 1);
        *cells =
            (warp_span){warp_min(first, last) / cell_side, warp_max(first, last) / cell_side + 1};
        if (segment.first >= 0)
            return true;
    }
    return false;
}

static bool build_cells(warp_pyramid *pyramid, warp_level *level, warp_area cells)
{
    for (int64_t row = cells.y.from; row < cells.y.to; row++) {
        for (int64_t column = cells.x.from; column < cells.x.to; column++) {
            bool *built = &level->built[row * level->cells_across + column];
            if (!*built && !build_cell(pyramid, level, (int)column, (int)row))
                return false;
            level->cells_missing -= !*built;
            *built = true;
        }
    }
    return true;
}

bool warp_pyramid_build(warp_pyramid *pyramid, warp_level *level, warp_area wanted)
{
    warp_area cells;
    while (level->cells_missing && next_cells(&level->plane.taps, &wanted.y, CELL_HEIGHT, &cells.y))
        for (warp_span x = wanted.x; next_cells(&level->plane.lines, &x, CELL_WIDTH, &cells.x);)
            if (!build_cells(pyramid, level, cells))
                return false;
    return true;
}
