/* What must hold for any warp, on seeded random ones. */
#include "tests/support/trials.h"

#include <stdio.h>
#include <string.h>

#define TRIALS 120

static warp_image run_plan(const warp_plan *plan, const trial *each, const warp_image *source,
                           unsigned layout, int threads)
{
    warp_image result =
        guarded_image(each->request.width, each->request.height, each->request.format, layout);
    assert_int_equal(warp_run(plan, source, &result, threads, NULL), WARP_OK);
    assert_true(guarded_is_intact(&result));
    return result;
}

static void check_constant(trial *each)
{
    warp_request *request = &each->request;
    if (request->edge == WARP_EDGE_NONE)
        request->edge = WARP_EDGE_PAD;
    double colour[4] = {0, 0, 0, draw_integer(&each->seed, 0, 1) ? 255 : 131};
    for (int c = 0; c < 3; c++)
        colour[c] = draw_integer(&each->seed, 0, (int)colour[3]);
    warp_image source =
        flat_image(request->source_width, request->source_height, request->format, colour);
    warp_image result = must_warp(each->algorithm, *request, &source);
    const double cleared[4] = {0, 0, 0, warp_formats[request->format].opaque_bits ? 255 : 0};
    colour[3] = fmax(colour[3], cleared[3]);
    warp_matrix m = trial_matrix(each);
    /* An algorithm may antialias the horizon, and the reference's low-pass is wide. */
    double blur = strcmp(each->algorithm->name, "supersample") == 0 ? 24 : 1e-6;
    for (int y = 0; y < result.height; y++) {
        for (int x = 0; x < result.width; x++) {
            double w = warp_w(&m, x + 0.5, y + 0.5);
            if (fabs(w) > blur * (fabs(m.E) + fabs(m.F)))
                assert_levels(&result, x, y, w > 0 ? colour : cleared,
                              walk_is_ours(each->algorithm) ? 0.02 : 1);
        }
    }
}

static void constants_survive_and_no_ghost_appears(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_constant);
}

static void check_valid_pixels(trial *each)
{
    warp_image source = trial_noise(each);
    warp_image result = must_warp(each->algorithm, each->request, &source);
    for (int i = 0; i < result.width * result.height * 4; i++) {
        int x = i / 4 % result.width, y = i / 4 / result.width;
        double level = level_at(&result, x, y, i % 4);
        if (warp_formats[result.format].is_float ? !(fabs(level) < 4 * 255)
                                                 : level > level_at(&result, x, y, 3))
            fail_msg("pixel %d,%d has %g with alpha %g", x, y, level, level_at(&result, x, y, 3));
    }
}

static void every_pixel_is_written_with_colour_at_most_alpha(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_valid_pixels);
}

/* A stray read beyond the ends crashes, and one between the rows changes the result. */
static void check_layouts(trial *each)
{
    warp_image source = trial_noise(each);
    warp_plan *plan = must_plan(each->algorithm, each->request, &source);
    warp_image expected = run_plan(plan, each, &source, GUARD_END, 1);
    for (unsigned guard = GUARD_END; guard <= GUARD_START; guard++) {
        warp_image moved = guarded_copy(&source, (draw_bits(&each->seed) & 6) | guard);
        guarded_freeze(&moved);
        warp_image result = run_plan(plan, each, &moved, draw_bits(&each->seed) % LAYOUT_COUNT, 1);
        assert_same_bytes(&result, &expected);
    }
    warp_plan_destroy(plan);
}

static void any_stride_gives_the_same_bytes_within_bounds(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_layouts);
}

/* Each tile has its own guarded memory, so that a write beyond it is seen. */
static void check_tile(const warp_plan *plan, trial *each, const warp_image *source,
                       const warp_image *whole, int x, int y, int width, int height, int depth)
{
    if (depth > 0 && (width > 1 || height > 1)) {
        bool across = height == 1 || (width > 1 && draw_integer(&each->seed, 0, 1));
        int cut = draw_integer(&each->seed, 1, (across ? width : height) - 1);
        int dx = across ? cut : 0, dy = across ? 0 : cut;
        check_tile(plan, each, source, whole, x, y, across ? cut : width, across ? height : cut,
                   depth - 1);
        check_tile(plan, each, source, whole, x + dx, y + dy, width - dx, height - dy, depth - 1);
        return;
    }
    warp_image tile =
        guarded_image(width, height, whole->format, draw_bits(&each->seed) % LAYOUT_COUNT);
    warp_image expected = warp_image_part(whole, x, y, width, height);
    assert_int_equal(warp_run_tile(plan, source, &tile, x, y, NULL), WARP_OK);
    assert_true(guarded_is_intact(&tile));
    assert_same_bytes(&tile, &expected);
}

static void check_splits(trial *each)
{
    warp_image source = trial_noise(each);
    warp_plan *plan = must_plan(each->algorithm, each->request, &source);
    warp_image whole = run_plan(plan, each, &source, GUARD_END, 1);
    warp_image shared = run_plan(plan, each, &source, GUARD_END, draw_integer(&each->seed, 2, 5));
    assert_same_bytes(&shared, &whole);
    check_tile(plan, each, &source, &whole, 0, 0, whole.width, whole.height, 3);
    warp_plan_destroy(plan);
}

