#include "harness/report/chart/lettering.h"
#include "harness/report/data/palette.h"
#include "harness/support/escape.h"
#include "tests/support/testing.h"

#include <stdlib.h>
#include <string.h>

static void assert_escaped(void (*escape)(FILE *, const char *), const char *text,
                           const char *expected)
{
    char written[128] = "";
    FILE *out = fmemopen(written, sizeof written, "w");
    assert_non_null(out);
    escape(out, text);
    fclose(out);
    assert_string_equal(written, expected);
}

TEST(each_language_gets_its_own_escapes)
{
    assert_escaped(escape_html, "<é&\"'>", "&#60;é&#38;&#34;&#39;&#62;");
    assert_escaped(escape_gnuplot, "`a`\"@\\", "\"\\140a\\140\\042\\100\\134\"");
    assert_escaped(escape_url, "crops/é #?:.png", "crops/%C3%A9%20%23%3F%3A.png");
}

TEST(broken_text_is_replaced_byte_by_byte)
{
    assert_escaped(escape_html, "a\nz", "a\uFFFDz");
    assert_escaped(escape_html, "\xC0\xBC", "\uFFFD\uFFFD");           /* an overlong < */
    assert_escaped(escape_html, "\xED\xA0\x80", "\uFFFD\uFFFD\uFFFD"); /* a surrogate */
    assert_escaped(escape_html, "\xE7\x8C", "\uFFFD\uFFFD");           /* cut short */
}

TEST(long_text_keeps_both_ends_and_fits)
{
    for (int room = 60; room < 200; room++) {
        char *fitted = lettering_fit("a photograph with a long name, 猫猫猫 2.png", 12, room);
        assert_true(lettering_width(fitted, 12) <= room);
        assert_non_null(strstr(fitted, "…"));
        assert_true(fitted[0] == 'a' && fitted[strlen(fitted) - 1] == 'g');
        for (const char *c = fitted; *c; c += escape_character_length(c))
            assert_true(escape_character_length(c) > 0);
        free(fitted);
    }
}

TEST(file_names_are_safe_and_unique)
{
    chart_gallery gallery = {0};
    assert_string_equal(chart_add(&gallery, CHART_SWEEP, "sweep", "../A")->name, "sweep----a");
    assert_string_equal(chart_add(&gallery, CHART_SWEEP, "sweep", "` `a")->name, "sweep----a-2");
    chart_gallery_free(&gallery);
}

TEST(algorithms_have_one_colour_each)
{
    const char *names[] = {"rowbuffer", "mine",  "fullbuffer", "adaptive", "direct",      "pixman",
                           "cairo",     "yours", "ewa",        "opencv",   "imagemagick", "vips"};
    result_set found = {.algorithms = {(char **)names, COUNT_OF(names)}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        chart_style style = palette_style(&found, names[i], 0);
        assert_int_equal(palette_style(&found, names[i], 3).colour, style.colour);
        assert_int_not_equal(palette_style(&found, names[i], 3).dash, style.dash);
        for (size_t j = 0; j < i; j++)
            assert_int_not_equal(palette_style(&found, names[j], 0).colour, style.colour);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_language_gets_its_own_escapes),
        cmocka_unit_test(broken_text_is_replaced_byte_by_byte),
        cmocka_unit_test(long_text_keeps_both_ends_and_fits),
        cmocka_unit_test(file_names_are_safe_and_unique),
        cmocka_unit_test(algorithms_have_one_colour_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
