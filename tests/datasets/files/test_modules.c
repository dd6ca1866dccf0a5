/* TIFF, OpenEXR and WebP. Other programs made the files in tests/fixtures/pictures, from a formula
 * that is repeated here. They pin the readers, which then judge the writers. */
#include "algorithms/core/image.h"
#include "datasets/files/module.h"
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <limits.h>
#include <stdlib.h>

#define WIDTH 10
#define HEIGHT 6
#define EXACT 1e-7
#define HALF 5e-4
#define BYTE (1 / 255.0)

typedef struct sample {
    const char *name;
    int channels, depth;
    double tolerance;
    const char *warning;
} sample;

static const sample tiff_samples[] = {
    {"rgb-300dpi-profile.tif", 3, 8, EXACT, NULL},
    {"rgb-lzw.tif", 3, 8, EXACT, NULL},
    {"rgb-zip.tif", 3, 8, EXACT, NULL},
    {"rgb-packbits.tif", 3, 8, EXACT, NULL},
    {"rgb-zstd.tif", 3, 8, EXACT, NULL},
    {"ycbcr-jpeg.tif", 3, 8, 3 * BYTE, NULL},
    {"palette.tif", 3, 8, EXACT, NULL},
    {"cmyk.tif", 3, 8, EXACT, NULL},
    {"rgba-straight.tif", 4, 8, EXACT, NULL},
    {"rgba-premultiplied.tif", 4, 8, BYTE, NULL},
    {"rgba16-planar-big-endian.tif", 4, 16, EXACT, NULL},
    {"rgba-float16.tif", 4, 32, HALF, NULL},
    {"rgba-float32.tif", 4, 32, EXACT, NULL},
    {"grey-float64-bigtiff.tif", 1, 32, EXACT, NULL},
    {"grey-white-is-zero.tif", 1, 8, EXACT, NULL},
    {"grey-tiles.tif", 1, 8, EXACT, NULL},
    {"grey-turned.tif", 1, 8, EXACT, NULL},
    {"rgb-spare-channel.tif", 3, 8, EXACT, "neither colour nor alpha"},
    {"grey-geotiff.tif", 1, 8, EXACT, "georeferencing"},
    {"grey-two-pages.tif", 1, 8, EXACT, "first page"},
};

static const sample exr_samples[] = {
    {"rgba-half.exr", 4, 32, HALF, NULL},
    {"rgba-float.exr", 4, 32, EXACT, NULL},
    {"rgba-tiles-zip.exr", 4, 32, HALF, NULL},
    {"rgba-tiles-piz.exr", 4, 32, HALF, NULL},
    {"rgba-tiles-dwaa.exr", 4, 32, 0.02, NULL},
    {"grey.exr", 1, 32, HALF, NULL},
    {"grey-chroma.exr", 1, 32, HALF, NULL},
    {"grey-depth.exr", 1, 32, EXACT, "channel Z"},
    {"rgb-layer.exr", 3, 32, HALF, "left out: Z"},
    {"rgba-two-parts.exr", 4, 32, HALF, "first part"},
    {"rgb-aces-anamorphic.exr", 3, 32, HALF, "whiteLuminance"},
};

static const sample webp_samples[] = {
    {"rgba-lossless.webp", 4, 8, EXACT, NULL},
    {"rgb-lossy.webp", 3, 8, 3 * BYTE, NULL},
    {"rgb-turned-profile.webp", 3, 8, EXACT, NULL},
    {"rgb-animation.webp", 3, 8, EXACT, "first frame"},
};

static char fixtures[PATH_MAX];

static void need(module_id id)
{
    if (!module_load(id, NULL))
        skip();
}

static char *fixture(const char *name)
{
    static char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", fixtures, name);
    return path;
}

/* The pixel at (x, y) is the formula's at (u, v). */
static void assert_formula(const picture *found, int x, int y, int u, int v, int channels,
                           double tolerance)
{
    double straight[4] = {[3] = 1};
    for (int c = 0; c < (channels == 4 ? 4 : 3); c++)
        straight[c] = (20 + 7 * u + 11 * v + (channels == 1 ? 0 : 35 * c)) / 255.0;
    assert_straight(found, x, y, straight, tolerance);
}

static void assert_sample(const picture *found, const sample *expected)
{
    assert_int_equal(found->depth, expected->depth);
    assert_int_equal(found->has_alpha, expected->channels == 4);
    bool repeated = strcmp(expected->name, "grey-tiles.tif") == 0;
    assert_int_equal(found->image.width, repeated ? 2 * WIDTH : WIDTH);
    assert_int_equal(found->image.height, repeated ? 3 * HEIGHT : HEIGHT);
    for (int y = 0; y < found->image.height; y++)
        for (int x = 0; x < found->image.width; x++)
            assert_formula(found, x, y, x % WIDTH, y % HEIGHT, expected->channels,
                           expected->tolerance);
}

