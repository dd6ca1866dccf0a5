#include "algorithms/reference/supersample/cells.h"

#include <math.h>
#include <stdlib.h>

#define LARGEST_CELL 128
#define SMALLEST_CELL 4
#define MAX_CELL_SAMPLES (1 << 20)
#define MAX_WINDOW_SAMPLES (1 << 21)

/* What the destination's low-pass lets through, in cycles a pixel. */
#define DESTINATION_BAND (2 * IDEAL_STOP)

/* Where unlike cells meet, a wave that only one of them has stops abruptly, and that spreads it
 * into the band. So in perspective, levels keep waves and aliases stay away until the bump has made
 * them faint: up to these two frequencies. */
#define SEAMLESS_KEPT 0.8
#define SEAMLESS_CLEAR 1.2

/* Further behind the horizon than this, nothing reaches a visible pixel. */
#define HIDDEN_DEPTH (IDEAL_RADIUS / M_SQRT2 + 1)

typedef struct candidate {
    supersample_cell cell;
    bool empty;
    double ideal_cost; /* its samples if density had no limit */
} candidate;

static view_bounds bounds_of(const supersample_setup *setup, const fine_rectangle *area)
{
    return warp_supersample_bounds(&setup->view, (area->from[0] - BUMP_RADIUS) / 2.0,
                                   (area->from[1] - BUMP_RADIUS) / 2.0,
                                   (area->from[0] + area->count[0] - 1 + BUMP_RADIUS) / 2.0,
                                   (area->from[1] + area->count[1] - 1 + BUMP_RADIUS) / 2.0);
}

static double samples_at(const fine_rectangle *area, double density_x, double density_y)
{
    return (area->count[0] + BUMP_TAPS - 1) * density_x * (area->count[1] + BUMP_TAPS - 1) *
           density_y;
}

double warp_supersample_cell_samples(const supersample_cell *cell)
{
    return samples_at(&cell->area, cell->density[0], cell->density[1]);
}

static void set_density(const supersample_setup *setup, const double needed[2],
                        supersample_cell *cell)
{
    double excess = sqrt(fmax(needed[0] * needed[1] / MAX_DENSITY, 1));
    for (int along = 0; along < 2; along++) {
        double density = fmax(fmin(floor(needed[along] / excess), MAX_DENSITY), 1);
        cell->starved |= density < needed[along];
        cell->density[along] = (int)density * setup->sampling;
    }
}

static candidate examine(const supersample_setup *setup, fine_rectangle area)
{
    view_bounds bounds = bounds_of(setup, &area);
    candidate found = {.cell.area = area, .empty = bounds.farthest < -HIDDEN_DEPTH};
    bool perspective = setup->view.slope > 0;
    /* Each level in use costs a pass over the source, so perspective takes whole octaves. */
    int step = perspective ? LEVELS_PER_OCTAVE : 1;
    double kept = perspective ? SEAMLESS_KEPT : DESTINATION_BAND;
    double clear = perspective ? SEAMLESS_CLEAR : DESTINATION_BAND;
    bool only_mean = bounds.farthest < HORIZON_GAP && warp_edge_wraps(setup->edge);
    double highest[2] = {0, 0}, needed[2];
    for (int i = 0; i < 2; i++) {
        double band = only_mean ? 0 : kept * bounds.magnification[i] * setup->sampling;
        surface_axis *axis = &found.cell.window.axes[i];
        *axis = warp_surface_axis(setup->source_size[i], setup->edge, band, step);
        if (warp_surface_is_flat(axis, bounds.min[i], bounds.max[i])) {
            found.empty |= setup->edge == WARP_EDGE_NONE;
            continue;
        }
        for (int along = 0; along < 2; along++)
            highest[along] += axis->bandwidth * bounds.rate[i][along];
    }
    /* The highest frequency present must fold to beyond the band that must stay clear. */
    for (int along = 0; along < 2; along++)
        needed[along] = fmin(ceil((highest[along] + clear) / 2), 1e12);
    found.cell.continued = bounds.nearest < HORIZON_GAP;
    set_density(setup, needed, &found.cell);
    found.ideal_cost = found.empty ? 0 : samples_at(&area, needed[0], needed[1]);
    return found;
}

static bool clip(fine_rectangle *area, const fine_rectangle *to)
{
    for (int i = 0; i < 2; i++) {
        int end = (int)fmin(area->from[i] + area->count[i], to->from[i] + to->count[i]);
        area->from[i] = area->from[i] > to->from[i] ? area->from[i] : to->from[i];
        area->count[i] = end - area->from[i];
    }
    return area->count[0] > 0 && area->count[1] > 0;
}

