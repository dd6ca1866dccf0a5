/* ImageMagick's distort, with its elliptical weighted average, and its resize, on one thread.
 * Pixels go in and out as 16-bit straight RGBA, outside its time. */
#include "algorithms/peers/modules/module.h"

#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if __has_include(<MagickWand/MagickWand.h>)
#include <MagickWand/MagickWand.h>
#else
#include <wand/MagickWand.h>
#endif

#define FULL_SCALE 65535.0

#define LANCZOS_RADIUS 3

enum { RESIZE_LANCZOS = 5 };
static const char *const filters[] = {"robidoux",      "catmull-rom",    "mitchell", "lanczos",
                                      "lanczos-sharp", "resize-lanczos", NULL};
static const int filter_codes[] = {RobidouxFilter, CatromFilter, MitchellFilter, LanczosFilter,
                                   LanczosSharpFilter};
static const VirtualPixelMethod edge_codes[] = {TransparentVirtualPixelMethod,
                                                EdgeVirtualPixelMethod, TileVirtualPixelMethod,
                                                MirrorVirtualPixelMethod};

/* ImageMagick scales a perspective matrix and its inverse to W = 1, and takes the source's origin
 * to be visible. So each picture gets its origin at the corner farthest from the horizon: the
 * source by flipping, the destination by the viewport. */
typedef struct placement {
    bool flip_u, flip_v;
    int origin_x, origin_y;
    warp_matrix forward;
} placement;

static void start_once(void)
{
    MagickWandGenesis();
    MagickSetResourceLimit(ThreadResource, 1);
}

static void start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    untimed_begin();
    pthread_once(&once, start_once);
    untimed_end();
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, PEER_ARGB32, why_not);
    peer_window across, down;
    if (status == WARP_OK && warp_name_index(request->filter, filters) == RESIZE_LANCZOS)
        status = peer_find_windows(request, LANCZOS_RADIUS, &across, &down, why_not);
    if (status != WARP_OK)
        return status;
    start();
    /* Past its memory limit it would work on disk, and the time would be the disk's. */
    double pixels = (double)request->source_width * request->source_height +
                    (double)request->width * request->height;
    if (pixels * 4 * sizeof(Quantum) > (double)MagickGetResourceLimit(MemoryResource) ||
        fmax(request->source_width, request->width) >
            (double)MagickGetResourceLimit(WidthResource) ||
        fmax(request->source_height, request->height) >
            (double)MagickGetResourceLimit(HeightResource))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond its resource limits: see ImageMagick's policy.xml");
    return WARP_OK;
}

static placement place(const warp_request *request)
{
    const warp_matrix *m = &request->matrix;
    placement made = {.origin_x = m->E > 0 ? request->width : 0,
                      .origin_y = m->F > 0 ? request->height : 0};
    warp_matrix_invert(m, &made.forward);
    made.flip_u = made.forward.E > 0;
    made.flip_v = made.forward.F > 0;
    warp_matrix flip = {made.flip_u ? -1 : 1,
                        0,
                        made.flip_u ? request->source_width : 0,
                        0,
                        made.flip_v ? -1 : 1,
                        made.flip_v ? request->source_height : 0,
                        0,
                        0,
                        1};
    warp_matrix to_origin = warp_translation(-made.origin_x, -made.origin_y);
    made.forward = warp_multiply(&made.forward, &flip);
    made.forward = warp_multiply(&to_origin, &made.forward);
    return made;
}

/* It is faster on a picture without alpha. */
static bool import(MagickWand *wand, warp_edge edge, const placement *at, const warp_image *source)
{
    uint16_t *samples = malloc((size_t)source->width * source->height * 4 * sizeof *samples);
    uint16_t *next = samples;
    for (int y = 0; samples && y < source->height; y++) {
        for (int x = 0; x < source->width; x++) {
            double rgba[4];
            warp_pixel_load(source, at->flip_u ? source->width - 1 - x : x,
                            at->flip_v ? source->height - 1 - y : y, rgba);
            for (int c = 0; c < 4; c++)
                *next++ = (uint16_t)(0.5 + FULL_SCALE * (c == 3 || rgba[c] == 0
                                                             ? rgba[c]
                                                             : fmin(rgba[c] / rgba[3], 1)));
        }
    }
    bool opaque = edge != WARP_EDGE_NONE && peer_is_opaque(source);
    bool done =
        samples && MagickConstituteImage(wand, (size_t)source->width, (size_t)source->height,
                                         opaque ? "RGBP" : "RGBA", ShortPixel, samples);
    free(samples);
    return done;
}

