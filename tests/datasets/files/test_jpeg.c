#include "algorithms/core/image.h"
#include "datasets/files/formats.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <stdlib.h>

#include <jpeglib.h>

#define BLOCK 16
#define LOSS (3 / 255.0)

static raw_jpeg file;

/* Three flat blocks by two, numbered in reading order. */
static int level(int block, int channel)
{
    return 30 + (block * 35 + channel * 70) % 210;
}

static void make_file(int given, int stored)
{
    file = (raw_jpeg){.width = 3 * BLOCK, .height = 2 * BLOCK, .given = given, .stored = stored};
    int channels = given == JCS_GRAYSCALE ? 1 : given == JCS_RGB ? 3 : 4;
    for (int i = 0; i < file.width * file.height * channels; i++) {
        int x = i / channels % file.width, y = i / channels / file.width;
        file.samples[i] = level(y / BLOCK * 3 + x / BLOCK, i % channels);
    }
}

/* `blocks` gives their numbers as they should appear, with a slash between rows. */
static void assert_blocks(const picture *found, const char *blocks)
{
    int columns = (int)strcspn(blocks, "/");
    assert_int_equal(found->image.width, columns * BLOCK);
    assert_int_equal(found->image.height, 6 / columns * BLOCK);
    for (int i = 0; i < 6; i++) {
        int block = blocks[i + i / columns] - '0';
        double black = file.given == JCS_CMYK ? level(block, 3) / 255.0 : 1;
        double expected[4] = {[3] = 1};
        for (int c = 0; c < 3; c++)
            expected[c] = level(block, file.given == JCS_GRAYSCALE ? 0 : c) / 255.0 * black;
        assert_straight(found, i % columns * BLOCK + BLOCK / 2, i / columns * BLOCK + BLOCK / 2,
                        expected, LOSS);
    }
}

TEST(every_colour_space_is_read_baseline_or_progressive)
{
    static const int spaces[][2] = {{JCS_GRAYSCALE, JCS_GRAYSCALE},
                                    {JCS_RGB, JCS_YCbCr},
                                    {JCS_RGB, JCS_RGB},
                                    {JCS_CMYK, JCS_CMYK},
                                    {JCS_CMYK, JCS_YCCK}};
    for (size_t i = 0; i < 2 * COUNT_OF(spaces); i++) {
        make_file(spaces[i / 2][0], spaces[i / 2][1]);
        file.progressive = i % 2;
        raw_jpeg_write("in.jpg", &file);
        picture found = must_read("in.jpg");
        assert_int_equal(found.image.format, WARP_ARGB32);
        assert_int_equal(found.grey, file.given == JCS_GRAYSCALE);
        assert_blocks(&found, "012/345");
        assert_int_equal(picture_write("out.JPEG", &found, NULL), WARP_OK);
        picture_free(&found);
        found = must_read("out.JPEG");
        assert_int_equal(found.grey, file.given == JCS_GRAYSCALE);
        assert_blocks(&found, "012/345");
        picture_free(&found);
    }
}

TEST(all_eight_orientations_come_out_upright)
{
    /* From EXIF's definition of where the first row and column belong; 9 is no orientation. */
    static const char *const upright[] = {"012/345",  "210/543",  "543/210",  "345/012", "03/14/25",
                                          "30/41/52", "52/41/30", "25/14/03", "012/345"};
    for (size_t i = 0; i < 2 * COUNT_OF(upright); i++) {
        make_file(JCS_RGB, JCS_YCbCr);
        file.orientation = 1 + (int)i / 2;
        file.big_endian = i % 2;
        raw_jpeg_write("in.jpg", &file);
        picture found = must_read("in.jpg");
        assert_blocks(&found, upright[i / 2]);
        picture_free(&found);
    }
}

TEST(a_cmyk_profile_is_dropped_with_a_warning)
{
    make_file(JCS_CMYK, JCS_YCCK);
    file.profile_space = "CMYK";
    raw_jpeg_write("in.jpg", &file);
    picture found = must_read("in.jpg");
    assert_null(found.colour.profile);
    assert_contains(found.warning.text, "CMYK");
    picture_free(&found);
}

TEST(transparency_goes_over_black_with_a_warning)
{
    float half_white[] = {0.5F, 0.5F, 0.5F, 0.5F};
    warp_image image = {half_white, 1, 1, sizeof half_white, WARP_RGBA_FLOAT};
    warp_message message;
    assert_int_equal(picture_write_image("out.jpg", &image, &message), WARP_OK);
    assert_contains(message.text, "no alpha");
    assert_contains(message.text, "8 bits");
    picture found = must_read("out.jpg");
    assert_straight(&found, 0, 0, (double[]){0.5, 0.5, 0.5, 1}, LOSS);
    picture_free(&found);
}

TEST(every_truncation_is_refused)
{
    for (int progressive = 0; progressive < 2; progressive++) {
        make_file(JCS_RGB, JCS_YCbCr);
        file.progressive = progressive;
        raw_jpeg_write("in.jpg", &file);
        size_t size = 0;
        char *bytes = sandbox_read("in.jpg", &size);
        for (size_t length = 1; length < size - 2; length++) {
            sandbox_write("cut.jpg", bytes, length);
            assert_refused("cut.jpg", "truncated");
        }
        free(bytes);
    }
}

