#include "harness/timing/sample.h"

#include "algorithms/peers/untimed.h"

#include <math.h>

/* The wall time since the last lap, less what a peer spent on our behalf. */
static double lap_ms(double *since, int threads, double *untimed_cpu_ms)
{
    untimed_span untimed = untimed_take();
    double now = timing_wall_ms(), elapsed = now - *since;
    *since = now;
    *untimed_cpu_ms += 1e3 * untimed.cpu_seconds;
    return fmax(0, elapsed - 1e3 * untimed.wall_seconds / threads);
}

warp_status sample_take(const warp_algorithm *algorithm, const warp_request *request,
                        const warp_image *source, const warp_image *destination, int threads,
                        int repeats, timing_sample *sample, warp_message *message)
{
    (void)untimed_take();
    double planning = 0, running = 0, untimed_cpu = 0;
    double cpu_start = timing_cpu_ms(), since = timing_wall_ms();
    for (int i = 0; i < repeats; i++) {
        warp_plan *plan;
        warp_status status = warp_plan_create(algorithm, request, &plan, message);
        if (status != WARP_OK)
            return status;
        planning += lap_ms(&since, 1, &untimed_cpu);
        status = warp_run(plan, source, destination, threads, message);
        running += lap_ms(&since, threads, &untimed_cpu);
        warp_plan_destroy(plan);
        if (status != WARP_OK)
            return status;
    }
    sample->plan_ms = (planning + lap_ms(&since, 1, &untimed_cpu)) / repeats;
    sample->run_ms = running / repeats;
    sample->cpu_ms = (timing_cpu_ms() - cpu_start - untimed_cpu) / repeats;
    return WARP_OK;
}
