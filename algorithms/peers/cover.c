#include "algorithms/peers/cover.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"

#include <math.h>
#include <stdlib.h>
#include <sys/param.h>

/* Short enough to follow a slanted outline, tall enough to make the cost of a call negligible. */
#define BAND_ROWS 8

static peer_box band_box(const warp_request *request, warp_point reach, int top)
{
    peer_box box = {request->width, top, 0, MIN(top + BAND_ROWS, request->height)};
    for (int y = box.top; y < box.bottom; y++) {
        warp_span run = peer_drawn_part(request, reach, y);
        if (!warp_span_is_empty(run)) {
            box.left = MIN(box.left, run.from);
            box.right = MAX(box.right, run.to);
        }
    }
    return box;
}

warp_status cover_create(const warp_request *request, warp_point reach, cover *made,
                         warp_message *message)
{
    *made = (cover){calloc((size_t)request->height / BAND_ROWS + 1, sizeof(peer_box)), 0};
    if (!made->boxes)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    for (int top = 0; top < request->height; top += BAND_ROWS) {
        peer_box box = band_box(request, reach, top);
        peer_box *last = made->count ? &made->boxes[made->count - 1] : NULL;
        if (last && last->bottom == top && last->left == box.left && last->right == box.right)
            last->bottom = box.bottom;
        else if (box.left < box.right)
            made->boxes[made->count++] = box;
    }
    return WARP_OK;
}

void cover_free(cover *made)
{
    free(made->boxes);
}

bool cover_clip(peer_box *box, const warp_image *tile, int x, int y)
{
    *box = (peer_box){MAX(box->left, x), MAX(box->top, y), MIN(box->right, x + tile->width),
                      MIN(box->bottom, y + tile->height)};
    return box->left < box->right && box->top < box->bottom;
}

static void clear_box(peer_box box, const warp_image *tile, int x, int y)
{
    if (!cover_clip(&box, tile, x, y))
        return;
    warp_image part = warp_image_part(tile, box.left - x, box.top - y, box.right - box.left,
                                      box.bottom - box.top);
    warp_image_clear(&part);
}

void cover_clear_outside(const cover *drawn, const warp_image *tile, int x, int y)
{
    int done = 0;
    for (int i = 0; i < drawn->count; i++) {
        peer_box box = drawn->boxes[i];
        clear_box((peer_box){0, done, WARP_MAX_SIDE, box.top}, tile, x, y);
        clear_box((peer_box){0, box.top, box.left, box.bottom}, tile, x, y);
        clear_box((peer_box){box.right, box.top, WARP_MAX_SIDE, box.bottom}, tile, x, y);
        done = box.bottom;
    }
    clear_box((peer_box){0, done, WARP_MAX_SIDE, WARP_MAX_SIDE}, tile, x, y);
}