TEST(a_lost_scan_end_is_refused_and_a_trailer_is_not)
{
    make_file(JCS_RGB, JCS_YCbCr);
    raw_jpeg_write("in.jpg", &file);
    FILE *stream = fopen("in.jpg", "ab");
    fputs("a phone's motion clip", stream);
    fclose(stream);
    picture found = must_read("in.jpg");
    picture_free(&found);

    size_t size = 0;
    raw_jpeg_write("in.jpg", &file);
    char *bytes = sandbox_read("in.jpg", &size);
    memcpy(bytes + size - 22, bytes + size - 2, 2);
    sandbox_write("short.jpg", bytes, size - 20);
    assert_refused("short.jpg", "premature end");
    free(bytes);
}

static void make_noise(bool progressive)
{
    make_file(JCS_RGB, JCS_YCbCr);
    file.progressive = progressive;
    for (unsigned i = 0; i < RAW_MAX_SAMPLES; i++)
        file.samples[i] = (unsigned char)(i * i * 2654435761U >> 24);
    raw_jpeg_write("in.jpg", &file);
}

static bool same_pixels(const picture *a, const picture *b)
{
    return memcmp(a->image.pixels, b->image.pixels, (size_t)a->image.stride * a->image.height) == 0;
}

TEST(a_whole_picture_with_an_odd_ending_is_read)
{
    static const struct {
        char byte;
        size_t count;
    } endings[] = {{0, 64}, {0, 0}, {'\xFF', 1}, {'\xFF', 64}, {'x', 9000}};
    for (size_t i = 0; i < 2 * COUNT_OF(endings); i++) {
        make_noise(i % 2);
        size_t size = 0;
        char *bytes = sandbox_read("in.jpg", &size);
        sandbox_write("odd.jpg", bytes, size - 2);
        FILE *stream = fopen("odd.jpg", "ab");
        for (size_t j = 0; j < endings[i / 2].count; j++)
            fputc(endings[i / 2].byte, stream);
        fclose(stream);
        picture whole = must_read("in.jpg"), odd = must_read("odd.jpg");
        assert_true(same_pixels(&whole, &odd));
        assert_string_equal(whole.warning.text, "");
        assert_contains(odd.warning.text, "no end marker");
        picture_free(&whole);
        picture_free(&odd);
        free(bytes);
    }
}

/* libjpeg reports nothing if the decoder happens to fall back into step, so not all are found. */
TEST(damage_to_a_scan_is_refused_or_warned_of)
{
    make_noise(false);
    int tried = 0, refused = 0, warned = 0;
    for (size_t at = 800, size = SIZE_MAX; at + 200 < size; at += 7, tried++) {
        char *bytes = sandbox_read("in.jpg", &size);
        memset(bytes + at, at % 2 ? 0 : 0x55, 32);
        sandbox_write("damaged.jpg", bytes, size);
        picture found;
        refused += picture_read("damaged.jpg", &found, NULL) != WARP_OK;
        warned += strstr(found.warning.text, "sign of damage") != NULL;
        picture_free(&found);
        free(bytes);
    }
    assert_true(warned > tried / 4);
    assert_true(refused + warned > tried * 3 / 4);
}

/* Bands are compressed apart, and joined. libjpeg compresses the same pixels whole. */
static void compress_whole(const warp_image *image, int quality, bool full_chroma)
{
    FILE *stream = fopen("whole.jpg", "wb");
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct codec = {.err = jpeg_std_error(&errors)};
    jpeg_create_compress(&codec);
    jpeg_stdio_dest(&codec, stream);
    codec.image_width = image->width;
    codec.image_height = image->height;
    codec.in_color_space = JPEG_ARGB32;
    codec.input_components = 4;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    if (full_chroma)
        codec.comp_info[0].h_samp_factor = codec.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&codec, TRUE);
    for (int y = 0; y < image->height; y++)
        jpeg_write_scanlines(&codec, &(JSAMPROW){warp_pixel_at(image, 0, y)}, 1);
    jpeg_finish_compress(&codec);
    jpeg_destroy_compress(&codec);
    fclose(stream);
}

TEST(a_large_picture_decodes_as_if_libjpeg_had_compressed_it_whole)
{
    /* More than eight bands, after which the restart markers' numbers start again. */
    picture large = {.depth = 8};
    assert_int_equal(warp_image_allocate(&large.image, 33001, 147, WARP_ARGB32, NULL), WARP_OK);
    for (unsigned i = 0; i < 33001 * 147; i++)
        ((uint32_t *)large.image.pixels)[i] = 0xFF000000U | i / 3 * 2654435761U;
    for (int full_chroma = 0; full_chroma < 2; full_chroma++) {
        picture_output output = {"out.jpg", .quality = full_chroma ? 0 : 75, .threads = 3};
        assert_int_equal(picture_write_to(&output, &large, NULL), WARP_OK);
        compress_whole(&large.image, full_chroma ? 95 : 75, full_chroma);
        picture ours = must_read("out.jpg"), whole = must_read("whole.jpg");
        assert_string_equal(ours.warning.text, "");
        assert_int_equal(ours.image.height, 147);
        assert_true(same_pixels(&ours, &whole));
        picture_free(&ours);
        picture_free(&whole);
    }
    picture_free(&large);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(every_colour_space_is_read_baseline_or_progressive),
        sandboxed_test(all_eight_orientations_come_out_upright),
        sandboxed_test(a_cmyk_profile_is_dropped_with_a_warning),
        sandboxed_test(transparency_goes_over_black_with_a_warning),
        sandboxed_test(every_truncation_is_refused),
        sandboxed_test(a_lost_scan_end_is_refused_and_a_trailer_is_not),
        sandboxed_test(a_whole_picture_with_an_odd_ending_is_read),
        sandboxed_test(damage_to_a_scan_is_refused_or_warned_of),
        sandboxed_test(a_large_picture_decodes_as_if_libjpeg_had_compressed_it_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
