/* Horizons, huge reductions, empty canvases and NaN. Work is counted, never timed. */
#include "algorithms/core/counts.h"
#include "tests/support/walk.h"

#include <string.h>

static const double transparent[4], white[] = {255, 255, 255, 255};

/* The horizon is at y = 32, and the source lies below y = 40. */
static const warp_matrix floor_matrix = {1, 8, -288, 0, 8, -192, 0, 1, -32};

static void no_ghost_appears_beyond_the_horizon(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(16, 16, WARP_ARGB32, white);
    bool sharp =
        walk_has_filter(algorithm, "nearest") && strcmp(algorithm->name, "supersample") != 0;
    for (int quarter = 0; quarter < 4; quarter++) {
        warp_matrix turn = turn_about(90 * quarter, 32, 32);
        warp_request request = {.matrix = warp_multiply(&floor_matrix, &turn),
                                .width = 64,
                                .height = 64,
                                .filter = sharp ? "nearest" : NULL};
        walk_context("turned by %d degrees", 90 * quarter);
        warp_image result = must_warp(algorithm, request, &source);
        for (int i = 0; i < 64 * 64; i++) {
            int x = i % 64, y = i / 64;
            warp_point upright = warp_map(&turn, x + 0.5, y + 0.5);
            if (upright.y < (sharp ? 40 : 30))
                assert_levels(&result, x, y, transparent, sharp ? 0 : 1);
            if (upright.y > 55 && fabs(upright.x - 32) < 8)
                assert_levels(&result, x, y, white, sharp ? 0 : 32);
        }
    }
}

static double counted_reads(const warp_algorithm *algorithm, warp_request request,
                            const warp_image *source, warp_image *result)
{
    static warp_counts counts;
    counts = (warp_counts){0};
    warp_counting = &counts;
    *result = must_warp(algorithm, request, source);
    warp_counting = NULL;
    return (double)(counts.source_reads + counts.intermediate_reads + counts.padding_reads);
}

/* The horizon passes through a row of pixel centres, a hair beside one, and at a slant. A pixel
 * needs at most the clamp's 128 x 128 source pixels under a kernel four wide. */
static void a_horizon_takes_bounded_work_with_every_edge(const warp_algorithm *algorithm)
{
    static const double offsets[] = {0.5, 0.5 - 1e-9, 0.5 - 1e-4, 0.2, 0.3, 0.5};
    static const double slants[] = {0, 0, 0, 31, 90, 225};
    const double colour[] = {40, 90, 160, 200};
    warp_image source = flat_image(12, 9, WARP_ARGB32, colour), result;
    for (size_t i = 0; i < 4 * COUNT_OF(offsets); i++) {
        warp_matrix ground = {6, 0, -72, 0, 0, 50, 0, 1, -12 - offsets[i / 4]};
        warp_matrix turn = turn_about(slants[i / 4], 12, 12);
        warp_request request = {.matrix = warp_multiply(&ground, &turn),
                                .width = 24,
                                .height = 24,
                                .edge = (warp_edge)(i % 4)};
        walk_context("horizon %zu, edge %s", i / 4, warp_edge_names[request.edge]);
        assert_true(counted_reads(algorithm, request, &source, &result) < 24.0 * 24 * 512 * 512);
        double blur = strcmp(algorithm->name, "supersample") == 0 ? 9 : 1e-3;
        for (int j = 0; j < 24 * 24; j++) {
            int x = j % 24, y = j / 24;
            double w = warp_w(&request.matrix, x + 0.5, y + 0.5);
            if (w < -blur || (w > blur && request.edge != WARP_EDGE_NONE))
                assert_levels(&result, x, y, w > 0 ? colour : transparent, 1);
        }
    }
}

/* The matrices of the quads 0,0 16,0 c,c 0,16, which is a triangle at c = 8. */
static void a_nearly_degenerate_quad_gives_a_finite_picture(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(16, 16, WARP_RGBA_FLOAT, white);
    for (int digits = 1; digits <= 7; digits += 2) {
        double c = 8 + pow(10, -digits), lean = (16 - c) / (2 * c - 16);
        warp_matrix forward = {1 + lean, 0, 0, 0, 1 + lean, 0, lean / 16, lean / 16, 1};
        walk_context("corner at %.9g", c);
        warp_image result =
            must_warp(algorithm, forward_request(forward, 16, 16, NULL, WARP_EDGE_NONE), &source);
        for (int i = 0; i < 256; i++)
            assert_levels(&result, i % 16, i / 16, (double[]){128, 128, 128, 128}, 250);
    }
}

