#include "datasets/files/memory.h"
#include "tests/support/raw_files.h"
#include "tests/support/sandbox.h"

#include <stdlib.h>
#include <unistd.h>

static uint32_t orange = 0xFFFF8000;
static const warp_image one_pixel = {&orange, 1, 1, 4, WARP_ARGB32};

TEST(content_decides_the_format_whatever_the_name)
{
    static const char *const written[] = {"a.PNG", "b.JpG", "c.pfm", "caf\u00e9 au lait.v2.ppm"};
    for (size_t i = 0; i < COUNT_OF(written); i++) {
        assert_int_equal(picture_write_image(written[i], &one_pixel, NULL), WARP_OK);
        assert_int_equal(rename(written[i], "d\u00e9j\u00e0 vu.tiff"), 0);
        picture found = must_read("d\u00e9j\u00e0 vu.tiff");
        assert_straight(&found, 0, 0, (double[]){1, 0.5, 0, 1}, 0.01);
        picture_free(&found);
    }
}

TEST(a_pipe_can_be_read)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "P2 1 1 1 1", 10), 10);
    close(ends[1]);
    FILE *stream = fdopen(ends[0], "rb");
    picture found;
    assert_int_equal(picture_read_stream(stream, &found, NULL), WARP_OK);
    assert_straight(&found, 0, 0, (double[]){1, 1, 1, 1}, 0);
    picture_free(&found);
    fclose(stream);
}

TEST(other_formats_are_named)
{
    static const struct {
        char head[16];
        const char *name;
    } cases[] = {{"II*\0\20\0\0\0CR\2", "Canon raw"},
                 {"\0\0\0\30ftypheic", "HEIC"},
                 {"\0\0\0\30ftypmif1", "HEIC"},
                 {"\0\0\0\34ftypavif", "AVIF"},
                 {"GIF89a", "GIF"},
                 {"BM6", "BMP"},
                 {"\xFF\x0A", "JPEG XL"},
                 {"P7\n", "PAM"},
                 {"Plain text", "not a PNG, JPEG"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sandbox_write("photo.png", cases[i].head, sizeof cases[i].head);
        assert_refused("photo.png", cases[i].name);
    }
}

TEST(a_build_without_a_format_says_how_to_get_it)
{
    setenv("WARPBENCH_FORMATS", "", 1);
    sandbox_write_literal("scan.tif", "II*\0\10\0\0\0");
    assert_refused("scan.tif", "no TIFF support; `make formats`");
    warp_message message;
    assert_int_equal(picture_write_image("out.exr", &one_pixel, &message), WARP_UNSUPPORTED);
    assert_contains(message.text, "no OpenEXR support; `make formats`");
    setenv("WARPBENCH_FORMATS", ".", 1);
    sandbox_write_literal("tiff.so", "stale");
    assert_refused("scan.tif", "does not load");
    assert_int_equal(sandbox_count(), 2);
}

TEST(what_is_no_file_is_refused_with_its_cause)
{
    assert_refused("absent.png", "'absent.png': No such file");
    assert_refused(".", "Is a directory");
    sandbox_write_literal("empty.png", "");
    assert_refused("empty.png", "empty");
    char long_path[1000] = "";
    memset(long_path, '/', sizeof long_path - 2);
    long_path[0] = '.';
    long_path[sizeof long_path - 2] = 'x';
    assert_refused(long_path, "/x': No such file");
}

TEST(an_unknown_extension_gets_the_list)
{
    static const char *const names[] = {"out.webp", "out", "folder.png/out", ""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        warp_message message;
        assert_int_equal(picture_write_image(names[i], &one_pixel, &message), WARP_INVALID);
        assert_contains(message.text, ".png, .jpg");
    }
    assert_int_equal(sandbox_count(), 0);
}

TEST(more_than_the_machine_has_is_refused_before_allocating)
{
    warp_message message;
    assert_int_equal(memory_check(1e8, &message), WARP_OK);
    assert_int_equal(memory_check(1e16, &message), WARP_NO_MEMORY);
    assert_contains(message.text, "out of memory");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(content_decides_the_format_whatever_the_name),
        sandboxed_test(a_pipe_can_be_read),
        sandboxed_test(other_formats_are_named),
        sandboxed_test(a_build_without_a_format_says_how_to_get_it),
        sandboxed_test(what_is_no_file_is_refused_with_its_cause),
        sandboxed_test(an_unknown_extension_gets_the_list),
        sandboxed_test(more_than_the_machine_has_is_refused_before_allocating),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
