/* What the command adds to the library: backgrounds, linear light, and the choice of format. */
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <png.h>

#define MAX_ARGUMENTS 16

#define WARP(algorithm, ...) run_warp(algorithm, (const char *const[]){__VA_ARGS__, NULL})

static const char *const with_kernels[] = {"adaptive", "rowbuffer", "fullbuffer", "direct",
                                           "pixman"};
#define WITH_FLOAT (COUNT_OF(with_kernels) - 1)

static raw_png in, out;

/* From `in` to `out`, through files. */
static void run_warp(const char *algorithm, const char *const *arguments)
{
    char *argv[MAX_ARGUMENTS] = {"warp", "in.png", "out.png", "--algorithm", (char *)algorithm};
    int argc = 5;
    while (*arguments)
        argv[argc++] = (char *)*arguments++;
    raw_png_write("in.png", &in);
    assert_int_equal(command_warp(argc, argv), EXIT_DONE);
    raw_png_read("out.png", &out);
}

static void make_grey(int side, int depth, unsigned even, unsigned odd)
{
    in = (raw_png){.width = side, .height = side, .depth = depth, .type = PNG_COLOR_TYPE_GRAY};
    for (int i = 0; i < side * side; i++)
        in.samples[i] = (i + i / side) % 2 ? odd : even;
}

static void assert_all(int type, const unsigned *pixel, double tolerance)
{
    assert_int_equal(out.type, type);
    int channels = raw_png_channels(&out);
    for (int i = 0; i < out.width * out.height * channels; i++)
        assert_near(out.samples[i], pixel[i % channels], tolerance);
}

TEST(a_matching_background_leaves_no_outline)
{
    static const char *const names[] = {"adaptive", "rowbuffer", "fullbuffer", "supersample",
                                        "direct",   "ewa",       "pixman",     "cairo"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        make_grey(16, 8, 128, 128);
        WARP(names[i], "--rotate", "30", "--background", "128");
        assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){128}, 1);
    }
    for (size_t i = 0; i < COUNT_OF(with_kernels); i++) {
        WARP(with_kernels[i], "--quad", "9,5 14,5 30,30 1,27", "--filter", "lanczos3",
             "--background", "grey");
        assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){128}, 1);
    }
    WARP("rowbuffer", "--rotate", "30", "--background", "128", "--linear");
    assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){128}, 0);
    make_grey(16, 16, 128 * 257, 128 * 257);
    WARP("rowbuffer", "--rotate", "30", "--background", "128");
    assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){128 * 257}, 0);
}

TEST(the_background_fills_the_margin_and_moves_nothing)
{
    make_grey(2, 8, 10, 200);
    WARP("rowbuffer", "--matrix", "1 0 2 0 1 0", "--size", "5x1", "--background", "#ff8000");
    const unsigned opaque[] = {255, 128, 0, 255, 128, 0, 10, 10, 10, 200, 200, 200, 255, 128, 0};
    assert_int_equal(out.type, PNG_COLOR_TYPE_RGB);
    assert_memory_equal(out.samples, opaque, sizeof opaque);
    WARP("rowbuffer", "--size", "3x1", "--background", "9,99,199,3");
    const unsigned translucent[] = {10, 10, 10, 255, 200, 200, 200, 255, 9, 99, 199, 3};
    assert_memory_equal(out.samples, translucent, sizeof translucent);
}

TEST(the_background_lies_beyond_the_horizon_under_every_edge)
{
    static const char *const edges[] = {"none", "pad", "repeat", "reflect"};
    make_grey(16, 8, 255, 255);
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        WARP("adaptive", "--inverse", "1 8 -288, 0 8 -192, 0 1 -32", "--size", "64x64", "--edge",
             edges[i], "--background", "77");
        assert_int_equal(out.type, PNG_COLOR_TYPE_GRAY);
        for (int j = 0; j < 30 * 64; j++)
            assert_int_equal(out.samples[j], 77);
        assert_int_equal(out.samples[60 * 64 + 32], 255);
    }
}

TEST(a_transparent_colour_leaves_no_halo)
{
    in = (raw_png){2, 1, 8, PNG_COLOR_TYPE_RGBA, .samples = {255, 0, 0, 255, 0, 255, 0, 0}};
    for (size_t i = 0; i < COUNT_OF(with_kernels); i++) {
        WARP(with_kernels[i], "--scale", "0.5,1", "--filter", "box", "--edge", "pad");
        assert_all(PNG_COLOR_TYPE_RGBA, (unsigned[]){255, 0, 0, 128}, 1);
    }
    WARP("rowbuffer", "--scale", "0.5,1", "--filter", "box", "--linear");
    assert_all(PNG_COLOR_TYPE_RGBA, (unsigned[]){255, 0, 0, 128}, 1);
    WARP("rowbuffer", "--scale", "0.5,1", "--filter", "box", "--background", "blue");
    assert_all(PNG_COLOR_TYPE_RGB, (unsigned[]){128, 0, 128}, 1);
}

