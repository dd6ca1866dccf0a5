/* Every peer gives what its library gives when it is called directly, by the code in direct/.
 * The sources are noise, on which a second resampling or a shift of a tenth of a pixel shows. */
#include "tests/algorithms/peers/direct/direct.h"
#include "tests/support/walk.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIDE 96

/* A power of two, so that llvmpipe gets the source as it is. */
#define WARPED_SIDE 128

typedef bool direct_function(const direct_call *call);

/* Which filters of a peer are held to a direct call, and within how many levels. */
typedef struct expectation {
    const char *peer;
    const char *filters[8];
    double tolerance;
} expectation;

static const expectation warps[] = {
    /* We round its positions to the nearest phase, and it truncates them. */
    {"pixman", {"nearest", "bilinear", "tent", "mitchell"}, 3},
    {"cairo", {"good", "best"}, 0},
    {"opencv", {"nearest", "linear", "cubic", "lanczos4"}, 0},
    {"vips", {"nearest", "bilinear", "bicubic", "lbb", "nohalo"}, 1},
    {"imagemagick", {"robidoux", "catmull-rom", "mitchell", "lanczos", "lanczos-sharp"}, 1},
    {"qt", {"nearest", "bilinear"}, 0},
    /* Its 8-bit fetches round down at each step, and the direct call's are in float. */
    {"llvmpipe", {"bilinear", "trilinear", "trilinear-with-mipmaps"}, 3},
    {"llvmpipe", {"anisotropic", "anisotropic-with-mipmaps"}, 2},
};

static const expectation reductions[] = {
    {"opencv",
     {"area-linear", "area-cubic", "resize-area", "resize-linear", "resize-cubic",
      "resize-lanczos4"},
     0},
    {"vips", {"resize-bicubic", "resize-lanczos3"}, 0},
    {"imagemagick", {"resize-lanczos"}, 1},
    {"qt", {"scaled"}, 0},
    {"libyuv", {"nearest", "bilinear"}, 0},
    {"zimg", {"nearest", "bilinear", "catmull-rom", "mitchell", "spline36", "lanczos3"}, 1},
};

static const expectation enlargements[] = {
    {"opencv", {"resize-area", "resize-linear", "resize-cubic", "resize-lanczos4"}, 0},
    {"imagemagick", {"resize-lanczos"}, 1},
    {"libyuv", {"nearest"}, 0},
    {"zimg", {"nearest", "bilinear", "catmull-rom", "mitchell", "spline36", "lanczos3"}, 1},
};

static warp_image opaque_noise(int side)
{
    uint64_t seed = 12;
    warp_image image = guarded_image(side, side, WARP_ARGB32, GUARD_END);
    for (int i = 0; i < side * side; i++)
        ((uint32_t *)image.pixels)[i] = draw_bits(&seed) | 0xFF000000;
    return image;
}

static warp_image call_directly(const warp_algorithm *peer, const char *function,
                                const warp_request *request, const warp_image *source)
{
    char path[4096];
    const char *build = getenv("BUILD");
    snprintf(path, sizeof path, "%s/tests/algorithms/peers/direct/%s.so", build ? build : "build",
             peer->name);
    void *module = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    direct_function *call = module ? (direct_function *)dlsym(module, function) : NULL;
    warp_matrix forward;
    assert_true(warp_matrix_invert(&request->matrix, &forward));
    warp_image result = guarded_image(request->width, request->height, WARP_ARGB32, GUARD_END);
    if (!call ||
        !call(&(direct_call){request->filter, &request->matrix, &forward, source, &result}))
        fail_msg("%s in %s failed", function, path);
    return result;
}

/* Each view lies inside the source, and has entries that fixed point holds exactly. */
static void check_warps(const warp_algorithm *peer, const char *filter, double tolerance)
{
    static const warp_matrix views[] = {
        {0.75, -0.5, 43.203125, 0.5, 0.75, 21.078125, 0, 0, 1},
        {1.5, 0.75, 18.203125, -0.75, 1.5, 36.078125, 0, 0, 1},
        {0.75, 0.125, 25.203125, -0.125, 0.875, 31.078125, 0x1p-8, 0, 1}};
    warp_image source = opaque_noise(WARPED_SIDE);
    /* cairo has no perspective, and pixman's needs the mending that test_pixman.c checks. */
    bool affine_only = strcmp(peer->name, "cairo") == 0 || strcmp(peer->name, "pixman") == 0;
    for (int i = 0; i < (affine_only ? 2 : 3); i++) {
        walk_context("%s, view %d", filter, i);
        warp_request request = {.matrix = views[i], .width = 26, .height = 22, .filter = filter};
        warp_image expected = call_directly(peer, "direct_warp", &request, &source);
        warp_image result = must_warp(peer, request, &source);
        assert_alike(&result, &expected, tolerance);
    }
}

static warp_request resize_request(const char *filter, int width, int height, warp_edge edge)
{
    return (warp_request){.matrix = warp_scaling((double)SIDE / width, (double)SIDE / height),
                          .width = width,
                          .height = height,
                          .filter = filter,
                          .edge = edge};
}

static void assert_alike_inside(const warp_image *actual, const warp_image *expected, int border,
                                double tolerance)
{
    int width = actual->width - 2 * border, height = actual->height - 2 * border;
    warp_image one = warp_image_part(actual, border, border, width, height);
    warp_image other = warp_image_part(expected, border, border, width, height);
    assert_alike(&one, &other, tolerance);
}

/* The whole picture, with the edge mode that the library has; then the inside under every edge
 * mode, and a crop. Those two are other calls, in which fixed point rounds differently. */
