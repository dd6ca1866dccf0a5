#include "algorithms/adaptive/draw.h"

#include "algorithms/adaptive/band.h"

/* A transposed band is at most this long, so that it stays in the second-level cache. */
#define TRANSPOSED_LENGTH 1024

static bool draw_as_given(warp_band_work *work, const warp_adaptive_plan *plan,
                          const warp_image *tile, int x, int y)
{
    for (int top = 0; top < tile->height; top += WARP_BAND_HEIGHT) {
        warp_image band = warp_image_part(tile, 0, top, tile->width,
                                          (int)warp_min(WARP_BAND_HEIGHT, tile->height - top));
        if (!warp_draw_band(work, plan, &band, x, y + top))
            return false;
    }
    return true;
}

/* Transposes the band into `part`, or with a share under 1, blends it in through `spare`. */
static void deliver(const warp_kernels *kernels, const warp_image *band, const warp_image *part,
                    double share, char *spare)
{
    ptrdiff_t stride = share < 1 ? (ptrdiff_t)part->width * kernels->pixel_bytes : part->stride;
    kernels->transpose(band->pixels, band->stride, share < 1 ? spare : part->pixels, stride,
                       band->width, band->height);
    if (share == 1)
        return;
    uint16_t shares[WARP_BAND_HEIGHT + WARP_RUN_SLACK];
    for (int i = 0; i < WARP_BAND_HEIGHT + WARP_RUN_SLACK; i++)
        shares[i] = (uint16_t)lround(share * (1 << WARP_BLEND_BITS));
    for (int row = 0; row < part->height; row++)
        kernels->blend(spare + row * stride, shares, part->width, warp_pixel_at(part, 0, row));
}

static bool draw_transposed(warp_band_work *work, const warp_adaptive_plan *given,
                            const warp_image *tile, int x, int y, double share)
{
    warp_adaptive_plan plan = *given;
    plan.rules.matrix = warp_transpose_destination(&given->rules.matrix);
    plan.drawn = (warp_area){given->drawn.y, given->drawn.x};
    ptrdiff_t stride =
        warp_unaliased_stride(warp_min(TRANSPOSED_LENGTH, tile->height) * plan.kernels.pixel_bytes);
    size_t bytes = (size_t)(stride * warp_min(WARP_BAND_HEIGHT, tile->width));
    char *pixels = warp_scratch_allocate(share < 1 ? 2 * bytes : bytes, true);
    bool done = pixels != NULL;
    for (int top = 0; done && top < tile->height; top += TRANSPOSED_LENGTH) {
        for (int left = 0; done && left < tile->width; left += WARP_BAND_HEIGHT) {
            warp_image part = warp_image_part(tile, left, top,
                                              (int)warp_min(WARP_BAND_HEIGHT, tile->width - left),
                                              (int)warp_min(TRANSPOSED_LENGTH, tile->height - top));
            warp_image band = {pixels, part.height, part.width, stride, tile->format};
            done = warp_draw_band(work, &plan, &band, y + top, x + left);
            if (done)
                deliver(&plan.kernels, &band, &part, share, pixels + bytes);
        }
    }
    warp_scratch_free(pixels);
    return done;
}

bool warp_adaptive_draw(const warp_adaptive_plan *plan, const warp_image *source,
                        const warp_image *tile, int x, int y)
{
    warp_band_work work;
    double share = warp_share_transposed(&plan->rules);
    bool done = warp_band_work_open(&work, plan, source) &&
                (share == 1 || draw_as_given(&work, plan, tile, x, y)) &&
                (share == 0 || draw_transposed(&work, plan, tile, x, y, share));
    warp_band_work_close(&work);
    return done;
}
