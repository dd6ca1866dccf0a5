#include "algorithms/passes/work.h"

#include "algorithms/core/message.h"
#include "algorithms/geometry/outline.h"

#include <math.h>

#define SAMPLES_PER_TRIANGLE 64

/* Samples spread evenly over the triangle, with no two in one row or column. */
static double work_in_triangle(warp_point a, warp_point b, warp_point c, int samples,
                               warp_taps_at *taps_at, const void *context)
{
    const double golden = 0.6180339887498949;
    double area = fabs((b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y)) / 2, taps = 0;
    for (int i = 0; i < samples; i++) {
        double out = sqrt((i + 0.5) / samples), across = fmod((i + 0.5) * golden, 1);
        warp_point p = {a.x + out * (b.x - a.x + across * (c.x - b.x)),
                        a.y + out * (b.y - a.y + across * (c.y - b.y))};
        taps += taps_at(context, p);
    }
    return area * taps / samples;
}

warp_status warp_check_work(const warp_request *request, warp_taps_at *taps_at, const void *context,
                            double max_taps, warp_message *message)
{
    if ((double)request->width * request->height * max_taps <= WARP_MAX_WORK)
        return WARP_OK;
    warp_outline outline = warp_visible_outline(request, request->edge == WARP_EDGE_NONE);
    int samples = warp_is_affine(&request->matrix) ? 1 : SAMPLES_PER_TRIANGLE;
    double work = 0;
    for (int i = 2; i < outline.count; i++)
        work += work_in_triangle(outline.corners[0], outline.corners[i - 1], outline.corners[i],
                                 samples, taps_at, context);
    if (work > WARP_MAX_WORK)
        return warp_fail(message, WARP_TOO_LARGE,
                         "this warp needs about %.0e filter taps, and the limit is %.0e", work,
                         WARP_MAX_WORK);
    return WARP_OK;
}
