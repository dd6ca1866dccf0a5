#include "algorithms/core/image.h"
#include "datasets/synthetic.h"
#include "tests/support/walk.h"

#include <string.h>

static const double magenta[4] = {255, 0, 255, 255};

static warp_image drawn(const char *name, int width, int height)
{
    warp_image canvas = flat_image(width, height, WARP_RGBA_FLOAT, magenta);
    synthetic_named(name)->draw(&canvas);
    return canvas;
}

static void check_pattern(const char *name, int width, int height)
{
    warp_image first = drawn(name, width, height);
    warp_image again = flat_image(width, height, WARP_RGBA_FLOAT, (double[]){NAN, NAN, NAN, NAN});
    synthetic_named(name)->draw(&again);
    assert_same_bytes(&first, &again);
    double min = 1, max = 0, min_alpha = 1, rgba[4];
    for (int i = 0; i < width * height; i++) {
        warp_pixel_load(&first, i % width, i / width, rgba);
        assert_true(rgba[0] >= 0 && rgba[0] <= rgba[3] && rgba[3] <= 1);
        min = fmin(min, rgba[0]);
        max = fmax(max, rgba[0]);
        min_alpha = fmin(min_alpha, rgba[3]);
    }
    if (width * height > 1000) {
        assert_true(max - min > 0.5);
        assert_int_equal(min_alpha < 1, strcmp(name, "alpha-discs") == 0);
    }
}

TEST(every_pattern_fills_any_canvas_the_same_way)
{
    static const int sizes[][2] = {{1, 1}, {1, 50}, {37, 2}, {120, 90}};
    size_t count = 0;
    for (; synthetic_at(count); count++)
        for (size_t i = 0; i < COUNT_OF(sizes); i++)
            check_pattern(synthetic_at(count)->name, sizes[i][0], sizes[i][1]);
    assert_int_equal(count, 7);
    assert_ptr_equal(synthetic_named("Zone-Plate"), synthetic_at(0));
    assert_null(synthetic_named("zone"));
}

/* The frequency climbs from 0 to 0.5 over 100 pixels, which makes 25 periods. */
TEST(the_zone_plate_reaches_nyquist_at_its_edge)
{
    warp_image plate = drawn("zone-plate", 200, 1);
    int crossings = 0;
    for (int x = 100; x < 199; x++)
        crossings += (level_at(&plate, x, 0, 0) > 127.5) != (level_at(&plate, x + 1, 0, 0) > 127.5);
    assert_in_range(crossings, 49, 50);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pattern_fills_any_canvas_the_same_way),
        cmocka_unit_test(the_zone_plate_reaches_nyquist_at_its_edge),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