static void tiles_and_threads_give_the_same_bytes(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_splits);
}

static void check_plain_c(trial *each)
{
    warp_image source = trial_noise(each);
    warp_image best = must_warp(each->algorithm, each->request, &source);
    each->request.isa = "c";
    warp_image plain = must_warp(each->algorithm, each->request, &source);
    assert_same_bytes(&best, &plain);
}

static void plain_c_agrees_with_the_best_instruction_set(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_plain_c);
}

/* A power of two changes no digit of the matrix, so even ties must fall the same way. */
static void check_multiple(trial *each)
{
    warp_image source = trial_noise(each);
    warp_image expected = must_warp(each->algorithm, each->request, &source);
    double factor = ldexp(1, draw_integer(&each->seed, -40, 40));
    warp_matrix multiple = {factor, 0, 0, 0, factor, 0, 0, 0, factor};
    each->request.matrix = warp_multiply(&multiple, &each->request.matrix);
    warp_image result = must_warp(each->algorithm, each->request, &source);
    assert_same_bytes(&result, &expected);
}

static void multiples_of_a_matrix_give_one_picture(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS / 4, check_multiple);
}

/* XRGB32 is ARGB32 over black. Where alpha rings past opaque, ARGB32 scales its colour back and
 * XRGB32 cannot, so opaque pixels are compared only where there is no outline. */
static void check_xrgb32(trial *each)
{
    warp_request *request = &each->request;
    warp_image with_x =
        noise_image(&each->seed, request->source_width, request->source_height, WARP_ARGB32);
    with_x.format = WARP_XRGB32;
    warp_image opaque = guarded_image(with_x.width, with_x.height, WARP_ARGB32, GUARD_END);
    for (int i = 0; i < with_x.width * with_x.height; i++)
        ((uint32_t *)opaque.pixels)[i] = ((uint32_t *)with_x.pixels)[i] | 0xff000000;
    warp_image result = must_warp(each->algorithm, *request, &with_x);
    warp_image expected = must_warp(each->algorithm, *request, &opaque);
    opaque.format = WARP_XRGB32;
    warp_image without_x = must_warp(each->algorithm, *request, &opaque);
    assert_same_bytes(&result, &without_x);
    for (int i = 0; i < result.width * result.height; i++) {
        uint32_t pixel = ((uint32_t *)result.pixels)[i], argb = ((uint32_t *)expected.pixels)[i];
        bool comparable = request->edge != WARP_EDGE_NONE || !strcmp(request->filter, "tent");
        if (pixel >> 24 != 0xff || (comparable && pixel != (argb | 0xff000000)))
            fail_msg("pixel %d,%d is %08x, and %08x in ARGB32", i % result.width, i / result.width,
                     pixel, argb);
    }
}

static void xrgb32_ignores_x_and_has_the_colour_of_argb32(const warp_algorithm *algorithm)
{
    run_trials(algorithm, TRIALS, check_xrgb32);
}

/* Turned steeply enough for a stride of 2048 or 4096 bytes to have the source copied. */
static void a_power_of_two_stride_gives_the_same_bytes(const warp_algorithm *algorithm)
{
    uint64_t seed = 1;
    for (int i = 0; i < 48; i++) {
        warp_format format = (warp_format)(i % WARP_FORMAT_COUNT);
        warp_image source = noise_image(&seed, draw_integer(&seed, 30, 120), 170, format);
        int padded_width = (2048 << i % 2) / warp_pixel_bytes(format);
        warp_image texture = guarded_image(padded_width, source.height, format,
                                           draw_bits(&seed) & (GUARD_START | BOTTOM_UP));
        texture.width = source.width;
        warp_image_convert(&source, &texture);
        double size = draw_real(&seed, 0.7, 1.2), least = i % 2 ? 22 : 45,
               degrees = draw_real(&seed, least, 180 - least) + (i < 24 ? 0 : 180);
        warp_matrix turn = turn_about(degrees, 70, 70), scale = warp_scaling(size, size);
        const char *filter = i % 5 ? "catmull-rom" : "lanczos3";
        warp_request request =
            forward_request(warp_multiply(&scale, &turn), 420, 140, filter, (warp_edge)(i / 3 % 4));
        walk_context("case %d", i);
        warp_image expected = must_warp(algorithm, request, &source);
        warp_image result = must_warp(algorithm, request, &texture);
        assert_same_bytes(&result, &expected);
        guarded_release_all();
    }
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(constants_survive_and_no_ghost_appears, OURS | PIXMAN),
        WALK(every_pixel_is_written_with_colour_at_most_alpha, OURS | ALL_PEERS),
        WALK(any_stride_gives_the_same_bytes_within_bounds, OURS | ALL_PEERS),
        WALK(tiles_and_threads_give_the_same_bytes, OURS | ALL_PEERS),
        WALK(plain_c_agrees_with_the_best_instruction_set, SEPARABLE),
        WALK(xrgb32_ignores_x_and_has_the_colour_of_argb32, OURS),
        WALK(a_power_of_two_stride_gives_the_same_bytes, SEPARABLE),
        WALK(multiples_of_a_matrix_give_one_picture, OURS),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
