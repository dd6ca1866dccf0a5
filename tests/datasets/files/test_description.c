/* What a PNG or JPEG says about how to read its pixels is carried, or a warning names it. Chunks
 * and segments are written and sought here byte by byte, from the formats' specifications. */
#include "harness/cli/complain.h"
#include "harness/commands/commands.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <png.h>
#include <stdlib.h>
#include <zlib.h>

#include <jpeglib.h>

#define BYTES(literal) literal, sizeof(literal) - 1
#define AFTER_PNG_HEADER 33

/* 11811 and 5906 pixels to the metre are 300 and 150 to the inch. */
#define PNG_300_DPI "pHYs\0\0\x2E\x23\0\0\x2E\x23\1"
#define PNG_300_BY_150 "pHYs\0\0\x2E\x23\0\0\x17\x12\1"
#define PNG_150_BY_300 "pHYs\0\0\x17\x12\0\0\x2E\x23\1"
#define JFIF "JFIF\0\1\1"
#define JFIF_300_DPI JFIF "\1\1\x2C\1\x2C"

static void replace_bytes(const char *path, size_t at, size_t old, const void *new, size_t count)
{
    size_t size = 0;
    char *bytes = sandbox_read(path, &size);
    FILE *stream = fopen(path, "wb");
    fwrite(bytes, 1, at, stream);
    fwrite(new, 1, count, stream);
    fwrite(bytes + at + old, 1, size - at - old, stream);
    fclose(stream);
    free(bytes);
}

/* `chunk` is its name and its data. */
static void make_png(const char *chunk, size_t size)
{
    static const raw_png file = {8, 8, 8, PNG_COLOR_TYPE_RGB, .samples = {255}};
    raw_png_write("in.png", &file);
    unsigned char whole[64];
    png_save_uint_32(whole, size - 4);
    memcpy(whole + 4, chunk, size);
    png_save_uint_32(whole + 4 + size, crc32_z(0, whole + 4, size));
    replace_bytes("in.png", AFTER_PNG_HEADER, 0, whole, size + 8);
}

/* JFIF's segment is replaced if the marker is 0. */
static void make_jpeg(int marker, const void *data, size_t size)
{
    static const raw_jpeg file = {8, 8, JCS_RGB, JCS_YCbCr, .samples = {255}};
    raw_jpeg_write("in.jpg", &file);
    unsigned char head[] = {0xFF, JPEG_APP0 + marker, (size + 2) >> 8, (size + 2) & 255};
    replace_bytes("in.jpg", marker ? 20 : 6, marker ? 0 : size, data, size);
    if (marker)
        replace_bytes("in.jpg", 20, 0, head, sizeof head);
}

static void assert_has_bytes(const char *path, const char *wanted, size_t count)
{
    size_t size = 0;
    char *bytes = sandbox_read(path, &size);
    assert_non_null(memmem(bytes, size, wanted, count));
    free(bytes);
}

/* Returns the reader's warnings, and then the writer's. */
static const char *copy_file(const char *from, const char *to)
{
    static char said[2 * sizeof(warp_message)];
    picture found = must_read(from);
    warp_message message;
    assert_int_equal(picture_write(to, &found, &message), WARP_OK);
    snprintf(said, sizeof said, "%s%s", found.warning.text, message.text);
    picture_free(&found);
    return said;
}

static void rotate(char *from, char *to, char *degrees)
{
    char *argv[] = {"warp", from, to, "--rotate", degrees, "--background", "white", NULL};
    assert_int_equal(command_warp(COUNT_OF(argv) - 1, argv), EXIT_DONE);
}

TEST(a_straightened_scan_keeps_its_300_dpi)
{
    make_png(BYTES(PNG_300_DPI));
    make_jpeg(0, BYTES(JFIF_300_DPI));
    for (int i = 0; i < 2; i++) {
        rotate(i ? "in.png" : "in.jpg", "out.png", "-1.3");
        assert_has_bytes("out.png", BYTES(PNG_300_DPI));
        rotate(i ? "in.png" : "in.jpg", "out.jpg", "-1.3");
        assert_has_bytes("out.jpg", BYTES(JFIF_300_DPI));
    }
    assert_contains(copy_file("in.png", "out.ppm"), "density of 300 by 300 dpi");
}

TEST(unequal_densities_follow_their_axes)
{
    make_png(BYTES(PNG_300_BY_150));
    rotate("in.png", "out.png", "90");
    assert_has_bytes("out.png", BYTES(PNG_150_BY_300));
    rotate("in.png", "out.png", "180");
    assert_has_bytes("out.png", BYTES(PNG_300_BY_150));
}

TEST(other_units_and_a_bare_pixel_shape_are_carried)
{
    make_jpeg(0, BYTES(JFIF "\2\0\x64\0\x64")); /* 100 to the centimetre */
    assert_string_equal(copy_file("in.jpg", "out.png"), "");
    assert_has_bytes("out.png", BYTES("pHYs\0\0\x27\x10\0\0\x27\x10\1"));
    make_png(BYTES("pHYs\0\0\0\12\0\0\0\13\0"));
    assert_string_equal(copy_file("in.png", "out.jpg"), "");
    assert_has_bytes("out.jpg", BYTES(JFIF "\0\0\12\0\13"));
    make_png(BYTES("pHYs\0\x98\x96\x80\0\x98\x96\x80\1")); /* a microscope's, past 16 bits */
    assert_contains(copy_file("in.png", "out.jpg"), "density of 254000 by 254000 dpi");
}

