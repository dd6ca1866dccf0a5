#include "harness/cli/transform.h"
#include "tests/support/sandbox.h"

#define WIDTH 40
#define HEIGHT 30

/* Keys and texts in turn. */
#define SETTINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

static warp_message message;

static warp_status resolve(const char *const *settings, warp_request *request)
{
    transform parsed = {0};
    warp_status status = WARP_OK;
    for (; status == WARP_OK && *settings; settings += 2)
        status = transform_set(&parsed, settings[0], settings[1], &message);
    return status == WARP_OK ? transform_resolve(&parsed, WIDTH, HEIGHT, request, &message)
                             : status;
}

static warp_request resolved(const char *const *settings, int width, int height)
{
    warp_request request = {0};
    if (resolve(settings, &request) != WARP_OK)
        fail_msg("%s", message.text);
    assert_int_equal(request.width, width);
    assert_int_equal(request.height, height);
    return request;
}

static void assert_lands(const warp_request *request, double u, double v, double x, double y)
{
    warp_point source = warp_map(&request->matrix, x, y);
    assert_true(warp_w(&request->matrix, x, y) > 0);
    assert_near(source.x, u, 1e-7);
    assert_near(source.y, v, 1e-7);
}

static void assert_fails(const char *const *settings, const char *cause)
{
    warp_request request;
    assert_int_not_equal(resolve(settings, &request), WARP_OK);
    assert_contains(message.text, cause);
}

TEST(rotation_is_clockwise_and_the_canvas_fits)
{
    warp_request request = resolved(SETTINGS("rotate", "90"), HEIGHT, WIDTH);
    assert_lands(&request, 0, 0, HEIGHT, 0);
    assert_true(request.matrix.A == 0 && request.matrix.X == 0);
    request = resolved(SETTINGS("Rotate", "-330"), 50, 46); /* 49.64 by 45.98 */
    assert_lands(&request, 20, 15, 25, 23);
    assert_lands(&request, 22, 15, 25 + sqrt(3), 24);
}

TEST(scaling_comes_before_rotation_in_either_order)
{
    warp_request a = resolved(SETTINGS("scale", "2,0.5", "rotate", "90"), 15, 80);
    warp_request b = resolved(SETTINGS("rotate", "90", "scale", "2 1/2"), 15, 80);
    assert_lands(&a, WIDTH, 0, 15, 80);
    assert_memory_equal(&a.matrix, &b.matrix, sizeof a.matrix);
}

TEST(mirrors_rounding_and_a_given_size)
{
    warp_request request = resolved(SETTINGS("scale", "-1,1"), WIDTH, HEIGHT);
    assert_lands(&request, 0, 0, WIDTH, 0);
    resolved(SETTINGS("scale", "1.1"), 44, 33);
    resolved(SETTINGS("scale", "1,0.6667"), WIDTH, 20);
    resolved(SETTINGS("scale", "1e-5"), 1, 1);
    request = resolved(SETTINGS("scale", "2", "size", "10x10"), 10, 10);
    assert_lands(&request, 20, 15, 5, 5);
    request = resolved(SETTINGS("size", "10x10"), 10, 10);
    assert_lands(&request, 3, 4, 3, 4);
}

TEST(matrix_goes_forward_and_inverse_goes_back)
{
    warp_request request = resolved(SETTINGS("matrix", "2 1 5; 0 3 7"), WIDTH, HEIGHT);
    assert_lands(&request, 1, 2, 9, 13);
    request = resolved(SETTINGS("inverse", "2 1 5; 0 3 7"), WIDTH, HEIGHT);
    assert_lands(&request, 9, 13, 1, 2);
    request = resolved(SETTINGS("matrix", "1 0 0  0 1 0  0.1 0 1"), WIDTH, HEIGHT);
    assert_lands(&request, 10, 6, 5, 3);
}

TEST(quads_put_each_corner_in_its_place)
{
    warp_request request = resolved(SETTINGS("quad", "10,2 50,6 60.5,44 -3,30"), 61, 44);
    assert_lands(&request, 0, 0, 10, 2);
    assert_lands(&request, WIDTH, 0, 50, 6);
    assert_lands(&request, WIDTH, HEIGHT, 60.5, 44);
    assert_lands(&request, 0, HEIGHT, -3, 30);
    request = resolved(SETTINGS("rectify", "[(5, 0), (25, 0), (30, 12), (0, 12)]"), 30, 13);
    assert_lands(&request, 5, 0, 0, 0);
    assert_lands(&request, 25, 0, 30, 0);
    assert_lands(&request, 30, 12, 30, 13);
    assert_lands(&request, 0, 12, 0, 13);
    request = resolved(SETTINGS("quad", "16,0 0,0 0,16 16,16"), 16, 16);
    assert_lands(&request, 0, 0, 16, 0);
    request = resolved(SETTINGS("quad", "0,0 16,0 8.001,8.001 0,16"), 16, 16);
    assert_lands(&request, WIDTH, 0, 16, 0);
}

TEST(a_parallelogram_is_exactly_affine)
{
    warp_request request = resolved(SETTINGS("quad", "0.1,0.2 10.3,1.1 12.4,8.8 2.2,7.9"), 13, 9);
    assert_true(warp_is_affine(&request.matrix));
}

TEST(bad_transforms_name_their_cause)
{
    assert_fails(SETTINGS("matrix", "1 2 0 2 4 0"), "singular");
    assert_fails(SETTINGS("inverse", "0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9"), "singular");
    assert_fails(SETTINGS("matrix", "1 0 0 0 nan 0"), "finite");
    assert_fails(SETTINGS("matrix", "1 0 0 1"), "6 or 9");
    assert_fails(SETTINGS("matrix", "1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18"), "not 18");
    assert_fails(SETTINGS("matrix", "[1 0; 0 1; 5 5]"), "transpose");
    assert_fails(SETTINGS("scale", "0,5"), "decimals take a point");
    assert_fails(SETTINGS("scale", "1e6"), "limits");
    assert_fails(SETTINGS("scale", "1e308"), "limits");
    assert_fails(SETTINGS("scale", "1e-100"), "limit");
    assert_fails(SETTINGS("quad", "0,0 16,0 8,8 0,16"), "degenerate");
    assert_fails(SETTINGS("quad", "0,0 0,0 16,16 0,16"), "degenerate");
    assert_fails(SETTINGS("rectify", "0,0 16,0 0,16 16,16"), "crossed");
    assert_fails(SETTINGS("quad", "0,0 16,0 4,4 0,16"), "concave");
    assert_fails(SETTINGS("quad", "0,0 16,0 16,16"), "8 numbers");
    assert_fails(SETTINGS("quad", "-9,0 -1,0 -1,9 -9,9"), "give a size");
    assert_fails(SETTINGS("rotate", "1", "rotate", "2"), "twice");
    assert_fails(SETTINGS("rotate", "1", "matrix", "1 0 0 0 1 0"), "combined with rotate");
    assert_fails(SETTINGS("rotation", "1"), "rotate, scale, matrix");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rotation_is_clockwise_and_the_canvas_fits),
        cmocka_unit_test(scaling_comes_before_rotation_in_either_order),
        cmocka_unit_test(mirrors_rounding_and_a_given_size),
        cmocka_unit_test(matrix_goes_forward_and_inverse_goes_back),
        cmocka_unit_test(quads_put_each_corner_in_its_place),
        cmocka_unit_test(a_parallelogram_is_exactly_affine),
        cmocka_unit_test(bad_transforms_name_their_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