static picture written_again(const picture *first, const char *path)
{
    warp_message message;
    assert_int_equal(picture_write(path, first, &message), WARP_OK);
    assert_string_equal(message.text, "");
    picture second = must_read(path);
    assert_string_equal(second.warning.text, "");
    assert_true(second.grey == first->grey && second.density.per_inch == first->density.per_inch);
    assert_int_equal(second.colour.profile_size, first->colour.profile_size);
    return second;
}

/* A file may end in bytes that nothing needs, but a cut never gives other pixels. */
static void assert_cuts_are_refused(const sample *whole)
{
    size_t size = 0;
    char *bytes = sandbox_read(fixture(whole->name), &size);
    for (size_t length = 12; length < size; length += 5) {
        FILE *stream = fmemopen(bytes, length, "rb");
        picture found;
        warp_message message;
        if (picture_read_stream(stream, &found, &message) == WARP_OK)
            assert_sample(&found, whole);
        else
            assert_contains(message.text, "truncated");
        picture_free(&found);
        fclose(stream);
    }
    free(bytes);
}

static void check_samples(const sample *samples, size_t count, const char *output)
{
    for (const sample *each = samples; each < samples + count; each++) {
        fprintf(stderr, "# %s\n", each->name);
        picture first = must_read(fixture(each->name));
        assert_sample(&first, each);
        if (each->warning)
            assert_contains(first.warning.text, each->warning);
        else
            assert_string_equal(first.warning.text, "");
        if (output) {
            picture second = written_again(&first, output);
            assert_sample(&second, each);
            picture_free(&second);
        }
        picture_free(&first);
        assert_cuts_are_refused(each);
    }
}

static void assert_density(const picture *found, double x, double y)
{
    assert_near(found->density.x, x, 1e-4);
    assert_near(found->density.y, y, 1e-4);
}

static picture warped(const char *name, char *output, char *option, char *value)
{
    char *argv[] = {"warp", fixture(name), output, option, value, NULL};
    assert_int_equal(command_warp(COUNT_OF(argv) - 1, argv), EXIT_DONE);
    picture found;
    assert_int_equal(picture_read_with_overscan(output, &found, NULL), WARP_OK);
    return found;
}

TEST(every_kind_of_tiff_is_read_and_written_again)
{
    need(MODULE_TIFF);
    check_samples(tiff_samples, COUNT_OF(tiff_samples), "out.tif");
}

TEST(a_fax_stays_one_bit_and_keeps_its_density)
{
    need(MODULE_TIFF);
    for (int i = 0; i < 2; i++) {
        picture found =
            warped(i ? "bilevel-g3.tif" : "bilevel-g4.tif", "out.TIFF", "--rotate", "90");
        assert_true(found.bilevel && found.image.width == HEIGHT);
        assert_density(&found, 98, 204);
        for (int j = 0; j < WIDTH * HEIGHT; j++) {
            double paper = (j % WIDTH + 2 * (j / WIDTH)) % 3 != 0;
            assert_straight(&found, HEIGHT - 1 - j / WIDTH, j % WIDTH,
                            (double[]){paper, paper, paper, 1}, 0);
        }
        picture_free(&found);
    }
    picture grey = warped("bilevel-g4.tif", "out.tif", "--scale", "0.5");
    assert_true(grey.grey && !grey.bilevel);
    picture_free(&grey);
}

TEST(a_tiffs_density_and_profile_are_carried)
{
    need(MODULE_TIFF);
    picture found = warped("rgb-300dpi-profile.tif", "out.tif", "--rotate", "-1.3");
    assert_density(&found, 300, 300);
    assert_int_equal(found.colour.profile_size, 132);
    picture_free(&found);
    found = must_read(fixture("grey-turned.tif")); /* 40 by 80 to the centimetre, on its side */
    assert_density(&found, 80 * 2.54, 40 * 2.54);
    picture_free(&found);
}

/* Overwrites part of a fixture, from `offset` bytes after the first place that holds `mark`. */
#define ALTER(name, mark, offset, bytes)                                                           \
    alter(name, mark, sizeof(mark) - 1, offset, bytes, sizeof(bytes) - 1)

static void alter(const char *name, const char *mark, size_t mark_size, size_t offset,
                  const char *new, size_t count)
{
    size_t size = 0;
    char *bytes = sandbox_read(fixture(name), &size), *place = memmem(bytes, size, mark, mark_size);
    assert_non_null(place);
    memcpy(place + mark_size + offset, new, count);
    sandbox_write("altered", bytes, size);
    free(bytes);
}

TEST(a_tiff_that_cannot_be_read_is_refused_with_its_cause)
{
    need(MODULE_TIFF);
    assert_refused(fixture("refused-signed.tif"), "16-bit signed");
    assert_refused(fixture("refused-lab.tif"), "Lab");
    assert_refused(fixture("refused-dng.tif"), "raw file");
    ALTER("grey-tiles.tif", "\0\1\4\0\1\0\0\0", 0, "\1\0\20\0"); /* the width: 2^20 + 1 */
    assert_refused("altered", "limit");
    ALTER("rgb-zip.tif", "II*\0", 12, "damage");
    assert_refused("altered", "TIFF: ");
}

