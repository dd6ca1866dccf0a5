#include "tests/support/trials.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* The slow references get fewer trials and smaller pictures. */
#define SLOW_SHARE 4

static int draw_side(uint64_t *seed, int max)
{
    return draw_integer(seed, 0, 5) == 0 ? draw_integer(seed, 1, 3) : draw_integer(seed, 1, max);
}

static double draw_scale(uint64_t *seed)
{
    int kind = draw_integer(seed, 0, 7);
    double octaves = kind < 2 ? 0 : kind == 2 ? draw_real(seed, -8, 4) : draw_real(seed, -2, 2);
    return exp2(kind == 3 ? round(octaves) : octaves) * (draw_integer(seed, 0, 5) ? 1 : -1);
}

static double draw_angle(uint64_t *seed)
{
    return draw_integer(seed, 0, 2) ? draw_real(seed, 0, 360) : 45 * draw_integer(seed, 0, 7);
}

static void then(warp_matrix *matrix, warp_matrix next)
{
    *matrix = warp_multiply(&next, matrix);
}

/* Half are affine. Of the rest, about a third have their horizon in the destination. */
static warp_matrix draw_matrix(uint64_t *seed, const warp_request *sizes)
{
    warp_matrix m = warp_translation(-sizes->width / 2.0, -sizes->height / 2.0);
    if (draw_integer(seed, 0, 1)) {
        warp_matrix tilt = warp_identity, towards = warp_rotation(draw_angle(seed));
        double steepness = exp2(draw_real(seed, -3, 2.5)) / fmax(sizes->width, sizes->height);
        tilt.E = steepness * towards.A;
        tilt.F = steepness * towards.B;
        then(&m, tilt);
    }
    if (draw_integer(seed, 0, 2) == 0)
        then(&m, warp_rotation(draw_angle(seed)));
    double across = draw_scale(seed);
    then(&m, warp_scaling(across, draw_integer(seed, 0, 1) ? across : draw_scale(seed)));
    if (draw_integer(seed, 0, 3))
        then(&m, warp_rotation(draw_angle(seed)));
    double spread = draw_integer(seed, 0, 7) ? 0.5 : 3;
    double u = sizes->source_width * (0.5 + draw_real(seed, -spread, spread));
    double v = sizes->source_height * (0.5 + draw_real(seed, -spread, spread));
    then(&m, draw_integer(seed, 0, 2) ? warp_translation(u, v)
                                      : warp_translation(round(2 * u) / 2, round(2 * v) / 2));
    return m;
}

static bool is_slow(const warp_algorithm *algorithm)
{
    return strcmp(algorithm->name, "supersample") == 0 || strcmp(algorithm->name, "ewa") == 0 ||
           strcmp(algorithm->name, "imagemagick") == 0;
}

/* Mostly none; else one of the switches that the algorithm has. */
static const char *draw_variant(uint64_t *seed, const warp_algorithm *algorithm)
{
    static const char *const variants[] = {
        "weights=table", "phases=16",  "sizes=4",      "size=linear",    "clip=off",
        "orient=off",    "across=off", "upsample=off", "oversample=off", "prereduce=off"};
    const char *variant = variants[draw_integer(seed, 0, COUNT_OF(variants) - 1)];
    size_t length = strcspn(variant, "=");
    for (const char *const *key = algorithm->variant_keys; key && *key; key++)
        if (strlen(*key) == length && strncmp(*key, variant, length) == 0)
            return variant;
    return NULL;
}

static trial draw_trial(const warp_algorithm *algorithm, int number)
{
    trial made = {algorithm, {.interface_version = WARP_INTERFACE_VERSION}, (uint64_t)number};
    uint64_t *seed = &made.seed;
    warp_request *request = &made.request;
    /* A few are larger than any algorithm's tile. */
    bool large = draw_integer(seed, 0, 15) == 0;
    int max = is_slow(algorithm) ? 14 : large ? 300 : 48;
    request->source_width = draw_side(seed, max);
    request->source_height = draw_side(seed, max);
    request->width = draw_side(seed, max);
    request->height = draw_side(seed, max / (large ? 2 : 1));
    request->matrix = draw_matrix(seed, request);
    request->edge = (warp_edge)draw_integer(seed, WARP_EDGE_NONE, WARP_EDGE_REFLECT);
    static const warp_format formats[] = {WARP_RGBA_FLOAT, WARP_ARGB32, WARP_ARGB32, WARP_XRGB32};
    request->format = formats[draw_integer(seed, 0, COUNT_OF(formats) - 1)];
    request->sharp_pixels = draw_integer(seed, 0, 7) == 0;
    const char *const *filters = walk_filters(algorithm);
    int filter_count = 1;
    while (filters[filter_count])
        filter_count++;
    request->filter = filters[draw_integer(seed, 0, filter_count - 1)];
    request->variant = draw_variant(seed, algorithm);
    return made;
}

static void describe(const trial *each, int number)
{
    const warp_request *r = &each->request;
    const warp_matrix *m = &r->matrix;
    walk_context("%dx%d to %dx%d, %s, %s%s %s, edge %s, inverse %.17g %.17g %.17g %.17g %.17g "
                 "%.17g %.17g %.17g %.17g\n# replay: WARP_ALGORITHM=%s WARP_TRIAL=%d %s",
                 r->source_width, r->source_height, r->width, r->height,
                 warp_formats[r->format].name, r->filter, r->sharp_pixels ? " sharp" : "",
                 r->variant ? r->variant : "", warp_edge_names[r->edge], m->A, m->C, m->X, m->B,
                 m->D, m->Y, m->E, m->F, m->W, each->algorithm->name, number,
                 program_invocation_name);
}

static bool is_accepted(const trial *each)
{
    warp_plan *plan;
    warp_message message;
    warp_status status = warp_plan_create(each->algorithm, &each->request, &plan, &message);
    warp_plan_destroy(plan);
    if (status == WARP_OK)
        return true;
    bool has_option = each->request.sharp_pixels || each->request.variant;
    if (status != WARP_TOO_LARGE &&
        (status != WARP_UNSUPPORTED || (walk_is_ours(each->algorithm) && !has_option)))
        fail_msg("refused: %s", message.text);
    return false;
}

static int setting(const char *name, int otherwise)
{
    const char *text = getenv(name);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

void run_trials(const warp_algorithm *algorithm, int count, void (*check)(trial *each))
{
    int only = setting("WARP_TRIAL", 0), accepted = 0;
    count = setting("WARP_TRIALS", count) / (is_slow(algorithm) ? SLOW_SHARE : 1);
    for (int number = only ? only : 1; number <= (only ? only : count); number++) {
        trial each = draw_trial(algorithm, number);
        describe(&each, number);
        if (is_accepted(&each)) {
            accepted++;
            check(&each);
        }
        guarded_release_all();
    }
    assert_true(accepted > 0);
}

warp_image trial_noise(trial *each)
{
    return noise_image(&each->seed, each->request.source_width, each->request.source_height,
                       each->request.format);
}

warp_matrix trial_matrix(const trial *each)
{
    warp_matrix m = each->request.matrix;
    assert_int_equal(
        warp_matrix_normalise(&m, each->request.source_width, each->request.source_height, NULL),
        WARP_OK);
    return m;
}
