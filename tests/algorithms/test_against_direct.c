/* With the same kernel, `adaptive` is never more than 0.3 dB under `direct`. The picture has a
 * photograph's spectrum, and both are scored against the reference. */
#include "tests/support/walk.h"

#define SOURCE_SIDE 96
#define SIDE 48
#define WAVES 400

/* Waves of equal height, spread evenly over the octaves, have a power of 1 / f^2. */
static warp_image natural_picture(void)
{
    static double levels[SOURCE_SIDE][SOURCE_SIDE];
    uint64_t seed = 1;
    for (int wave = 0; wave < WAVES; wave++) {
        double cycles = SOURCE_SIDE / 2.0 * exp2(draw_real(&seed, -5, 0));
        double angle = draw_real(&seed, 0, M_PI), phase = draw_real(&seed, 0, 1);
        double per_x = round(cycles * cos(angle)) / SOURCE_SIDE,
               per_y = round(cycles * sin(angle)) / SOURCE_SIDE;
        for (int y = 0; y < SOURCE_SIDE; y++)
            for (int x = 0; x < SOURCE_SIDE; x++)
                levels[y][x] += 2 * cos(2 * M_PI * (per_x * x + per_y * y + phase));
    }
    warp_image image = guarded_image(SOURCE_SIDE, SOURCE_SIDE, WARP_RGBA_FLOAT, GUARD_END);
    for (int y = 0; y < SOURCE_SIDE; y++)
        for (int x = 0; x < SOURCE_SIDE; x++)
            set_grey(&image, x, y, 128 + levels[y][x]);
    return image;
}

static warp_image draw(const char *algorithm, const char *filter, const warp_image *source,
                       warp_matrix m)
{
    warp_request request = {
        .matrix = m, .width = SIDE, .height = SIDE, .edge = WARP_EDGE_REPEAT, .filter = filter};
    return must_warp(warp_algorithm_named(algorithm), request, source);
}

static double error_db(warp_image result, const warp_image *reference)
{
    double sum = 0;
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            sum += pow(level_at(&result, x, y, 0) - level_at(reference, x, y, 0), 2);
    return 10 * log10(sum);
}

static void check(const warp_image *source, warp_matrix m)
{
    static const char *const filters[] = {"box",         "tent",     "bspline", "mitchell",
                                          "catmull-rom", "lanczos3", "lanczos5"};
    warp_image reference = draw("supersample", NULL, source, m);
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        double loss = error_db(draw("adaptive", filters[i], source, m), &reference) -
                      error_db(draw("direct", filters[i], source, m), &reference);
        if (!(loss <= 0.3))
            fail_msg("%s loses %.2f dB at %g %g, %g %g", filters[i], loss, m.A, m.C, m.B, m.D);
    }
}

TEST(adaptive_keeps_up_under_shears_turns_and_squeezes)
{
    static const double shears[] = {0.05, 0.2, 0.4, 1, 1.5, 2};
    static const double turned[][3] = {{30, 1, 1}, {45, 1.4, 1.4},   {45, 2, 2}, {45, 3, 3},
                                       {5, 1, 2},  {30, 1.0 / 3, 2}, {40, 1, 6}};
    warp_image source = natural_picture();
    for (size_t i = 0; i < COUNT_OF(shears); i++) {
        check(&source, (warp_matrix){1, shears[i], 0, 0, 1, 0, 0, 0, 1});
        check(&source, (warp_matrix){1, 0, 0, shears[i], 1, 0, 0, 0, 1});
    }
    for (size_t i = 0; i < COUNT_OF(turned); i++) {
        warp_matrix turn = warp_rotation(turned[i][0]),
                    scale = warp_scaling(turned[i][1], turned[i][2]);
        warp_matrix m = warp_multiply(&turn, &scale);
        check(&source, m);
        check(&source, warp_transpose_destination(&m));
    }
    guarded_release_all();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(adaptive_keeps_up_under_shears_turns_and_squeezes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
