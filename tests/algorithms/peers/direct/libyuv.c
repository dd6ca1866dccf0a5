#include "tests/algorithms/peers/direct/direct.h"

#include <libyuv.h>
#include <stdlib.h>
#include <string.h>

static bool resize_planes(const warp_image *from, const warp_image *to)
{
    int count = from->width * from->height, fewer = to->width * to->height;
    uint8_t *in = malloc(4 * (size_t)(count + fewer));
    if (!in)
        return false;
    uint8_t *out = in + 4 * count;
    SplitARGBPlane(from->pixels, (int)from->stride, in, from->width, in + count, from->width,
                   in + 2 * count, from->width, in + 3 * count, from->width, from->width,
                   from->height);
    for (int c = 0; c < 4; c++)
        ScalePlane(in + c * count, from->width, from->width, from->height, out + c * fewer,
                   to->width, to->width, to->height, kFilterBox);
    MergeARGBPlane(out, to->width, out + fewer, to->width, out + 2 * fewer, to->width,
                   out + 3 * fewer, to->width, to->pixels, (int)to->stride, to->width, to->height);
    free(in);
    return true;
}

bool direct_resize(const direct_call *call)
{
    const warp_image *from = call->source, *to = call->destination;
    if (strcmp(call->filter, "box") == 0)
        return resize_planes(from, to);
    return ARGBScale(from->pixels, (int)from->stride, from->width, from->height, to->pixels,
                     (int)to->stride, to->width, to->height,
                     strcmp(call->filter, "nearest") == 0 ? kFilterNone : kFilterBilinear) == 0;
}
