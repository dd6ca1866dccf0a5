/* The public interface refuses what is wrong, with a status and one line, and touches nothing. */
#include "algorithms/kernels/isa.h"
#include "tests/support/walk.h"

#include <limits.h>
#include <string.h>

static const warp_request sound = {.interface_version = WARP_INTERFACE_VERSION,
                                   .matrix = {1, 0, 0, 0, 1, 0, 0, 0, 1},
                                   .source_width = 8,
                                   .source_height = 6,
                                   .width = 7,
                                   .height = 5};

static void assert_names_cause(const warp_message *message, const char *cause)
{
    if (!strstr(message->text, cause) || strchr(message->text, '\n'))
        fail_msg("the message \"%s\" is not one line with \"%s\"", message->text, cause);
}

static void assert_plan_refused(const warp_algorithm *algorithm, const warp_request *request,
                                warp_status status, const char *cause)
{
    warp_message message;
    warp_plan *plan = (warp_plan *)&message;
    walk_context("expecting \"%s\"", cause);
    assert_int_equal(warp_plan_create(algorithm, request, &plan, &message), status);
    assert_null(plan);
    assert_names_cause(&message, cause);
    assert_int_equal(warp_plan_create(algorithm, request, &plan, NULL), status);
}

#define ASSERT_REFUSED_WITH(change, status, cause)                                                 \
    do {                                                                                           \
        warp_request request = sound;                                                              \
        (change);                                                                                  \
        assert_plan_refused(algorithm, &request, status, cause);                                   \
    } while (0)

static void a_bad_matrix_is_refused(const warp_algorithm *algorithm)
{
    ASSERT_REFUSED_WITH(request.matrix.X = NAN, WARP_INVALID, "finite");
    ASSERT_REFUSED_WITH(request.matrix.E = -INFINITY, WARP_INVALID, "finite");
    ASSERT_REFUSED_WITH(request.matrix = (warp_matrix){0}, WARP_INVALID, "singular");
    ASSERT_REFUSED_WITH(request.matrix.W = 0, WARP_INVALID, "singular");
    ASSERT_REFUSED_WITH((request.matrix = (warp_matrix){.1, .2, .3, .4, .5, .6, .7, .8, .9}),
                        WARP_INVALID, "singular");
    ASSERT_REFUSED_WITH(request.matrix.X = 1e17, WARP_TOO_LARGE, "limit");
}

static void a_bad_size_is_refused_before_allocating(const warp_algorithm *algorithm)
{
    ASSERT_REFUSED_WITH(request.width = 0, WARP_INVALID, "destination");
    ASSERT_REFUSED_WITH(request.source_height = INT_MIN, WARP_INVALID, "source");
    ASSERT_REFUSED_WITH(request.source_width = INT_MAX, WARP_TOO_LARGE, "limit");
    ASSERT_REFUSED_WITH(request.width = request.height = 1 << 16, WARP_TOO_LARGE, "limit");
}

static void a_wrong_name_gets_the_right_ones(const warp_algorithm *algorithm)
{
    char endless[2000] = "";
    memset(endless, 'a', sizeof endless - 1);
    ASSERT_REFUSED_WITH(request.filter = "lancsoz", WARP_INVALID, walk_filters(algorithm)[0]);
    ASSERT_REFUSED_WITH(request.filter = "two\nlines", WARP_INVALID, "filter");
    ASSERT_REFUSED_WITH(request.filter = "", WARP_INVALID, "filter");
    ASSERT_REFUSED_WITH(request.filter = endless, WARP_INVALID, "filter");
    ASSERT_REFUSED_WITH(request.filter = "cubic:1", WARP_INVALID, "cubic");
    ASSERT_REFUSED_WITH(request.variant = "colour=red", WARP_INVALID, "variant");
    ASSERT_REFUSED_WITH(request.edge = (warp_edge)4, WARP_INVALID, "edge");
    ASSERT_REFUSED_WITH(request.format = (warp_format)WARP_FORMAT_COUNT, WARP_INVALID, "format");
}

static void an_instruction_set_is_never_quietly_replaced(const warp_algorithm *algorithm)
{
    warp_request request = sound;
    warp_plan *plan;
    request.isa = warp_isa_available("neon") ? "avx2" : "neon";
    assert_int_equal(warp_plan_create(algorithm, &request, &plan, NULL), WARP_UNSUPPORTED);
    request.isa = "nonsense";
    assert_int_not_equal(warp_plan_create(algorithm, &request, &plan, NULL), WARP_OK);
}

