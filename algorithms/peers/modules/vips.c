/* libvips: vips_affine, and vips_mapim for perspective, on one worker with the cache off.
 * Beyond its source libvips knows only a background, so it gets a copy with our edges written out.
 */
#include "algorithms/peers/modules/module.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <vips/vips.h>

/* More than any of its interpolators reaches. */
#define MARGIN 4
/* vips_affine takes a larger offset for zero, with only a warning. */
#define MAX_OFFSET 1e7
#define MAX_STAGES 8

enum { BICUBIC, NEAREST, BILINEAR, LBB, NOHALO, RESIZE_BICUBIC, RESIZE_LANCZOS3 };
static const char *const filters[] = {"bicubic", "nearest",        "bilinear",        "lbb",
                                      "nohalo",  "resize-bicubic", "resize-lanczos3", NULL};

typedef struct job {
    warp_request request;
    VipsInterpolate *interpolator;
    double centre; /* where this interpolator has a pixel's centre */
    warp_span columns, rows;
    warp_image extended;
    float *map;
    VipsImage *stages[MAX_STAGES];
    int stage_count;
} job;

static bool started;

static void start(void)
{
    started = VIPS_INIT("warpbench") == 0;
    vips_concurrency_set(1);
    vips_cache_set_max(0);
}

static bool shrinks_first(int filter)
{
    return filter == RESIZE_BICUBIC || filter == RESIZE_LANCZOS3;
}

/* In perspective the map does the edge mode, and needs only a margin round the source. */
static bool choose_window(warp_request request, warp_span *columns, warp_span *rows)
{
    if (!warp_is_affine(&request.matrix))
        request.edge = WARP_EDGE_NONE;
    return peer_source_window(&request, (warp_point){MARGIN, MARGIN}, columns, rows);
}

/* From the copy to the destination, as vips_affine wants it. */
static warp_matrix forward_matrix(const warp_request *request, warp_span columns, warp_span rows,
                                  double centre)
{
    warp_matrix to_centre = warp_translation(0.5, 0.5), forward = warp_identity;
    warp_matrix to_copy =
        warp_translation(-(double)columns.from - centre, -(double)rows.from - centre);
    warp_matrix m = warp_multiply(&request->matrix, &to_centre);
    m = warp_multiply(&to_copy, &m);
    warp_matrix_invert(&m, &forward);
    return forward;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_span columns, rows;
    untimed_begin();
    warp_status status = peer_check_options(request, filters, PEER_ARGB32 | PEER_FLOAT, why_not);
    if (status == WARP_OK && shrinks_first(warp_name_index(request->filter, filters)))
        status = peer_check_affine(request, why_not);
    if (status == WARP_OK && !choose_window(*request, &columns, &rows))
        status = peer_refuse_large_copy(why_not);
    if (status == WARP_OK && warp_is_affine(&request->matrix)) {
        warp_matrix forward = forward_matrix(request, columns, rows, 0.5);
        if (fmax(fabs(forward.X), fabs(forward.Y)) > MAX_OFFSET)
            status = warp_fail(why_not, WARP_UNSUPPORTED,
                               "beyond its range: the source's corner is over %.0f pixels away",
                               MAX_OFFSET);
    }
    untimed_end();
    return status;
}

static VipsBandFormat band_format(warp_format format)
{
    switch (format) {
    case WARP_ARGB32:
    case WARP_XRGB32:
        return VIPS_FORMAT_UCHAR;
    case WARP_RGBA_FLOAT:
        return VIPS_FORMAT_FLOAT;
    }
    return VIPS_FORMAT_NOTSET;
}

static VipsImage **next_stage(job *work)
{
    return &work->stages[work->stage_count++];
}

static VipsImage *wrap(job *work, const warp_image *image)
{
    return *next_stage(work) = vips_image_new_from_memory(
               image->pixels, (size_t)image->stride * image->height, image->width, image->height, 4,
               band_format(image->format));
}

static bool write_to(job *work, VipsImage *result, const warp_image *image)
{
    VipsImage *out = wrap(work, image);
    return out && result->Xsize == image->width && result->Ysize == image->height &&
           vips_image_write(result, out) == 0;
}

static void release_stages(job *work)
{
    while (work->stage_count > 0)
        g_clear_object(&work->stages[--work->stage_count]);
}

/* libvips computes only the pixels that the crop asks for. */
static bool resize(const peer_resize_job *asked)
{
    job work = {0};
    VipsImage *in = wrap(&work, &asked->from), **small = next_stage(&work),
              **part = next_stage(&work);
    VipsKernel kernel = asked->filter == RESIZE_LANCZOS3 ? VIPS_KERNEL_LANCZOS3 : VIPS_KERNEL_CUBIC;
    bool done =
        in &&
        vips_resize(in, small, (double)asked->width / asked->from.width, "vscale",
                    (double)asked->height / asked->from.height, "kernel", kernel, NULL) == 0 &&
        vips_crop(*small, part, asked->left, asked->top, asked->to.width, asked->to.height, NULL) ==
            0 &&
        write_to(&work, *part, &asked->to);
    release_stages(&work);
    return done;
}

