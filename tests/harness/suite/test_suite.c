#include "harness/suite/suite.h"
#include "tests/support/sandbox.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static suite loaded_from(const void *bytes, size_t size)
{
    sandbox_write("s.ini", bytes, size);
    suite loaded;
    warp_message message;
    if (suite_load("s.ini", &loaded, &message) != WARP_OK)
        fail_msg("%s", message.text);
    return loaded;
}

static suite suite_of(const char *text)
{
    return loaded_from(text, strlen(text));
}

static void assert_contenders(const experiment *own, const char *expected)
{
    char all[1024] = "";
    for (size_t i = 0; i < own->contender_count; i++) {
        char *label = contender_label(&own->contenders[i]);
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s%s", i ? "|" : "", label);
        free(label);
    }
    assert_string_equal(all, expected);
}

/* Source pixels for a step of one output pixel along x, or along y, at a point of the canvas. */
static double step_length(const warp_matrix *m, double x, double y, bool along_y)
{
    warp_point from = warp_map(m, x - 1e-4 * !along_y, y - 1e-4 * along_y);
    warp_point to = warp_map(m, x + 1e-4 * !along_y, y + 1e-4 * along_y);
    return hypot(to.x - from.x, to.y - from.y) / 2e-4;
}

/* Over a family's scenarios, an output row must cross as much of the source as a column does. */
static void assert_family_is_symmetric(const experiment *own, const char *family)
{
    double sums[2] = {0, 0};
    for (size_t i = 0; i < own->scenario_count; i++)
        for (int point = 0; point < 4 && !strcmp(own->scenarios[i].shape.family, family); point++)
            for (int axis = 0; axis < 2; axis++)
                sums[axis] +=
                    log(step_length(&own->scenarios[i].shape.shape, point & 1 ? 0.4 : -0.4,
                                    point & 2 ? 0.4 : -0.4, axis));
    if (fabs(sums[0] - sums[1]) > 1e-6)
        fail_msg("%s in %s favours one axis", family, own->name);
}

static void assert_is_fair(const experiment *own)
{
    if (!experiment_measures(own, MEASURE_QUALITY) && !experiment_measures(own, MEASURE_TIME))
        return;
    for (size_t i = 0; i < own->scenario_count; i++) {
        const scenario *shape = &own->scenarios[i].shape;
        assert_family_is_symmetric(own, shape->family);
        warp_request timed =
            scenario_lay_out(shape, SCENARIO_FOR_TIME, own->time_size, 1e6 * own->time_source);
        if (strcmp(own->name, "main") == 0 || strcmp(own->name, "thumbnails") == 0)
            assert_int_equal(timed.width, own->time_size);
    }
}

TEST(the_built_in_suites_load_and_favour_no_axis_or_size)
{
    static const char *const names[] = {"smoke", "DEFAULT", "speed", "pixman", "full"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        suite loaded;
        warp_message message;
        if (suite_load(names[i], &loaded, &message) != WARP_OK)
            fail_msg("%s", message.text);
        assert_true(loaded.count > 1);
        assert_int_equal(loaded.warnings.count, 0);
        for (size_t j = 0; j < loaded.count; j++)
            assert_is_fair(&loaded.experiments[j]);
        suite_free(&loaded);
    }
}

TEST(algorithms_cross_with_the_filters_that_they_have)
{
    suite loaded =
        suite_of("[suite]\nfilters = Tent, cubic:0,0.75, bilinear\n"
                 "algorithms = RowBuffer, cairo, pixman nearest isa=c\n"
                 "  fullbuffer box phases={4,16} threads=2 format=float, rowbuffer tent\n");
    assert_contenders(
        loaded.experiments,
        "rowbuffer tent|rowbuffer cubic:0,0.75|cairo best|cairo good|pixman nearest isa=c|"
        "fullbuffer box phases=4 threads=2 format=float|"
        "fullbuffer box phases=16 threads=2 format=float");
    suite_free(&loaded);
}

