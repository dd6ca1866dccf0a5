/* Small inputs whose right values follow from the kernels: faults met in other warp libraries. */
#include "algorithms/filters/shape.h"
#include "tests/support/walk.h"

#include <string.h>

static const double black[] = {0, 0, 0, 255};

static void assert_grey(const warp_image *image, int x, int y, double level)
{
    assert_levels(image, x, y, (double[]){level, level, level, 255}, 1);
}

static warp_image stripes(int side, int period, int phase, bool rows, warp_format format)
{
    warp_image image = flat_image(side, side, format, black);
    for (int along = 0; along < side; along++)
        for (int across = phase; across < side; across += period)
            set_grey(&image, rows ? along : across, rows ? across : along, 255);
    return image;
}

static void assert_stripes_average(const warp_algorithm *algorithm, const char *filter,
                                   warp_edge edge, int period)
{
    for (int i = 0; i < 4 * period; i++) {
        warp_image source = stripes(8 * period, period, i / 4, i & 1, (warp_format)(i >> 1 & 1));
        if (source.format != WARP_ARGB32 && !walk_is_ours(algorithm))
            continue;
        walk_context("%s, every %dth %s from %d, format %d", filter, period,
                     i & 1 ? "row" : "column", i / 4, source.format);
        warp_image result = must_warp(
            algorithm,
            forward_request(warp_scaling(1.0 / period, 1.0 / period), 8, 8, filter, edge), &source);
        double mean = 255.0 / period;
        assert_flat(&result, (double[]){mean, mean, mean, 255}, 1);
    }
}

static void a_reduction_is_antialiased(const warp_algorithm *algorithm)
{
    for (int period = 2; period <= 8; period++)
        assert_stripes_average(algorithm, "box", WARP_EDGE_PAD, period);
}

static void a_reduction_ignores_the_phase_of_stripes(const warp_algorithm *algorithm)
{
    assert_stripes_average(algorithm, "tent", WARP_EDGE_REPEAT, 4);
    assert_stripes_average(algorithm, "tent", WARP_EDGE_REPEAT, 3);
    assert_stripes_average(algorithm, "catmull-rom", WARP_EDGE_REPEAT, 4);
}

/* A picture one pixel thick, along x or along y. */
static void assert_line(const warp_algorithm *algorithm, const char *filter, double scale,
                        double shift, const double *in, int in_count, const double *out,
                        int out_count)
{
    for (int i = 0; i < (walk_is_ours(algorithm) ? 4 : 2); i++) {
        bool upright = i & 1;
        walk_context("%s along %s, format %d", filter, upright ? "y" : "x", i / 2);
        warp_image source = guarded_image(upright ? 1 : in_count, upright ? in_count : 1,
                                          (warp_format)(i / 2), GUARD_END);
        for (int j = 0; j < in_count; j++)
            set_grey(&source, upright ? 0 : j, upright ? j : 0, in[j]);
        warp_matrix forward = upright ? (warp_matrix){1, 0, 0, 0, scale, shift, 0, 0, 1}
                                      : (warp_matrix){scale, 0, shift, 0, 1, 0, 0, 0, 1};
        warp_image result =
            must_warp(algorithm,
                      forward_request(forward, upright ? 1 : out_count, upright ? out_count : 1,
                                      filter, WARP_EDGE_PAD),
                      &source);
        for (int j = 0; j < out_count; j++)
            assert_grey(&result, upright ? 0 : j, upright ? j : 0, out[j]);
    }
}

/* Each row is 100 + 100 k(d) / sum of k, at d = 2.5, 1.5 and 0.5, from the kernel's definition. */
static void a_half_pixel_shift_shows_the_kernel(const warp_algorithm *algorithm)
{
    static const struct {
        const char *filter;
        double far, middle, near;
    } kernels[] = {{"lanczos3", 102, 86, 161},
                   {"lanczos2", 100, 93.75, 156.25},
                   {"catmull-rom", 100, 93.75, 156.25},
                   {"mitchell", 100, 96.5, 153.5},
                   {"bspline", 100, 102.1, 147.9},
                   {"cubic:0,0.75", 100, 90.6, 159.4},
                   {"tent", 100, 100, 150},
                   {"box", 100, 100, 150}};
    for (size_t i = 0; i < COUNT_OF(kernels); i++) {
        double in[16], out[16];
        for (int j = 0; j < 16; j++)
            in[j] = out[j] = 100;
        in[7] = 200;
        out[5] = out[10] = kernels[i].far;
        out[6] = out[9] = kernels[i].middle;
        out[7] = out[8] = kernels[i].near;
        assert_line(algorithm, kernels[i].filter, 1, 0.5, in, 16, out, 16);
    }
}