static void a_source_out_of_view_leaves_nothing(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(16, 16, WARP_ARGB32, white);
    for (int i = 0; i < 16; i++) {
        warp_matrix away = warp_rotation(i % 2 * 30);
        double distance = i < 8 ? 200 : 3e7;
        away.X = i & 2 ? 0 : i & 4 ? distance : -distance;
        away.Y = i & 2 ? (i & 4 ? distance : -distance) : 0;
        away.F = i % 3 ? 0 : 1e-3;
        walk_context("matrix %d", i);
        warp_image result = must_warp(
            algorithm, (warp_request){.matrix = away, .width = 20, .height = 20}, &source);
        assert_flat(&result, transparent, 0);
    }
}

static void one_pixel_enlarges_to_a_flat_picture(const warp_algorithm *algorithm)
{
    const double colour[] = {10, 120, 77, 130};
    warp_image source = flat_image(1, 1, WARP_ARGB32, colour);
    for (int i = 0; i < 9; i++) {
        warp_matrix forward = warp_rotation(20),
                    scale = warp_scaling(pow(1e3, i % 3), pow(1e3, i % 3));
        warp_request request =
            forward_request(warp_multiply(&scale, &forward), 9, 9, NULL, (warp_edge)(1 + i / 3));
        walk_context("scale %g, edge %d", scale.A, request.edge);
        warp_image result = must_warp(algorithm, request, &source);
        assert_flat(&result, colour, 0);
    }
}

static bool keeps_the_clamp(const warp_algorithm *algorithm)
{
    return strcmp(algorithm->name, "rowbuffer") == 0 || strcmp(algorithm->name, "fullbuffer") == 0;
}

static bool warns(const warp_algorithm *algorithm, warp_request request, const warp_image *source)
{
    request.interface_version = WARP_INTERFACE_VERSION;
    request.source_width = source->width;
    request.source_height = source->height;
    warp_plan *plan;
    warp_message message;
    assert_int_equal(warp_plan_create(algorithm, &request, &plan, &message), WARP_OK);
    warp_plan_destroy(plan);
    return message.text[0] != '\0';
}

/* As OpenCV makes it for a road: w is 1 at an origin that lies beyond the horizon. */
static void a_homography_of_the_other_sign_is_warned_of(const warp_algorithm *algorithm)
{
    const double grey[] = {200, 200, 200, 255};
    warp_image source = flat_image(300, 200, WARP_ARGB32, grey);
    warp_request request = forward_request((warp_matrix){-1, -0.5, 200, 0, -2, 250, 0, -0.01, 1},
                                           100, 100, NULL, WARP_EDGE_NONE);
    assert_true(warns(algorithm, request, &source));
    warp_image result = must_warp(algorithm, request, &source);
    assert_flat(&result, transparent, 0);

    request = forward_request((warp_matrix){1, 0.5, -200, 0, 2, -250, 0, 0.01, -1}, 100, 100, NULL,
                              WARP_EDGE_NONE);
    assert_false(warns(algorithm, request, &source));
    result = must_warp(algorithm, request, &source);
    assert_levels(&result, 50, 50, grey, 1);

    /* Neither sign brings this source into view. */
    request.matrix = (warp_matrix){1, 0, 5000, 0, 1, 0, 0, 1e-4, 1};
    assert_false(warns(algorithm, request, &source));
}