TEST(a_checkerboard_averages_stored_values_or_light)
{
    make_grey(8, 8, 0, 255);
    for (size_t i = 0; i < COUNT_OF(with_kernels); i++) {
        WARP(with_kernels[i], "--scale", "1/2", "--filter", "box", "--edge", "pad");
        assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){128}, 1);
    }
    for (size_t i = 0; i < WITH_FLOAT; i++) {
        WARP(with_kernels[i], "--scale", "1/2", "--filter", "box", "--edge", "pad", "--linear");
        assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){188}, 0);
    }
    in.gamma = 50000;
    WARP("rowbuffer", "--scale", "1/2", "--filter", "box", "--linear");
    assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){180}, 0); /* 255 times the root of one half */
}

TEST(the_identity_returns_every_translucent_sample)
{
    for (int depth = 8; depth <= 16; depth += 8) {
        in = (raw_png){.width = 64, .height = 64, .depth = depth, .type = PNG_COLOR_TYPE_RGBA};
        for (unsigned i = 0; i < RAW_MAX_SAMPLES; i++)
            in.samples[i] = i % 4 == 3 ? 1 + i / 4 % 255 : (i * 2654435761U >> 9) % (1U << depth);
        for (size_t i = 0; i < 2 * WITH_FLOAT; i++) {
            WARP(with_kernels[i / 2], "--repeat", "2", i % 2 ? "--linear" : NULL);
            assert_int_equal(out.depth, depth);
            assert_memory_equal(out.samples, in.samples, sizeof in.samples);
        }
    }
}

TEST(a_nearly_degenerate_quad_gives_a_picture)
{
    make_grey(16, 8, 200, 200);
    for (size_t i = 0; i < WITH_FLOAT; i++) {
        WARP(with_kernels[i], "--quad", "0,0 16,0 8.001,8.001 0,16", "--edge", "pad");
        assert_true(out.width == 16 && out.height == 16);
        assert_near(out.samples[(3 * 16 + 3) * raw_png_channels(&out)], 200, 1);
    }
}

TEST(a_plain_scale_stays_opaque_unless_an_edge_is_given)
{
    static const char *const cases[][4] = {{"--scale", "1/3"},
                                           {"--scale", "-1/3,0.7"},
                                           {"--scale", "1/3", "--rotate", "-90"},
                                           {"--scale", "1.01"},
                                           {"--scale", "0.001"},
                                           {"--scale", "1/3", "--size", "22x9"},
                                           {"--rotate", "180", "--filter", "mitchell"},
                                           {"--scale", "1/3", "--background", "red"}};
    make_grey(64, 8, 200, 200);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        WARP(with_kernels[i % COUNT_OF(with_kernels)], cases[i][0], cases[i][1], cases[i][2],
             cases[i][3]);
        assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){200}, 1);
    }
    /* A box of three pixels, of which two lie in the picture along each axis. */
    WARP("adaptive", "--scale", "1/3", "--filter", "box", "--edge", "none");
    assert_int_equal(out.type, PNG_COLOR_TYPE_GRAY_ALPHA);
    assert_near(out.samples[1], 255 * 4 / 9.0, 1);
    WARP("adaptive", "--scale", "1/3", "--size", "40x20");
    assert_true(out.type == PNG_COLOR_TYPE_GRAY_ALPHA && out.samples[1] == 0);
    in = (raw_png){.width = 900, .height = 1, .depth = 8, .type = PNG_COLOR_TYPE_GRAY};
    for (int i = 0; i < in.width; i++)
        in.samples[i] = 200;
    WARP("adaptive", "--scale", "0.1");
    assert_all(PNG_COLOR_TYPE_GRAY, (unsigned[]){200}, 0);
}

TEST(an_outline_has_no_bright_rim)
{
    make_grey(12, 8, 200, 200);
    for (size_t i = 0; i < 2 * WITH_FLOAT; i++) {
        WARP(with_kernels[i / 2], i % 2 ? "--scale=4" : "--rotate=30", "--edge", "none");
        int opaque = 0;
        for (int j = 0; j < 2 * out.width * out.height; j += 2) {
            if (out.samples[j + 1] == 255) {
                assert_near(out.samples[j], 200, 1);
                opaque++;
            }
        }
        assert_true(out.type == PNG_COLOR_TYPE_GRAY_ALPHA && opaque > 80);
    }
}

TEST(a_grey_picture_stays_grey_and_gains_alpha_only_if_it_needs_it)
{
    make_grey(16, 16, 1000, 60000);
    WARP("adaptive", "--rotate", "30");
    assert_true(out.type == PNG_COLOR_TYPE_GRAY_ALPHA && out.depth == 16);
    WARP("adaptive", "--rotate", "30", "--edge", "reflect", "--sharp-pixels", "--scale", "2");
    assert_true(out.type == PNG_COLOR_TYPE_GRAY && out.depth == 16);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_matching_background_leaves_no_outline),
        sandboxed_test(the_background_fills_the_margin_and_moves_nothing),
        sandboxed_test(the_background_lies_beyond_the_horizon_under_every_edge),
        sandboxed_test(a_transparent_colour_leaves_no_halo),
        sandboxed_test(a_checkerboard_averages_stored_values_or_light),
        sandboxed_test(the_identity_returns_every_translucent_sample),
        sandboxed_test(a_nearly_degenerate_quad_gives_a_picture),
        sandboxed_test(a_plain_scale_stays_opaque_unless_an_edge_is_given),
        sandboxed_test(an_outline_has_no_bright_rim),
        sandboxed_test(a_grey_picture_stays_grey_and_gains_alpha_only_if_it_needs_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
