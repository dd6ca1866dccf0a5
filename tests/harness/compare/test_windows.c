#include "algorithms/core/image.h"
#include "algorithms/geometry/matrix.h"
#include "harness/cli/transform.h"
#include "harness/compare/windows.h"
#include "tests/support/walk.h"

static warp_request request_for(int width, int height, const char *key, const char *text)
{
    transform parsed = {0};
    warp_request request = {0};
    assert_int_equal(transform_set(&parsed, key, text, NULL), WARP_OK);
    assert_int_equal(transform_resolve(&parsed, width, height, &request, NULL), WARP_OK);
    return request;
}

TEST(a_small_result_is_scored_whole)
{
    warp_request request = request_for(300, 200, "rotate", "30");
    window_set set = windows_choose(&request);
    assert_int_equal(set.count, 1);
    assert_true(set.mosaic_width == request.width && set.mosaic_height == request.height);
}

TEST(a_large_result_is_sampled_all_over_the_picture)
{
    warp_request request = request_for(16000, 12500, "rotate", "45");
    window_set set = windows_choose(&request);
    assert_int_equal(set.count, 16);
    int in_quarter[4] = {0};
    for (int i = 0; i < set.count; i++) {
        box at = set.windows[i];
        warp_point centre =
            warp_map(&request.matrix, at.x + at.width / 2.0, at.y + at.height / 2.0);
        assert_true(centre.x >= 0 && centre.x <= 16000 && centre.y >= 0 && centre.y <= 12500);
        in_quarter[(centre.x > 8000) + 2 * (centre.y > 6250)]++;
    }
    for (int i = 0; i < 4; i++)
        assert_in_range(in_quarter[i], 2, 6);
}

TEST(a_stamp_on_a_large_canvas_is_scored_where_it_lands)
{
    warp_request request = request_for(64, 64, "matrix", "1 0 3000 0 1 100");
    request.width = 4000;
    request.height = 3000;
    window_set set = windows_choose(&request);
    assert_int_equal(set.count, 1);
    assert_in_range(set.windows[0].x, 2980, 3000);
    assert_in_range(set.windows[0].x + set.windows[0].width, 3064, 3084);
}

static void assert_mosaic_matches(const warp_algorithm *algorithm, warp_request request,
                                  double tolerance)
{
    warp_image source =
        noise_image(&(uint64_t){1}, request.source_width, request.source_height, WARP_ARGB32);
    warp_image whole = must_warp(algorithm, request, &source);
    window_set set = windows_choose(&request);
    assert_true(set.count > 1);
    warp_image mosaic = guarded_image(set.mosaic_width, set.mosaic_height, WARP_ARGB32, 0);
    assert_int_equal(windows_warp(&set, algorithm, &request, &source, &mosaic, NULL), WARP_OK);
    for (int i = 0; i < set.count; i++) {
        box from = set.windows[i], to = windows_place_in_mosaic(&set, i);
        warp_image expected = warp_image_part(&whole, from.x, from.y, from.width, from.height);
        warp_image found = warp_image_part(&mosaic, to.x, to.y, to.width, to.height);
        assert_alike(&found, &expected, tolerance);
    }
    guarded_release_all();
}

TEST(the_mosaic_holds_the_pixels_of_the_whole_warp)
{
    const warp_algorithm *algorithm = warp_algorithm_named("rowbuffer");
    assert_mosaic_matches(algorithm, request_for(900, 800, "rotate", "20"), 0);
    assert_mosaic_matches(algorithm, request_for(300000, 2, "matrix", "1 0.3 0.4 0 1 0"), 0);
}

TEST(a_window_warped_alone_differs_only_by_rounding)
{
    warp_algorithm without_pieces = *warp_algorithm_named("rowbuffer");
    without_pieces.piece_width = without_pieces.piece_height = 0;
    warp_request request = request_for(900, 800, "quad", "90,20 800,0 900,800 0,700");
    for (request.edge = WARP_EDGE_NONE; request.edge <= WARP_EDGE_REPEAT; request.edge += 2)
        assert_mosaic_matches(&without_pieces, request, 4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_result_is_scored_whole),
        cmocka_unit_test(a_large_result_is_sampled_all_over_the_picture),
        cmocka_unit_test(a_stamp_on_a_large_canvas_is_scored_where_it_lands),
        cmocka_unit_test(the_mosaic_holds_the_pixels_of_the_whole_warp),
        cmocka_unit_test(a_window_warped_alone_differs_only_by_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
