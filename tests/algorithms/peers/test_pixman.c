/* The pixman peer against plain double-precision convolution, so that no score of pixman's is
 * lowered by a fault that we failed to work round. */
#include "algorithms/filters/shape.h"
#include "algorithms/peers/pixman/state.h"
#include "algorithms/peers/untimed.h"
#include "tests/support/trials.h"

#include <string.h>

static void convolve(const warp_image *source, const warp_shape *shape, warp_point size,
                     warp_point at, warp_edge edge, double rgba[4])
{
    double total = 0, reach_u = warp_shape_reach(shape, size.x) + 1;
    double reach_v = warp_shape_reach(shape, size.y) + 1;
    memset(rgba, 0, 4 * sizeof *rgba);
    for (int64_t j = llround(at.y - reach_v); j < llround(at.y + reach_v); j++) {
        double down = warp_shape_weight(shape, (double)j + 0.5 - at.y, size.y);
        for (int64_t i = llround(at.x - reach_u); i < llround(at.x + reach_u); i++) {
            double weight = down * warp_shape_weight(shape, (double)i + 0.5 - at.x, size.x);
            int u = warp_edge_index(i, source->width, edge);
            int v = warp_edge_index(j, source->height, edge);
            total += weight;
            for (int c = 0; c < 4 && u >= 0 && v >= 0; c++)
                rgba[c] += weight * level_at(source, u, v, c);
        }
    }
    for (int c = 3; c >= 0; c--)
        rgba[c] = fmin(fmax(rgba[c] / total, 0), c == 3 ? 255 : rgba[3]);
}

/* Positions are good to about 1/128 of a pixel on each axis, and noise has slopes over 255. */
static void assert_convolved(const warp_image *result, const warp_image *source,
                             const warp_matrix *m, const char *filter, warp_point size,
                             warp_edge edge, int step)
{
    warp_shape shape;
    assert_int_equal(warp_shape_parse(filter, &shape, NULL), WARP_OK);
    for (int i = 0; i < result->width * result->height; i += step) {
        int x = i % result->width, y = i / result->width;
        double w = warp_w(m, x + 0.5, y + 0.5), expected[4] = {0};
        if (w > 1e-9)
            convolve(source, &shape, size, warp_map(m, x + 0.5, y + 0.5), edge, expected);
        if (fabs(w) > 1e-9)
            assert_levels(result, x, y, expected, 4);
    }
}

static void check_bilinear(trial *each)
{
    each->request.filter = "bilinear";
    each->request.sharp_pixels = false;
    warp_image source = trial_noise(each);
    warp_image result = must_warp(each->algorithm, each->request, &source);
    warp_matrix m = trial_matrix(each);
    assert_convolved(&result, &source, &m, "tent", (warp_point){1, 1}, each->request.edge, 1);
}

static void bilinear_is_right_under_any_matrix(const warp_algorithm *pixman)
{
    run_trials(pixman, 600, check_bilinear);
}

static void check_affine_kernel(trial *each)
{
    warp_matrix m = trial_matrix(each);
    if (!warp_is_affine(&m) || each->request.sharp_pixels ||
        strcmp(each->request.filter, "nearest") == 0 ||
        strcmp(each->request.filter, "bilinear") == 0)
        return;
    warp_image source = trial_noise(each);
    warp_image result = must_warp(each->algorithm, each->request, &source);
    warp_point size = {fmax(hypot(m.A, m.C), 1), fmax(hypot(m.B, m.D), 1)};
    assert_convolved(&result, &source, &m, each->request.filter, size, each->request.edge, 37);
}

static void kernels_follow_an_affine_reduction(const warp_algorithm *pixman)
{
    run_trials(pixman, 200, check_affine_kernel);
}

/* It enlarges everywhere, so the kernel has size one; and it reaches all four sides. */
static const warp_matrix keystone = {0.5, 0.1, -9, -0.1, 0.5, -3, 0.001, 0.002, 1};

static void negative_sums_do_not_turn_white(const warp_algorithm *pixman)
{
    uint64_t seed = 1;
    for (int i = 0; i < 8; i++) {
        warp_image source = noise_image(&seed, 20, 20, WARP_ARGB32);
        walk_context("%s, edge %s", i < 4 ? "translucent" : "opaque", warp_edge_names[i % 4]);
        for (int j = 0; i >= 4 && j < 400; j++)
            set_grey(&source, j % 20, j / 20, 255 * draw_integer(&seed, 0, 1) - j % 2);
        warp_request request = {
            .matrix = keystone, .width = 80, .height = 80, .filter = "lanczos3", .edge = i % 4};
        warp_image result = must_warp(pixman, request, &source);
        assert_convolved(&result, &source, &keystone, "lanczos3", (warp_point){1, 1}, i % 4, 1);
    }
}

