#include "algorithms/peers/untimed.h"

#include <stdatomic.h>
#include <stdint.h>
#include <time.h>

static atomic_int_least64_t total_wall, total_cpu;
static _Thread_local int64_t began_wall, began_cpu;

static int64_t nanoseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Reading the CPU clock is a system call, so it goes inside the wall-clock bracket. */
void untimed_begin(void)
{
    began_wall = nanoseconds(CLOCK_MONOTONIC);
    began_cpu = nanoseconds(CLOCK_THREAD_CPUTIME_ID);
}

void untimed_end(void)
{
    total_cpu += nanoseconds(CLOCK_THREAD_CPUTIME_ID) - began_cpu;
    total_wall += nanoseconds(CLOCK_MONOTONIC) - began_wall;
}

untimed_span untimed_take(void)
{
    return (untimed_span){(double)atomic_exchange(&total_wall, 0) * 1e-9,
                          (double)atomic_exchange(&total_cpu, 0) * 1e-9};
}