TEST(every_kind_of_exr_is_read_and_written_again)
{
    need(MODULE_EXR);
    check_samples(exr_samples, COUNT_OF(exr_samples), "out.exr");
}

TEST(a_data_window_lies_where_it_says_in_the_display_window)
{
    need(MODULE_EXR);
    picture found = warped("rgba-inset.exr", "out.exr", "--rotate", "0");
    assert_true(found.image.width == 15 && found.image.height == 10);
    assert_true(found.origin_x == -5 && found.origin_y == 20 && !picture_has_overscan(&found));
    for (int y = 0; y < 10; y++)
        for (int x = 0; x < 15; x++)
            if (x >= 2 && x < 2 + WIDTH && y >= 1 && y < 1 + HEIGHT)
                assert_formula(&found, x, y, x - 2, y - 1, 4, HALF);
            else
                assert_straight(&found, x, y, (double[]){0, 0, 0, 0}, 0);
    picture_free(&found);
}

/* The display window is 5x3, and the data starts 2 to its left and 1 above it. */
TEST(a_warp_draws_from_the_overscan_and_an_exr_keeps_it)
{
    need(MODULE_EXR);
    picture found = warped("rgba-overscan.exr", "out.exr", "--matrix", "1 0 2 0 1 1");
    assert_memory_equal(&found.overscan, (&(picture_margins){2, 1, 3, 2}), sizeof found.overscan);
    assert_formula(&found, 2, 1, 0, 0, 4, HALF);
    assert_formula(&found, 9, 5, 7, 4, 4, HALF);
    picture_free(&found);
    found = warped("rgba-overscan.exr", "out.png", "--matrix", "1 0 2 0 1 1");
    assert_true(found.image.width == 5 && found.image.height == 3);
    assert_formula(&found, 0, 0, 0, 0, 4, HALF);
    assert_int_equal(found.colour.gamma, 100000);
    picture_free(&found);
    found = must_read(fixture("rgba-overscan.exr"));
    assert_contains(found.warning.text, "overscan");
    assert_true(found.image.width == 5 && found.image.height == 3);
    assert_formula(&found, 4, 2, 6, 3, 4, HALF);
    picture_free(&found);
}

TEST(an_exr_keeps_its_primaries_pixel_shape_and_range)
{
    need(MODULE_EXR);
    picture first = warped("rgb-aces-anamorphic.exr", "out.exr", "--scale", "2");
    const int32_t aces[] = {32168, 33767, 73470, 26530, 0, 100000, 10, -7700};
    assert_memory_equal(first.colour.chromaticities, aces, sizeof aces);
    assert_density(&first, 1, 2);
    assert_true(first.half);
    warp_message message;
    assert_int_equal(picture_write("out.png", &first, &message), WARP_OK);
    assert_contains(message.text, "primaries");
    const double beyond_half[] = {1e6, -2, 0, 1};
    warp_pixel_store(&first.image, 0, 0, beyond_half);
    picture second = written_again(&first, "out.exr");
    assert_straight(&second, 0, 0, beyond_half, 0);
    picture_free(&first);
    picture_free(&second);
}

TEST(an_exr_that_cannot_be_read_is_refused_with_its_cause)
{
    need(MODULE_EXR);
    assert_refused(fixture("refused-motion.exr"), "no channel R, G, B or Y");
    ALTER("rgba-half.exr", "dataWindow\0box2i\0", 12, "\0\0\20\0");
    assert_refused("altered", "limit");
    ALTER("rgba-half.exr", "compression\0compression\0", 4, "\77");
    assert_refused("altered", "OpenEXR: ");
}

TEST(every_kind_of_webp_is_read)
{
    need(MODULE_WEBP);
    check_samples(webp_samples, COUNT_OF(webp_samples), NULL);
    picture found = warped("rgb-turned-profile.webp", "out.jpg", "--scale", "1");
    assert_density(&found, 300, 150);
    assert_int_equal(found.colour.profile_size, 132);
    picture_free(&found);
    ALTER("rgba-lossless.webp", "VP8L", 4, "damage");
    assert_refused("altered", "damaged");
}

int main(void)
{
    if (!realpath("tests/fixtures/pictures", fixtures))
        return 1;
    const struct CMUnitTest tests[] = {
        sandboxed_test(every_kind_of_tiff_is_read_and_written_again),
        sandboxed_test(a_fax_stays_one_bit_and_keeps_its_density),
        sandboxed_test(a_tiffs_density_and_profile_are_carried),
        sandboxed_test(a_tiff_that_cannot_be_read_is_refused_with_its_cause),
        sandboxed_test(every_kind_of_exr_is_read_and_written_again),
        sandboxed_test(a_data_window_lies_where_it_says_in_the_display_window),
        sandboxed_test(a_warp_draws_from_the_overscan_and_an_exr_keeps_it),
        sandboxed_test(an_exr_keeps_its_primaries_pixel_shape_and_range),
        sandboxed_test(an_exr_that_cannot_be_read_is_refused_with_its_cause),
        sandboxed_test(every_kind_of_webp_is_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
