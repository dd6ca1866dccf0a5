/* The installed libpixman, at its best. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/peers/checks.h"
#include "algorithms/peers/list.h"
#include "algorithms/peers/pixels.h"
#include "algorithms/peers/pixman/state.h"
#include "algorithms/peers/untimed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BILINEAR_PHASES 128
#define LARGEST_AFFINE_STEP 4096
#define SURVEY_SIDE 32
#define DEFAULT_PERCENTILE 40

static const char *const filters[] = {"bilinear",    "nearest",  "box",     "tent",
                                      "catmull-rom", "mitchell", "bspline", "lanczos2",
                                      "lanczos3",    "lanczos5", NULL};
static const char *const variant_keys[] = {"percentile", NULL};

static warp_status check_range(const warp_request *request, warp_message *why_not)
{
    const warp_matrix *m = &request->matrix;
    bool whole_sides = !warp_is_affine(m) || peer_period(request->edge, 1) > 0;
    if (whole_sides && fmax(request->source_width, request->source_height) > LONGEST_WHOLE_SIDE)
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16.16 range: in perspective or tiled, a source side over %d",
                         LONGEST_WHOLE_SIDE);
    if (!warp_is_affine(m) && fmax(request->width, request->height) > LARGEST_COORDINATE)
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "beyond 16.16 range: in perspective, a destination side over %.0f",
                         LARGEST_COORDINATE);
    if (warp_is_affine(m) &&
        fmax(fabs(m->A) + fabs(m->C), fabs(m->B) + fabs(m->D)) > LARGEST_AFFINE_STEP)
        return warp_fail(why_not, WARP_UNSUPPORTED, "beyond 16.16 range: a reduction over %d",
                         LARGEST_AFFINE_STEP);
    return WARP_OK;
}

/* pixman's own fast filter, which is not the library's tent of the same names. */
static bool is_bilinear(const warp_request *request)
{
    return strcmp(request->filter, "bilinear") == 0 || strcmp(request->filter, "linear") == 0;
}