static bool set_up_distort(MagickWand *wand, const peer_plan *plan, const placement *at)
{
    char viewport[64];
    snprintf(viewport, sizeof viewport, "%dx%d%+d%+d", plan->request.width, plan->request.height,
             -at->origin_x, -at->origin_y);
    GetImageFromMagickWand(wand)->filter = filter_codes[plan->filter];
    MagickSetImageVirtualPixelMethod(wand, edge_codes[plan->request.edge]);
    return MagickSetImageArtifact(wand, "distort:viewport", viewport);
}

/* The pixels that the horizon crosses are blended with this colour. */
static bool make_sky_transparent(MagickWand *wand)
{
    PixelWand *colour = NewPixelWand();
    bool done = PixelSetColor(colour, "none") && MagickSetImageMatteColor(wand, colour);
    DestroyPixelWand(colour);
    return done;
}

static bool distort(MagickWand *wand, const warp_matrix *f)
{
    if (warp_is_affine(f))
        return MagickDistortImage(wand, AffineProjectionDistortion, 6,
                                  (double[]){f->A, f->B, f->C, f->D, f->X, f->Y}, MagickFalse);
    double terms[] = {f->A, f->C, f->X, f->B, f->D, f->Y, f->E, f->F};
    for (int i = 0; i < 8; i++)
        terms[i] /= f->W;
    return MagickDistortImage(wand, PerspectiveProjectionDistortion, 8, terms, MagickFalse);
}

static bool export(MagickWand *wand, const warp_image *destination)
{
    uint16_t *row = malloc((size_t)destination->width * 4 * sizeof *row);
    bool done = row;
    for (int y = 0; done && y < destination->height; y++) {
        done = MagickExportImagePixels(wand, 0, y, (size_t)destination->width, 1, "RGBA",
                                       ShortPixel, row);
        for (int x = 0; done && x < destination->width; x++) {
            double rgba[4] = {0, 0, 0, row[4 * x + 3] / FULL_SCALE};
            for (int c = 0; c < 3; c++)
                rgba[c] = row[4 * x + c] / FULL_SCALE * rgba[3];
            warp_pixel_store(destination, x, y, rgba);
        }
    }
    free(row);
    return done;
}

static _Thread_local warp_message last_error;

/* Exports the result if all went well, and destroys the wand. */
static bool finish(MagickWand *wand, bool done, const warp_image *destination)
{
    untimed_begin();
    done = done && export(wand, destination);
    ExceptionType severity;
    char *cause = MagickGetException(wand, &severity);
    warp_say(&last_error, "%s", cause);
    MagickRelinquishMemory(cause);
    DestroyMagickWand(wand);
    untimed_end();
    return done;
}

static bool resize(const peer_resize_job *job)
{
    untimed_begin();
    MagickWand *wand = NewMagickWand();
    bool done = import(wand, WARP_EDGE_PAD, &(placement){0}, &job->from);
    untimed_end();
#if MagickLibVersion >= 0x700
    done = done && MagickResizeImage(wand, (size_t)job->width, (size_t)job->height, LanczosFilter);
#else
    done =
        done && MagickResizeImage(wand, (size_t)job->width, (size_t)job->height, LanczosFilter, 1);
#endif
    return finish(wand, done, &job->to);
}

static bool warp(const peer_plan *plan, const warp_image *source, const warp_image *destination)
{
    untimed_begin();
    placement at = place(&plan->request);
    MagickWand *wand = NewMagickWand();
    bool done = import(wand, plan->request.edge, &at, source) && set_up_distort(wand, plan, &at) &&
                make_sky_transparent(wand);
    untimed_end();
    return finish(wand, done && distort(wand, &at.forward), destination);
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    const peer_plan *plan = state;
    const peer_resizer resizer = {resize, RESIZE_LANCZOS, LANCZOS_RADIUS, false};
    last_error.text[0] = '\0';
    if (plan->filter == RESIZE_LANCZOS
            ? peer_resize_request(&resizer, &plan->request, source, destination)
            : warp(plan, source, destination))
        return WARP_OK;
    return warp_fail(message, WARP_FAILED, "ImageMagick: %s",
                     *last_error.text ? last_error.text : "out of memory");
}

/* "ImageMagick 6.9.11-60 Q16 ..." without the first word and all after the depth. */
static const char *version(void)
{
    static char text[64];
    char number[32] = "", depth[16] = "";
    sscanf(MagickGetVersion(NULL), "%*s %31s %15s", number, depth);
    snprintf(text, sizeof text, "%s %s", number, depth);
    return text;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "imagemagick",
    .summary = "ImageMagick's distort, an elliptical weighted average, and its resize",
    .filters = filters,
    .supports = supports,
    .plan = peer_create_plan,
    .run = peer_run,
    .destroy = free,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, version, NULL};
