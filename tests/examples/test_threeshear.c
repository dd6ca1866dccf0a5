/* The example plugin is a real contender: accurate, safe, and the same however it is split. */
#include "harness/contenders/table.h"
#include "tests/support/walk.h"

#include <stdio.h>
#include <stdlib.h>

#define SIDE 60
#define OUT 150

static const warp_algorithm *threeshear;

static int load(void **state __attribute__((unused)))
{
    char path[4096];
    const char *build = getenv("BUILD");
    snprintf(path, sizeof path, "%s/examples/threeshear.so", build ? build : "build");
    if (algorithm_table_load_plugin(path, NULL) != WARP_OK)
        return -1;
    threeshear = algorithm_entry_named("threeshear", NULL)->algorithm;
    return 0;
}

static double wave(warp_point at)
{
    return 128 + 100 * sin(2 * M_PI * (2 * at.x + 3 * at.y) / SIDE);
}

TEST(it_rotates_a_wave_by_any_angle)
{
    for (int i = 0; i < 48; i++) {
        warp_image source =
            guarded_image(SIDE, SIDE, (warp_format)(i % 2), (unsigned)i / 2 % LAYOUT_COUNT);
        for (int y = 0; y < SIDE; y++)
            for (int x = 0; x < SIDE; x++)
                set_grey(&source, x, y, wave((warp_point){x + 0.5, y + 0.5}));
        warp_request request = forward_request(turn_about(7.5 * i, 41.3, 17.8), OUT, OUT,
                                               threeshear->filters[i / 3 % 4], WARP_EDGE_REPEAT);
        warp_image result = must_warp(threeshear, request, &source);
        for (int j = 0; j < OUT * OUT; j++) {
            int x = j % OUT, y = j / OUT;
            assert_near(level_at(&result, x, y, 0),
                        wave(warp_map(&request.matrix, x + 0.5, y + 0.5)), 4);
        }
        guarded_release_all();
    }
}

TEST(quarter_turns_and_edges_are_the_librarys)
{
    uint64_t seed = 1;
    warp_image source = noise_image(&seed, 9, 5, WARP_ARGB32);
    for (int i = 0; i < 16; i++) {
        warp_request request =
            forward_request(turn_about(90 * (i % 4), 12, 10), 30, 30, NULL, (warp_edge)(i / 4));
        warp_image result = must_warp(threeshear, request, &source);
        warp_image expected = must_warp(warp_algorithm_named("direct"), request, &source);
        assert_same_bytes(&result, &expected);
    }
    guarded_release_all();
}

TEST(a_tile_has_the_bytes_of_the_whole)
{
    uint64_t seed = 2;
    warp_image source = noise_image(&seed, SIDE, SIDE, WARP_RGBA_FLOAT);
    warp_request request =
        forward_request(turn_about(45, 70, 70), 300, 300, "lanczos5", WARP_EDGE_REFLECT);
    warp_image whole = must_warp(threeshear, request, &source);
    warp_image tile = guarded_image(131, 140, WARP_RGBA_FLOAT, ROWS_APART);
    warp_image expected = warp_image_part(&whole, 37, 101, 131, 140);
    warp_plan *plan = must_plan(threeshear, request, &source);
    assert_int_equal(warp_run_tile(plan, &source, &tile, 37, 101, NULL), WARP_OK);
    warp_plan_destroy(plan);
    assert_same_bytes(&tile, &expected);
    assert_true(guarded_is_intact(&tile));
    guarded_release_all();
}

TEST(it_refuses_all_but_rotations)
{
    const warp_matrix others[] = {
        warp_scaling(2, 2), warp_scaling(-1, 1), {1, 0, 0, 0, 1, 0, 0.01, 0, 1}};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        warp_request request = {.interface_version = WARP_INTERFACE_VERSION,
                                .matrix = others[i],
                                .source_width = 4,
                                .source_height = 4,
                                .width = 4,
                                .height = 4};
        warp_plan *plan;
        assert_int_equal(warp_plan_create(threeshear, &request, &plan, NULL), WARP_UNSUPPORTED);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_rotates_a_wave_by_any_angle),
        cmocka_unit_test(quarter_turns_and_edges_are_the_librarys),
        cmocka_unit_test(a_tile_has_the_bytes_of_the_whole),
        cmocka_unit_test(it_refuses_all_but_rotations),
    };
    return cmocka_run_group_tests(tests, load, NULL);
}