TEST(exif_gives_the_density_and_a_cameras_adobe_rgb)
{
    make_jpeg(1, BYTES("Exif\0\0MM\0*\0\0\0\10\0\2"
                       "\1\x1A\0\5\0\0\0\1\0\0\0\x26\1\x1B\0\5\0\0\0\1\0\0\0\x26\0\0\0\0"
                       "\0\0\1\x2C\0\0\0\1"));
    assert_string_equal(copy_file("in.jpg", "out.png"), "");
    assert_has_bytes("out.png", BYTES(PNG_300_DPI));
    make_jpeg(1, BYTES("Exif\0\0MM\0*\0\0\0\10"
                       "\0\1\x87\x69\0\4\0\0\0\1\0\0\0\x1A\0\0\0\0"
                       "\0\1\xA0\5\0\4\0\0\0\1\0\0\0\x2C\0\0\0\0"
                       "\0\1\0\1\0\2\0\0\0\4R03\0\0\0\0\0"));
    assert_string_equal(copy_file("in.jpg", "out.png"), "");
    assert_has_bytes("out.png", BYTES("\0\0\x52\x08\0\1\x15\x58")); /* green: 0.21, 0.71 */
    assert_contains(copy_file("in.jpg", "out.jpg"), "primaries");
}

TEST(a_video_colour_space_is_carried_or_named)
{
    make_png(BYTES("cICP\11\20\0\1")); /* BT.2100 PQ */
    assert_string_equal(copy_file("in.png", "out.png"), "");
    assert_has_bytes("out.png", BYTES("cICP\11\20\0\1"));
    assert_contains(copy_file("in.png", "out.jpg"), "cICP");
}

TEST(what_is_never_carried_is_named)
{
    make_png(BYTES("cLLI\0\0\1\0\0\0\1\0"));
    assert_contains(copy_file("in.png", "out.png"), "cLLI");
    make_png(BYTES("sCAL\0011\0001"));
    assert_contains(copy_file("in.png", "out.png"), "physical scale");
    make_png(BYTES("acTL\0\0\0\2\0\0\0\0"));
    assert_contains(copy_file("in.png", "out.png"), "animation");
    make_png(BYTES("gAMA\0\0\1"));
    assert_contains(copy_file("in.png", "out.png"), "gAMA");
    make_png(BYTES("tEXtTitle\0says nothing of the pixels"));
    assert_string_equal(copy_file("in.png", "out.png"), "");
    make_jpeg(2, BYTES("urn:iso:std:iso:ts:21496:-1\0"));
    assert_contains(copy_file("in.jpg", "out.jpg"), "gain map");
    /* An MPF index of two pictures, whose second is a stereo view (class 2) or a preview (1). */
    char index[] = "MPF\0MM\0*\0\0\0\10\0\1\xB0\2\0\7\0\0\0\40\0\0\0\26"
                   "\40\3\0\0............\0\2\0\2............";
    make_jpeg(2, index, sizeof index - 1);
    assert_contains(copy_file("in.jpg", "out.jpg"), "first of the file's pictures");
    index[4 + 22 + 16 + 1] = 1;
    make_jpeg(2, index, sizeof index - 1);
    assert_string_equal(copy_file("in.jpg", "out.jpg"), "");
    sandbox_write_literal("in.pfm", "Pf 1 1 -100\n\0\0\0\0");
    assert_contains(copy_file("in.pfm", "out.pfm"), "scale of -100");
}

TEST(a_padded_profile_is_trimmed_and_a_broken_one_costs_only_a_warning)
{
    enum { PROFILE = 14 };
    unsigned char segment[PROFILE + RAW_PROFILE_BYTES + 2] = "ICC_PROFILE\0\1\1";
    raw_profile("RGB ", segment + PROFILE);
    make_jpeg(2, segment, sizeof segment);
    assert_string_equal(copy_file("in.jpg", "out.png"), "");
    static raw_png written;
    raw_png_read("out.png", &written);
    assert_int_equal(written.profile_size, RAW_PROFILE_BYTES);
    assert_memory_equal(written.profile, segment + PROFILE, RAW_PROFILE_BYTES);

    /* The count of segments; the profile's length, signature and count of tags. */
    static const int spoilt[] = {PROFILE - 1, PROFILE + 1, PROFILE + 36, PROFILE + 130};
    for (size_t i = 0; i < COUNT_OF(spoilt); i++) {
        segment[spoilt[i]] ^= 8;
        make_jpeg(2, segment, sizeof segment);
        segment[spoilt[i]] ^= 8;
        assert_contains(copy_file("in.jpg", "out.png"), "colour profile");
        raw_png_read("out.png", &written);
        assert_true(written.width == 8 && written.profile_size == 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(a_straightened_scan_keeps_its_300_dpi),
        sandboxed_test(unequal_densities_follow_their_axes),
        sandboxed_test(other_units_and_a_bare_pixel_shape_are_carried),
        sandboxed_test(exif_gives_the_density_and_a_cameras_adobe_rgb),
        sandboxed_test(a_video_colour_space_is_carried_or_named),
        sandboxed_test(what_is_never_carried_is_named),
        sandboxed_test(a_padded_profile_is_trimmed_and_a_broken_one_costs_only_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