static void check_resize(const warp_algorithm *peer, const char *filter, int width, int height,
                         double tolerance)
{
    walk_context("%s to %dx%d", filter, width, height);
    warp_image source = opaque_noise(SIDE);
    warp_request request = resize_request(
        filter, width, height, strcmp(peer->name, "zimg") == 0 ? WARP_EDGE_REFLECT : WARP_EDGE_PAD);
    warp_image expected = call_directly(peer, "direct_resize", &request, &source);
    warp_image result = must_warp(peer, request, &source);
    assert_alike(&result, &expected, tolerance);
    /* Where a sample falls on a boundary, rounding chooses the pixel. */
    if (strcmp(filter, "nearest") == 0)
        return;
    int border = 5 * (int)ceil((double)width / SIDE);
    for (request.edge = WARP_EDGE_NONE; request.edge <= WARP_EDGE_REFLECT; request.edge++) {
        walk_context("%s to %dx%d, edge %s", filter, width, height, warp_edge_names[request.edge]);
        result = must_warp(peer, request, &source);
        assert_alike_inside(&result, &expected, border, 3);
    }
    walk_context("%s to %dx%d, cropped", filter, width, height);
    warp_matrix crop = warp_translation(border + 2, border);
    request = resize_request(filter, width, height, WARP_EDGE_NONE);
    request.matrix = warp_multiply(&request.matrix, &crop);
    request.width = request.height = 13;
    result = must_warp(peer, request, &source);
    expected = warp_image_part(&expected, border + 2, border, 13, 13);
    assert_alike(&result, &expected, 3);
}

/* A reduction that is also flipped or turned by a right angle is still resampled once. */
static void check_turned_reduction(const warp_algorithm *peer, const char *filter)
{
    static const warp_matrix turns[] = {{-1, 0, 64, 0, 1, 0, 0, 0, 1},
                                        {0, 1, 0, -1, 0, 64, 0, 0, 1}};
    warp_image source = opaque_noise(SIDE);
    warp_request upright = resize_request(filter, 64, 64, WARP_EDGE_PAD), request = upright;
    warp_image small = call_directly(peer, "direct_resize", &upright, &source);
    for (size_t i = 0; i < COUNT_OF(turns); i++) {
        walk_context("%s, turn %zu", filter, i);
        request.matrix = warp_multiply(&upright.matrix, &turns[i]);
        warp_image result = must_warp(peer, request, &source);
        for (int y = 0; y < 64; y++) {
            for (int x = 0; x < 64; x++) {
                warp_point at = warp_map(&turns[i], x + 0.5, y + 0.5);
                assert_memory_equal(warp_pixel_at(&result, x, y),
                                    warp_pixel_at(&small, (int)at.x, (int)at.y), 4);
            }
        }
    }
}

/* libyuv enlarges from the first pixel's centre to the last one's. Asked for that geometry, the
 * peer gives the same picture, to within one step of libyuv's 7-bit weights on each axis. */
static void check_libyuv(const warp_algorithm *peer)
{
    warp_image source = opaque_noise(SIDE);
    for (int side = 130; side < 500; side += 127) {
        walk_context("bilinear to %d", side);
        double step = (SIDE - 1.0) / (side - 1), offset = (1 - step) / 2;
        warp_request request = {.matrix = {step, 0, offset, 0, step, offset, 0, 0, 1},
                                .width = side,
                                .height = side,
                                .edge = WARP_EDGE_PAD,
                                .filter = "bilinear"};
        warp_image expected = call_directly(peer, "direct_resize", &request, &source);
        warp_image result = must_warp(peer, request, &source);
        assert_alike(&result, &expected, 4);
    }
    /* The direct call resizes the opaque alpha too, and rounds it down. */
    check_resize(peer, "box", 32, 24, 1);
}

static void check_reductions(const warp_algorithm *peer, const char *filter, double tolerance)
{
    check_resize(peer, filter, 64, 64, tolerance);
    check_resize(peer, filter, 30, 40, tolerance);
    check_resize(peer, filter, 48, 48, tolerance);
    /* Just under half, where zimg's AVX-512 code is wrong. A sample falls on a boundary. */
    if (strcmp(filter, "nearest") != 0)
        check_resize(peer, filter, 47, 48, tolerance);
}

static void check_enlargements(const warp_algorithm *peer, const char *filter, double tolerance)
{
    check_resize(peer, filter, 192, 192, tolerance);
    check_resize(peer, filter, 160, 120, tolerance);
}

/* Returns the number of filters that it checked. */
static int check_all(const warp_algorithm *peer, const expectation *list, size_t count,
                     void (*check)(const warp_algorithm *, const char *, double))
{
    int checked = 0;
    for (const expectation *row = list; row < list + count; row++)
        for (int i = 0; strcmp(row->peer, peer->name) == 0 && row->filters[i]; i++, checked++)
            check(peer, row->filters[i], row->tolerance);
    return checked;
}

static void it_gives_what_its_library_gives(const warp_algorithm *peer)
{
    int checked = check_all(peer, warps, COUNT_OF(warps), check_warps) +
                  check_all(peer, reductions, COUNT_OF(reductions), check_reductions) +
                  check_all(peer, enlargements, COUNT_OF(enlargements), check_enlargements);
    assert_true(checked > 0);
    static const char *const shrinking[] = {"area-cubic", "resize-lanczos3", "scaled"};
    for (size_t i = 0; i < COUNT_OF(shrinking); i++)
        if (walk_has_filter(peer, shrinking[i]))
            check_turned_reduction(peer, shrinking[i]);
    if (strcmp(peer->name, "libyuv") == 0)
        check_libyuv(peer);
}

int main(void)
{
    static const walk_test tests[] = {WALK(it_gives_what_its_library_gives, ALL_PEERS)};
    return walk_contenders(tests, COUNT_OF(tests));
}
