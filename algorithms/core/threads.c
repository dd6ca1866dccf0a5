#include "algorithms/core/threads.h"

#include "algorithms/core/image.h"
#include "algorithms/core/minmax.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

typedef struct shared_work {
    const warp_algorithm *algorithm;
    const void *state;
    const warp_image *source, *destination;
    int piece_width, piece_height, columns, pieces;
    atomic_int next_piece, status;
    warp_message *message;
#ifdef __GLIBC__
    cpu_set_t allowed_cpus; /* empty unless helpers start on fewer */
#endif
} shared_work;

static void *take_pieces(void *argument)
{
    shared_work *work = argument;
    while (atomic_load(&work->status) == WARP_OK) {
        int piece = atomic_fetch_add(&work->next_piece, 1);
        if (piece >= work->pieces)
            break;
        int x = piece % work->columns * work->piece_width;
        int y = piece / work->columns * work->piece_height;
        warp_image tile = warp_image_part(
            work->destination, x, y, (int)warp_min(work->piece_width, work->destination->width - x),
            (int)warp_min(work->piece_height, work->destination->height - y));
        warp_message message;
        message.text[0] = '\0';
        warp_status status = work->algorithm->run(work->state, work->source, &tile, x, y, &message);
        int no_failure_yet = WARP_OK;
        if (status != WARP_OK &&
            atomic_compare_exchange_strong(&work->status, &no_failure_yet, (int)status))
            *work->message = message;
    }
    return NULL;
}

/* Linux often queues a new thread behind its creator, for as long as a whole warp takes. So
 * helpers start on the other CPUs, and are then free to run on any. */
static void start_elsewhere(shared_work *work, pthread_attr_t *attributes)
{
#ifdef __GLIBC__
    cpu_set_t allowed, others;
    int here = sched_getcpu();
    if (here < 0 || here >= CPU_SETSIZE || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return;
    others = allowed;
    CPU_CLR(here, &others);
    if (CPU_COUNT(&others) > 0 &&
        pthread_attr_setaffinity_np(attributes, sizeof others, &others) == 0)
        work->allowed_cpus = allowed;
#else
    (void)work;
    (void)attributes;
#endif
}

static void *help(void *argument)
{
#ifdef __GLIBC__
    const cpu_set_t *allowed = &((shared_work *)argument)->allowed_cpus;
    if (CPU_COUNT(allowed) > 0)
        sched_setaffinity(0, sizeof *allowed, allowed);
#endif
    return take_pieces(argument);
}

/* Returns how many started. If the system refuses a thread, the others take its share. */
static int start_helpers(shared_work *work, pthread_t *helpers, int count)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    start_elsewhere(work, &attributes);
    int started = 0;
    while (started < count && pthread_create(&helpers[started], &attributes, help, work) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    return started;
}

static int piece_side(int preferred, int whole)
{
    return preferred > 0 ? (int)warp_min(preferred, whole) : whole;
}

warp_status warp_share_among_threads(const warp_algorithm *algorithm, const void *state,
                                     const warp_image *source, const warp_image *destination,
                                     int threads, warp_message *message)
{
    shared_work work = {.algorithm = algorithm,
                        .state = state,
                        .source = source,
                        .destination = destination,
                        .piece_width = piece_side(algorithm->piece_width, destination->width),
                        .piece_height = piece_side(algorithm->piece_height, destination->height),
                        .message = message};
    work.columns = (destination->width - 1) / work.piece_width + 1;
    work.pieces = work.columns * ((destination->height - 1) / work.piece_height + 1);
    threads = (int)warp_min(threads, work.pieces);
    if (threads == 1)
        return algorithm->run(state, source, destination, 0, 0, message);

    pthread_t helpers[WARP_MAX_THREADS];
    int started = start_helpers(&work, helpers, threads - 1);
    take_pieces(&work);
    for (int i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    return (warp_status)atomic_load(&work.status);
}
