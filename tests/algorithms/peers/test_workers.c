/* The harness asks each peer for its version, and then forks the workers that draw. */
#include "harness/contenders/table.h"
#include "tests/support/walk.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Large enough for every library to think of sharing the work. */
#define SIDE 600
#define FAILED 255

static int count_threads(void)
{
    glob_t found;
    int count = glob("/proc/self/task/*", 0, NULL, &found) == 0 ? (int)found.gl_pathc : FAILED;
    globfree(&found);
    return count;
}

/* The number of threads after a reduction of a flat picture, if that came out right. */
static int draw_in_worker(const warp_algorithm *peer, const char *filter, const warp_image *source,
                          const warp_image *result)
{
    warp_request request = {.interface_version = WARP_INTERFACE_VERSION,
                            .matrix = warp_scaling(1.5, 1.5),
                            .source_width = SIDE,
                            .source_height = SIDE,
                            .width = result->width,
                            .height = result->height,
                            .filter = filter};
    warp_plan *plan;
    if (warp_plan_create(peer, &request, &plan, NULL) != WARP_OK ||
        warp_run(plan, source, result, 1, NULL) != WARP_OK ||
        fabs(level_at(result, 200, 200, 0) - 100) > 2)
        return FAILED;
    return count_threads();
}

static void it_draws_in_a_forked_worker_on_one_thread_without_a_display(const warp_algorithm *peer)
{
    algorithm_entry_version(algorithm_entry_named(peer->name, NULL));
    warp_image source = flat_image(SIDE, SIDE, WARP_ARGB32, (double[]){100, 100, 100, 255});
    warp_image result = guarded_image(SIDE * 2 / 3, SIDE * 2 / 3, WARP_ARGB32, GUARD_END);
    size_t count = 0;
    while (peer->filters[count])
        count++;
    /* Where a library has two kinds of filter, these are one of each. */
    const char *const filters[] = {peer->filters[0], peer->filters[count - 1]};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        walk_context("%s", filters[i]);
        pid_t worker = fork();
        if (worker == 0) {
            alarm(200);
            _exit(draw_in_worker(peer, filters[i], &source, &result));
        }
        int status = -1;
        assert_int_equal(waitpid(worker, &status, 0), worker);
        assert_true(WIFEXITED(status));
        /* libvips computes on one thread of a pool, and idle ones linger there. */
        assert_in_range(WEXITSTATUS(status), 1, strcmp(peer->name, "vips") == 0 ? FAILED - 1 : 1);
    }
}

int main(void)
{
    static const walk_test tests[] = {
        WALK(it_draws_in_a_forked_worker_on_one_thread_without_a_display, ALL_PEERS)};
    unsetenv("DISPLAY");
    unsetenv("WAYLAND_DISPLAY");
    return walk_contenders(tests, COUNT_OF(tests));
}