static void slight_perspective_survives_16_16(const warp_algorithm *pixman)
{
    uint64_t seed = 2;
    warp_image source = noise_image(&seed, 6000, 8, WARP_ARGB32);
    warp_matrix slight = {1.03, 0, 0.3, 0, 1, 0.2, 5e-6, 1e-7, 1};
    warp_request request = {.matrix = slight, .width = 6000, .height = 8, .filter = "bilinear"};
    warp_image result = must_warp(pixman, request, &source);
    assert_convolved(&result, &source, &slight, "tent", (warp_point){1, 1}, WARP_EDGE_NONE, 1);
}

static void wide_kernels_keep_their_brightness(const warp_algorithm *pixman)
{
    const double grey[] = {200, 200, 200, 255};
    warp_image source = flat_image(64, 64, WARP_ARGB32, grey);
    for (int i = 0; i < 6; i++) {
        double reduction = (double[]){31, 57.3, 100}[i / 2];
        warp_request request = forward_request(warp_scaling(1 / reduction, 1 / reduction), 2, 2,
                                               i % 2 ? "box" : "lanczos3", WARP_EDGE_PAD);
        walk_context("%s at %g", request.filter, reduction);
        warp_image result = must_warp(pixman, request, &source);
        assert_flat(&result, grey, 1);
    }
}

static void plain_c_is_another_copy_with_the_same_result(const warp_algorithm *pixman)
{
    uint64_t seed = 3;
    warp_image source = noise_image(&seed, 50, 50, WARP_ARGB32);
    warp_request request = forward_request(warp_scaling(1.7, 1.3), 80, 60, NULL, WARP_EDGE_PAD);
    warp_image simd = must_warp(pixman, request, &source);
    request.isa = "c";
    warp_image plain = must_warp(pixman, request, &source);
    assert_alike(&plain, &simd, 1);
    assert_true(plain_c_composite() != pixman_image_composite32);
}

static void workarounds_are_reported_as_untimed(const warp_algorithm *pixman)
{
    uint64_t seed = 4;
    warp_image source = noise_image(&seed, 20, 20, WARP_ARGB32);
    warp_plan *plan =
        must_plan(pixman, (warp_request){.matrix = keystone, .width = 80, .height = 80}, &source);
    warp_image result = guarded_image(80, 80, WARP_ARGB32, GUARD_END);
    untimed_take();
    assert_int_equal(warp_run(plan, &source, &result, 2, NULL), WARP_OK);
    warp_plan_destroy(plan);
    assert_true(untimed_take().wall_seconds > 0);
    assert_true(untimed_take().wall_seconds == 0);
}

static void assert_status(const warp_algorithm *pixman, warp_request request, const char *reason)
{
    warp_plan *plan;
    warp_message message;
    request.interface_version = WARP_INTERFACE_VERSION;
    request.source_height = request.width = request.height = 8;
    assert_int_equal(warp_plan_create(pixman, &request, &plan, &message), WARP_UNSUPPORTED);
    message.text[strcspn(message.text, ":")] = '\0';
    assert_string_equal(message.text, reason);
}

static void what_it_cannot_do_has_a_named_status(const warp_algorithm *pixman)
{
    assert_status(pixman,
                  (warp_request){.matrix = keystone, .source_width = 8, .format = WARP_RGBA_FLOAT},
                  "8-bit only");
    assert_status(pixman, (warp_request){.matrix = keystone, .source_width = 40000},
                  "beyond 16.16 range");
    assert_status(
        pixman,
        (warp_request){.matrix = warp_scaling(900, 900), .source_width = 8, .filter = "lanczos3"},
        "kernel too wide");
    assert_status(pixman, (warp_request){.matrix = keystone, .source_width = 8, .isa = "avx2"},
                  "no choice of instruction set");
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(bilinear_is_right_under_any_matrix, PIXMAN),
        WALK(kernels_follow_an_affine_reduction, PIXMAN),
        WALK(negative_sums_do_not_turn_white, PIXMAN),
        WALK(slight_perspective_survives_16_16, PIXMAN),
        WALK(wide_kernels_keep_their_brightness, PIXMAN),
        WALK(plain_c_is_another_copy_with_the_same_result, PIXMAN),
        WALK(workarounds_are_reported_as_untimed, PIXMAN),
        WALK(what_it_cannot_do_has_a_named_status, PIXMAN),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
