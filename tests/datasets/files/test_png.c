#include "algorithms/core/image.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <png.h>
#include <stdlib.h>

static raw_png file, written;

static void make_file(int type, int depth)
{
    file = (raw_png){.width = 13, .height = 9, .type = type, .depth = depth};
    for (unsigned i = 0; i < RAW_MAX_SAMPLES; i++)
        file.samples[i] = (i * 2654435761U >> 11) % (1U << depth);
}

/* What the PNG specification says that a pixel means. */
static void meaning(int pixel, double rgba[4])
{
    int channels = raw_png_channels(&file);
    const unsigned *samples = file.samples + pixel * channels;
    double max = (1 << file.depth) - 1;
    for (int c = 0; c < 4; c++) {
        if (file.type == PNG_COLOR_TYPE_PALETTE)
            rgba[c] = c == 3 && !file.keyed ? 1 : raw_palette(samples[0], c) / 255.0;
        else if (c < 3)
            rgba[c] = samples[channels < 3 ? 0 : c] / max;
        else if (channels % 2 == 0)
            rgba[c] = samples[channels - 1] / max;
        else
            rgba[c] = !file.keyed || memcmp(samples, file.samples, channels * sizeof *samples) != 0;
    }
}

static warp_message copy_file(const char *from, const char *to)
{
    picture found = must_read(from);
    warp_message message;
    assert_int_equal(picture_write(to, &found, &message), WARP_OK);
    picture_free(&found);
    return message;
}

static void assert_has_the_meaning(const char *path)
{
    picture found = must_read(path);
    assert_int_equal(found.depth, file.depth == 16 ? 16 : 8);
    assert_int_equal(found.grey, !(file.type & PNG_COLOR_MASK_COLOR));
    assert_int_equal(found.has_alpha, file.keyed || (file.type & PNG_COLOR_MASK_ALPHA));
    assert_int_equal(found.image.format,
                     found.depth == 8 && !found.has_alpha ? WARP_ARGB32 : WARP_RGBA_FLOAT);
    for (int i = 0; i < file.width * file.height; i++) {
        double expected[4];
        meaning(i, expected);
        assert_straight(&found, i % file.width, i / file.width, expected, 1e-7);
    }
    picture_free(&found);
}

TEST(every_kind_of_png_is_read_and_written_again)
{
    static const int kinds[][2] = {{0, 1}, {0, 2}, {0, 4}, {0, 8}, {0, 16}, {2, 8}, {2, 16}, {3, 1},
                                   {3, 2}, {3, 4}, {3, 8}, {4, 8}, {4, 16}, {6, 8}, {6, 16}};
    for (size_t i = 0; i < 4 * COUNT_OF(kinds); i++) {
        make_file(kinds[i / 4][0], kinds[i / 4][1]);
        file.interlaced = i & 1;
        file.keyed = (i & 2) && !(file.type & PNG_COLOR_MASK_ALPHA);
        raw_png_write("in.png", &file);
        assert_has_the_meaning("in.png");
        assert_string_equal(copy_file("in.png", "out.png").text, "");
        assert_has_the_meaning("out.png");
    }
}

TEST(colours_survive_the_faintest_alpha)
{
    for (int depth = 8; depth <= 16; depth += 8) {
        make_file(PNG_COLOR_TYPE_RGBA, depth);
        file.width = file.height = 64;
        for (int i = 0; i < 64 * 64; i++)
            file.samples[4 * i + 3] = 1 + i % 255;
        raw_png_write("in.png", &file);
        copy_file("in.png", "out.png");
        raw_png_read("out.png", &written);
        assert_memory_equal(written.samples, file.samples, sizeof file.samples);
    }
}

TEST(an_opaque_alpha_channel_takes_argb32_and_is_kept)
{
    make_file(PNG_COLOR_TYPE_RGBA, 8);
    for (int i = 3; i < RAW_MAX_SAMPLES; i += 4)
        file.samples[i] = 255;
    raw_png_write("in.png", &file);
    picture found = must_read("in.png");
    assert_int_equal(found.image.format, WARP_ARGB32);
    picture_free(&found);
    copy_file("in.png", "out.png");
    raw_png_read("out.png", &written);
    assert_int_equal(written.type, PNG_COLOR_TYPE_RGBA);
}

