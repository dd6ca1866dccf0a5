#include "algorithms/kernels/non_finite.h"

/* A kernel's zero can come out of double arithmetic as 1e-16 or so. */
#define NEGLIGIBLE_WEIGHT 1e-12F

static bool is_finite(const float pixel[4])
{
    return isfinite(pixel[0]) && isfinite(pixel[1]) && isfinite(pixel[2]) && isfinite(pixel[3]);
}

static void add_weighted(float weight, const float pixel[4], float sum[4])
{
    for (int c = 0; c < 4 && fabsf(weight) > NEGLIGIBLE_WEIGHT; c++)
        sum[c] += weight * pixel[c];
}

static void filter_one(const char *first, ptrdiff_t step, const float *weights, int length,
                       float sum[4])
{
    memset(sum, 0, sizeof(float[4]));
    for (int t = 0; t < length; t++)
        add_weighted(weights[t], (const float *)(first + t * step), sum);
}

void warp_redo_non_finite_pass(const warp_taps *taps, const warp_lines *lines, void *out)
{
    for (int i = 0; i < taps->count; i++) {
        int entry = taps->uniform ? 0 : i;
        float *pixel = (float *)out + 4 * i;
        if (!is_finite(pixel))
            filter_one(warp_first_tap(lines, i, taps->start[entry]), lines->tap_step,
                       warp_filter_of(taps, entry), taps->length, pixel);
    }
}

void warp_redo_non_finite_convolution(const warp_convolution *job, void *out)
{
    for (int i = 0; i < job->across.count; i++) {
        float *pixel = (float *)out + 4 * i, column[4];
        if (is_finite(pixel))
            continue;
        const float *across = warp_filter_of(&job->across, i);
        memset(pixel, 0, sizeof column);
        for (int t = 0; t < job->across.length; t++) {
            filter_one(warp_first_corner(job, i) + t * job->pixel_step, job->stride,
                       warp_filter_of(&job->down, i), job->down.length, column);
            add_weighted(across[t], column, pixel);
        }
    }
}
