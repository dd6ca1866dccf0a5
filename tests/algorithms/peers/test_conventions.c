/* Every filter of every peer puts the picture where we do, and means the same by each edge mode.
 * The expected pictures are a formula, evaluated where the matrix points. */
#include "harness/contenders/table.h"
#include "metrics/difference.h"
#include "tests/support/walk.h"

#include <ctype.h>
#include <string.h>

#define SIDE 96

/* Smooth, with period SIDE, and symmetric about the borders only if `even`. */
static double waves(double u, double v, bool even)
{
    double across = 2 * M_PI * u / SIDE, down = 2 * M_PI * v / SIDE, phase = even ? 0 : 1;
    return 128 + 55 * cos(4 * across + phase) + 55 * cos(3 * down + phase);
}

static warp_image paint(const warp_matrix *m, int side, warp_format format, warp_edge edge)
{
    warp_image image = guarded_image(side, side, format, GUARD_END);
    for (int y = 0; y < side; y++) {
        for (int x = 0; x < side; x++) {
            warp_point at = warp_map(m, x + 0.5, y + 0.5);
            if (edge == WARP_EDGE_PAD)
                at = (warp_point){fmin(fmax(at.x, 0.5), SIDE - 0.5),
                                  fmin(fmax(at.y, 0.5), SIDE - 0.5)};
            /* Half a period more makes reflecting differ from repeating. */
            if (edge == WARP_EDGE_REFLECT)
                at = (warp_point){at.x * 9 / 8, at.y * 7 / 6};
            set_grey(&image, x, y, waves(at.x, at.y, edge == WARP_EDGE_REFLECT));
        }
    }
    return image;
}

static bool is_supported(const warp_algorithm *library, warp_request request)
{
    warp_plan *plan;
    request.interface_version = WARP_INTERFACE_VERSION;
    request.source_width = request.source_height = SIDE;
    warp_status status = warp_plan_create(library, &request, &plan, NULL);
    warp_plan_destroy(plan);
    return status != WARP_UNSUPPORTED;
}

/* About the centres of the source and of a square destination. */
static warp_request centred(double degrees, double reduction, double tilt, int side)
{
    warp_matrix from = warp_translation(-side / 2.0, -side / 2.0), turn = warp_rotation(degrees);
    warp_matrix to = {reduction, 0, 0, 0, reduction, 0, tilt, -tilt / 2, 1};
    warp_matrix back = warp_translation(SIDE / 2.0 + 0.3, SIDE / 2.0 - 0.2);
    warp_matrix m = warp_multiply(&turn, &from);
    m = warp_multiply(&to, &m);
    return (warp_request){.matrix = warp_multiply(&back, &m), .width = side, .height = side};
}

/* Several libraries round down, by up to two levels, which would pass for a shift. */
static void match_brightness(const warp_image *expected, const warp_image *result)
{
    int count = result->width * result->height;
    double excess = 0;
    for (int i = 0; i < count; i++)
        excess += level_at(result, i % result->width, i / result->width, 0) -
                  level_at(expected, i % result->width, i / result->width, 0);
    for (int i = 0; i < count; i++)
        set_grey(expected, i % result->width, i / result->width,
                 level_at(expected, i % result->width, i / result->width, 0) + excess / count);
}

/* A wrong convention shows as half a pixel or so. Where all pixels share a few phases, a filter's
 * own error does not average out: so with nearest, and with OpenCV's cubic after a shrink. */
