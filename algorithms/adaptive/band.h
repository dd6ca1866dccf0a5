/* Drawing a band of rows: its regions in turn, blended into the destination by their shares. */
#ifndef WARP_ADAPTIVE_BAND_H
#define WARP_ADAPTIVE_BAND_H

#include "algorithms/adaptive/regions.h"

/* What one thread holds from band to band. */
typedef struct warp_band_work {
    warp_pyramid pyramid;
    warp_regions found;
    warp_buffer ring;    /* of fine rows */
    warp_buffer columns; /* before they are transposed */
    warp_buffer row;     /* one recipe's pixels, on their way to be blended */
    /* The band in hand, and the destination pixel at its top left. */
    const warp_adaptive_plan *plan;
    warp_image band;
    int x, y;
} warp_band_work;

/* These two return false without memory. Close the work all the same. */
bool warp_band_work_open(warp_band_work *work, const warp_adaptive_plan *plan,
                         const warp_image *source);

/* The band has at most WARP_BAND_HEIGHT rows. Plans may differ only in their geometry. */
bool warp_draw_band(warp_band_work *work, const warp_adaptive_plan *plan, const warp_image *band,
                    int x, int y);

void warp_band_work_close(warp_band_work *work);

#endif
