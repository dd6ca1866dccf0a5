/* A nearest-neighbour warp, with one fault for each of its filters. It is also built as a plugin.
 */
#include "algorithms/warp.h"

#include <poll.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum fault { SOUND, CRASH, HANG, QUIT, IDLE, SHIFTED, HALF, LATE_CRASH, ASLEEP } fault;

static const char *const faults[] = {"sound",   "crash", "hang",       "quit",   "idle",
                                     "shifted", "half",  "late-crash", "asleep", NULL};

typedef struct faulty {
    warp_matrix m;
    fault chosen;
} faulty;

static warp_status plan_faulty(const warp_request *request, void **state, warp_message *message)
{
    (void)message;
    faulty *made = calloc(1, sizeof *made);
    if (!made)
        return WARP_NO_MEMORY;
    made->m = request->matrix;
    while (faults[made->chosen + 1] && strcmp(faults[made->chosen], request->filter) != 0)
        made->chosen++;
    *state = made;
    return WARP_OK;
}

static uint32_t nearest(const warp_matrix *m, const warp_image *source, double x, double y)
{
    double w = m->E * x + m->F * y + m->W;
    double u = (m->A * x + m->C * y + m->X) / w, v = (m->B * x + m->D * y + m->Y) / w;
    if (!(w > 0 && u >= 0 && v >= 0 && u < source->width && v < source->height))
        return 0;
    return ((const uint32_t *)((const char *)source->pixels + (int)v * source->stride))[(int)u];
}

static warp_status run_faulty(const void *state, const warp_image *source, const warp_image *tile,
                              int left, int top, warp_message *message)
{
    (void)message;
    static int runs;
    const faulty *own = state;
    if (own->chosen == CRASH || (own->chosen == LATE_CRASH && ++runs > 1))
        raise(SIGABRT);
    if (own->chosen == QUIT)
        _exit(0);
    if (own->chosen == ASLEEP)
        poll(NULL, 0, 20);
    while (own->chosen == HANG)
        pause();
    int rows = own->chosen == IDLE ? 0 : own->chosen == HALF ? tile->height / 2 : tile->height;
    double shift = own->chosen == SHIFTED ? 6 : 0;
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < tile->width; x++)
            ((uint32_t *)((char *)tile->pixels + y * tile->stride))[x] =
                nearest(&own->m, source, left + x + 0.5 + shift, top + y + 0.5);
    return WARP_OK;
}

const warp_algorithm warp_plugin = {.interface_version = WARP_INTERFACE_VERSION,
                                    .name = "faulty",
                                    .summary = "nearest neighbour, with faults to order",
                                    .filters = faults,
                                    .plan = plan_faulty,
                                    .run = run_faulty,
                                    .destroy = free};