static void pixel_centres_match(const warp_algorithm *library)
{
    static const struct {
        double degrees, reduction, tilt;
        int side;
    } views[] = {{31, 0.93, 0, 64},     {200, 0.43, 0, 150},  {17, 2.1, 0, 32},
                 {0, 0.71, 0, 64},      {0, 2.3, 0, 36},      {180, 1.63, 0, 50},
                 {100, 0.8, 0.003, 64}, {290, 0.8, 0.003, 64}};
    warp_image source = paint(&warp_identity, SIDE, WARP_ARGB32, WARP_EDGE_NONE);
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        warp_request request =
            centred(views[i].degrees, views[i].reduction, views[i].tilt, views[i].side);
        warp_image expected =
            paint(&request.matrix, request.width, WARP_RGBA_FLOAT, WARP_EDGE_NONE);
        for (const char *const *filter = library->filters; *filter; filter++) {
            request.filter = *filter;
            if (!is_supported(library, request))
                continue;
            walk_context("%s, matrix %zu", *filter, i);
            warp_image result = must_warp(library, request, &source);
            match_brightness(&expected, &result);
            metric_offset shift = metric_shift(&result, &expected, NULL);
            bool coarse = strcmp(*filter, "nearest") == 0 || strcmp(*filter, "area-cubic") == 0;
            assert_near(hypot(shift.x, shift.y), 0, coarse ? 0.1 : 0.03);
        }
    }
}

/* The last view is upright, and its offset is a whole number of tenths, as resizers need. */
static void edge_modes_match(const warp_algorithm *library)
{
    const warp_request views[] = {centred(25, 0.9, 0, 200), centred(25, 0.9, 0.0005, 200),
                                  centred(0, 0.9, 0, 200)};
    int checked = 0;
    for (int i = 0; i < 9; i++) {
        warp_request request = views[i / 3];
        request.edge = (warp_edge)(WARP_EDGE_PAD + i % 3);
        if (!is_supported(library, request))
            continue;
        walk_context("%s, view %d", warp_edge_names[request.edge], i / 3);
        warp_image source = paint(&warp_identity, SIDE, WARP_ARGB32, request.edge);
        warp_image expected = paint(&request.matrix, 200, WARP_RGBA_FLOAT, request.edge);
        warp_image result = must_warp(library, request, &source);
        assert_alike(&result, &expected, 5);
        checked++;
    }
    assert_true(checked >= 3);
}

/* Filtering conserves light, so the alpha adds up to the area of the warped square. */
static void an_outline_is_antialiased_and_keeps_its_colour(const warp_algorithm *library)
{
    warp_image source = flat_image(SIDE, SIDE, WARP_ARGB32, (double[]){200, 100, 0, 200});
    warp_request request = centred(30, 0.9, 0, 150);
    if (!is_supported(library, request))
        request = centred(0, 0.9, 0, 150);
    warp_image result = must_warp(library, request, &source);
    double area = 0;
    int partial = 0;
    for (int y = 0; y < 150; y++) {
        for (int x = 0; x < 150; x++) {
            double alpha = level_at(&result, x, y, 3);
            assert_levels(&result, x, y, (double[]){alpha, alpha / 2, 0, alpha}, 1.5);
            area += alpha / 200;
            partial += alpha > 20 && alpha < 180;
        }
    }
    /* Qt and libyuv round down, and lose up to 1% everywhere. */
    bool darkens = strcmp(library->name, "qt") == 0 || strcmp(library->name, "libyuv") == 0;
    assert_near(area, SIDE * SIDE / 0.81, SIDE * (darkens ? 1.5 : 0.5));
    assert_true(partial > 2 * SIDE);
}

/* Red and green rise by two levels a pixel, so they tell where a pixel was fetched from. */
static void check_upright_view(const warp_algorithm *library, warp_request request,
                               const warp_image *ramps)
{
    const warp_matrix *m = &request.matrix;
    warp_image result = must_warp(library, request, ramps);
    double size = fmax(fmax(m->A, m->D), 1), reach = 5 * size;
    /* These take whole source pixels, as OpenCV's area does when it enlarges, and cairo's best. */
    bool snaps = strstr(request.filter, "nearest") || strcmp(request.filter, "box") == 0 ||
                 strcmp(request.filter, "resize-area") == 0 || strcmp(request.filter, "best") == 0;
    for (int i = 0; i < request.width * request.height; i++) {
        int x = i % request.width, y = i / request.width;
        warp_point at = warp_map(m, x + 0.5, y + 0.5);
        double room = fmin(fmin(at.x, SIDE - at.x), fmin(at.y, SIDE - at.y));
        if (room > reach)
            assert_levels(&result, x, y, (double[]){2 * at.x, 2 * at.y, 0, 255}, snaps ? 3 : 2.7);
        else if (room < -reach)
            assert_near(level_at(&result, x, y, 3), request.edge == WARP_EDGE_NONE ? 0 : 255, 2);
    }
}

