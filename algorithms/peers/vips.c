/* libvips: vips_affine, and vips_mapim for perspective, on one worker with the cache off.
 * Beyond its source libvips knows only a background, so it gets a copy with our edges written out.
 */
#include "algorithms/peers/module.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <vips/vips.h>

/* More than any of its interpolators reaches. */
#define MARGIN 4
#define MAX_EXTENDED_PIXELS (1 << 27)
#define MAX_STAGES 8

enum { BICUBIC, NEAREST, BILINEAR, LBB, NOHALO, RESIZE_BICUBIC };
static const char *const filters[] = {"bicubic", "nearest",        "bilinear", "lbb",
                                      "nohalo",  "resize-bicubic", NULL};

typedef struct job {
    warp_request request;
    VipsInterpolate *interpolator;
    double centre; /* where this interpolator has a pixel's centre */
    peer_interval columns, rows;
    warp_image shrunk, extended;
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

static peer_interval with_margin(double min, double max)
{
    return (peer_interval){(int)floor(min) - MARGIN, (int)ceil(max) + MARGIN};
}

/* The part of the extended source that the warp reads; false if that is too large to write out. */
static bool choose_extent(const warp_request *request, peer_interval *columns, peer_interval *rows)
{
    warp_point min = {0, 0}, max = {request->source_width, request->source_height};
    if (warp_is_affine(&request->matrix) && request->edge != WARP_EDGE_NONE)
        cover_source_bounds(&request->matrix, (cover_box){0, 0, request->width, request->height},
                            &min, &max);
    if (fmax(fmax(-min.x, -min.y), fmax(max.x, max.y)) > WARP_MAX_SIDE / 4.0)
        return false;
    *columns = with_margin(min.x, max.x);
    *rows = with_margin(min.y, max.y);
    return (double)(columns->end - columns->first) * (rows->end - rows->first) <=
           MAX_EXTENDED_PIXELS;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_status status = peer_check_options(request, filters, why_not);
    if (status == WARP_OK && strcmp(request->filter, filters[RESIZE_BICUBIC]) == 0)
        status = peer_refuse_perspective(request, why_not);
    peer_interval columns, rows;
    if (status == WARP_OK && !choose_extent(request, &columns, &rows))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "source too large: libvips needs a copy with the edges written out");
    return status;
}

static VipsImage **next_stage(job *work)
{
    return &work->stages[work->stage_count++];
}

static VipsImage *wrap(job *work, const warp_image *image)
{
    return *next_stage(work) = vips_image_new_from_memory(
               image->pixels, (size_t)image->stride * image->height, image->width, image->height, 4,
               image->format == WARP_ARGB32 ? VIPS_FORMAT_UCHAR : VIPS_FORMAT_FLOAT);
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

static bool resize(const warp_image *from, const warp_image *to)
{
    job work = {0};
    VipsImage *in = wrap(&work, from), **small = next_stage(&work);
    bool done = in &&
                vips_resize(in, small, (double)to->width / from->width, "vscale",
                            (double)to->height / from->height, NULL) == 0 &&
                write_to(&work, *small, to);
    release_stages(&work);
    return done;
}

static int affine(job *work, VipsImage *in, VipsImage **out)
{
    warp_matrix to_centre = warp_translation(0.5, 0.5), forward = warp_identity;
    warp_matrix to_copy =
        warp_translation(-work->columns.first - work->centre, -work->rows.first - work->centre);
    warp_matrix m = warp_multiply(&work->request.matrix, &to_centre);
    m = warp_multiply(&to_copy, &m);
    warp_matrix_invert(&m, &forward);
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

/* A user of vips_mapim has to compute the map too, so it is timed. */
static int perspective(job *work, VipsImage *in, VipsImage **out)
{
    const warp_request *r = &work->request;
    const warp_matrix *m = &r->matrix;
    size_t bytes = (size_t)r->width * r->height * 2 * sizeof(float);
    float *next = work->map = malloc(bytes);
    if (!next)
        return -1;
    for (int row = 0; row < r->height; row++) {
        for (int column = 0; column < r->width; column++) {
            double x = column + 0.5, y = row + 0.5, scale = 1 / warp_w(m, x, y);
            *next++ = (float)(fold((m->A * x + m->C * y + m->X) * scale, r->source_width, r->edge) +
                              MARGIN - work->centre);
            *next++ =
                (float)(fold((m->B * x + m->D * y + m->Y) * scale, r->source_height, r->edge) +
                        MARGIN - work->centre);
        }
    }
    VipsImage *map = *next_stage(work) =
        vips_image_new_from_memory(work->map, bytes, r->width, r->height, 2, VIPS_FORMAT_FLOAT);
    return !map ||
           vips_mapim(in, out, map, "interpolate", work->interpolator, "premultiplied", TRUE, NULL);
}

static bool draw(job *work, const warp_image *source, const warp_image *destination)
{
    untimed_begin();
    bool ready =
        choose_extent(&work->request, &work->columns, &work->rows) &&
        peer_extend(source, work->request.edge, work->columns, work->rows, &work->extended);
    untimed_end();
    VipsImage *in = ready ? wrap(work, &work->extended) : NULL, **result = next_stage(work);
    return in &&
           (warp_is_affine(&work->request.matrix) ? affine : perspective)(work, in, result) == 0 &&
           write_to(work, *result, destination);
}

static void release(job *work)
{
    release_stages(work);
    g_clear_object(&work->interpolator);
    free(work->map);
    warp_image_free(&work->shrunk);
    untimed_begin();
    warp_image_free(&work->extended);
    untimed_end();
}

warp_status peer_draw(const void *state, const warp_image *source, const warp_image *destination,
                      warp_message *message)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    untimed_begin();
    pthread_once(&once, start);
    untimed_end();
    const peer_plan *plan = state;
    job work = {.request = plan->request};
    int filter = plan->filter;
    bool drawn = started;
    if (drawn && filter == RESIZE_BICUBIC) {
        drawn = peer_shrink(resize, source, &work.request, &work.shrunk);
        filter =
            work.shrunk.pixels && peer_moves_whole_pixels(&work.request.matrix) ? NEAREST : BICUBIC;
    }
    work.centre = filter == NEAREST ? 0 : 0.5;
    work.interpolator = drawn ? vips_interpolate_new(filters[filter]) : NULL;
    drawn =
        work.interpolator && draw(&work, work.shrunk.pixels ? &work.shrunk : source, destination);
    release(&work);
    if (drawn)
        return WARP_OK;
    const char *cause = *vips_error_buffer() ? vips_error_buffer() : "out of memory";
    warp_say(message, "libvips: %.*s", (int)strcspn(cause, "\n"), cause);
    vips_error_clear();
    return WARP_FAILED;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "vips",
    .summary = "libvips' affine and mapim; only resize-bicubic antialiases",
    .filters = filters,
    .supports = supports,
    .plan = peer_create_plan,
    .run = peer_run,
    .destroy = free,
};

peer warp_peer = {PEER_INTERFACE_VERSION, &algorithm, vips_version_string, NULL, NULL};
