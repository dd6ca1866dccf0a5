/* The shared library, loaded and unloaded as a plugin's dependency is. */
#include "tests/algorithms/guest/heap.h"
#include "tests/algorithms/guest/scenes.h"
#include "tests/support/testing.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#define FUNCTION(library, name) ((__typeof__(name) *)dlsym(library, #name))

/* mk/guest.mk builds it beside this program. */
static void *load(void)
{
    char path[4096];
    const char *build = getenv("BUILD");
    snprintf(path, sizeof path, "%s/tests/algorithms/guest/watched.so", build ? build : "build");
    void *library = dlopen(path, RTLD_NOW);
    if (!library)
        fail_msg("%s", dlerror());
    return library;
}

static warp_status draw(void *library, const warp_algorithm *algorithm, const scene *chosen)
{
    static uint32_t pixels[SCENE_MAX_BYTES / 4];
    warp_image source = scene_source(chosen), destination = scene_destination(chosen, pixels);
    warp_plan *plan;
    warp_status status =
        FUNCTION(library, warp_plan_create)(algorithm, &chosen->request, &plan, NULL);
    if (status == WARP_OK)
        status = FUNCTION(library, warp_run)(plan, &source, &destination, chosen->threads, NULL);
    FUNCTION(library, warp_plan_destroy)(plan);
    return status;
}

TEST(unloading_frees_every_block)
{
    for (int round = 0; round < 2; round++) {
        void *library = load();
        const warp_algorithm *algorithm;
        for (size_t i = 0; (algorithm = FUNCTION(library, warp_algorithm_at)(i)); i++)
            for (size_t j = 0; scene_at(j); j++)
                draw(library, algorithm, scene_at(j));
        assert_true(heap_blocks > 0);
        assert_int_equal(dlclose(library), 0);
        assert_int_equal(heap_blocks, 0);
    }
}

TEST(only_so_many_banks_are_kept)
{
    enum { KEPT = 32 };
    void *library = load();
    const warp_algorithm *algorithm = FUNCTION(library, warp_algorithm_named)("rowbuffer");
    scene cubic = *scene_at(0);
    char filter[32];
    cubic.request.filter = filter;
    for (int i = 0; i < 2 * KEPT; i++) {
        long before = heap_blocks;
        snprintf(filter, sizeof filter, "cubic:0,0.%02d", i);
        assert_int_equal(draw(library, algorithm, &cubic), WARP_OK);
        assert_int_equal(heap_blocks > before, i < KEPT);
    }
    assert_int_equal(dlclose(library), 0);
    assert_int_equal(heap_blocks, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(unloading_frees_every_block),
                                       cmocka_unit_test(only_so_many_banks_are_kept)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