TEST(overshoot_keeps_the_hue_and_nan_becomes_zero)
{
    float pixels[] = {0.55F, 0.22F, 0, 1.1F, -0.05F, -0.02F, 0, -0.1F, NAN, 2, -1, 1};
    warp_image image = {pixels, 3, 1, sizeof pixels, WARP_RGBA_FLOAT};
    assert_int_equal(picture_write("out.png", &(picture){.image = image, .depth = 8}, NULL),
                     WARP_OK);
    raw_png_read("out.png", &written);
    const unsigned expected[] = {128, 51, 0, 255, 0, 0, 0, 0, 0, 255, 0, 255};
    assert_memory_equal(written.samples, expected, sizeof expected);
}

TEST(a_profile_travels_between_png_and_jpeg)
{
    for (int grey = 0; grey < 2; grey++) {
        make_file(grey ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB, 8);
        raw_profile(grey ? "GRAY" : "RGB ", file.profile);
        file.profile_size = RAW_PROFILE_BYTES;
        raw_png_write("in.png", &file);
        assert_string_equal(copy_file("in.png", "between.jpg").text, "");
        assert_string_equal(copy_file("between.jpg", "out.png").text, "");
        raw_png_read("out.png", &written);
        assert_int_equal(written.type, file.type);
        assert_int_equal(written.profile_size, RAW_PROFILE_BYTES);
        assert_memory_equal(written.profile, file.profile, RAW_PROFILE_BYTES);
        assert_contains(copy_file("in.png", "out.pnm").text, "no colour profile");
    }
}

TEST(a_profile_that_no_longer_applies_is_dropped_with_a_warning)
{
    make_file(PNG_COLOR_TYPE_GRAY, 8);
    raw_profile("GRAY", file.profile);
    file.profile_size = RAW_PROFILE_BYTES;
    raw_png_write("in.png", &file);
    for (int corrupt = 0; corrupt < 2; corrupt++) {
        picture found = must_read("in.png");
        if (corrupt)
            found.colour.profile[36] = 'x';
        else
            warp_pixel_store(&found.image, 0, 0, (double[]){1, 0, 0, 1});
        warp_message message;
        assert_int_equal(picture_write("out.png", &found, &message), WARP_OK);
        assert_contains(message.text, "colour profile");
        raw_png_read("out.png", &written);
        assert_int_equal(written.type, corrupt ? PNG_COLOR_TYPE_GRAY : PNG_COLOR_TYPE_RGB);
        assert_int_equal(written.profile_size, 0);
        picture_free(&found);
    }
}

TEST(gamma_and_srgb_are_carried_and_not_applied)
{
    for (int srgb = 0; srgb < 2; srgb++) {
        make_file(PNG_COLOR_TYPE_RGB, 8);
        file.srgb = srgb;
        file.gamma = srgb ? 45455 : 70000;
        raw_png_write("in.png", &file);
        copy_file("in.png", "out.png");
        assert_has_the_meaning("out.png");
        raw_png_read("out.png", &written);
        assert_int_equal(written.gamma, file.gamma);
        assert_int_equal(written.srgb, srgb);
        assert_int_equal(strstr(copy_file("in.png", "out.jpg").text, "gamma") == NULL, srgb);
    }
}

TEST(an_exif_chunk_turns_the_picture)
{
    make_file(PNG_COLOR_TYPE_RGB, 16);
    file.orientation = 6;
    raw_png_write("in.png", &file);
    picture found = must_read("in.png");
    assert_int_equal(found.image.width, file.height);
    double top_left[4];
    meaning(0, top_left);
    assert_straight(&found, file.height - 1, 0, top_left, 1e-7);
    picture_free(&found);
}

