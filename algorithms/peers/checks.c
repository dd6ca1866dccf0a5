#include "algorithms/peers/checks.h"

#include "algorithms/core/format.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/geometry/matrix.h"

warp_status peer_check_format(const warp_request *request, unsigned formats, warp_message *why_not)
{
    const warp_format_info *format = &warp_formats[request->format];
    if (formats >> request->format & 1)
        return WARP_OK;
    if (format->is_float && !(formats & PEER_FLOAT))
        return warp_fail(why_not, WARP_UNSUPPORTED, "8-bit only: it cannot keep float pixels");
    return warp_fail(why_not, WARP_UNSUPPORTED, "pixel format: it is not set up for %s",
                     format->name);
}

warp_status peer_check_affine(const warp_request *request, warp_message *why_not)
{
    return warp_is_affine(&request->matrix) ? WARP_OK
                                            : warp_fail(why_not, WARP_UNSUPPORTED, "affine only");
}

warp_status peer_check_upright(const warp_request *request, warp_message *why_not)
{
    const warp_matrix *m = &request->matrix;
    if (warp_is_affine(m) && m->B == 0 && m->C == 0 && m->A > 0 && m->D > 0)
        return WARP_OK;
    return warp_fail(why_not, WARP_UNSUPPORTED, "upright only: it scales, and cannot turn or flip");
}

warp_status peer_check_options(const warp_request *request, const char *const *filters,
                               unsigned formats, warp_message *why_not)
{
    if (warp_name_index(request->filter, filters) < 0)
        return warp_fail_unknown(why_not, "filter", request->filter, filters);
    if (request->sharp_pixels)
        return warp_fail(why_not, WARP_UNSUPPORTED, "no sharp pixels");
    if (request->isa)
        return warp_fail(why_not, WARP_UNSUPPORTED, "no choice of instruction set");
    return peer_check_format(request, formats, why_not);
}

warp_status peer_refuse_large_copy(warp_message *why_not)
{
    return warp_fail(why_not, WARP_UNSUPPORTED,
                     "source too large: it needs a copy with the edges written out");
}

warp_status peer_refuse_fractional_offset(warp_message *why_not)
{
    return warp_fail(why_not, WARP_UNSUPPORTED,
                     "not a resize: it cannot move a picture by a fraction of a pixel");
}
