#include "tests/support/walk.h"

#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "harness/contenders/table.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_TESTS 512

/* Only a hang comes near this, even under a sanitizer on a busy machine. */
#define TIMEOUT_SECONDS 300

typedef struct pairing {
    const walk_test *test;
    const warp_algorithm *algorithm;
    char name[128];
} pairing;

static char context[1024];

void walk_context(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
}

static unsigned group_of(const algorithm_entry *entry)
{
    const char *name = entry->algorithm->name;
    if (entry->kind == ENTRY_LIBRARY)
        return strcmp(name, "supersample") == 0 || strcmp(name, "ewa") == 0 ? ROUND : SEPARABLE;
    if (entry->kind == ENTRY_LINKED_PEER)
        return strcmp(name, "pixman") == 0 ? PIXMAN : CAIRO;
    return PEERS;
}

static void run_pairing(void **state)
{
    const pairing *pair = *state;
    alarm(TIMEOUT_SECONDS);
    pair->test->check(pair->algorithm);
    context[0] = '\0';
}

static int finish_pairing(void **state __attribute__((unused)))
{
    alarm(0);
    if (context[0])
        printf("# %s\n", context);
    fflush(stdout);
    context[0] = '\0';
    guarded_release_all();
    return 0;
}

void find_built_peers(void)
{
    char folder[4096];
    const char *build = getenv("BUILD");
    snprintf(folder, sizeof folder, "%s/peers", build ? build : "build");
    setenv("WARPBENCH_PEERS", folder, 0);
}

int walk_contenders(const walk_test *tests, size_t count)
{
    static pairing pairs[MAX_TESTS];
    static struct CMUnitTest units[MAX_TESTS];
    const char *only = getenv("WARP_ALGORITHM");
    size_t total = 0;
    find_built_peers();
#ifdef M_PERTURB
    /* Fresh memory then reads as NaN, which not even a weight of zero hides. */
    mallopt(M_PERTURB, 0x100);
#endif
    for (size_t i = 0; algorithm_entry_at(i); i++) {
        const warp_algorithm *algorithm = algorithm_entry_at(i)->algorithm;
        for (size_t j = 0; j < count && total < MAX_TESTS; j++) {
            if (!(tests[j].binds & group_of(algorithm_entry_at(i))) ||
                (only && !warp_same_name(only, algorithm->name)))
                continue;
            pairing *pair = &pairs[total];
            *pair = (pairing){&tests[j], algorithm, ""};
            snprintf(pair->name, sizeof pair->name, "%s: %s", algorithm->name, tests[j].name);
            units[total++] =
                (struct CMUnitTest){pair->name, run_pairing, NULL, finish_pairing, pair};
        }
    }
    return total == MAX_TESTS || _cmocka_run_group_tests("walk", units, total, NULL, NULL) != 0;
}

bool walk_is_ours(const warp_algorithm *algorithm)
{
    return warp_algorithm_named(algorithm->name) != NULL;
}

const char *const *walk_filters(const warp_algorithm *algorithm)
{
    return algorithm->filters ? algorithm->filters : warp_shape_names;
}

bool walk_has_filter(const warp_algorithm *algorithm, const char *filter)
{
    return warp_name_index(filter, walk_filters(algorithm)) >= 0;
}

warp_request forward_request(warp_matrix forward, int width, int height, const char *filter,
                             warp_edge edge)
{
    warp_request request = {.width = width, .height = height, .filter = filter, .edge = edge};
    assert_true(warp_matrix_invert(&forward, &request.matrix));
    return request;
}

warp_matrix turn_about(double degrees, double x, double y)
{
    warp_matrix there = warp_translation(-x, -y), back = warp_translation(x, y);
    warp_matrix turn = warp_rotation(degrees);
    turn = warp_multiply(&turn, &there);
    return warp_multiply(&back, &turn);
}

warp_plan *must_plan(const warp_algorithm *algorithm, warp_request request,
                     const warp_image *source)
{
    request.interface_version = WARP_INTERFACE_VERSION;
    request.source_width = source->width;
    request.source_height = source->height;
    request.format = source->format;
    warp_plan *plan;
    warp_message message;
    if (warp_plan_create(algorithm, &request, &plan, &message) != WARP_OK)
        fail_msg("refused: %s", message.text);
    return plan;
}

warp_image must_warp(const warp_algorithm *algorithm, warp_request request,
                     const warp_image *source)
{
    warp_plan *plan = must_plan(algorithm, request, source);
    warp_image result = guarded_image(request.width, request.height, source->format, GUARD_END);
    warp_message message;
    warp_status status = warp_run(plan, source, &result, 1, &message);
    warp_plan_destroy(plan);
    if (status != WARP_OK)
        fail_msg("failed: %s", message.text);
    return result;
}