TEST(no_filter_is_swapped_unsaid)
{
    suite loaded =
        suite_of("[suite]\nfilters = bilinear, Bicubic, lanczos\nalgorithms = adaptive, pixman\n");
    assert_contenders(loaded.experiments, "adaptive tent|adaptive catmull-rom|adaptive lanczos3|"
                                          "pixman bilinear|pixman catmull-rom|pixman lanczos3");
    assert_int_equal(loaded.warnings.count, 0);
    suite_free(&loaded);
    loaded = suite_of("[suite]\nfilters = linear\nalgorithms = adaptive, ewa, pixman\n");
    assert_contenders(loaded.experiments, "adaptive tent|ewa tent|pixman bilinear");
    suite_free(&loaded);
    loaded = suite_of("[suite]\nfilters = good\nalgorithms = adaptive, cairo, direct lanczos4\n");
    assert_int_equal(loaded.warnings.count, 2);
    assert_contains(loaded.warnings.items[0], "adaptive has none of the suite's filters");
    assert_contains(loaded.warnings.items[1], "lanczos2");
    suite_free(&loaded);
}

TEST(only_a_missing_transpose_is_added)
{
    suite loaded = suite_of("[suite]\nsymmetric = yes\nscenarios = rotate-20-reduce-2, floor\n"
                            "  rotate-40-squeeze-6, rotate-130-squeeze-6-rotate-270\n");
    assert_int_equal(loaded.experiments->scenario_count, 5);
    assert_string_equal(loaded.experiments->scenarios[2].name, "floor-transposed");
    suite_free(&loaded);
}

TEST(sweeps_and_own_transforms_become_scenarios)
{
    suite loaded =
        suite_of("[suite]\nscenarios = rotate-{0..15..7.5}-reduce-{2,4} turn, lean ; why\n"
                 "[scenario turn]\nrotate = {10,20}\nedge = pad\n"
                 "[scenario lean]\ninverse = [1 0.5 0 ; 0 1 7] ; a shear\n");
    const suite_scenario *all = loaded.experiments->scenarios;
    assert_int_equal(loaded.experiments->scenario_count, 9);
    assert_string_equal(all[3].name, "rotate-7.5-reduce-4");
    assert_string_equal(all[7].name, "turn-20");
    assert_near(all[7].shape.angle, 20, 1e-6);
    assert_int_equal(all[7].shape.edge, WARP_EDGE_PAD);
    assert_near(all[8].own.matrix.Y, 7, 0);
    assert_string_equal(all[8].shape.family, "shear");
    suite_free(&loaded);
}

TEST(a_long_line_is_read_whole)
{
    char text[2048] = "[suite]\nscenarios = rotate-0";
    for (int degrees = 1; degrees < 90; degrees++)
        snprintf(text + strlen(text), sizeof text - strlen(text), ", rotate-%d", degrees);
    suite loaded = suite_of(text);
    assert_int_equal(loaded.experiments->scenario_count, 90);
    suite_free(&loaded);
}

