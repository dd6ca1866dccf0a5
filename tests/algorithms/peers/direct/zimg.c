#include "tests/algorithms/peers/direct/direct.h"

#include <stdint.h>
#include <string.h>
#include <zimg.h>

#define STRIDE 256
#define PLANE_BYTES (STRIDE * STRIDE)

static zimg_image_format rgba(const warp_image *image)
{
    zimg_image_format format;
    zimg_image_format_default(&format, ZIMG_API_VERSION);
    format.width = (unsigned)image->width;
    format.height = (unsigned)image->height;
    format.pixel_type = ZIMG_PIXEL_BYTE;
    format.color_family = ZIMG_COLOR_RGB;
    format.matrix_coefficients = ZIMG_MATRIX_RGB;
    format.pixel_range = ZIMG_RANGE_FULL;
    format.alpha = ZIMG_ALPHA_PREMULTIPLIED;
    return format;
}

static zimg_filter_graph *build(const direct_call *call)
{
    zimg_graph_builder_params options;
    zimg_graph_builder_params_default(&options, ZIMG_API_VERSION);
    switch (call->filter[0]) {
    case 'n':
        options.resample_filter = ZIMG_RESIZE_POINT;
        break;
    case 'b':
        options.resample_filter = ZIMG_RESIZE_BILINEAR;
        break;
    case 's':
        options.resample_filter = ZIMG_RESIZE_SPLINE36;
        break;
    case 'l':
        options.resample_filter = ZIMG_RESIZE_LANCZOS;
        break;
    default:
        options.filter_param_a = strcmp(call->filter, "mitchell") == 0 ? 1.0 / 3 : 0;
        options.filter_param_b = (1 - options.filter_param_a) / 2;
    }
    zimg_image_format from = rgba(call->source), to = rgba(call->destination);
    return zimg_filter_graph_build(&from, &to, &options);
}

static uint8_t *sample(uint8_t *planes, const warp_image *image, int byte)
{
    return planes + byte % 4 * PLANE_BYTES + byte / 4 / image->width * STRIDE +
           byte / 4 % image->width;
}

bool direct_resize(const direct_call *call)
{
    static _Alignas(64) uint8_t in[4 * PLANE_BYTES], out[4 * PLANE_BYTES], scratch[1 << 20];
    const warp_image *from = call->source, *to = call->destination;
    for (int i = 0; i < 4 * from->width * from->height; i++)
        *sample(in, from, i) = ((const uint8_t *)from->pixels)[i];
    zimg_image_buffer_const reading = {.version = ZIMG_API_VERSION};
    zimg_image_buffer writing = {.version = ZIMG_API_VERSION};
    for (int c = 0; c < 4; c++) {
        reading.plane[c].data = in + c * PLANE_BYTES;
        writing.plane[c].data = out + c * PLANE_BYTES;
        reading.plane[c].stride = writing.plane[c].stride = STRIDE;
        reading.plane[c].mask = writing.plane[c].mask = ZIMG_BUFFER_MAX;
    }
    zimg_filter_graph *graph = build(call);
    size_t needed;
    bool done =
        graph && !zimg_filter_graph_get_tmp_size(graph, &needed) && needed <= sizeof scratch &&
        !zimg_filter_graph_process(graph, &reading, &writing, scratch, NULL, NULL, NULL, NULL);
    zimg_filter_graph_free(graph);
    for (int i = 0; i < 4 * to->width * to->height; i++)
        ((uint8_t *)to->pixels)[i] = *sample(out, to, i);
    return done;
}
