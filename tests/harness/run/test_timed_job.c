#include "harness/run/timed_job.h"
#include "harness/support/files.h"
#include "tests/support/sandbox.h"

#include <stdlib.h>

#define SAVED "parts/000000.rounds"

/* Opens the one job of a suite, runs the rounds before `end` that it lacks, and returns how many.
 */
static int run_until(int end, double *first_ms)
{
    sandbox_write_literal("s.ini", "[suite]\nmeasure = time\nimages = zone-plate\ntime_size = 16\n"
                                   "seconds = 0.0001\nsamples = 8\nscenarios = rotate-30\n"
                                   "algorithms = rowbuffer, copy\n");
    suite loaded;
    warp_message message;
    assert_int_equal(suite_load("./s.ini", &loaded, &message), WARP_OK);
    job_list jobs = jobs_of_suite(&loaded, ".", 1);
    timing_probe_history history = {0};
    timed_job timed;
    assert_int_equal(timed_job_open(&timed, jobs.items, &history, &message), WARP_OK);
    int taken = 0;
    for (int round = 0; round < end; round++) {
        if (!timed_job_has_run(&timed, round)) {
            assert_int_equal(timed_job_run(&timed, round, &history, &message), WARP_OK);
            taken++;
        }
    }
    assert_int_equal(timed.group.results[0].batch_count, end);
    assert_true(history.total >= 2L * end);
    *first_ms = timed.group.results[0].first_ms;
    if (end == TIMING_REGULAR_ROUNDS)
        assert_int_equal(timed_job_store(&timed, &history, &message), WARP_OK);
    timed_job_close(&timed);
    free(jobs.items);
    suite_free(&loaded);
    return taken;
}

TEST(an_interrupted_timing_keeps_its_rounds)
{
    double before, after;
    assert_int_equal(run_until(7, &before), 7);
    assert_false(part_is_stored(".", 0));
    assert_int_equal(run_until(TIMING_REGULAR_ROUNDS, &after), 1);
    assert_true(before > 0 && before == after);
    assert_true(part_is_stored(".", 0));
    assert_false(file_exists_in(".", SAVED));
}

TEST(damaged_rounds_are_timed_again)
{
    double unused;
    run_until(2, &unused);
    size_t size;
    char *bytes = sandbox_read(SAVED, &size);
    sandbox_write(SAVED, bytes, size - 1);
    assert_int_equal(run_until(2, &unused), 2);
    memset(bytes, 0x7F, size);
    sandbox_write(SAVED, bytes, size);
    assert_int_equal(run_until(2, &unused), 2);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(an_interrupted_timing_keeps_its_rounds),
        sandboxed_test(damaged_rounds_are_timed_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