static int affine(job *work, VipsImage *in, VipsImage **out)
{
    warp_matrix forward = forward_matrix(&work->request, work->columns, work->rows, work->centre);
    VipsArrayInt *area = vips_array_int_newv(4, 0, 0, work->request.width, work->request.height);
    int failed = vips_affine(in, out, forward.A, forward.C, forward.B, forward.D, "interpolate",
                             work->interpolator, "oarea", area, "odx", forward.X, "ody", forward.Y,
                             "premultiplied", TRUE, NULL);
    vips_area_unref(VIPS_AREA(area));
    return failed;
}

/* An equivalent coordinate inside the copy's margin, or for none far enough out to be skipped. */
static double fold(double at, int length, warp_edge edge)
{
    if (at >= 0 && at <= length)
        return at;
    double period = peer_period(edge, length);
    if (period == 0) {
        double reach = edge == WARP_EDGE_PAD ? MARGIN / 2.0 : 2.0 * MARGIN;
        return at > 0 ? fmin(at, length + reach) : fmax(at, -reach);
    }
    at = isfinite(at) ? at - period * floor(at / period) : 0;
    return at <= length ? at : period - at;
}

/* A user of vips_mapim has to compute the map too, so that is timed; our edge modes are not. */
static void fill_map(const job *work)
{
    const warp_request *r = &work->request;
    const warp_matrix *m = &r->matrix;
    float *next = work->map;
    for (int row = 0; row < r->height; row++) {
        double y = row + 0.5, uw = m->C * y + m->X, vw = m->D * y + m->Y, w = m->F * y + m->W;
        for (int column = 0; column < r->width; column++) {
            double x = column + 0.5, scale = 1 / (m->E * x + w);
            *next++ = (float)((m->A * x + uw) * scale);
            *next++ = (float)((m->B * x + vw) * scale);
        }
    }
    untimed_begin();
    for (float *at = work->map; at < next; at += 2) {
        at[0] = (float)(fold(at[0], r->source_width, r->edge) + MARGIN - work->centre);
        at[1] = (float)(fold(at[1], r->source_height, r->edge) + MARGIN - work->centre);
    }
    untimed_end();
}

static int perspective(job *work, VipsImage *in, VipsImage **out)
{
    const warp_request *r = &work->request;
    size_t bytes = (size_t)r->width * r->height * 2 * sizeof(float);
    work->map = malloc(bytes);
    if (!work->map)
        return -1;
    fill_map(work);
    VipsImage *map = *next_stage(work) =
        vips_image_new_from_memory(work->map, bytes, r->width, r->height, 2, VIPS_FORMAT_FLOAT);
    return !map ||
           vips_mapim(in, out, map, "interpolate", work->interpolator, "premultiplied", TRUE, NULL);
}

static bool warp(const warp_request *request, int filter, bool nearest, const warp_image *source,
                 const warp_image *destination)
{
    int interpolator = nearest ? NEAREST : shrinks_first(filter) ? BICUBIC : filter;
    job work = {.request = *request, .centre = interpolator == NEAREST ? 0 : 0.5};
    untimed_begin();
    work.interpolator = vips_interpolate_new(filters[interpolator]);
    bool done = work.interpolator && choose_window(*request, &work.columns, &work.rows) &&
                peer_extend(source, request->edge, work.columns, work.rows, &work.extended);
    untimed_end();

    VipsImage *in = done ? wrap(&work, &work.extended) : NULL, **result = next_stage(&work);
    done = in &&
           (warp_is_affine(&request->matrix) ? affine : perspective)(&work, in, result) == 0 &&
           write_to(&work, *result, destination);
    release_stages(&work);

    untimed_begin();
    g_clear_object(&work.interpolator);
    free(work.map);
    warp_image_free(&work.extended);
    untimed_end();
    return done;
}

static double resize_radius(int filter)
{
    return filter == RESIZE_LANCZOS3 ? 3 : 2;
}

static warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    int filter = warp_name_index(request->filter, filters);
    if (shrinks_first(filter))
        peer_warn_of_second_resampling(request, resize_radius(filter), message);
    return peer_create_plan(request, state, message);
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    untimed_begin();
    pthread_once(&once, start);
    untimed_end();
    const peer_plan *plan = state;
    peer_resizer resizer = {resize, plan->filter, resize_radius(plan->filter), true};
    if (started && (shrinks_first(plan->filter)
                        ? peer_shrink_and_warp(&resizer, warp, &plan->request, source, destination)
                        : warp(&plan->request, plan->filter, false, source, destination)))
        return WARP_OK;
    const char *cause = *vips_error_buffer() ? vips_error_buffer() : "out of memory";
    warp_say(message, "libvips: %.*s", (int)strcspn(cause, "\n"), cause);
    vips_error_clear();
    return WARP_FAILED;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "vips",
    .summary = "libvips' affine and mapim; only the resize- filters antialias",
    .filters = filters,
    .supports = supports,
    .plan = create_plan,
    .run = peer_run,
    .destroy = free,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, vips_version_string, NULL};
