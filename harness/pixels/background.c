#include "harness/pixels/background.h"

#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "datasets/files/memory.h"

#define BLOCK 16

static void put_behind_pixel(const warp_image *image, int x, int y, const double colour[4])
{
    double rgba[4];
    warp_pixel_load(image, x, y, rgba);
    if (rgba[3] == 1)
        return;
    double share = (1 - rgba[3]) * colour[3];
    for (int c = 0; c < 3; c++)
        rgba[c] += share * colour[c];
    rgba[3] += share;
    warp_pixel_store(image, x, y, rgba);
}

/* Only a shortcut: nearly every block of pixels is all opaque or all clear. */
static bool put_behind_block(uint32_t *words, uint32_t colour)
{
    uint32_t all = UINT32_MAX, any = 0;
    for (int i = 0; i < BLOCK; i++) {
        all &= words[i];
        any |= words[i];
    }
    if (any == 0)
        for (int i = 0; i < BLOCK; i++)
            words[i] = colour;
    return any == 0 || all >= 0xFF000000U;
}

void background_put_behind(const warp_image *image, const double colour[4])
{
    uint32_t word = 0;
    put_behind_pixel(&(warp_image){&word, 1, 1, sizeof word, WARP_ARGB32}, 0, 0, colour);
    for (int y = 0; y < image->height; y++) {
        for (int left = 0; left < image->width; left += BLOCK) {
            if (image->format == WARP_ARGB32 && left + BLOCK <= image->width &&
                put_behind_block(warp_pixel_at(image, left, y), word))
                continue;
            for (int x = left; x < left + BLOCK && x < image->width; x++)
                put_behind_pixel(image, x, y, colour);
        }
    }
}

void background_frame_request(warp_request *request)
{
    /* The visible side is decided by the source itself, not by its frame. */
    warp_matrix_normalise(&request->matrix, request->source_width, request->source_height, NULL);
    warp_matrix shift = warp_translation(1, 1);
    request->matrix = warp_multiply(&shift, &request->matrix);
    request->source_width += 2;
    request->source_height += 2;
    request->edge = WARP_EDGE_PAD;
}

warp_status background_frame_source(warp_image *source, const double colour[4],
                                    warp_message *message)
{
    warp_image framed;
    warp_status status = memory_allocate_image(&framed, source->width + 2, source->height + 2,
                                               source->format, source, message);
    if (status != WARP_OK)
        return status;
    warp_image inside = warp_image_part(&framed, 1, 1, source->width, source->height);
    warp_image_convert(source, &inside);
    background_put_behind(&framed, colour);
    warp_image_free(source);
    *source = framed;
    return WARP_OK;
}
