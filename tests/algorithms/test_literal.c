/* `rowbuffer` against the proposal written literally. */
#include "algorithms/literal.h"
#include "tests/support/walk.h"

#define SIDE 40

static warp_image source;
static warp_edge edge;

static double source_level(int column, int row)
{
    int x = warp_edge_index(column, source.width, edge);
    int y = warp_edge_index(row, source.height, edge);
    return x < 0 || y < 0 ? 0 : level_at(&source, x, y, 3);
}

static double tent(double d)
{
    return fmax(1 - fabs(d), 0);
}

static double catmull_rom(double d)
{
    d = fabs(d);
    return d < 1 ? (1.5 * d - 2.5) * d * d + 1 : d < 2 ? ((2.5 - 0.5 * d) * d - 4) * d + 2 : 0;
}

static warp_matrix draw_matrix(uint64_t *seed, bool perspective)
{
    warp_matrix turn = warp_rotation(draw_real(seed, 0, 360));
    warp_matrix scale = warp_scaling(exp2(draw_real(seed, -2, 2)), exp2(draw_real(seed, -2, 2)));
    warp_matrix m = warp_multiply(&turn, &scale);
    m.X = draw_real(seed, 0, 60);
    m.Y = draw_real(seed, 0, 50);
    m.E = perspective ? draw_real(seed, -0.005, 0.02) : 0;
    m.F = perspective ? draw_real(seed, -0.005, 0.02) : 0;
    return m;
}

static void assert_follows_the_proposal(warp_format format, const char *variant, double tolerance)
{
    for (uint64_t trial = 0; trial < 48; trial++) {
        uint64_t seed = trial;
        bool cubic = draw_integer(&seed, 0, 1);
        source = noise_image(&seed, 60, 50, format);
        edge = (warp_edge)(trial % 4);
        literal_warp literal = {draw_matrix(&seed, trial / 4 % 2), source_level,
                                cubic ? catmull_rom : tent, cubic ? 2 : 1};
        warp_request request = {.matrix = literal.matrix,
                                .width = SIDE,
                                .height = SIDE,
                                .edge = edge,
                                .filter = cubic ? "catmull-rom" : "tent",
                                .variant = variant};
        warp_image result = must_warp(warp_algorithm_named("rowbuffer"), request, &source);
        for (int y = 0; y < SIDE; y++) {
            double row[SIDE];
            assert_true(literal_row(&literal, y + 0.5, SIDE, row));
            for (int x = 0; x < SIDE; x++)
                assert_near(level_at(&result, x, y, 3),
                            warp_formats[format].is_float ? row[x] : fmin(fmax(row[x], 0), 255),
                            tolerance);
        }
        guarded_release_all();
    }
}

/* Nuke's table takes each size and position as it comes, so only its 4096 steps are left. */
TEST(with_exact_weights_rowbuffer_is_the_proposal)
{
    assert_follows_the_proposal(WARP_RGBA_FLOAT, "weights=table", 0.1);
    assert_follows_the_proposal(WARP_ARGB32, "weights=table", 0.65);
}

/* The bank rounds a size by up to 1/64 and a position by 1/512: on noise, 4 levels a pass. */
TEST(with_the_bank_it_differs_by_the_rounding_of_sizes_and_phases)
{
    assert_follows_the_proposal(WARP_RGBA_FLOAT, NULL, 8);
    assert_follows_the_proposal(WARP_ARGB32, NULL, 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_exact_weights_rowbuffer_is_the_proposal),
        cmocka_unit_test(with_the_bank_it_differs_by_the_rounding_of_sizes_and_phases),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