TEST(the_longest_side_is_written_and_read)
{
    warp_image image;
    assert_int_equal(warp_image_allocate(&image, WARP_MAX_SIDE, 1, WARP_ARGB32, NULL), WARP_OK);
    warp_pixel_store(&image, WARP_MAX_SIDE - 1, 0, (double[]){1, 0, 0, 1});
    assert_int_equal(picture_write_image("wide.png", &image, NULL), WARP_OK);
    warp_message message;
    assert_int_equal(picture_write_image("wide.jpg", &image, &message), WARP_TOO_LARGE);
    assert_contains(message.text, "65500");
    warp_image_free(&image);
    picture found = must_read("wide.png");
    assert_straight(&found, WARP_MAX_SIDE - 1, 0, (double[]){1, 0, 0, 1}, 0);
    picture_free(&found);
}

TEST(every_truncation_and_a_damaged_byte_are_refused)
{
    make_file(PNG_COLOR_TYPE_PALETTE, 4);
    raw_png_write("in.png", &file);
    size_t size = 0;
    char *bytes = sandbox_read("in.png", &size);
    for (size_t length = 1; length < size; length++) {
        sandbox_write("cut.png", bytes, length);
        assert_refused("cut.png", "truncated");
    }
    bytes[size - 24] ^= 1;
    sandbox_write("damaged.png", bytes, size);
    assert_refused("damaged.png", "IDAT");
    free(bytes);
}

/* A ramp with noise, a repeating tile and a flat colour: each is compressed in its own way. */
static uint32_t mixed_pixel(unsigned x, unsigned y)
{
    unsigned hash = (y < 900 ? x + 997 * y : x % 50 + 50 * (y % 3)) * 2654435761U;
    hash = (hash ^ hash >> 15) * 2654435761U >> 8;
    return 0xFF000000U | (y < 900    ? (x + y) % 200 * 0x010101 + (hash & 0x070707)
                          : y < 1700 ? hash
                                     : 0x336699);
}

TEST(libpng_reads_a_large_picture_and_threads_change_no_byte)
{
    enum { WIDTH = 1001, HEIGHT = 2503 };
    picture large = {.depth = 8};
    assert_int_equal(warp_image_allocate(&large.image, WIDTH, HEIGHT, WARP_ARGB32, NULL), WARP_OK);
    uint32_t *words = large.image.pixels;
    for (unsigned i = 0; i < WIDTH * HEIGHT; i++)
        words[i] = mixed_pixel(i % WIDTH, i / WIDTH);
    assert_int_equal(picture_write("one.png", &large, NULL), WARP_OK);
    assert_int_equal(picture_write_to(&(picture_output){"many.png", .threads = 3}, &large, NULL),
                     WARP_OK);
    size_t sizes[2];
    char *one = sandbox_read("one.png", &sizes[0]), *many = sandbox_read("many.png", &sizes[1]);
    assert_true(sizes[0] == sizes[1] && memcmp(one, many, sizes[0]) == 0);
    /* The noise alone has 9 bits a pixel, or 1 MB; the tile would add 2.4 MB if it were missed. */
    assert_true(sizes[0] < 2500000);
    picture found = must_read("many.png");
    assert_string_equal(found.warning.text, "");
    assert_memory_equal(found.image.pixels, words, (size_t)4 * WIDTH * HEIGHT);
    picture_free(&found);
    picture_free(&large);
    free(one);
    free(many);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(every_kind_of_png_is_read_and_written_again),
        sandboxed_test(colours_survive_the_faintest_alpha),
        sandboxed_test(an_opaque_alpha_channel_takes_argb32_and_is_kept),
        sandboxed_test(overshoot_keeps_the_hue_and_nan_becomes_zero),
        sandboxed_test(a_profile_travels_between_png_and_jpeg),
        sandboxed_test(a_profile_that_no_longer_applies_is_dropped_with_a_warning),
        sandboxed_test(gamma_and_srgb_are_carried_and_not_applied),
        sandboxed_test(an_exif_chunk_turns_the_picture),
        sandboxed_test(the_longest_side_is_written_and_read),
        sandboxed_test(every_truncation_and_a_damaged_byte_are_refused),
        sandboxed_test(libpng_reads_a_large_picture_and_threads_change_no_byte),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
