/* Bill Spitzak's proposal of 21 August 2014, to the letter: for each destination row, a vertical
 * pass into one intermediate row and a horizontal pass out of it. Its formulas are in
 * geometry/passes.h, and literal.c is the same algorithm in plain loops. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/passes/setup.h"
#include "algorithms/passes/two_pass.h"
#include "algorithms/table.h"

#include <stdlib.h>

/* Strips are laid out afresh after this many rows, to follow a perspective. */
#define BAND_HEIGHT 256

typedef struct rowbuffer_plan {
    warp_setup setup;
    /* A research switch, not the proposal: every row follows this one's transpose. NaN if off. */
    double deciding_row;
} rowbuffer_plan;

static warp_two_pass_row describe_row(const rowbuffer_plan *plan, const warp_plane planes[2],
                                      double y)
{
    const warp_setup *setup = &plan->setup;
    /* Transposing swaps A, C, X with B, D, Y, and has the first pass read the pixel at (v, u). */
    bool transposed =
        warp_row_transposes(&setup->matrix, isnan(plan->deciding_row) ? y : plan->deciding_row);
    warp_matrix m = transposed ? warp_transpose_source(&setup->matrix) : setup->matrix;
    return (warp_two_pass_row){.source = &planes[transposed],
                               .first = warp_proposal_first_pass(&m, y),
                               .second = warp_proposal_second_pass(&m, y),
                               .first_weights = &setup->first,
                               .second_weights = &setup->second};
}

/* A band of rows, in strips narrow enough for the cache. */
static bool draw_band(const rowbuffer_plan *plan, warp_passes *passes, const warp_image *source,
                      const warp_image *band, int x, int y)
{
    const warp_plane whole[2] = {warp_plane_of(source, plan->setup.edge, false),
                                 warp_plane_of(source, plan->setup.edge, true)};
    warp_two_pass_row middle = describe_row(plan, whole, y + band->height / 2.0);
    warp_plane planes[2] = {whole[0], whole[1]}, *usual = &planes[middle.source - whole];
    for (int left = 0, width; left < band->width; left += width) {
        width = (int)warp_min(warp_strip_width(&middle, x + left), band->width - left);
        warp_span pixels = {x + left, x + left + width};
        ptrdiff_t ahead = 0;
        for (int i = 0; i < band->height; i++) {
            if (i % WARP_PATCH_ROWS == 0) {
                warp_span rows = {y + i, y + warp_min(i + WARP_PATCH_ROWS, band->height)};
                *usual = warp_two_pass_source(passes, &middle, &plan->setup.matrix,
                                              (warp_area){pixels, rows});
                ahead = usual->ahead;
            }
            warp_two_pass_row row = describe_row(plan, planes, y + i + 0.5);
            planes[row.source - planes].ahead = ahead + warp_prefetch_turn(row.source, i);
            row.out_stride = band->stride;
            if (!warp_two_pass_run(passes, &row, pixels, warp_pixel_at(band, left, i)))
                return false;
        }
    }
    return true;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const rowbuffer_plan *plan = state;
    const warp_setup *setup = &plan->setup;
    warp_passes *passes = warp_passes_create(
        &setup->kernels, (warp_passes_needs){setup->first.table != NULL, .row = true});
    bool done = passes != NULL;
    for (int top = 0; done && top < tile->height; top += BAND_HEIGHT) {
        warp_image band = warp_image_part(tile, 0, top, tile->width,
                                          (int)warp_min(BAND_HEIGHT, tile->height - top));
        done = draw_band(plan, passes, source, &band, x, y + top);
    }
    warp_passes_free(passes);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY, "out of memory for a row or a filter");
}

static void destroy(void *state)
{
    warp_setup_close(&((rowbuffer_plan *)state)->setup);
    free(state);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    static const char *const transposes[] = {"per-row", "once", NULL};
    rowbuffer_plan *made = calloc(1, sizeof *made);
    if (!made)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    int once = 0;
    warp_status status =
        warp_variant_choice(request->variant, "transpose", transposes, &once, message);
    made->deciding_row = once ? request->height / 2.0 : NAN;
    if (status == WARP_OK)
        status = warp_setup_open(&made->setup, request, &request->matrix, warp_proposal_derivatives,
                                 message);
    if (status == WARP_OK)
        *state = made;
    else
        destroy(made);
    return status;
}

static const char *const variant_keys[] = {WARP_WEIGHT_SOURCE_VARIANT_KEYS, "transpose", NULL};

const warp_algorithm warp_rowbuffer = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "rowbuffer",
    .summary = "Spitzak's proposal as written: two passes through one buffered row",
    .variant_keys = variant_keys,
    .piece_height = 32,
    .supports = warp_setup_supports,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
