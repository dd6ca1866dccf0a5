#include "algorithms/peers/untimed.h"

#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

static atomic_int_least64_t total_wall, total_cpu;
static _Thread_local int64_t began_wall, began_cpu;
static _Thread_local double share_outside_brackets;

static int64_t nanoseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Reading the CPU clock is a system call, so it goes inside the wall-clock bracket. */
static void change_share(double from, double to)
{
    int64_t wall = from < to ? nanoseconds(CLOCK_MONOTONIC) : 0;
    int64_t cpu = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    total_cpu += (int64_t)(from * (double)(cpu - began_cpu));
    if (from >= to)
        wall = nanoseconds(CLOCK_MONOTONIC);
    total_wall += (int64_t)(from * (double)(wall - began_wall));
    began_wall = wall;
    began_cpu = cpu;
}

void untimed_begin(void)
{
    change_share(share_outside_brackets, 1);
}

void untimed_end(void)
{
    change_share(1, share_outside_brackets);
}

void untimed_set_share(double share)
{
    if (share != share_outside_brackets)
        change_share(share_outside_brackets, share);
    share_outside_brackets = share;
}

const untimed_functions untimed_for_modules = {untimed_begin, untimed_end, untimed_set_share};

untimed_span untimed_take(void)
{
    return (untimed_span){(double)atomic_exchange(&total_wall, 0) * 1e-9,
                          (double)atomic_exchange(&total_cpu, 0) * 1e-9};
}