static void pixel_centres_are_at_one_half(const warp_algorithm *algorithm)
{
    const double pair[] = {0, 240};
    assert_line(algorithm, "tent", 2, 0, pair, 2, (double[]){0, 60, 180, 240}, 4);
    assert_line(algorithm, "tent", 3, 0, pair, 2, (double[]){0, 0, 80, 160, 240, 240}, 6);
    assert_line(algorithm, "tent", -2, 4, pair, 2, (double[]){240, 180, 60, 0}, 4);
    assert_line(algorithm, "nearest", 2, 0, pair, 2, (double[]){0, 0, 240, 240}, 4);
    assert_line(algorithm, "box", 0.5, 0, (double[]){0, 240, 40, 80}, 4, (double[]){120, 60}, 2);
}

static void stored_values_are_averaged_as_they_are(const warp_algorithm *algorithm)
{
    warp_image source = guarded_image(8, 8, WARP_ARGB32, GUARD_END);
    for (int i = 0; i < 64; i++)
        set_grey(&source, i % 8, i / 8, (i + i / 8) % 2 * 255);
    warp_image result = must_warp(
        algorithm, forward_request(warp_scaling(0.5, 0.5), 4, 4, "box", WARP_EDGE_PAD), &source);
    assert_flat(&result, (double[]){128, 128, 128, 255}, 1);
}

/* Premultiplied, a transparent pixel has no colour to bleed: straight, this is 255 0 0 128. */
static void transparency_leaves_no_halo(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(2, 1, WARP_ARGB32, (double[]){0, 0, 0, 0});
    warp_pixel_store(&source, 0, 0, (double[]){1, 0, 0, 1});
    warp_image result = must_warp(
        algorithm, forward_request(warp_scaling(0.5, 1), 1, 1, "box", WARP_EDGE_PAD), &source);
    assert_flat(&result, (double[]){128, 0, 0, 128}, 1);
    assert_near(level_at(&result, 0, 0, 0), level_at(&result, 0, 0, 3), 0);
}

static void an_opaque_border_stays_opaque(const warp_algorithm *algorithm)
{
    const double blue[] = {0, 0, 255, 255};
    warp_image source = flat_image(10, 10, WARP_ARGB32, blue);
    for (const char *const *filter = walk_filters(algorithm); *filter; filter++) {
        for (int side = 7; side <= 13; side += 6) {
            walk_context("%s to %d", *filter, side);
            warp_matrix forward = warp_scaling(side / 10.0, side / 10.0);
            warp_image result = must_warp(
                algorithm, forward_request(forward, side, side, *filter, WARP_EDGE_PAD), &source);
            /* libyuv's SSSE3 weights add up to 127/128. */
            assert_flat(&result, blue, walk_is_ours(algorithm) ? 0 : 2);
        }
    }
}

/* In pixman and cairo, ringing that pushes alpha past 255 is cut off there, and grey is not. */
static void an_outline_is_not_dark(const warp_algorithm *algorithm)
{
    for (int i = 0; i < (walk_is_ours(algorithm) ? 2 : 1); i++) {
        warp_image source = flat_image(16, 16, (warp_format)i, (double[]){128, 128, 128, 255});
        for (const char *const *filter = walk_filters(algorithm); *filter; filter++) {
            walk_context("%s, format %d", *filter, i);
            warp_image result = must_warp(
                algorithm, forward_request(turn_about(30, 8, 8), 20, 20, *filter, WARP_EDGE_NONE),
                &source);
            for (int j = 0; j < 400; j++) {
                double alpha = level_at(&result, j % 20, j / 20, 3);
                double over_grey = level_at(&result, j % 20, j / 20, 0) + 128 * (1 - alpha / 255);
                bool cut_off = !walk_is_ours(algorithm) && alpha == 255;
                assert_near(cut_off ? fmin(over_grey, 128) : over_grey, 128, 1.01);
            }
        }
    }
}

/* Inside an outline, colour and alpha ring together, so their ratio stays that of the source. */
static void an_outline_has_no_bright_rim(const warp_algorithm *algorithm)
{
    warp_image source = flat_image(12, 12, WARP_ARGB32, (double[]){200, 200, 200, 255});
    warp_matrix shift = warp_translation(6, 6), scale = warp_scaling(4, 4);
    const warp_matrix warps[] = {warp_multiply(&shift, &scale), turn_about(30, 6, 12)};
    for (const char *const *filter = walk_filters(algorithm); *filter; filter++) {
        for (size_t i = 0; i < COUNT_OF(warps); i++) {
            walk_context("%s, warp %zu", *filter, i);
            int side = i ? 20 : 60, opaque = 0;
            warp_image result = must_warp(
                algorithm, forward_request(warps[i], side, side, *filter, WARP_EDGE_NONE), &source);
            for (int j = 0; j < side * side; j++) {
                double alpha = level_at(&result, j % side, j / side, 3);
                assert_near(level_at(&result, j % side, j / side, 0), 200 * alpha / 255, 1);
                opaque += alpha == 255;
            }
            assert_true(opaque > 0);
        }
    }
}

