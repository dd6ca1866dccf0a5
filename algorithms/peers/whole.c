#include "algorithms/peers/whole.h"

#include "algorithms/peers/geometry.h"
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/untimed.h"

static void clear_beyond_horizon(const warp_matrix *m, const warp_image *image)
{
    for (int y = 0; !warp_is_affine(m) && y < image->height; y++) {
        warp_span visible = peer_visible_part(m, image->width, y);
        warp_image before = warp_image_part(image, 0, y, visible.from, 1);
        warp_image after = warp_image_part(image, visible.to, y, image->width - visible.to, 1);
        warp_image_clear(&before);
        warp_image_clear(&after);
    }
}

warp_status peer_run_whole(peer_draw_function *draw, const void *state, const warp_request *request,
                           const warp_image *source, const warp_image *tile, int x, int y,
                           warp_message *message)
{
    warp_image packed = {0}, whole = {0};
    warp_status status = WARP_OK;
    untimed_begin();
    if (!peer_is_packed(source))
        status =
            warp_image_allocate(&packed, source->width, source->height, source->format, message);
    if (packed.pixels)
        warp_image_convert(source, &packed);
    if (status == WARP_OK &&
        (!peer_is_packed(tile) || tile->width < request->width || tile->height < request->height))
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
