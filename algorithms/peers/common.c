#include "algorithms/peers/common.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/peers/untimed.h"

#include <math.h>
#include <string.h>

warp_status peer_refuse_float(const warp_request *request, warp_message *why_not)
{
    if (request->format == WARP_ARGB32)
        return WARP_OK;
    return warp_fail(why_not, WARP_UNSUPPORTED, "8-bit only: it cannot keep float pixels");
}

warp_status peer_refuse_perspective(const warp_request *request, warp_message *why_not)
{
    return warp_is_affine(&request->matrix) ? WARP_OK
                                            : warp_fail(why_not, WARP_UNSUPPORTED, "affine only");
}

warp_status peer_check_options(const warp_request *request, const char *const *filters,
                               warp_message *why_not)
{
    if (warp_name_index(request->filter, filters) < 0)
        return warp_fail_unknown(why_not, "filter", request->filter, filters);
    if (request->sharp_pixels)
        return warp_fail(why_not, WARP_UNSUPPORTED, "no sharp pixels");
    if (request->isa)
        return warp_fail(why_not, WARP_UNSUPPORTED, "no choice of instruction set");
    return WARP_OK;
}

warp_point peer_reduction(const warp_matrix *matrix, double x, double y)
{
    warp_jacobian j = warp_jacobian_at(matrix, x, y);
    return (warp_point){hypot(j.du_dx, j.du_dy), hypot(j.dv_dx, j.dv_dy)};
}

bool peer_moves_whole_pixels(const warp_matrix *m)
{
    const double entries[] = {m->A, m->B, m->C, m->D, m->X, m->Y};
    for (int i = 0; i < 6; i++)
        if (fabs(entries[i] - round(entries[i])) > 1e-9)
            return false;
    return warp_is_affine(m);
}

double peer_period(warp_edge edge, int length)
{
    return edge == WARP_EDGE_REPEAT ? length : edge == WARP_EDGE_REFLECT ? 2.0 * length : 0;
}

peer_interval peer_where_positive(peer_interval run, double slope, double offset)
{
    if (slope == 0)
        return offset > 0 ? run : (peer_interval){run.first, run.first};
    double crossing = -offset / slope - 0.5;
    if (slope > 0)
        run.first = (int)fmin(fmax(floor(crossing) + 1, run.first), run.end);
    else
        run.end = (int)fmax(fmin(ceil(crossing), run.end), run.first);
    return run;
}

peer_interval peer_drawn_part(const warp_request *request, warp_point reach, int y)
{
    const warp_matrix *m = &request->matrix;
    double uw = m->C * (y + 0.5) + m->X, vw = m->D * (y + 0.5) + m->Y, w = warp_w(m, 0, y + 0.5);
    peer_interval run = peer_where_positive((peer_interval){0, request->width}, m->E, w);
    if (request->edge != WARP_EDGE_NONE)
        return run;
    double right = request->source_width + reach.x, bottom = request->source_height + reach.y;
    run = peer_where_positive(run, m->A + reach.x * m->E, uw + reach.x * w);
    run = peer_where_positive(run, m->B + reach.y * m->E, vw + reach.y * w);
    run = peer_where_positive(run, right * m->E - m->A, right * w - uw);
    return peer_where_positive(run, bottom * m->E - m->B, bottom * w - vw);
}

bool peer_extend(const warp_image *source, warp_edge edge, peer_interval columns,
                 peer_interval rows, warp_image *copy)
{
    if (warp_image_allocate(copy, columns.end - columns.first, rows.end - rows.first,
                            source->format, NULL) != WARP_OK)
        return false;
    /* Untouched pages would be faulted in on the rival's time. */
    warp_image_clear(copy);
    for (int y = 0; y < copy->height; y++) {
        int v = warp_edge_index(rows.first + y, source->height, edge);
        for (int x = 0, count; v >= 0 && x < copy->width; x += count) {
            int u = warp_edge_index(columns.first + x, source->width, edge);
            count = u >= 0 && u == columns.first + x ? (int)fmin(source->width - u, copy->width - x)
                                                     : 1;
            if (u >= 0)
                memcpy(warp_pixel_at(copy, x, y), warp_pixel_at(source, u, v),
                       (size_t)count * warp_pixel_bytes(source->format));
        }
    }
    return true;
}

bool peer_is_opaque(const warp_image *image)
{
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (*(const uint32_t *)warp_pixel_at(image, x, y) >> 24 != 255)
                return false;
    return true;
}

void peer_clamp_to_alpha(const warp_image *image)
{
    for (int y = 0; image->format == WARP_ARGB32 && y < image->height; y++) {
        uint32_t *row = warp_pixel_at(image, 0, y);
        for (int x = 0; x < image->width; x++) {
            uint32_t alpha = row[x] >> 24;
            for (int shift = 0; alpha < 255 && shift < 24; shift += 8)
                if ((row[x] >> shift & 255) > alpha)
                    row[x] = (row[x] & ~(255U << shift)) | alpha << shift;
        }
    }
}

static bool is_packed(const warp_image *image)
{
    return image->stride == (ptrdiff_t)image->width * warp_pixel_bytes(image->format);
}

static void clear_beyond_horizon(const warp_matrix *m, const warp_image *image)
{
    for (int y = 0; !warp_is_affine(m) && y < image->height; y++) {
        peer_interval visible =
            peer_where_positive((peer_interval){0, image->width}, m->E, warp_w(m, 0, y + 0.5));
        warp_image before = warp_image_part(image, 0, y, visible.first, 1);
        warp_image after = warp_image_part(image, visible.end, y, image->width - visible.end, 1);
        warp_image_clear(&before);
        warp_image_clear(&after);
    }
}

warp_status peer_run_whole(peer_draw *draw, const void *state, const warp_request *request,
                           const warp_image *source, const warp_image *tile, int x, int y,
                           warp_message *message)
{
    warp_image packed = {0}, whole = {0};
    warp_status status = WARP_OK;
    untimed_begin();
    if (!is_packed(source))
        status =
            warp_image_allocate(&packed, source->width, source->height, source->format, message);
    if (packed.pixels)
        warp_image_convert(source, &packed);
    if (status == WARP_OK &&
        (!is_packed(tile) || tile->width < request->width || tile->height < request->height))
        status =
            warp_image_allocate(&whole, request->width, request->height, tile->format, message);
    const warp_image *destination = whole.pixels ? &whole : tile;
    untimed_end();

    if (status == WARP_OK)
        status = draw(state, packed.pixels ? &packed : source, destination, message);

    untimed_begin();
    if (status == WARP_OK) {
        clear_beyond_horizon(&request->matrix, destination);
        peer_clamp_to_alpha(destination);
    }
    if (status == WARP_OK && whole.pixels) {
        warp_image part = warp_image_part(&whole, x, y, tile->width, tile->height);
        warp_image_convert(&part, tile);
    }
    warp_image_free(&packed);
    warp_image_free(&whole);
    untimed_end();
    return status;
}