/* Each axis is enlarged or reduced by itself, and the source may be partly or wholly out of view.
 */
static void upright_scales_land_where_the_matrix_says(const warp_algorithm *library)
{
    warp_image ramps = guarded_image(SIDE, SIDE, WARP_ARGB32, GUARD_END);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            warp_pixel_store(&ramps, x, y,
                             (double[]){(2 * x + 1) / 255.0, (2 * y + 1) / 255.0, 0, 1});
    uint64_t seed = 3;
    for (const char *const *filter = library->filters; *filter; filter++) {
        int checked = 0;
        for (int i = 0; i < 16; i++) {
            double row[2][2];
            for (int axis = 0; axis < 2; axis++) {
                row[axis][0] = draw_integer(&seed, 1, draw_integer(&seed, 0, 1) ? 10 : 35) / 10.0;
                row[axis][1] = draw_integer(&seed, -400, 900) / 10.0;
            }
            warp_request request = {
                .matrix = {row[0][0], 0, row[0][1], 0, row[1][0], row[1][1], 0, 0, 1},
                .width = draw_integer(&seed, 1, 40),
                .height = draw_integer(&seed, 1, 40),
                .edge = (warp_edge)(i % 4),
                .filter = *filter};
            if (!is_supported(library, request))
                continue;
            walk_context("%s, edge %s, u = %g x + %g, v = %g y + %g, %dx%d", *filter,
                         warp_edge_names[request.edge], row[0][0], row[0][1], row[1][0], row[1][1],
                         request.width, request.height);
            check_upright_view(library, request, &ramps);
            checked++;
        }
        assert_true(checked > 0);
    }
}

/* Float is kept as it is, out of range too, or refused; it is never rounded to 8 bits unsaid. */
static void float_is_kept_or_refused(const warp_algorithm *library)
{
    const double colour[] = {100.3, 20.6, 600, 255};
    warp_image source = flat_image(SIDE, SIDE, WARP_RGBA_FLOAT, colour);
    for (const char *const *filter = library->filters; *filter; filter++) {
        warp_request request = {.matrix = warp_scaling(1.5, 1.5),
                                .width = 64,
                                .height = 64,
                                .format = WARP_RGBA_FLOAT,
                                .edge = WARP_EDGE_PAD,
                                .filter = *filter};
        walk_context("%s", *filter);
        if (!is_supported(library, request))
            continue;
        warp_image result = must_warp(library, request, &source);
        assert_flat(&result, colour, 0.05);
    }
}

/* A library that dropped so large an offset would show the source. */
static void a_distant_source_is_out_of_view_or_refused(const warp_algorithm *library)
{
    warp_image source = flat_image(SIDE, SIDE, WARP_ARGB32, (double[]){255, 255, 255, 255});
    warp_request request = {.matrix = warp_translation(3e7, 0), .width = 16, .height = 16};
    if (!is_supported(library, request))
        return;
    warp_image result = must_warp(library, request, &source);
    assert_flat(&result, (double[]){0, 0, 0, 0}, 0);
}

static void its_version_is_stated(const warp_algorithm *library)
{
    assert_true(isdigit(*algorithm_entry_version(algorithm_entry_named(library->name, NULL))));
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(pixel_centres_match, ALL_PEERS),
        WALK(edge_modes_match, ALL_PEERS),
        WALK(an_outline_is_antialiased_and_keeps_its_colour, ALL_PEERS),
        WALK(upright_scales_land_where_the_matrix_says, ALL_PEERS),
        WALK(float_is_kept_or_refused, ALL_PEERS),
        WALK(a_distant_source_is_out_of_view_or_refused, ALL_PEERS),
        WALK(its_version_is_stated, ALL_PEERS),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
