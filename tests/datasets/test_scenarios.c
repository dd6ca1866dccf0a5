#include "algorithms/geometry/passes.h"
#include "datasets/scenarios.h"
#include "tests/support/testing.h"

static scenario named(const char *name)
{
    scenario parsed;
    assert_int_equal(scenario_parse(name, &parsed, NULL), WARP_OK);
    return parsed;
}

static warp_request timed(const char *name)
{
    scenario parsed = named(name);
    return scenario_lay_out(&parsed, SCENARIO_FOR_TIME, 1000, 17e6);
}

TEST(names_give_families)
{
    static const char *const cases[][2] = {{"rotate-30", "rotation"},
                                           {"Rotate-90", "right-angle"},
                                           {"rotate-30-enlarge-2", "enlargement"},
                                           {"reduce-3.3", "reduction"},
                                           {"rotate-40-squeeze-6", "rotated-reduction"},
                                           {"shear-0.4", "shear"},
                                           {"keystone-rotate-20", "perspective"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        scenario parsed = named(cases[i][0]), described = {0};
        assert_string_equal(parsed.family, cases[i][1]);
        scenario_describe(&parsed.shape, &described);
        assert_string_equal(described.family, cases[i][1]);
    }
}

TEST(transposing_exchanges_both_pairs_of_axes)
{
    warp_request plain = timed("rotate-40-floor"), turned = timed("rotate-40-floor-transposed");
    assert_int_equal(plain.source_width, turned.source_height);
    warp_point a = warp_map(&plain.matrix, 700, 200), b = warp_map(&turned.matrix, 200, 700);
    assert_near(a.x, b.y, 1e-6);
    assert_near(a.y, b.x, 1e-6);
}

TEST(bad_names_are_refused)
{
    static const char *const names[] = {"",           "rotate",     "rotate-",
                                        "rotate-30x", "rotate-30-", "reduce-0",
                                        "keystone-1", "spin-3",     "floor-2"};
    scenario parsed;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_int_equal(scenario_parse(names[i], &parsed, NULL), WARP_INVALID);
}

TEST(the_rotated_floor_reduces_along_the_destinations_y)
{
    warp_matrix m = timed("rotate-40-squeeze-6").matrix;
    double angle = 40 * M_PI / 180;
    assert_near(m.A, cos(angle), 0x1p-16);
    assert_near(m.B, -sin(angle), 0x1p-16);
    assert_near(m.C, 6 * sin(angle), 0x1p-16);
    assert_near(m.D, 6 * cos(angle), 0x1p-16);
}

TEST(rounding_never_turns_a_rotation_into_a_reduction)
{
    static const char *const names[] = {"rotate-15", "rotate-30", "rotate-45", "rotate-70"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        warp_matrix m = timed(names[i]).matrix;
        assert_true(hypot(m.A, m.C) <= 1 && hypot(m.B, m.D) <= 1);
    }
}

TEST(a_timed_source_covers_the_canvas_within_its_limit)
{
    static const char *const names[] = {
        "rotate-37.5", "enlarge-7",          "reduce-32", "rotate-15-reduce-4.5",
        "shear-0.4",   "keystone-rotate-20", "flip",      "floor"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        warp_request r = timed(names[i]);
        assert_true((double)r.source_width * r.source_height < 17.1e6);
        assert_true(r.width == 1000 || (double)r.source_width * r.source_height > 16e6);
        for (int corner = 0; corner < 4; corner++) {
            warp_point p = warp_map(&r.matrix, corner & 1 ? r.width - 0.5 : 0.5,
                                    corner & 2 ? r.height - 0.5 : 0.5);
            /* Rounding the perspective row moves a far corner a little. */
            double slack = warp_is_affine(&r.matrix) ? 0 : 0.02 * r.source_width;
            assert_true(p.x > -slack && p.x < r.source_width + slack);
            assert_true(p.y > -slack && p.y < r.source_height + slack);
        }
    }
}

TEST(pixman_can_hold_every_entry)
{
    static const char *const names[] = {"rotate-30", "keystone", "floor-rotate-30"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        warp_matrix m = timed(names[i]).matrix;
        double entries[] = {m.A, m.B, m.C, m.D, m.E, m.F, m.X, m.Y, m.W};
        for (size_t j = 0; j < COUNT_OF(entries); j++)
            assert_near(remainder(entries[j] * 65536, 1), 0, 0);
    }
}

TEST(no_rotation_is_the_identity)
{
    warp_request r = timed("rotate-0");
    assert_near(warp_map(&r.matrix, 3.5, 7.5).x, 3.5, 0);
    assert_near(warp_map(&r.matrix, 3.5, 7.5).y, 7.5, 0);
}

TEST(the_transpose_flips_at_the_middle_row)
{
    warp_matrix m = timed("flip").matrix;
    assert_true(warp_row_transposes(&m, 480) != warp_row_transposes(&m, 520));
}

TEST(no_single_transpose_suits_a_strong_fan)
{
    warp_matrix m = timed("rotate-45-keystone-0.7").matrix;
    warp_jacobian left = warp_jacobian_at(&m, 0, 500), right = warp_jacobian_at(&m, 1000, 500);
    double lean_left = fabs(left.du_dy / left.dv_dy), lean_right = fabs(right.du_dy / right.dv_dy);
    assert_true(fmax(lean_left, lean_right) > 4 && fmin(lean_left, lean_right) < 0.25);
}

TEST(the_horizon_is_in_view)
{
    warp_matrix m = timed("horizon").matrix;
    assert_true(warp_w(&m, 500, 25) < 0 && warp_w(&m, 500, 75) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_give_families),
        cmocka_unit_test(transposing_exchanges_both_pairs_of_axes),
        cmocka_unit_test(bad_names_are_refused),
        cmocka_unit_test(the_rotated_floor_reduces_along_the_destinations_y),
        cmocka_unit_test(rounding_never_turns_a_rotation_into_a_reduction),
        cmocka_unit_test(a_timed_source_covers_the_canvas_within_its_limit),
        cmocka_unit_test(pixman_can_hold_every_entry),
        cmocka_unit_test(no_rotation_is_the_identity),
        cmocka_unit_test(the_transpose_flips_at_the_middle_row),
        cmocka_unit_test(no_single_transpose_suits_a_strong_fan),
        cmocka_unit_test(the_horizon_is_in_view),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
