/* What the llvmpipe peer does beyond one plain draw. */
#include "harness/contenders/table.h"
#include "tests/support/walk.h"

static const double grey[] = {120, 120, 120, 255};

static const warp_algorithm *llvmpipe(void)
{
    const algorithm_entry *entry = algorithm_entry_named("llvmpipe", NULL);
    if (!entry)
        skip();
    return entry ? entry->algorithm : NULL;
}

/* Alpha is the bilinear coverage, whichever polygon a pixel falls in. */
TEST(the_strips_along_the_outline_leave_no_crack)
{
    const warp_algorithm *peer = llvmpipe();
    warp_image source = flat_image(200, 150, WARP_ARGB32, grey);
    for (int degrees = 0; degrees < 90; degrees += 13) {
        warp_matrix turn = turn_about(degrees, 100, 75), inwards = warp_translation(30.4, 55.3);
        warp_request request =
            forward_request(warp_multiply(&inwards, &turn), 260, 260, "trilinear", WARP_EDGE_NONE);
        warp_image result = must_warp(peer, request, &source);
        for (int i = 0; i < 260 * 260; i++) {
            int x = i % 260, y = i / 260;
            warp_point at = warp_map(&request.matrix, x + 0.5, y + 0.5);
            double across = fmin(at.x, 200 - at.x) + 0.5, down = fmin(at.y, 150 - at.y) + 0.5;
            double covered = fmin(fmax(across, 0), 1) * fmin(fmax(down, 0), 1);
            assert_near(level_at(&result, x, y, 3), 255 * covered, 2);
        }
    }
}

/* A ramp survives any symmetric filter. Mesa 22 shifts it unless the source is padded. */
TEST(anisotropic_is_right_on_any_size_of_source)
{
    const warp_algorithm *peer = llvmpipe();
    warp_image source = guarded_image(250, 250, WARP_ARGB32, GUARD_END);
    for (int i = 0; i < 250 * 250; i++)
        set_grey(&source, i % 250, i / 250, i % 250);
    warp_request request = {.matrix = warp_scaling(17, 17),
                            .width = 14,
                            .height = 14,
                            .edge = WARP_EDGE_PAD,
                            .filter = "anisotropic"};
    warp_image result = must_warp(peer, request, &source);
    for (int x = 2; x < 12; x++)
        assert_near(level_at(&result, x, 7, 0), 17 * (x + 0.5) - 0.5, 3);
}

/* The first row of pixels is a thousandth of a pixel from the horizon. */
TEST(anisotropic_ends_beside_a_horizon)
{
    const warp_algorithm *peer = llvmpipe();
    warp_image source = flat_image(8, 8, WARP_ARGB32, grey);
    warp_request request = {.matrix = {1, 0, 0, 0, 0, 20, 0, 1, -0.499},
                            .width = 16,
                            .height = 16,
                            .edge = WARP_EDGE_REPEAT,
                            .filter = "anisotropic"};
    warp_image result = must_warp(peer, request, &source);
    warp_image below = warp_image_part(&result, 0, 1, 16, 15);
    assert_flat(&below, grey, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_strips_along_the_outline_leave_no_crack),
        cmocka_unit_test(anisotropic_is_right_on_any_size_of_source),
        cmocka_unit_test(anisotropic_ends_beside_a_horizon),
    };
    find_built_peers();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