TEST(files_and_folders_keep_their_names)
{
    mkdir("my pictures", 0777);
    static const char *const files[] = {"my pictures/b.JPG", "my pictures/a {1}.png",
                                        "my pictures/notes.txt", "x, y ; é.png"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        sandbox_write_literal(files[i], "");
    suite loaded = suite_of("[suite]\nimages = my pictures/, \"x, y ; é.png\"\n");
    assert_int_equal(loaded.experiments->image_count, 3);
    assert_string_equal(loaded.experiments->images[0].name, files[1]);
    assert_string_equal(loaded.experiments->images[2].name, files[3]);
    suite_free(&loaded);
}

TEST(every_encoding_reads_the_same)
{
    static const char text[] =
        "[suite]\r\n  time-size = \"77\"\r\n  Algorithms = cairo best,\r\n\tdirect\r\n";
    for (size_t width = 1; width <= 4; width *= 2) {
        for (int form = 0; form < 4; form++) {
            bool big_endian = form & 1, marked = form & 2;
            unsigned char bytes[4 * sizeof text + 4] = "\xEF\xBB\xBF";
            size_t size = marked && width == 1 ? 3 : 0;
            for (int i = marked && width > 1 ? -1 : 0; i < 0 || text[i]; i++)
                for (size_t byte = 0; byte < width; byte++)
                    bytes[size++] = (unsigned char)((i < 0 ? 0xFEFF : text[i]) >>
                                                    8 * (big_endian ? width - 1 - byte : byte));
            suite loaded = loaded_from(bytes, size);
            assert_int_equal(loaded.experiments->time_size, 77);
            assert_contenders(loaded.experiments, "cairo best|direct catmull-rom");
            suite_free(&loaded);
        }
    }
}

TEST(a_mistake_names_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"[suite]\n\nfilter = tent", "unknown key 'filter'"},
        {"[suite]\nalgorithms = cairo\n  rowbufer", "rowbuffer"},
        {"[suite]\n\nalgorithms = cairo tent", "best, good"},
        {"[suite]\n\nalgorithms = cairo direct", "a comma is missing"},
        {"[suite]\n\nalgorithms = rowbuffer phases=3", "phases"},
        {"[suite]\n\nfilters = tant", "tent"},
        {"[suite]\n\nscenarios = rotate-{9..1}", "{9..1}"},
        {"[suite]\n\nscenarios = rotate-{1,2", "not closed"},
        {"[suite]\n\nscenarios =", "empty"},
        {"[suite]\n\nimages = nowhere.png", "nowhere.png"},
        {"[suite]\n\nimages = caf\xE9.png", "UTF-8"},
        {"[suite]\n\nseconds = 0", "above zero"},
        {"[suite]\n\nversion = 3", "version"},
        {"[suite]\n\nrotate 30", "key = value"},
        {"[suite]\nsamples = 3\nsamples = 4", "already set"},
        {"[suite]\n\ninclude = s.ini", "circle"},
        {"[suite]\n\n[experimant a]", "experiment"},
        {"[experiment a]\n\n[experiment a]", "line 1"},
        {"[scenario a]\n\nmatrix = 1 2 0 2 4 0", "singular"},
        {"[comparison a]\nagainst = cairo best\ncontender = rowbufer *", "'rowbufer *'"},
        {"[comparison a]\nagainst = peers\nexperiments = b\ncontender = *", "named 'b'"},
        {"[comparison a]\nagainst = *\nscenarios = sheer\ncontender = *", "'sheer'"},
        {"[comparison a]\nagainst = *\ngoal = at most 2\ncontender = *", "such as"},
        {"[comparison a]\nagainst = *\ngoal = mean time above 2\ncontender = *", "time-ratio"},
        {"[comparison a]\nagainst = *\ncontender =", "empty"},
        {"[suite]\n\n[comparison a]\ncontender = *", "needs"},
        {"; words\n\nsamples = 3", "[suite]"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        sandbox_write("s.ini", cases[i][0], strlen(cases[i][0]));
        suite loaded;
        warp_message message;
        assert_int_equal(suite_load("s.ini", &loaded, &message), WARP_INVALID);
        assert_contains(message.text, "s.ini:3: ");
        assert_contains(message.text, cases[i][1]);
        suite_free(&loaded);
    }
}

TEST(only_joins_words_of_a_kind_and_crosses_the_kinds)
{
    suite loaded =
        suite_of("[suite]\nfilters = tent, box\nalgorithms = rowbuffer, fullbuffer, direct\n"
                 "[experiment a]\nscenarios = rotate-{10,20}, reduce-2\n"
                 "[experiment b]\nscenarios = keystone\n");
    assert_int_equal(suite_narrow(&loaded, "*buffer,tent,rotation", NULL), WARP_OK);
    assert_int_equal(loaded.count, 1);
    assert_int_equal(loaded.experiments->scenario_count, 2);
    assert_contenders(loaded.experiments, "rowbuffer tent|fullbuffer tent");
    assert_int_equal(suite_narrow(&loaded, "nonsense", NULL), WARP_INVALID);
    suite_free(&loaded);
}

int main(void)
{
    setenv("WARPBENCH_PEERS", "", 1);
    const struct CMUnitTest tests[] = {
        sandboxed_test(the_built_in_suites_load_and_favour_no_axis_or_size),
        sandboxed_test(only_a_missing_transpose_is_added),
        sandboxed_test(no_filter_is_swapped_unsaid),
        sandboxed_test(algorithms_cross_with_the_filters_that_they_have),
        sandboxed_test(sweeps_and_own_transforms_become_scenarios),
        sandboxed_test(a_long_line_is_read_whole),
        sandboxed_test(files_and_folders_keep_their_names),
        sandboxed_test(every_encoding_reads_the_same),
        sandboxed_test(a_mistake_names_its_line_and_cause),
        sandboxed_test(only_joins_words_of_a_kind_and_crosses_the_kinds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
