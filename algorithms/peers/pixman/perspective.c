/* Perspective warps on pixman's general path. Only pixman's own drawing is timed. */
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/pixman/spans.h"
#include "algorithms/peers/untimed.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* Until then a negative convolution sum came out as 255. */
#define VERSION_WITH_SIGNED_SUMS PIXMAN_VERSION_ENCODE(0, 43, 0)

/* The muted source holds value / 4 + 96, so its sums are never negative. */
#define MUTED_MIDDLE 128

typedef struct job {
    const pixman_plan *plan;
    span *spans;
    bool opaque;
    warp_image extended, muted, probe;
    pixman_image_t *from, *to, *from_muted, *to_probe;
} job;

static bool prepare_probe(job *work, const warp_image *source, int left, int top, int width)
{
    warp_edge edge = work->plan->request.edge;
    /* Transparent surroundings must be muted too, so they are written out and then padded. */
    int rim = edge == WARP_EDGE_NONE;
    if (!peer_extend(source, edge, (warp_span){-left, source->width + rim},
                     (warp_span){-top, source->height + rim}, &work->muted) ||
        warp_image_allocate(&work->probe, width, 1, WARP_ARGB32, NULL) != WARP_OK)
        return false;
    work->opaque = peer_is_opaque(source);
    uint32_t *pixels = work->muted.pixels;
    for (size_t i = 0; i < (size_t)work->muted.width * work->muted.height; i++)
        pixels[i] = (pixels[i] >> 2 & 0x3f3f3f3f) + 0x60606060;
    work->from_muted = wrap_source(work->plan, &work->muted);
    work->to_probe = wrap_pixels(&work->probe);
    if (work->from_muted && rim)
        pixman_image_set_repeat(work->from_muted, PIXMAN_REPEAT_PAD);
    return work->from_muted && work->to_probe;
}

static bool prepare(job *work, const warp_image *source, const warp_image *tile)
{
    const pixman_plan *plan = work->plan;
    warp_point margin = spans_margin(plan);
    int left = (int)margin.x, top = (int)margin.y;
    work->spans = malloc((size_t)plan->request.width * sizeof(span));
    if (!work->spans || !peer_extend(source, plan->request.edge, (warp_span){-left, source->width},
                                     (warp_span){-top, source->height}, &work->extended))
        return false;
    work->from = wrap_source(plan, &work->extended);
    work->to = wrap_pixels(tile);
    if (!work->from || !work->to)
        return false;
    return !plan->sampler.has_negative_weights || pixman_version() >= VERSION_WITH_SIGNED_SUMS ||
           prepare_probe(work, source, left, top, tile->width);
}

static void release(job *work)
{
    pixman_image_t *images[] = {work->from, work->to, work->from_muted, work->to_probe};
    for (int i = 0; i < 4; i++)
        if (images[i])
            pixman_image_unref(images[i]);
    warp_image_free(&work->extended);
    warp_image_free(&work->muted);
    warp_image_free(&work->probe);
    free(work->spans);
}

/* Whether a channel of this destination pixel could be a negative sum in disguise. */
static bool is_suspect(const job *work, uint32_t pixel, int x, int y)
{
    const warp_request *request = &work->plan->request;
    for (int shift = 0; shift < 24; shift += 8)
        if ((pixel >> shift & 255) == 255)
            return true;
    if (pixel >> 24 != 255 || !work->opaque || request->edge != WARP_EDGE_NONE)
        return pixel >> 24 == 255 && !work->opaque;
    warp_point at = warp_map(&request->matrix, x + 0.5, y + 0.5), reach = work->plan->sampler.reach;
    return at.x < reach.x || at.x > request->source_width - reach.x || at.y < reach.y ||
           at.y > request->source_height - reach.y;
}

/* The same sample of the muted source tells a true 255 from a negative sum. `row` starts at x. */
static bool repair_negative_sums(const job *work, const span *whole, warp_span part, uint32_t *row,
                                 int x, int y)
{
    if (!pixman_image_set_transform(work->from_muted, &whole->transform))
        return false;
    const uint32_t *probe = work->probe.pixels;
    for (int first = part.from, end; first < part.to; first = end + 1) {
        for (end = first; end < part.to && is_suspect(work, row[end - x], end, y);)
            end++;
        if (end > first)
            work->plan->composite(PIXMAN_OP_SRC, work->from_muted, NULL, work->to_probe,
                                  first - whole->pixels.from, 0, 0, 0, 0, 0, end - first, 1);
        for (int i = first; i < end; i++)
            for (int shift = 0; shift < 32; shift += 8)
                if ((row[i - x] >> shift & 255) == 255 &&
                    (probe[i - first] >> shift & 255) < MUTED_MIDDLE)
                    row[i - x] &= ~(255U << shift);
    }
    return true;
}

static warp_span inside_tile(warp_span run, const warp_image *tile, int x)
{
    int first = MIN(MAX(run.from, x), x + tile->width);
    return (warp_span){first, MAX(MIN(run.to, x + tile->width), first)};
}

/* Entered and left with the clock stopped. */
static bool draw_row(const job *work, const warp_image *tile, int x, int y, int tile_row)
{
    const pixman_plan *plan = work->plan;
    warp_span drawn = peer_drawn_part(&plan->request, plan->sampler.reach, y);
    int count = spans_of_row(plan, drawn, y, work->spans);
    uint32_t *row = warp_pixel_at(tile, 0, tile_row);
    bool done = true;
    drawn = inside_tile(drawn, tile, x);

    untimed_end();
    memset(row, 0, (size_t)(drawn.from - x) * sizeof *row);
    memset(row + (drawn.to - x), 0, (size_t)(x + tile->width - drawn.to) * sizeof *row);
    for (const span *each = work->spans; done && each < work->spans + count; each++) {
        warp_span part = inside_tile(each->pixels, tile, x);
        done = pixman_image_set_transform(work->from, &each->transform);
        plan->composite(PIXMAN_OP_SRC, work->from, NULL, work->to, part.from - each->pixels.from, 0,
                        0, 0, part.from - x, tile_row, part.to - part.from, 1);
    }
    untimed_begin();

    for (int i = 0; done && work->from_muted && i < count; i++)
        done = repair_negative_sums(work, &work->spans[i],
                                    inside_tile(work->spans[i].pixels, tile, x), row, x, y);
    return done;
}

bool draw_perspective(const pixman_plan *plan, const warp_image *source, const warp_image *tile,
                      int x, int y)
{
    job work = {.plan = plan};
    untimed_begin();
    bool done = prepare(&work, source, tile);
    for (int row = 0; done && row < tile->height; row++)
        done = draw_row(&work, tile, x, y + row, row);
    release(&work);
    untimed_end();
    return done;
}
