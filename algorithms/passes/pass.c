#include "algorithms/passes/pass.h"

#include <stdlib.h>

/* Each source row under a strip holds a cache line or two and a TLB entry. A source too large for
 * the last cache gets narrower strips, since each miss costs more there. */
#define STRIP_SOURCE_ROWS 1024
#define LARGE_SOURCE_BYTES 32e6
#define NARROWEST_STRIP 32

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
    passes->first.pass_kernel = (warp_pass_kernel){kernels->first_pass, kernels->weights,  pixel,
                                                   row_pixel,           memory + gathered, 0};
    passes->second.pass_kernel =
        (warp_pass_kernel){kernels->second_pass, kernels->weights,    row_pixel, pixel,
                           memory + gathered,    kernels->opaque_bits};
    passes->middle = (warp_pass_kernel){
        kernels->middle_pass, kernels->weights, row_pixel, row_pixel, memory + gathered, 0};
    passes->kernels = kernels;
    passes->box = passes->patch = (warp_buffer){.holds_source = true};
    passes->row = needs.row ? memory + row : NULL;
    return passes;
}

void warp_passes_free(warp_passes *passes)
{
    if (passes) {
        warp_scratch_free(passes->box.memory);
        warp_scratch_free(passes->patch.memory);
    }
    warp_scratch_free(passes);
}

bool warp_pass_run(warp_pass *pass, const warp_weight_source *weight_source,
                   const warp_row_mapping *mapping, const warp_plane *plane, warp_span outputs,
                   char *out)
{
    /* The kernels for uniform taps need their lines side by side. */
    bool lines_apart = labs(plane->lines.step) > pass->pass_kernel.in_bytes;
    warp_locate_query query = {weight_source, *mapping, outputs, .max_offset = WARP_MAX_OFFSET,
                               .every_entry = lines_apart};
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
        if (warp_mapping_is_affine(mapping))
            return cut;
        outputs = cut;
    }
    return outputs;
}

warp_span warp_inputs_read(const warp_weight_source *weight_source, const warp_row_mapping *mapping,
                           warp_span outputs)
{
    double largest = warp_largest_derivative(mapping, outputs);
    double from = warp_first_centre(outputs), to = warp_last_centre(outputs);
    if (!(warp_linear_at(mapping->denominator, from) * warp_linear_at(mapping->denominator, to) >
          0))
        return (warp_span){-2 * WARP_MAX_SIDE, 2 * WARP_MAX_SIDE};
    double a = warp_clamp_position(warp_mapping_position(mapping, from));
    double b = warp_clamp_position(warp_mapping_position(mapping, to));
    double reach = warp_weight_source_reach(weight_source, largest) + WARP_OVERREAD;
    return (warp_span){warp_floor(fmin(a, b) - reach), warp_floor(fmax(a, b) + reach) + 1};
}

char *warp_clear_around(warp_span outputs, warp_span kept, const warp_pass_kernel *pass_kernel,
                        char *out)
{
    if (kept.from > outputs.from)
        warp_pass_clear(pass_kernel, out, kept.from - outputs.from);
    if (kept.to < outputs.to)
        warp_pass_clear(pass_kernel, out + (kept.to - outputs.from) * pass_kernel->out_bytes,
                        outputs.to - kept.to);
    return out + (kept.from - outputs.from) * pass_kernel->out_bytes;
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

int warp_strip_width_over(const warp_plane *source, bool affine_rows, double rows, double columns)
{
    const warp_axis *lines = &source->lines, *taps = &source->taps;
    const warp_axis *down = labs(lines->step) > labs(taps->step) ? lines : taps;
    bool large = fabs((double)down->step * down->length) > LARGE_SOURCE_BYTES;
    double step = fmax(rows, columns);
    /* A small picture on a wide canvas stays in the cache, and whole rows clear faster. */
    if (lines->edge == WARP_EDGE_NONE && affine_rows &&
        warp_max(lines->length, taps->length) < fmin(step, 1) * WARP_RUN_CAPACITY / 2)
        return WARP_MAX_SIDE;
    int width = large ? WARP_RUN_CAPACITY / 2 : WARP_RUN_CAPACITY;
    while (width > NARROWEST_STRIP &&
           (width * rows > STRIP_SOURCE_ROWS || width * step > WARP_ROW_CAPACITY))
        width /= 2;
    return width;
}