/* Bars with the period of the destination's pixels: a kernel clamped at 128 sees only one. */
static void a_reduction_past_128_is_right_or_warned_of(const warp_algorithm *algorithm)
{
    for (int upright = 0; upright < 2; upright++) {
        warp_image source =
            guarded_image(upright ? 1 : 2000, upright ? 2000 : 1, WARP_ARGB32, GUARD_END);
        for (int i = 0; i < 2000; i++)
            set_grey(&source, upright ? 0 : i, upright ? i : 0, (i + 125) / 250 % 2 * 200);
        warp_request request = {.matrix = warp_scaling(upright ? 1 : 100, upright ? 100 : 1),
                                .width = 4,
                                .height = 4,
                                .edge = WARP_EDGE_REPEAT};
        walk_context("along %s", upright ? "y" : "x");
        assert_false(warns(algorithm, request, &source));
        request.matrix = warp_scaling(upright ? 1 : 500, upright ? 500 : 1);
        warp_image result = must_warp(algorithm, request, &source);
        if (!warns(algorithm, request, &source)) {
            assert_flat(&result, (double[]){100, 100, 100, 255}, 4);
            continue;
        }
        assert_true(keeps_the_clamp(algorithm));
        assert_near(level_at(&result, 0, 0, 3), 255, 0);
    }
}

/* Clearing writes each pixel once, and filtering it would read eight or more. */
static void an_empty_canvas_is_not_filtered(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(64, 64, WARP_ARGB32, white), small, large;
    for (int i = 0; i < 3; i++) {
        warp_matrix forward = turn_about(i ? 30 : 0, 32, 32), place = warp_translation(32.3, 32.6);
        forward.E = i == 2 ? 1e-3 : 0;
        forward = warp_multiply(&place, &forward);
        walk_context("matrix %d", i);
        double snug = counted_reads(
            algorithm, forward_request(forward, 128, 128, NULL, WARP_EDGE_NONE), &source, &small);
        place = warp_translation(900, 700);
        forward = warp_multiply(&place, &forward);
        double roomy = counted_reads(
            algorithm,
            forward_request(forward, i ? 2000 : 4000, i ? 1500 : 3000, NULL, WARP_EDGE_NONE),
            &source, &large);
        assert_true(snug > 0);
        assert_in_range(roomy, 1, snug + large.width * large.height / 4.0);
        assert_levels(&large, 964, 764, white, 0);
        assert_levels(&large, large.width - 1, large.height - 1, transparent, 0);
    }
}

/* Taps of weight zero may carry it a little further than the kernel reaches. */
static void nan_and_infinity_stay_local(const warp_algorithm *algorithm)
{
    const double grey[] = {100, 100, 100, 255};
    double reach = strcmp(algorithm->name, "supersample") == 0 ? 80 : 16;
    int side = 2 * (int)reach + 24, middle = side / 2;
    for (int i = 0; i < 4; i++) {
        warp_image source = flat_image(side, side, WARP_RGBA_FLOAT, grey);
        warp_pixel_store(&source, middle, middle, (double[]){i % 2 ? NAN : INFINITY, 0.4, 0.4, 1});
        warp_matrix m = turn_about((double[]){0, 45, 100, 20}[i], middle, middle);
        m.F = i == 3 ? 2e-4 : 0;
        walk_context("matrix %d", i);
        warp_request request = {.matrix = m, .width = side, .height = side, .edge = WARP_EDGE_PAD};
        warp_image result = must_warp(algorithm, request, &source);
        int spoilt = 0;
        for (int j = 0; j < side * side; j++) {
            int x = j % side, y = j / side;
            warp_point at = warp_map(&m, x + 0.5, y + 0.5);
            spoilt += !isfinite(level_at(&result, x, y, 0));
            assert_near(level_at(&result, x, y, 3), 255, 0.01);
            if (hypot(at.x - middle, at.y - middle) > reach)
                assert_levels(&result, x, y, grey, 0.01);
        }
        assert_true(spoilt > 0);
    }
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(no_ghost_appears_beyond_the_horizon, OURS | PIXMAN),
        WALK(a_horizon_takes_bounded_work_with_every_edge, OURS | PIXMAN),
        WALK(a_nearly_degenerate_quad_gives_a_finite_picture, OURS),
        WALK(a_source_out_of_view_leaves_nothing, OURS | PIXMAN),
        WALK(one_pixel_enlarges_to_a_flat_picture, OURS | PIXMAN),
        WALK(a_reduction_past_128_is_right_or_warned_of, OURS),
        WALK(a_homography_of_the_other_sign_is_warned_of, OURS),
        WALK(an_empty_canvas_is_not_filtered, SEPARABLE),
        WALK(nan_and_infinity_stay_local, OURS),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
