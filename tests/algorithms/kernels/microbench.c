/* Times each kernel on each instruction set that the CPU has, with its data in the cache. The sets
 * take turns, and each figure is the shortest of many batches. An argument narrows the kernels. */
#include "tests/algorithms/kernels/cases.h"

#include <stdio.h>
#include <time.h>

#define MAX_SETS 8
#define ROUNDS 200
#define CALLS_PER_BATCH 10

static _Alignas(64) char out[CASE_OUTPUT_BYTES];

static double now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return 1e9 * (double)now.tv_sec + (double)now.tv_nsec;
}

static double time_call(const kernel_case *each, const warp_kernels *kernels)
{
    double start = now_ns();
    for (int call = 0; call < CALLS_PER_BATCH; call++)
        each->call(kernels, out);
    return (now_ns() - start) / CALLS_PER_BATCH;
}

static void time_shape(const kernel_case *each, const case_shape *shape, const warp_kernels *sets,
                       int count)
{
    double best[MAX_SETS];
    case_seed(1);
    int outputs = each->prepare(&sets[0], shape, false);
    for (int round = 0; round < ROUNDS; round++)
        for (int i = 0; i < count; i++)
            best[i] = fmin(round ? best[i] : INFINITY, time_call(each, &sets[i]) / outputs);
    printf("%-16s %-24s", each->name, shape->name);
    for (int i = 0; i < count; i++) {
        if (i > 0 && !case_differs(each, &sets[i], &sets[i - 1]))
            printf(" %16s", "inherited");
        else
            printf(" %8.3f (%4.1fx)", best[i], best[0] / best[i]);
    }
    printf("\n");
}

static void time_format(warp_format format, const char *only)
{
    warp_kernels sets[MAX_SETS];
    int count = 0;
    printf("\n%-41s", warp_formats[format].name);
    for (size_t i = 0; warp_isa_name(i) && count < MAX_SETS; i++)
        if (warp_choose_kernels(warp_isa_name(i), format, &sets[count], NULL) == WARP_OK)
            printf(" %16s", sets[count++].isa);
    printf("\n");
    case_noise(format, true);
    const kernel_case *each;
    for (size_t i = 0; (each = kernel_case_at(i)); i++)
        for (const case_shape *shape = each->typical; strstr(each->name, only) && shape->name;
             shape++)
            time_shape(each, shape, sets, count);
}

int main(int argc, char **argv)
{
    printf("Nanoseconds for one output, and the speed over plain C.\n");
    for (int format = 0; format < WARP_FORMAT_COUNT; format++)
        time_format((warp_format)format, argc > 1 ? argv[1] : "");
    return 0;
}