static warp_status supports(const warp_request *request, warp_message *why_not)
{
    warp_shape shape = {.kind = WARP_SHAPE_NEAREST};
    if (!is_bilinear(request) && warp_shape_parse(request->filter, &shape, why_not) != WARP_OK)
        return strncmp(request->filter, "cubic:", strlen("cubic:")) == 0
                   ? WARP_INVALID
                   : warp_fail_unknown(why_not, "filter", request->filter, filters);
    if (request->sharp_pixels && is_bilinear(request))
        return warp_fail(why_not, WARP_UNSUPPORTED, "no sharp pixels: use tent for bilinear");
    if (request->isa && !warp_same_name(request->isa, "c"))
        return warp_fail(why_not, WARP_UNSUPPORTED,
                         "no choice of instruction set: pixman runs as c or picks its own");
    warp_status status = peer_check_format(request, PEER_ARGB32, why_not);
    return status == WARP_OK ? check_range(request, why_not) : status;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* pixman has one kernel for a whole picture. In perspective its size is a percentile of the
 * reduction over the destination pixels that show the source. */
static warp_point typical_reduction(const warp_request *request, int percentile)
{
    warp_request bounded = *request;
    if (bounded.edge == WARP_EDGE_PAD)
        bounded.edge = WARP_EDGE_NONE;
    double along_u[SURVEY_SIDE * SURVEY_SIDE], along_v[SURVEY_SIDE * SURVEY_SIDE];
    size_t count = 0;
    for (int j = 0; j < SURVEY_SIDE; j++) {
        int y = (int)((j + 0.5) * request->height / SURVEY_SIDE);
        warp_span shown = peer_drawn_part(&bounded, (warp_point){0, 0}, y);
        for (int i = 0; i < SURVEY_SIDE; i++) {
            int x = (int)((i + 0.5) * request->width / SURVEY_SIDE);
            warp_point reduction = peer_reduction(&request->matrix, x + 0.5, y + 0.5);
            if (x >= shown.from && x < shown.to) {
                along_u[count] = reduction.x;
                along_v[count++] = reduction.y;
            }
        }
    }
    if (count == 0)
        return (warp_point){1, 1};
    qsort(along_u, count, sizeof(double), compare_doubles);
    qsort(along_v, count, sizeof(double), compare_doubles);
    size_t rank = (count - 1) * (size_t)percentile / 100;
    return (warp_point){along_u[rank], along_v[rank]};
}

/* Whether each destination pixel falls on the centre of a source pixel, as in a quarter turn or a
 * reduction by three. */
static bool samples_only_centres(const warp_matrix *m)
{
    warp_point first = warp_map(m, 0.5, 0.5);
    const double steps[] = {m->A, m->B, m->C, m->D, first.x - 0.5, first.y - 0.5};
    for (int i = 0; i < 6; i++)
        if (fabs(steps[i] - round(steps[i])) > 1e-9)
            return false;
    return warp_is_affine(m);
}

static warp_status create_sampler(const warp_request *request, sampler *made, warp_message *message)
{
    int percentile = DEFAULT_PERCENTILE;
    warp_status status =
        warp_variant_integer(request->variant, "percentile", 0, 100, &percentile, message);
    if (status != WARP_OK)
        return status;
    warp_shape shape;
    if (is_bilinear(request) || warp_shape_parse(request->filter, &shape, NULL) != WARP_OK) {
        /* pixman replaces bilinear by nearest where it can, which a nudge would prevent. */
        double nudge = samples_only_centres(&request->matrix) ? 0 : 0.5 / BILINEAR_PHASES;
        *made =
            (sampler){.filter = PIXMAN_FILTER_BILINEAR, .reach = {1, 1}, .nudge = {nudge, nudge}};
        return WARP_OK;
    }
    if (shape.kind == WARP_SHAPE_NEAREST) {
        *made = (sampler){.filter = PIXMAN_FILTER_NEAREST, .reach = {1, 1}};
        return WARP_OK;
    }
    untimed_begin();
    warp_point size = warp_is_affine(&request->matrix) ? peer_reduction(&request->matrix, 0, 0)
                                                       : typical_reduction(request, percentile);
    untimed_end();
    double min = request->sharp_pixels ? 1.0 / 128 : 1;
    size = (warp_point){fmax(size.x, min), fmax(size.y, min)};
    return sampler_create_convolution(&shape, size, made, message);
}

static void destroy(void *state)
{
    pixman_plan *plan = state;
    free(plan->sampler.parameters);
    cover_free(&plan->cover);
    free(plan);
}

static warp_status create_plan(const warp_request *request, void **state, warp_message *message)
{
    pixman_plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    plan->request = *request;
    plan->request.filter = plan->request.isa = plan->request.variant = NULL;
    warp_status status = create_sampler(request, &plan->sampler, message);
    untimed_begin();
    if (status == WARP_OK && warp_is_affine(&request->matrix))
        status = cover_create(request, plan->sampler.reach, &plan->cover, message);
    plan->composite = request->isa ? plain_c_composite() : pixman_image_composite32;
    untimed_end();
    if (status == WARP_OK && !plan->composite)
        status = warp_fail(message, WARP_UNSUPPORTED,
                           "no choice of instruction set: a second copy of pixman did not load");
    if (status == WARP_OK)
        *state = plan;
    else
        destroy(plan);
    return status;
}

pixman_image_t *wrap_pixels(const warp_image *image)
{
    return pixman_image_create_bits(PIXMAN_a8r8g8b8, image->width, image->height, image->pixels,
                                    (int)image->stride);
}

pixman_image_t *wrap_source(const pixman_plan *plan, const warp_image *source)
{
    static const pixman_repeat_t repeats[] = {PIXMAN_REPEAT_NONE, PIXMAN_REPEAT_PAD,
                                              PIXMAN_REPEAT_NORMAL, PIXMAN_REPEAT_REFLECT};
    pixman_image_t *image = wrap_pixels(source);
    if (!image)
        return NULL;
    pixman_image_set_repeat(image, repeats[plan->request.edge]);
    if (pixman_image_set_filter(image, plan->sampler.filter, plan->sampler.parameters,
                                plan->sampler.parameter_count))
        return image;
    pixman_image_unref(image);
    return NULL;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const pixman_plan *plan = state;
    bool drawn = warp_is_affine(&plan->request.matrix) ? draw_affine(plan, source, tile, x, y)
                                                       : draw_perspective(plan, source, tile, x, y);
    if (!drawn)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory in pixman");
    if (plan->sampler.has_negative_weights) {
        untimed_begin();
        peer_clamp_to_alpha(tile);
        untimed_end();
    }
    return WARP_OK;
}

static const warp_algorithm algorithm = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "pixman",
    .summary = "the installed libpixman: nearest, bilinear, or a kernel by separable convolution",
    .filters = filters,
    .variant_keys = variant_keys,
    .piece_height = 64,
    .supports = supports,
    .plan = create_plan,
    .run = run,
    .destroy = destroy,
};

const peer peer_pixman = {PEER_INTERFACE_VERSION, &algorithm, pixman_version_string, NULL};