/* Version 1 of the plugin interface has no XRGB32, so nothing outside the library is sent it. */
static void only_the_library_is_given_xrgb32(const warp_algorithm *algorithm)
{
    warp_request request = sound;
    request.format = WARP_XRGB32;
    warp_algorithm plugin = *algorithm;
    assert_plan_refused(walk_is_ours(algorithm) ? &plugin : algorithm, &request, WARP_UNSUPPORTED,
                        "xrgb32");
}

static void versions_and_null_pointers_are_checked(const warp_algorithm *algorithm)
{
    ASSERT_REFUSED_WITH(request.interface_version = 0, WARP_INVALID, "interface_version");
    ASSERT_REFUSED_WITH(request.interface_version++, WARP_INVALID, "interface_version");
    warp_algorithm later = *algorithm;
    later.interface_version++;
    assert_plan_refused(&later, &sound, WARP_INVALID, "interface_version");
    assert_plan_refused(NULL, &sound, WARP_INVALID, "NULL");
    assert_plan_refused(algorithm, NULL, WARP_INVALID, "NULL");
    assert_int_equal(warp_plan_create(algorithm, &sound, NULL, NULL), WARP_INVALID);
    assert_int_equal(warp_run(NULL, NULL, NULL, 1, NULL), WARP_INVALID);
    warp_plan_destroy(NULL);
    assert_null(warp_algorithm_named(NULL));
    assert_null(warp_algorithm_at(SIZE_MAX));
}

#define ASSERT_RUN_REFUSED_WITH(change, cause)                                                     \
    do {                                                                                           \
        warp_image from = source, to = destination;                                                \
        int threads = 1;                                                                           \
        (change);                                                                                  \
        assert_int_equal(warp_run(plan, &from, &to, threads, &message), WARP_INVALID);             \
        assert_names_cause(&message, cause);                                                       \
    } while (0)

/* The destination is read-only, so a refusal that writes to it crashes. */
static void pictures_must_fit_the_plan(const warp_algorithm *algorithm)
{
    warp_image source = guarded_image(8, 6, WARP_ARGB32, GUARD_END);
    warp_image destination = guarded_image(7, 5, WARP_ARGB32, GUARD_END);
    guarded_freeze(&destination);
    warp_plan *plan = must_plan(algorithm, sound, &source);
    warp_message message;
    ASSERT_RUN_REFUSED_WITH(from.pixels = NULL, "source");
    ASSERT_RUN_REFUSED_WITH(from.width--, "source");
    ASSERT_RUN_REFUSED_WITH(to.height--, "destination");
    ASSERT_RUN_REFUSED_WITH(to.format = WARP_RGBA_FLOAT, "format");
    ASSERT_RUN_REFUSED_WITH(to.stride = -8, "stride");
    ASSERT_RUN_REFUSED_WITH(from.stride += 2, "aligned");
    ASSERT_RUN_REFUSED_WITH(from.pixels = (char *)from.pixels + 1, "aligned");
    ASSERT_RUN_REFUSED_WITH(to.pixels = from.pixels, "in place");
    ASSERT_RUN_REFUSED_WITH(threads = 0, "threads");
    ASSERT_RUN_REFUSED_WITH(threads = INT_MAX, "threads");
    static const int corners[][2] = {{-1, 0}, {0, 1}, {INT_MAX, 0}, {0, INT_MIN}};
    for (size_t i = 0; i < COUNT_OF(corners); i++)
        assert_int_equal(
            warp_run_tile(plan, &source, &destination, corners[i][0], corners[i][1], NULL),
            WARP_INVALID);
    destination.width = 0;
    assert_int_equal(warp_run_tile(plan, &source, &destination, 7, 0, NULL), WARP_OK);
    warp_plan_destroy(plan);
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(a_bad_matrix_is_refused, OURS),
        WALK(a_bad_size_is_refused_before_allocating, OURS),
        WALK(a_wrong_name_gets_the_right_ones, OURS | ALL_PEERS),
        WALK(an_instruction_set_is_never_quietly_replaced, OURS | ALL_PEERS),
        WALK(only_the_library_is_given_xrgb32, OURS | ALL_PEERS),
        WALK(versions_and_null_pointers_are_checked, OURS),
        WALK(pictures_must_fit_the_plan, OURS | PIXMAN),
    };
    return walk_contenders(tests, COUNT_OF(tests));
}
