/* Which recipes draw which pixels of a band of rows, and with what share.
 *
 * The mix is chosen at *nodes* along each row, and interpolated between them. Nodes are counted
 * from x = 0 and move smoothly with the matrix, so every tile finds the same shares, and a slightly
 * different warp finds slightly different ones. */
#ifndef WARP_ADAPTIVE_REGIONS_H
#define WARP_ADAPTIVE_REGIONS_H

#include "algorithms/adaptive/plan.h"

#define WARP_BAND_HEIGHT 128

/* A share that is linear in x, counted in pixels from a span's origin. */
typedef struct warp_share {
    float slope, at_origin;
} warp_share;

/* Pixels of one row that a recipe has a share in. */
typedef struct warp_share_span {
    warp_span pixels;
    bool covers;             /* no recipe of lower rank has a share here */
    warp_share own, earlier; /* the recipe's, and that of all recipes of lower rank */
    int origin;
    int next; /* in the same row of the region; or -1 */
} warp_share_span;

/* The spans of one recipe that lie together. */
typedef struct warp_region {
    warp_recipe recipe;
    warp_area bounds; /* y counts from the band's top */
    struct {
        int32_t from, to; /* round all of the row's spans */
        int first;        /* of its spans; or -1 */
    } rows[WARP_BAND_HEIGHT];
} warp_region;

static inline warp_span warp_region_row(const warp_region *region, int y)
{
    return (warp_span){region->rows[y].from, region->rows[y].to};
}

/* Start from zeroes. The arrays grow on demand, and are used again for each band. */
typedef struct warp_regions {
    warp_region *regions;
    warp_share_span *spans;
    int region_count, span_count, region_capacity, span_capacity;
} warp_regions;

/* Finds the regions of a band whose top left is pixel (x, y) of the destination, and clears the
 * pixels that are in none. False without memory. */
bool warp_find_regions(const warp_adaptive_plan *plan, const warp_image *band, int x, int y,
                       warp_regions *found);

/* The region to draw after `last`, which is NULL at first; or NULL if there is none. */
const warp_region *warp_next_region(const warp_regions *found, const warp_region *last);

void warp_regions_free(warp_regions *found);

#endif
