#include "harness/report/chart/axis.h"
#include "harness/report/chart/labels.h"
#include "harness/report/chart/lettering.h"
#include "harness/report/data/palette.h"
#include "harness/support/escape.h"
#include "harness/support/memory.h"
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

TEST(ticks_are_in_range_and_apart)
{
    for (int trial = 0; trial < 900; trial++) {
        double low = pow(1.7, trial % 23 - 11), length = 200 + trial % 7 * 100;
        chart_axis axis = {.scale = (chart_scale)(trial % 3),
                           .low = low,
                           .high = low * (1.2 + pow(2.1, trial % 19 - 5))};
        axis_ticks ticks = axis_choose_ticks(&axis, length, true);
        assert_true(ticks.count >= 1);
        double taken = -INFINITY;
        for (size_t i = 0; i < ticks.count; i++) {
            double centre = axis_share(&axis, ticks.ticks[i].at) * length;
            double half = lettering_width(ticks.ticks[i].text, LETTERING_SMALL) / 2;
            assert_true(centre > -1e-3 && centre < length + 1e-3 && centre - half > taken);
            taken = centre + half;
        }
    }
}

static bool apart(chart_box a, chart_box b)
{
    return a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
}

TEST(crowded_labels_never_overlap)
{
    chart_gallery gallery = {0};
    chart_axis unit = {.high = 1};
    chart_panel *panel =
        chart_add_panel(chart_add(&gallery, CHART_DETAIL, "crowd", ""), unit, unit, "crowd");
    chart_series *series = chart_add_series(panel, (chart_style){0});
    for (int i = 0; i < 60; i++)
        chart_add_point(series, fmod(i * 0.618, 1), i % 3 ? 0.5 : 1)->label = must_copy("a label");
    size_t count;
    placed_label *labels = labels_place(panel, (chart_box){0, 0, 400, 200}, &count);
    assert_in_range(count, 10, 59);
    for (size_t i = 0; i < count; i++) {
        chart_box box = labels[i].box;
        assert_true(box.left >= 0 && box.right <= 400 && box.top >= 0 && box.bottom <= 200);
        for (size_t j = 0; j < i; j++)
            assert_true(apart(box, labels[j].box));
        for (size_t j = 0; j < series->point_count; j++) {
            double x = 400 * series->points[j].x, y = 200 - 200 * series->points[j].y;
            assert_true(apart(box, (chart_box){x - 4, y - 4, x + 4, y + 4}));
        }
    }
    free(labels);
    chart_gallery_free(&gallery);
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
    result_set found = {.algorithms = names, .algorithm_count = COUNT_OF(names)};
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
        cmocka_unit_test(ticks_are_in_range_and_apart),
        cmocka_unit_test(crowded_labels_never_overlap),
        cmocka_unit_test(file_names_are_safe_and_unique),
        cmocka_unit_test(algorithms_have_one_colour_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
