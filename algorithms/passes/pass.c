#include "algorithms/passes/pass.h"

#include "algorithms/passes/scratch.h"

#include <stdlib.h>

static size_t whole_lines(size_t bytes)
{
    return (bytes + WARP_CACHE_LINE - 1) / WARP_CACHE_LINE * WARP_CACHE_LINE;
}

warp_passes *warp_passes_create(const warp_kernels *kernels, warp_passes_needs needs)
{
    int pixel = kernels->pixel_bytes, row_pixel = kernels->row_pixel_bytes;
    size_t gathered = whole_lines(sizeof(warp_passes));
    size_t sampled = gathered + whole_lines(WARP_GATHER_BYTES);
    size_t row = sampled + (needs.table ? 2 * WARP_SAMPLED_BYTES : 0);
    size_t end = row + (needs.row ? (size_t)(WARP_ROW_CAPACITY + WARP_OVERREAD) * row_pixel : 0);
    warp_passes *passes = warp_scratch_allocate(end, false);
    if (!passes)
        return NULL;
    char *memory = (char *)passes;
    warp_locator_init(&passes->first.locator, kernels, needs.table ? memory + sampled : NULL);
    warp_locator_init(&passes->second.locator, kernels,
                      needs.table ? memory + sampled + WARP_SAMPLED_BYTES : NULL);
    passes->first.pass_kernel = (warp_pass_kernel){kernels->first_pass, kernels->weights, pixel,
                                                   row_pixel, memory + gathered};
    passes->second.pass_kernel = (warp_pass_kernel){kernels->second_pass, kernels->weights,
                                                    row_pixel, pixel, memory + gathered};
    passes->middle = (warp_pass_kernel){kernels->middle_pass, kernels->weights, row_pixel,
                                        row_pixel, memory + gathered};
    passes->row = needs.row ? memory + row : NULL;
    return passes;
}

bool warp_pass_run(warp_pass *pass, const warp_weight_source *weight_source,
                   const warp_row_mapping *mapping, const warp_plane *plane, warp_span outputs,
                   char *out)
{
    warp_locate_query query = {weight_source, *mapping, outputs, WARP_MAX_OFFSET, false};
    while (!warp_span_is_empty(query.outputs)) {
        const warp_located *run = warp_locate(&pass->locator, &query);
        if (!run)
            return false;
        warp_filter_plane(&pass->pass_kernel, run, plane, query.outputs.from, out);
        query.outputs.from += run->taps.count;
        out += (ptrdiff_t)run->taps.count * pass->pass_kernel.out_bytes;
    }
    return true;
}

warp_span warp_outputs_touching(const warp_weight_source *weight_source,
                                const warp_row_mapping *mapping, warp_span outputs,
                                warp_span inputs)
{
    if (warp_span_is_empty(inputs))
        return (warp_span){outputs.from, outputs.from};
    /* A second round helps when the first has cut off the largest filters. */
    for (int round = 0; round < 2 && !warp_span_is_empty(outputs); round++) {
        double reach =
            warp_weight_source_reach(weight_source, warp_largest_derivative(mapping, outputs));
        warp_span cut = warp_span_landing_between(outputs, mapping, (double)inputs.from - reach,
                                                  (double)inputs.to + reach);
        if (mapping->denominator.slope == 0 && mapping->derivative.slope == 0)
            return cut;
        outputs = cut;
    }
    return outputs;
}

char *warp_clear_around(warp_span outputs, warp_span kept, int pixel_bytes, char *out)
{
    if (kept.from > outputs.from)
        memset(out, 0, (size_t)(kept.from - outputs.from) * pixel_bytes);
    if (kept.to < outputs.to)
        memset(out + (kept.to - outputs.from) * pixel_bytes, 0,
               (size_t)(outputs.to - kept.to) * pixel_bytes);
    return out + (kept.from - outputs.from) * pixel_bytes;
}

ptrdiff_t warp_prefetch_distance(const warp_plane *plane, const warp_weight_source *weight_source,
                                 double movement)
{
    const double rows_ahead = 6;
    double pixels = rows_ahead * warp_clamp_size(&weight_source->classes, movement);
    if (labs(plane->taps.step) < WARP_CACHE_LINE)
        pixels += WARP_CACHE_LINE / (double)warp_max(labs(plane->taps.step), 4);
    /* The distance counts from the first tap, and going forward the last one leads. */
    pixels =
        movement > 0 ? pixels + 2 * warp_weight_source_reach(weight_source, movement) : -pixels;
    return (ptrdiff_t)pixels * plane->taps.step;
}
