#include "algorithms/reference/supersample/kernels.h"

#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

/* The value that minimises the bump's images over the band that the ideal kernel leaves. */
#define BUMP_STEEPNESS 13.3

/* The narrowest transitions that the two radii can hold with errors of about 1e-4. */
#define IDEAL_TRANSITION 0.02
#define COARSE_TRANSITION 0.05

#define FREQUENCY_NODES 128

static supersample_kernels shared_kernels;

/* The exponential of a semicircle, which is almost as compact in frequency as a kernel can be. */
static double raw_bump(double distance)
{
    double t = distance / BUMP_RADIUS;
    return fabs(t) < 1 ? exp(BUMP_STEEPNESS * (sqrt(1 - t * t) - 1)) : 0;
}

double warp_supersample_bump(double distance)
{
    double sum = 0;
    for (int i = -BUMP_TAPS; i <= BUMP_TAPS; i++)
        sum += raw_bump(distance + i);
    return raw_bump(distance) / sum;
}

static double bump_response(const supersample_kernels *kernels, double frequency)
{
    const int skip = 16;
    double sum = 0;
    for (int phase = 0; phase < BUMP_PHASES; phase += skip)
        for (int i = 0; i < BUMP_TAPS; i++)
            sum += kernels->bump[phase][i] *
                   cos(2 * M_PI * frequency * (i - 2 - (double)phase / BUMP_PHASES));
    return sum * skip / BUMP_PHASES;
}

static double ideal_response(double frequency)
{
    return sin(M_PI / 4 * erfc((frequency - 0.25) / IDEAL_TRANSITION));
}

static double coarse_response(double frequency)
{
    return erfc((frequency - COARSE_CUT_OFF) / COARSE_TRANSITION) / 2;
}

/* The inverse Fourier transform of response / bump, at `steps` points a sample. */
static void tabulate(const supersample_kernels *kernels, double (*response)(double), int radius,
                     int steps, double *table)
{
    for (int node = 0; node < FREQUENCY_NODES; node++) {
        double frequency = (node + 0.5) / (2 * FREQUENCY_NODES);
        double amount = response(frequency) / bump_response(kernels, frequency) / FREQUENCY_NODES;
        for (int i = 0; i <= radius * steps; i++)
            table[i] += amount * cos(2 * M_PI * frequency * i / steps);
    }
}

static void compute_kernels(void)
{
    supersample_kernels *kernels = memset(&shared_kernels, 0, sizeof shared_kernels);
    for (int phase = 0; phase <= BUMP_PHASES; phase++)
        for (int i = 0; i < BUMP_TAPS; i++)
            kernels->bump[phase][i] = warp_supersample_bump(i - 2 - (double)phase / BUMP_PHASES);
    tabulate(kernels, ideal_response, IDEAL_RADIUS, 2, kernels->ideal);
    tabulate(kernels, coarse_response, COARSE_RADIUS, COARSE_STEPS, kernels->coarse);
}

/* One thread of a process computes them, and its others wait. A child that is forked meanwhile has
 * another process id, and so starts again. In musl's pthread_once it would wait for ever. */
const supersample_kernels *warp_supersample_kernels(void)
{
    static atomic_bool ready;
    static _Atomic pid_t computing_process;
    while (!atomic_load(&ready)) {
        pid_t own = getpid();
        if (atomic_exchange(&computing_process, own) == own) {
            usleep(1000);
        } else {
            compute_kernels();
            atomic_store(&ready, true);
        }
    }
    return &shared_kernels;
}

static double look_up(const double *table, int radius, int steps, double distance)
{
    if (fabs(distance) > radius)
        return 0;
    double place = fabs(distance) * steps;
    int i = (int)place;
    return table[i] + (place - i) * (table[i + 1] - table[i]);
}

double warp_supersample_ideal(const supersample_kernels *kernels, double distance)
{
    return look_up(kernels->ideal, IDEAL_RADIUS, 2, distance);
}

double warp_supersample_coarse(const supersample_kernels *kernels, double distance)
{
    return look_up(kernels->coarse, COARSE_RADIUS, COARSE_STEPS, distance);
}
