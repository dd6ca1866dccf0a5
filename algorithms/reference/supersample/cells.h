/* Cutting the destination into cells, each sampled as densely as its own reduction needs.
 *
 * Cells are rectangles of the fine grid, whose sample (i, j) is at destination (i/2, j/2). How a
 * sample is computed depends on its place alone, never on the tile that was asked for. */
#ifndef WARP_SUPERSAMPLE_CELLS_H
#define WARP_SUPERSAMPLE_CELLS_H

#include "algorithms/reference/supersample/surface.h"
#include "algorithms/reference/supersample/view.h"

#define MAX_SAMPLING 4

/* The limit on the product of a cell's two densities, before `sampling` multiplies each. Against a
 * horizon no density would be enough. */
#define MAX_DENSITY 256

typedef struct supersample_setup {
    supersample_view view;
    int source_size[2];
    warp_edge edge;
    int sampling; /* multiplies the density and the detail kept, to test convergence */
} supersample_setup;

typedef struct fine_rectangle {
    int from[2], count[2];
} fine_rectangle;

typedef struct supersample_cell {
    fine_rectangle area;
    surface_window window;
    int density[2]; /* sub-samples to a fine sample, along x and y */
    bool starved;   /* it needs more than the limit on density allows */
    bool continued; /* part of it lies in the gap at the horizon, or beyond */
    int order;
} supersample_cell;

typedef struct cell_list {
    supersample_cell *cells;
    int count, room;
} cell_list;

/* The cells that cover `area`, less the transparent ones, with those of the same levels together.
 * False if memory ran out. Free `cells` either way. */
bool warp_supersample_cells(const supersample_setup *setup, const fine_rectangle *area,
                            cell_list *list);

/* How many cells from `first` on should share one window, which it writes. */
int warp_supersample_batch(const cell_list *list, int first, surface_window *window);

double warp_supersample_cell_samples(const supersample_cell *cell);

#endif
