/* Drawing a tile: clearing what is transparent, and drawing the rest in strips. */
#include "algorithms/core/image.h"
#include "algorithms/passes/scratch.h"
#include "algorithms/upright/strip.h"

/* After a quarter turn, a strip is drawn this many rows at a time into a buffer, which is then
 * transposed. */
#define TRANSPOSED_ROWS 64
#define MAX_TRANSPOSED_WIDTH 256

static const warp_strip_drawer *const drawers[] = {[WARP_COPY] = &warp_copying,
                                                   [WARP_ACROSS_FIRST] = &warp_across_first,
                                                   [WARP_DOWN_FIRST] = &warp_down_first};

static void clear_part(const warp_image *tile, int64_t left, int64_t top, int64_t right,
                       int64_t bottom)
{
    if (left >= right || top >= bottom)
        return;
    warp_image part =
        warp_image_part(tile, (int)left, (int)top, (int)(right - left), (int)(bottom - top));
    warp_image_clear(&part);
}

/* `kept` counts from the tile's corner. */
static void clear_around(const warp_image *tile, warp_area kept)
{
    clear_part(tile, 0, 0, tile->width, kept.y.from);
    clear_part(tile, 0, kept.y.from, kept.x.from, kept.y.to);
    clear_part(tile, kept.x.to, kept.y.from, tile->width, kept.y.to);
    clear_part(tile, 0, kept.y.to, tile->width, tile->height);
}

/* Strips of nearly equal width, in whole vectors where the limit leaves room for that. */
static int strip_width(const warp_upright_plan *plan, int64_t outputs)
{
    int64_t max = drawers[plan->order]->max_width(plan);
    max = plan->transposed ? warp_min(max, MAX_TRANSPOSED_WIDTH) : max;
    int64_t strips = (outputs + max - 1) / max, width = (outputs + strips - 1) / strips;
    return (int)warp_min(max, (width + 15) / 16 * 16);
}

typedef struct workspace {
    warp_strip strip;
    char *memory, *transposed;
    ptrdiff_t transposed_stride;
} workspace;

static bool allocate(workspace *work, int width)
{
    const warp_upright_plan *plan = work->strip.plan;
    bool has_border = plan->order != WARP_COPY && plan->across.edge != WARP_EDGE_NONE;
    work->transposed_stride = warp_unaliased_stride(width * plan->kernels.pixel_bytes);
    size_t entries = (width + WARP_UPRIGHT_SLACK) * sizeof(int32_t);
    size_t bytes[] = {
        entries, entries,
        has_border ? warp_max_line_length(&plan->across, width) * sizeof(warp_border_pixel) : 0,
        drawers[plan->order]->scratch_bytes(plan, width),
        plan->transposed ? TRANSPOSED_ROWS * work->transposed_stride : 0};
    size_t offsets[6] = {0};
    for (int i = 0; i < 5; i++)
        offsets[i + 1] = offsets[i] + warp_unaliased_stride((ptrdiff_t)bytes[i]);
    /* counting.c counts the intermediate pixels, so the memory need not be watched for them. */
    work->memory = warp_scratch_allocate(offsets[5], true);
    if (!work->memory)
        return false;
    work->strip.start = (int32_t *)(work->memory + offsets[0]);
    work->strip.filter = (int32_t *)(work->memory + offsets[1]);
    work->strip.border = (warp_border_pixel *)(work->memory + offsets[2]);
    work->strip.pixels = work->memory + offsets[3];
    work->transposed = work->memory + offsets[4];
    return true;
}

static void draw_transposed(workspace *work, warp_span rows, char *out, ptrdiff_t stride)
{
    warp_strip *strip = &work->strip;
    const warp_kernels *kernels = &strip->plan->kernels;
    for (int64_t top = rows.from; top < rows.to; top += TRANSPOSED_ROWS) {
        warp_span some = {top, warp_min(top + TRANSPOSED_ROWS, rows.to)};
        drawers[strip->plan->order]->draw(strip, some, work->transposed, work->transposed_stride);
        kernels->transpose(work->transposed, work->transposed_stride,
                           out + (top - rows.from) * kernels->pixel_bytes, stride, strip->run.count,
                           (int)warp_span_length(some));
    }
}

/* `out` is the first of the outputs. */
static bool draw_strips(const warp_upright_plan *plan, const warp_image *source, warp_area outputs,
                        char *out, ptrdiff_t stride)
{
    const warp_strip_drawer *drawer = drawers[plan->order];
    workspace work = {.strip = {.plan = plan, .source = source}};
    int width = strip_width(plan, warp_span_length(outputs.x));
    if (!allocate(&work, width))
        return false;
    for (int64_t x = outputs.x.from; x < outputs.x.to; x += work.strip.run.count) {
        work.strip.run =
            warp_upright_run_of(&plan->across, (warp_span){x, warp_min(x + width, outputs.x.to)});
        drawer->begin(&work.strip, x);
        if (plan->transposed)
            draw_transposed(&work, outputs.y, out + (x - outputs.x.from) * stride, stride);
        else
            drawer->draw(&work.strip, outputs.y,
                         out + (x - outputs.x.from) * plan->kernels.pixel_bytes, stride);
    }
    warp_scratch_free(work.memory);
    return true;
}

bool warp_upright_draw(const warp_upright_plan *plan, const warp_image *source,
                       const warp_image *tile, int x, int y)
{
    warp_span columns = warp_upright_visible(plan->transposed ? &plan->down : &plan->across,
                                             (warp_span){x, x + tile->width});
    warp_span rows = warp_upright_visible(plan->transposed ? &plan->across : &plan->down,
                                          (warp_span){y, y + tile->height});
    warp_area kept = {{columns.from - x, columns.to - x}, {rows.from - y, rows.to - y}};
    clear_around(tile, kept);
    if (warp_span_is_empty(columns) || warp_span_is_empty(rows))
        return true;
    return draw_strips(plan, source,
                       plan->transposed ? (warp_area){rows, columns} : (warp_area){columns, rows},
                       warp_pixel_at(tile, (int)kept.x.from, (int)kept.y.from), tile->stride);
}
