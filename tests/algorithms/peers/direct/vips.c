#include "tests/algorithms/peers/direct/direct.h"

#include <string.h>
#include <vips/vips.h>

static VipsImage *view(const warp_image *image)
{
    if (VIPS_INIT("test"))
        return NULL;
    return vips_image_new_from_memory(image->pixels, (size_t)image->stride * image->height,
                                      image->width, image->height, 4, VIPS_FORMAT_UCHAR);
}

static bool finish(VipsImage *in, VipsImage *out, const warp_image *destination)
{
    size_t bytes = 0;
    void *pixels = out ? vips_image_write_to_memory(out, &bytes) : NULL;
    bool done = pixels && bytes == (size_t)destination->stride * destination->height;
    if (done)
        memcpy(destination->pixels, pixels, bytes);
    g_free(pixels);
    g_clear_object(&out);
    g_clear_object(&in);
    return done;
}

static void map_pixels(const direct_call *call, VipsImage *in, VipsImage **out,
                       VipsInterpolate *interpolator, double centre)
{
    const warp_matrix *m = call->inverse;
    int width = call->destination->width, height = call->destination->height;
    float *map = g_new(float, 2 * width * height);
    for (int i = 0; i < width * height; i++) {
        int row = i / width;
        double x = i % width + 0.5, y = row + 0.5, w = m->E * x + m->F * y + m->W;
        map[2 * i] = (float)((m->A * x + m->C * y + m->X) / w - centre);
        map[2 * i + 1] = (float)((m->B * x + m->D * y + m->Y) / w - centre);
    }
    VipsImage *index = vips_image_new_from_memory_copy(map, sizeof(float[2]) * width * height,
                                                       width, height, 2, VIPS_FORMAT_FLOAT);
    vips_mapim(in, out, index, "interpolate", interpolator, "premultiplied", TRUE, NULL);
    g_object_unref(index);
    g_free(map);
}

/* Its nearest rounds down, and the others have pixel centres at whole numbers. */
bool direct_warp(const direct_call *call)
{
    const warp_matrix *f = call->forward;
    VipsImage *in = view(call->source), *out = NULL;
    VipsInterpolate *interpolator = vips_interpolate_new(call->filter);
    double centre = strcmp(call->filter, "nearest") == 0 ? 0 : 0.5;
    VipsArrayInt *area =
        vips_array_int_newv(4, 0, 0, call->destination->width, call->destination->height);
    if (f->E == 0 && f->F == 0)
        vips_affine(in, &out, f->A, f->C, f->B, f->D, "idx", centre, "idy", centre, "odx",
                    f->X - 0.5, "ody", f->Y - 0.5, "oarea", area, "interpolate", interpolator,
                    "premultiplied", TRUE, NULL);
    else
        map_pixels(call, in, &out, interpolator, centre);
    vips_area_unref(VIPS_AREA(area));
    g_object_unref(interpolator);
    return finish(in, out, call->destination);
}

bool direct_resize(const direct_call *call)
{
    VipsImage *in = view(call->source), *out = NULL;
    vips_resize(in, &out, (double)call->destination->width / call->source->width, "vscale",
                (double)call->destination->height / call->source->height, "kernel",
                strcmp(call->filter, "resize-bicubic") == 0 ? VIPS_KERNEL_CUBIC
                                                            : VIPS_KERNEL_LANCZOS3,
                NULL);
    return finish(in, out, call->destination);
}
