/* Warps that only move pixels, and so must lose nothing; and the same warp said in other ways. */
#include "tests/support/walk.h"

static const char *const interpolating[] = {"nearest",  "box",      "tent",     "catmull-rom",
                                            "lanczos2", "lanczos3", "lanczos5", "rifman"};

static int format_count(const warp_algorithm *algorithm)
{
    return walk_is_ours(algorithm) ? 2 : 1;
}

/* Checks a warp whose matrix takes pixel centres to pixel centres. */
static void assert_moved(const warp_algorithm *algorithm, warp_request request,
                         const warp_image *source)
{
    warp_image result = must_warp(algorithm, request, source);
    for (int y = 0; y < result.height; y++) {
        for (int x = 0; x < result.width; x++) {
            warp_point at = warp_map(&request.matrix, x + 0.5, y + 0.5);
            int u = warp_edge_index((int64_t)floor(at.x), source->width, request.edge);
            int v = warp_edge_index((int64_t)floor(at.y), source->height, request.edge);
            double expected[4] = {0};
            for (int c = 0; c < 4 && u >= 0 && v >= 0; c++)
                expected[c] = level_at(source, u, v, c);
            assert_levels(&result, x, y, expected, 1e-3);
        }
    }
}

/* One of the eight flips and quarter turns, with the picture's corner put at (left, top). */
static warp_matrix symmetry(int which, const warp_image *source, int left, int top)
{
    warp_matrix m = {which & 1 ? -1 : 1,
                     0,
                     which & 1 ? source->width : 0,
                     0,
                     which & 2 ? -1 : 1,
                     which & 2 ? source->height : 0,
                     0,
                     0,
                     1};
    if (which & 4)
        m = warp_transpose_source(&m);
    m.X += left;
    m.Y += top;
    return m;
}

static void flips_and_quarter_turns_are_exact(const warp_algorithm *algorithm)
{
    static const int sizes[][2] = {{5, 3}, {1, 1}, {1, 19}, {19, 1}, {37, 22}};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(sizes) * format_count(algorithm); i++) {
        const int *size = sizes[i % COUNT_OF(sizes)];
        warp_image source =
            noise_image(&seed, size[0], size[1], (warp_format)(i / COUNT_OF(sizes)));
        for (size_t j = 0; j < 8 * COUNT_OF(interpolating); j++) {
            int which = (int)j % 8;
            walk_context("%dx%d, format %d, symmetry %d, %s", size[0], size[1], source.format,
                         which, interpolating[j / 8]);
            assert_moved(algorithm,
                         forward_request(symmetry(which, &source, 0, 0), size[which / 4],
                                         size[1 - which / 4], interpolating[j / 8], WARP_EDGE_NONE),
                         &source);
        }
        guarded_release_all();
    }
}

static void each_edge_mode_continues_the_picture(const warp_algorithm *algorithm)
{
    uint64_t seed = 2;
    for (int i = 0; i < 32 * format_count(algorithm); i++) {
        warp_image source = noise_image(&seed, 5, 3, (warp_format)(i / 32));
        walk_context("symmetry %d, edge %d, format %d", i % 8, i / 8 % 4, i / 32);
        assert_moved(algorithm,
                     forward_request(symmetry(i % 8, &source, 17, 11), 40, 27, "catmull-rom",
                                     (warp_edge)(i / 8 % 4)),
                     &source);
    }
}

static void four_quarter_turns_are_the_identity(const warp_algorithm *algorithm)
{
    uint64_t seed = 3;
    warp_image source = noise_image(&seed, 70, 70, WARP_ARGB32), turned = source;
    for (int turn = 0; turn < 4; turn++)
        turned = must_warp(algorithm,
                           forward_request(turn_about(90, 35, 35), 70, 70, NULL, WARP_EDGE_NONE),
                           &turned);
    assert_same_bytes(&turned, &source);
}

static warp_image long_ramp(bool upright)
{
    warp_image source =
        guarded_image(upright ? 2 : 40000, upright ? 40000 : 2, WARP_ARGB32, GUARD_END);
    for (int y = 0; y < source.height; y++)
        for (int x = 0; x < source.width; x++)
            set_grey(&source, x, y, (upright ? y : x) % 251);
    return source;
}

