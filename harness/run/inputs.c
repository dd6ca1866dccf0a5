#include "harness/run/inputs.h"

#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "datasets/files/picture.h"
#include "datasets/synthetic.h"
#include "harness/suite/input.h"
#include "harness/timing/pattern.h"

#include <string.h>

static warp_status load_whole_image(const suite_image *image, warp_format format,
                                    warp_image *pixels, warp_message *message)
{
    if (image->path)
        return picture_read_image(image->path, format, pixels, message);
    return load_image_at_size(image, SYNTHETIC_SIDE, SYNTHETIC_SIDE, format, pixels, message);
}

static void fill_mirrored(const warp_image *from, const warp_image *to)
{
    int left = (from->width - to->width) / 2, top = (from->height - to->height) / 2;
    for (int y = 0; y < to->height; y++) {
        int v = warp_edge_index(top + y, from->height, WARP_EDGE_REFLECT);
        for (int x = 0; x < to->width; x++)
            memcpy(
                warp_pixel_at(to, x, y),
                warp_pixel_at(from, warp_edge_index(left + x, from->width, WARP_EDGE_REFLECT), v),
                (size_t)warp_pixel_bytes(to->format));
    }
}

warp_status load_image_at_size(const suite_image *image, int width, int height, warp_format format,
                               warp_image *pixels, warp_message *message)
{
    warp_status status = warp_image_allocate(pixels, width, height, format, message);
    if (status != WARP_OK)
        return status;
    if (!image->path) {
        synthetic_named(image->name)->draw(pixels);
        return WARP_OK;
    }
    warp_image whole;
    status = picture_read_image(image->path, format, &whole, message);
    if (status == WARP_OK) {
        fill_mirrored(&whole, pixels);
        warp_image_free(&whole);
    }
    return status;
}

static warp_status resolve_own(const job *task, const warp_image *source, warp_request *geometry,
                               warp_message *message)
{
    *geometry = (warp_request){.edge = task->scenario->shape.edge};
    warp_message cause;
    warp_status status =
        transform_resolve(&task->scenario->own, source->width, source->height, geometry, &cause);
    if (status == WARP_OK)
        status = warp_matrix_normalise(&geometry->matrix, source->width, source->height, &cause);
    if (status != WARP_OK)
        warp_say(message, "the scenario '%s', on a %dx%d image: %s", task->scenario->name,
                 source->width, source->height, cause.text);
    return status;
}

warp_status job_quality_inputs(const job *task, warp_request *geometry, warp_image *source,
                               warp_message *message)
{
    const experiment *own = task->experiment;
    warp_status status;
    if (task->scenario->is_own) {
        status = load_whole_image(task->image, experiment_source_format(own), source, message);
        if (status == WARP_OK)
            status = resolve_own(task, source, geometry, message);
    } else {
        *geometry = scenario_lay_out(&task->scenario->shape, SCENARIO_FOR_QUALITY,
                                     own->quality_size, 1e6 * own->quality_source);
        status = load_image_at_size(task->image, geometry->source_width, geometry->source_height,
                                    experiment_source_format(own), source, message);
    }
    geometry->sharp_pixels = own->sharp_pixels;
    return status;
}

warp_status job_timing_geometry(const job *task, warp_request *geometry, warp_message *message)
{
    const experiment *own = task->experiment;
    warp_status status = WARP_OK;
    if (task->scenario->is_own) {
        warp_image first = {0};
        status = load_whole_image(&own->images[0], WARP_ARGB32, &first, message);
        if (status == WARP_OK)
            status = resolve_own(task, &first, geometry, message);
        warp_image_free(&first);
    } else {
        *geometry = scenario_lay_out(&task->scenario->shape, SCENARIO_FOR_TIME, own->time_size,
                                     1e6 * own->time_source);
    }
    geometry->sharp_pixels = own->sharp_pixels;
    return status;
}

warp_status job_timing_inputs(const job *task, warp_request *geometry, warp_image *source,
                              warp_message *message)
{
    warp_status status = job_timing_geometry(task, geometry, message);
    if (status == WARP_OK)
        status = warp_matrix_normalise(&geometry->matrix, geometry->source_width,
                                       geometry->source_height, message);
    if (status == WARP_OK)
        status = warp_image_allocate(source, geometry->source_width, geometry->source_height,
                                     experiment_source_format(task->experiment), message);
    if (status == WARP_OK)
        pattern_draw(geometry, source);
    return status;
}

external_job job_as_external(const job *task, const warp_request *geometry,
                             const warp_image *source)
{
    bool timed = job_is_timed(task);
    return (external_job){timed ? "time" : "quality", task->scenario->name,
                          timed ? "" : task->image->name, geometry, source};
}
