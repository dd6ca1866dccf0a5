#include "algorithms/adaptive/prereduce.h"

/* Beyond this many of a level's pixels, a tent no longer touches the source. */
#define LEVEL_MARGIN 2

/* The part of a level that is staged, on one axis. */
static warp_axis window_on(const warp_level *level, warp_edge edge, warp_span wanted, bool whole)
{
    if (warp_edge_wraps(edge) && (whole || wanted.to - wanted.from >= 2 * (int64_t)level->length))
        return (warp_axis){0, level->length, 0, edge};
    if (!warp_edge_wraps(edge)) {
        int64_t last = level->length + LEVEL_MARGIN - 1;
        wanted = (warp_span){warp_min(warp_max(wanted.from, -LEVEL_MARGIN), last),
                             warp_max(warp_min(wanted.to, last + 1), 1 - LEVEL_MARGIN)};
    }
    return (warp_axis){0, (int)(wanted.to - wanted.from), wanted.from,
                       edge == WARP_EDGE_NONE ? edge : WARP_EDGE_PAD};
}

static warp_footprint find_windows(const warp_adaptive_plan *plan, const warp_recipe *recipe,
                                   warp_area block, warp_axis windows[2])
{
    warp_footprint footprint =
        warp_footprint_of(plan, recipe, warp_drawn_rows(plan, recipe, block));
    warp_area bounds = footprint.bounds;
    warp_edge edge = plan->problem.edge;
    bool whole = warp_level_is_kept(recipe->levels, edge), swap = recipe->transposes_source;
    windows[0] = window_on(&recipe->levels[0], edge, swap ? bounds.y : bounds.x, whole);
    windows[1] = window_on(&recipe->levels[1], edge, swap ? bounds.x : bounds.y, whole);
    return footprint;
}

double warp_prereduced_pixels(const warp_adaptive_plan *plan, const warp_recipe *recipe,
                              warp_area block)
{
    warp_axis windows[2];
    find_windows(plan, recipe, block, windows);
    return (double)windows[0].length * windows[1].length;
}

/* A long oblique footprint covers little of its window. This finds the pixels of each row that are
 * read, counted from the window's left. */
static void find_spans(const warp_recipe *recipe, const warp_footprint *footprint,
                       const warp_axis windows[2], warp_span *spans)
{
    int width = windows[0].length, height = windows[1].length;
    bool wraps = warp_edge_wraps(windows[0].edge) || warp_edge_wraps(windows[1].edge);
    if (!wraps)
        warp_footprint_spans(footprint, recipe->transposes_source, warp_axis_extent(&windows[1]), 1,
                             spans);
    /* What lies beyond a padded window is read from its border. */
    for (int y = 0; y < height; y++) {
        if (wraps || y == 0 || y == height - 1)
            spans[y] = (warp_span){0, width};
        else
            spans[y] =
                (warp_span){warp_min(warp_max(spans[y].from - windows[0].origin, 0), width - 1),
                            warp_max(warp_min(spans[y].to - windows[0].origin, width), 1)};
    }
}

/* The proposal's own passes, which are exact along the source's axes. */
static bool reduce_by_rows(warp_adaptive_work *work, const double factors[2],
                           const warp_axis windows[2], const warp_span *spans, char *out)
{
    warp_plane source = warp_plane_of(work->source, work->plan->problem.edge, false);
    warp_matrix m = warp_scaling(factors[0], factors[1]);
    warp_two_pass_row row = {
        .source = &source,
        .first_weights = factors[1] > 1 ? &work->plan->tent : &work->plan->nearest,
        .second_weights = factors[0] > 1 ? &work->plan->tent : &work->plan->nearest};
    for (int y = 0; y < windows[1].length; y++) {
        double centre = (double)(windows[1].origin + y) + 0.5;
        warp_span pixels = {windows[0].origin + spans[y].from, windows[0].origin + spans[y].to};
        row.first = warp_proposal_first_pass(&m, centre);
        row.second = warp_proposal_second_pass(&m, centre);
        if (!warp_span_is_empty(pixels) &&
            !warp_two_pass_run(work->passes, &row, pixels,
                               out + y * windows[1].step + spans[y].from * windows[0].step))
            return false;
    }
    return true;
}

static bool reduce(warp_adaptive_work *work, const warp_recipe *recipe,
                   const warp_footprint *footprint, const warp_axis given[2], warp_buffer *pixels)
{
    const warp_adaptive_problem *problem = &work->plan->problem;
    warp_axis windows[2] = {given[0], given[1]};
    double factors[2] = {recipe->levels[0].factor, recipe->levels[1].factor};
    for (int axis = 0; axis < 2 && warp_edge_wraps(problem->edge); axis++) {
        /* A tent as wide as the source already gives its mean, and periods are all alike. */
        factors[axis] = fmin(factors[axis], problem->source_size[axis]);
        windows[axis].origin %= 2 * recipe->levels[axis].length;
    }
    if (!warp_buffer_reserve(pixels, (size_t)windows[1].length * windows[1].step))
        return false;
    if (factors[0] > WARP_MAX_SIZE || factors[1] > WARP_MAX_SIZE)
        return warp_large_reduction(work, factors, windows, pixels->memory);
    if (!warp_buffer_reserve(&work->lines, (size_t)windows[1].length * sizeof(warp_span)))
        return false;
    warp_span *spans = (warp_span *)work->lines.memory;
    find_spans(recipe, footprint, given, spans);
    return reduce_by_rows(work, factors, windows, spans, pixels->memory);
}

/* A source that repeats is seen again and again towards the horizon. */
static const char *kept_level(warp_adaptive_work *work, const warp_recipe *recipe,
                              const warp_footprint *footprint, const warp_axis windows[2])
{
    for (int i = 0; i < WARP_KEPT_LEVELS; i++)
        if (work->kept[i].lengths[0] == windows[0].length &&
            work->kept[i].lengths[1] == windows[1].length)
            return work->kept[i].pixels.memory;
    warp_kept_level *level = &work->kept[work->oldest_kept];
    work->oldest_kept = (work->oldest_kept + 1) % WARP_KEPT_LEVELS;
    level->lengths[0] = windows[0].length;
    level->lengths[1] = windows[1].length;
    return reduce(work, recipe, footprint, windows, &level->pixels) ? level->pixels.memory : NULL;
}

bool warp_stage_prereduced(warp_adaptive_work *work, const warp_recipe *recipe, warp_area block,
                           warp_plane *plane)
{
    warp_axis windows[2];
    warp_footprint footprint = find_windows(work->plan, recipe, block, windows);
    windows[0].step = work->plan->kernels.pixel_bytes;
    windows[1].step = windows[0].step * (windows[0].length | 1);
    *plane = (warp_plane){.taps = windows[!recipe->transposes_source],
                          .lines = windows[recipe->transposes_source]};
    if (warp_level_is_kept(recipe->levels, work->plan->problem.edge))
        plane->base = kept_level(work, recipe, &footprint, windows);
    else if (reduce(work, recipe, &footprint, windows, &work->staged))
        plane->base = work->staged.memory;
    return plane->base != NULL;
}
