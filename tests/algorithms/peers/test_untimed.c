/* What is taken off a peer's time. Every bound follows from the order of the clock's readings, so
 * none depends on the machine's speed. */
#include "algorithms/peers/untimed.h"
#include "tests/support/testing.h"

#include <time.h>

#define ROUNDING 1e-6

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* Returns how long it took. */
static double pause_briefly(void)
{
    double start = now();
    nanosleep(&(struct timespec){0, 5000000}, NULL);
    return now() - start;
}

TEST(brackets_count_in_full_and_the_rest_by_its_share)
{
    untimed_take();
    double start = now(), timed = pause_briefly();
    untimed_set_share(0.25);
    double shared = pause_briefly();
    untimed_begin();
    double bracketed = pause_briefly();
    untimed_end();
    shared += pause_briefly();
    untimed_set_share(0);
    timed += pause_briefly();
    untimed_begin();
    untimed_end();
    double between_pauses = now() - start - timed - shared - bracketed;

    double excess = untimed_take().wall_seconds - bracketed - 0.25 * shared;
    assert_true(excess >= -ROUNDING && excess <= between_pauses + ROUNDING);
    assert_true(untimed_take().wall_seconds == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(brackets_count_in_full_and_the_rest_by_its_share)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