static void fit_window(const supersample_setup *setup, supersample_cell *cell)
{
    view_bounds bounds = bounds_of(setup, &cell->area);
    for (int i = 0; i < 2; i++) {
        cell->window.min[i] = bounds.min[i];
        cell->window.max[i] = bounds.max[i];
    }
}

/* Finds the cheaper way to halve a cell, and says whether to take it. */
static bool halve(const supersample_setup *setup, const candidate *whole, candidate halves[2])
{
    double best = INFINITY;
    for (int along = 0; along < 2; along++) {
        fine_rectangle first = whole->cell.area;
        if (first.count[along] <= SMALLEST_CELL)
            continue;
        first.count[along] /= 2;
        fine_rectangle second = first;
        second.from[along] += first.count[along];
        candidate one = examine(setup, first), other = examine(setup, second);
        if (one.ideal_cost + other.ideal_cost < best) {
            best = one.ideal_cost + other.ideal_cost;
            halves[0] = one;
            halves[1] = other;
        }
    }
    supersample_cell fitted = whole->cell;
    fit_window(setup, &fitted);
    return isfinite(best) && (best < 0.9 * whole->ideal_cost ||
                              warp_supersample_cell_samples(&fitted) > MAX_CELL_SAMPLES ||
                              warp_surface_size(&fitted.window) > MAX_WINDOW_SAMPLES);
}

static bool append(cell_list *list, supersample_cell cell)
{
    if (list->count == list->room) {
        int room = 2 * list->room + 64;
        supersample_cell *cells = realloc(list->cells, (size_t)room * sizeof *cells);
        if (!cells)
            return false;
        list->cells = cells;
        list->room = room;
    }
    cell.order = list->count;
    list->cells[list->count++] = cell;
    return true;
}

static bool collect(const supersample_setup *setup, const candidate *whole,
                    const fine_rectangle *area, cell_list *list)
{
    supersample_cell cell = whole->cell;
    if (whole->empty || !clip(&cell.area, area))
        return true;
    candidate halves[2] = {0};
    if (halve(setup, whole, halves))
        return collect(setup, &halves[0], area, list) && collect(setup, &halves[1], area, list);
    fit_window(setup, &cell);
    return append(list, cell);
}

static int compare_levels(const supersample_cell *a, const supersample_cell *b)
{
    int difference = a->window.axes[1].level - b->window.axes[1].level;
    return difference ? difference : a->window.axes[0].level - b->window.axes[0].level;
}

static int compare_cells(const void *first, const void *second)
{
    const supersample_cell *a = first, *b = second;
    int difference = compare_levels(a, b);
    return difference ? difference : a->order - b->order;
}

static int cell_start(int index)
{
    return (int)floor((double)index / LARGEST_CELL) * LARGEST_CELL;
}

bool warp_supersample_cells(const supersample_setup *setup, const fine_rectangle *area,
                            cell_list *list)
{
    *list = (cell_list){0};
    int right = area->from[0] + area->count[0], bottom = area->from[1] + area->count[1];
    for (int j = cell_start(area->from[1]); j < bottom; j += LARGEST_CELL) {
        for (int i = cell_start(area->from[0]); i < right; i += LARGEST_CELL) {
            candidate whole =
                examine(setup, (fine_rectangle){{i, j}, {LARGEST_CELL, LARGEST_CELL}});
            if (!collect(setup, &whole, area, list))
                return false;
        }
    }
    if (list->count > 0)
        qsort(list->cells, (size_t)list->count, sizeof *list->cells, compare_cells);
    return true;
}

int warp_supersample_batch(const cell_list *list, int first, surface_window *window)
{
    *window = list->cells[first].window;
    int next = first + 1;
    for (; next < list->count && !compare_levels(&list->cells[first], &list->cells[next]); next++) {
        surface_window wider = *window;
        for (int i = 0; i < 2; i++) {
            wider.min[i] = fmin(wider.min[i], list->cells[next].window.min[i]);
            wider.max[i] = fmax(wider.max[i], list->cells[next].window.max[i]);
        }
        if (warp_surface_size(&wider) > fmax(MAX_WINDOW_SAMPLES, warp_surface_size(window)))
            break;
        *window = wider;
    }
    return next - first;
}
