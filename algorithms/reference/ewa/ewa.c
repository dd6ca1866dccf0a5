/* Heckbert's elliptical weighted average: a round kernel in the destination, which the local
 * Jacobian turns into an ellipse on the source. The ellipse's axes are raised to one pixel where
 * they are shorter. Adding a unit circle to every ellipse would be simpler, but blurs more. */
#include "algorithms/core/counts.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/kernels/isa.h"
#include "algorithms/reference/ewa/plan.h"
#include "algorithms/reference/plain.h"

#include <stdlib.h>

#define WORK_LIMIT 2e11
#define WORK_PROBES 32

/* Runs of this many pixels that all miss the source are skipped together. */
#define RUN_LENGTH 64

/* Zeros of J1(pi r). */
#define FIRST_JINC_ZERO 1.2196698912665045
#define THIRD_JINC_ZERO 3.2383154841662362

#define GAUSSIAN_RADIUS 2.0

/* The first three are made for radial use. The library's interpolating kernels, turned about their
 * centre, sharpen too much: they are here for comparison, and do not show EWA at its best. */
enum { JINC3, GAUSSIAN, ROBIDOUX_SHARP };
static const char *const filters[] = {
    "jinc3",   "gaussian", "robidoux-sharp", "catmull-rom", "tent", "mitchell",
    "bspline", "lanczos2", "lanczos3",       "lanczos5",    NULL};

static bool draw_row(const ewa_plan *plan, warp_pyramid *pyramid, const warp_image *row, int x,
                     double y)
{
    bool affine = warp_is_affine(&plan->matrix);
    warp_image_clear(row);
    for (int i = 0; i < row->width; i++) {
        ewa_footprint footprint;
        double centre = x + i + 0.5;
        if (affine && i % RUN_LENGTH == 0 &&
            warp_ewa_misses(plan, (warp_point){centre - 1, y},
                            (warp_point){centre + RUN_LENGTH, y}))
            i += RUN_LENGTH - 1;
        else if (warp_ewa_footprint(plan, centre, y, &footprint) &&
                 !warp_ewa_filter(plan, pyramid, &footprint, row, i, 0))
            return false;
    }
    return true;
}

static warp_status run(const void *state, const warp_image *source, const warp_image *tile, int x,
                       int y, warp_message *message)
{
    const ewa_plan *plan = state;
    warp_passes *passes = warp_passes_create(&plan->kernels, (warp_passes_needs){.row = true});
    warp_pyramid pyramid = warp_pyramid_over(source, plan->edge, passes, &plan->prereducing);
    bool done = passes != NULL;
    for (int j = 0; done && j < tile->height; j++) {
        warp_image row = warp_image_part(tile, 0, j, tile->width, 1);
        done = draw_row(plan, &pyramid, &row, x, y + j + 0.5);
    }
    warp_pyramid_free(&pyramid);
    warp_passes_free(passes);
    return done ? WARP_OK
                : warp_fail(message, WARP_NO_MEMORY, "out of memory for a reduced source");
}

static warp_status check_work(const ewa_plan *plan, const warp_request *request,
                              warp_message *message)
{
    double taps = 0;
    for (int j = 0; j < WORK_PROBES; j++) {
        for (int i = 0; i < WORK_PROBES; i++) {
            ewa_footprint footprint;
            if (warp_ewa_footprint(plan, (i + 0.5) * request->width / WORK_PROBES,
                                   (j + 0.5) * request->height / WORK_PROBES, &footprint))
                taps += warp_ewa_taps(plan, &footprint);
        }
    }
    taps *= (double)request->width * request->height / (WORK_PROBES * WORK_PROBES);
    if (taps > WORK_LIMIT)
        return warp_fail(message, WARP_TOO_LARGE,
                         "this warp would take %.0e filter taps in one pass; the limit is %.0e",
                         taps, WORK_LIMIT);
    return WARP_OK;
}

static double jinc(double r)
{
    return r > 0 ? 2 * j1(M_PI * r) / (M_PI * r) : 1;
}

/* `along` runs from 0 at the centre to 1 at the rim. */
static double kernel(int own, const warp_shape *shape, double along)
{
    double r = along * shape->radius;
    if (own == JINC3)
        return jinc(along * THIRD_JINC_ZERO) * jinc(along * FIRST_JINC_ZERO);
    return own == GAUSSIAN ? exp(-2 * r * r) : warp_shape_value(shape, r);
}

static warp_status read_filter(const warp_request *request, int own, warp_shape *shape,
                               warp_message *message)
{
    if (own == JINC3 || own == GAUSSIAN) {
        shape->radius = own == JINC3 ? 3 : GAUSSIAN_RADIUS;
    } else if (own == ROBIDOUX_SHARP) {
        *shape = (warp_shape){WARP_SHAPE_CUBIC, 2, 0.2620, 0.3690};
    } else if (warp_shape_parse(request->filter, shape, message) != WARP_OK) {
        return strchr(request->filter, ':')
                   ? WARP_INVALID
                   : warp_fail_unknown(message, "filter", request->filter, filters);
    } else if (shape->radius < 1) {
        return warp_fail(message, WARP_UNSUPPORTED,
                         "ewa has no %s filter: a disc so small can fall between pixels",
                         request->filter);
    }
    if (request->sharp_pixels)
        return warp_fail(message, WARP_UNSUPPORTED, "ewa has no sharp pixels");
    return WARP_OK;
}

static warp_status prepare(ewa_plan *plan, const warp_request *request, warp_message *message)
{
    warp_shape shape = {0};
    int own = warp_name_index(request->filter, filters);
    warp_status status = read_filter(request, own, &shape, message);
    if (status == WARP_OK)
        status = warp_choose_kernels(request->isa, request->format, &plan->kernels, message);
    if (status != WARP_OK)
        return status;
    plan->matrix = request->matrix;
    plan->edge = request->edge;
    plan->source_width = request->source_width;
    plan->source_height = request->source_height;
    plan->radius = shape.radius;
    for (int i = 0; i < EWA_TABLE_STEPS; i++)
        plan->table[i] = kernel(own, &shape, sqrt((double)i / EWA_TABLE_STEPS));
    if (warp_counting)
        warp_counting->bank_bytes = sizeof plan->table;
    if (!warp_pyramid_open_weights(&plan->prereducing, request->format,
                                   own == JINC3 || warp_shape_rings(&shape)))
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for the filters");
    return check_work(plan, request, message);
}

static void destroy(void *state)
{
    warp_weight_source_close(&((ewa_plan *)state)->prereducing);
    free(state);
}

static warp_status plan(const warp_request *request, void **state, warp_message *message)
{
    *state = calloc(1, sizeof(ewa_plan));
    if (!*state)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory for a plan");
    warp_status status = prepare(*state, request, message);
    if (status != WARP_OK)
        destroy(*state);
    return status;
}

const warp_algorithm warp_ewa = {
    .interface_version = WARP_INTERFACE_VERSION,
    .name = "ewa",
    .summary = "Heckbert's elliptical weighted average",
    .filters = filters,
    .piece_height = 32,
    .supports = warp_check_isa,
    .plan = plan,
    .run = run,
    .destroy = destroy,
};