/* Catmull-Rom has four taps at a half-pixel shift, and one at none. */
static void a_missing_value_spreads_only_where_it_has_weight(const warp_algorithm *algorithm)
{
    for (int i = 0; i < 4; i++) {
        warp_image source = flat_image(40, 12, WARP_RGBA_FLOAT, (double[]){9, 9, 9, 255});
        *(float *)warp_pixel_at(&source, 20, 6) = i % 2 ? INFINITY : NAN;
        warp_request request =
            forward_request(warp_translation(0.5, 0), 40, 12, "catmull-rom", WARP_EDGE_PAD);
        request.isa = i / 2 ? "c" : NULL;
        warp_image result = must_warp(algorithm, request, &source);
        for (int j = 0; j < 40 * 12; j++) {
            int x = j % 40, y = j / 40;
            walk_context("case %d at %d,%d", i, x, y);
            assert_int_equal(!isfinite(level_at(&result, x, y, 0)), y == 6 && x >= 19 && x <= 22);
            assert_near(level_at(&result, x, y, 1), 9, 1e-4);
        }
    }
}

static double mean_red(const warp_image *image)
{
    double sum = 0;
    for (int i = 0; i < image->width * image->height; i++)
        sum += level_at(image, i % image->width, i / image->width, 0);
    return sum / (image->width * image->height);
}

/* Float is the measure, since a rotation loses its corners and so moves the mean by chance. At a
 * half-pixel shift, up to half of all sums lie exactly between two levels. */
static void repeated_warps_keep_the_mean(const warp_algorithm *algorithm)
{
    const warp_matrix warps[] = {turn_about(30, 32, 32), warp_translation(0.5, 0),
                                 warp_translation(0, 0.5), warp_translation(0.5, 0.5),
                                 warp_translation(0.25, -0.75)};
    for (size_t i = 0; i < 2 * COUNT_OF(warps); i++) {
        warp_request request =
            forward_request(warps[i / 2], 64, 64, i % 2 ? "tent" : "catmull-rom", WARP_EDGE_REPEAT);
        double means[2];
        for (int is_float = 0; is_float < 2; is_float++) {
            uint64_t seed = 1;
            warp_image image =
                guarded_image(64, 64, is_float ? WARP_RGBA_FLOAT : WARP_ARGB32, GUARD_END);
            for (int j = 0; j < 64 * 64; j++)
                set_grey(&image, j % 64, j / 64, draw_integer(&seed, 64, 191));
            for (int round = 0; round < 36; round++)
                image = must_warp(algorithm, request, &image);
            means[is_float] = mean_red(&image);
        }
        walk_context("warp %zu, %s", i / 2, request.filter);

        assert_near(means[0], means[1], 0.5);
        guarded_release_all();
    }
}

/* Of a doubling's sums one in 16 is a tie, so rounding them up would add over a level in all. */
static void doubling_and_halving_keep_the_mean(const warp_algorithm *algorithm)
{
    uint64_t seed = 1;
    warp_image image = guarded_image(64, 64, WARP_ARGB32, GUARD_END);
    for (int j = 0; j < 64 * 64; j++)
        set_grey(&image, j % 64, j / 64, draw_integer(&seed, 64, 191));
    double before = mean_red(&image);
    for (int round = 0; round < 36; round++) {
        double scale = round % 2 ? 0.5 : 2;
        int side = (int)(image.width * scale);
        image = must_warp(
            algorithm,
            forward_request(warp_scaling(scale, scale), side, side, "tent", WARP_EDGE_REPEAT),
            &image);
    }
    assert_near(mean_red(&image), before, 0.5);
}

static void float_is_never_clamped(const warp_algorithm *algorithm)
{
    const double bright[] = {-300, 1e6, 600, 510};
    warp_image source = flat_image(9, 9, WARP_RGBA_FLOAT, bright);
    warp_image result = must_warp(
        algorithm, forward_request(turn_about(33, 4, 4), 9, 9, NULL, WARP_EDGE_PAD), &source);
    assert_flat(&result, bright, 5);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(a_reduction_is_antialiased, SEPARABLE | PIXMAN),
        WALK(a_reduction_ignores_the_phase_of_stripes, SEPARABLE | PIXMAN),
        WALK(a_half_pixel_shift_shows_the_kernel, SEPARABLE | PIXMAN),
        WALK(pixel_centres_are_at_one_half, SEPARABLE | PIXMAN),
        WALK(stored_values_are_averaged_as_they_are, SEPARABLE | PIXMAN),
        WALK(transparency_leaves_no_halo, SEPARABLE | PIXMAN),
        WALK(an_opaque_border_stays_opaque, OURS | ALL_PEERS),
        WALK(an_outline_is_not_dark, OURS | PIXMAN | CAIRO),
        WALK(an_outline_has_no_bright_rim, OURS),
        WALK(a_missing_value_spreads_only_where_it_has_weight, SEPARABLE),
        WALK(repeated_warps_keep_the_mean, SEPARABLE),
        WALK(doubling_and_halving_keep_the_mean, SEPARABLE),
        WALK(float_is_never_clamped, OURS),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