/* A straight ramp passes through any centred filter unchanged. */
static void a_source_may_be_longer_than_32767(const warp_algorithm *algorithm)
{
    for (int i = 0; i < 4; i++) {
        bool upright = i & 1;
        warp_image source = long_ramp(upright);
        const char *filter = i < 2 && walk_has_filter(algorithm, "nearest") ? "nearest" : NULL;
        warp_matrix shift = warp_translation(upright ? 0 : -35000, upright ? -35000 : 0);
        warp_image result = must_warp(
            algorithm,
            forward_request(shift, upright ? 2 : 16, upright ? 16 : 2, filter, WARP_EDGE_PAD),
            &source);
        for (int j = 0; j < 16; j++)
            assert_levels(&result, upright ? 1 : j, upright ? j : 1,
                          (double[]){111 + j, 111 + j, 111 + j, 255}, 0);
    }
}

static void a_destination_may_be_longer_than_32767(const warp_algorithm *algorithm)
{
    warp_image source = long_ramp(false);
    for (int which = 0; which < 8; which += 5)
        assert_moved(algorithm,
                     forward_request(symmetry(which, &source, 0, 0), which ? 2 : 40000,
                                     which ? 40000 : 2, "catmull-rom", WARP_EDGE_NONE),
                     &source);
}

static void offsets_may_be_huge(const warp_algorithm *algorithm)
{
    static const double offsets[] = {-40001, 70003, 3e9 + 1, -1e12 - 3};
    uint64_t seed = 4;
    warp_image source = noise_image(&seed, 7, 5, WARP_ARGB32);
    for (size_t i = 0; i < 12 * COUNT_OF(offsets); i++) {
        double offset = offsets[i / 12];
        size_t axes = 1 + i / 4 % 3;
        warp_request request = {.matrix =
                                    warp_translation(axes & 1 ? offset : 0, axes & 2 ? offset : 0),
                                .width = 20,
                                .height = 12,
                                .filter = "catmull-rom",
                                .edge = (warp_edge)(i % 4)};
        walk_context("offset %g, %g, edge %d", request.matrix.X, request.matrix.Y, request.edge);
        assert_moved(algorithm, request, &source);
    }
}

static void the_scale_of_a_matrix_does_not_matter(const warp_algorithm *algorithm)
{
    static const double factors[] = {1e4, 1e-4, -1, -1e4, 1e150, 1e-150};
    uint64_t seed = 5;
    warp_image source = noise_image(&seed, 24, 24, WARP_ARGB32);
    warp_matrix keystone = {1.1, 0.23, -3.1, 0.02, 1.3, -2.2, 0.001, 0.013, 1};
    warp_request request = {.matrix = keystone, .width = 28, .height = 28};
    warp_image expected = must_warp(algorithm, request, &source);
    for (size_t i = 0; i < COUNT_OF(factors); i++) {
        walk_context("times %g", factors[i]);
        warp_matrix multiple = {factors[i], 0, 0, 0, factors[i], 0, 0, 0, factors[i]};
        request.matrix = warp_multiply(&multiple, &keystone);
        warp_image result = must_warp(algorithm, request, &source);
        assert_alike(&result, &expected, 1);
    }
}

static void four_rectangles_show_no_seam(const warp_algorithm *algorithm)
{
    uint64_t seed = 6;
    warp_image source = noise_image(&seed, 30, 30, WARP_ARGB32);
    warp_request request = forward_request(warp_scaling(1.5, 1.5), 45, 45, NULL, WARP_EDGE_PAD);
    warp_image whole = must_warp(algorithm, request, &source);
    warp_image pieced = guarded_image(45, 45, WARP_ARGB32, GUARD_END);
    warp_plan *plan = must_plan(algorithm, request, &source);
    for (int i = 0; i < 4; i++) {
        int x = i & 1 ? 19 : 0, y = i & 2 ? 26 : 0;
        warp_image tile = warp_image_part(&pieced, x, y, x ? 45 - 19 : 19, y ? 45 - 26 : 26);
        assert_int_equal(warp_run_tile(plan, &source, &tile, x, y, NULL), WARP_OK);
    }
    warp_plan_destroy(plan);
    assert_same_bytes(&pieced, &whole);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(flips_and_quarter_turns_are_exact, SEPARABLE | PIXMAN),
        WALK(each_edge_mode_continues_the_picture, SEPARABLE | PIXMAN),
        WALK(four_quarter_turns_are_the_identity, SEPARABLE | PIXMAN | CAIRO),
        WALK(a_source_may_be_longer_than_32767, OURS | PIXMAN),
        WALK(a_destination_may_be_longer_than_32767, SEPARABLE | PIXMAN),
        WALK(offsets_may_be_huge, SEPARABLE | PIXMAN),
        WALK(the_scale_of_a_matrix_does_not_matter, OURS | PIXMAN),
        WALK(four_rectangles_show_no_seam, OURS | ALL_PEERS),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
