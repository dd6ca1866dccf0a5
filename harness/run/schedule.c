/* Doing the jobs, with a progress line. */
#include "algorithms/core/message.h"
#include "harness/contenders/backoff.h"
#include "harness/run/timed_job.h"
#include "harness/support/memory.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define LOG_INTERVAL_MS 10000 /* between progress lines that cannot overwrite each other */

typedef struct progress {
    size_t done, total;
    double cost_done, cost_total, start_ms, shown_ms;
    int processes;
    int round; /* of the timing, from 0 */
} progress;

static double wall_cost(const progress *state, const job *task)
{
    return job_is_timed(task) ? task->cost : task->cost / state->processes;
}

static void show_progress(progress *state, const job *next)
{
    bool terminal = isatty(STDERR_FILENO);
    double now = timing_wall_ms();
    if (!terminal && state->shown_ms && now - state->shown_ms < LOG_INTERVAL_MS)
        return;
    state->shown_ms = now;
    /* Time taken over time guessed. Two seconds are added to both, to steady it at the start. */
    double pace = ((now - state->start_ms) / 1000 + 2) / (state->cost_done + 2);
    long left = lround(ceil(pace * fmax(state->cost_total - state->cost_done, 0)));
    char doing[32] = "measuring";
    if (job_is_timed(next))
        snprintf(doing, sizeof doing, "%s, round %d,",
                 state->round < TIMING_REGULAR_ROUNDS ? "timing" : "retiming", state->round + 1);
    fprintf(stderr, "%s[%zu/%zu] about %ld:%02ld left: %s %.16s %.24s%s", terminal ? "\r" : "",
            state->done, state->total, left / 60, left % 60, doing, next->experiment->name,
            next->scenario ? next->scenario->name : next->contender->entry->algorithm->name,
            terminal ? "\033[K" : "\n");
}

static warp_status do_and_store(const job *task, warp_message *message)
{
    part_rows rows = {0};
    warp_status status = task->work(task, &rows, message);
    if (status == WARP_OK)
        status = part_store(&rows, task->folder, task->number, message);
    part_free(&rows);
    return status;
}

/* A process at work. The slots are shared memory, so that it can leave its message there. */
typedef struct slot {
    pid_t child;
    const job *task;
    warp_message message;
} slot;

static warp_status start(slot *place, const job *task, warp_message *message)
{
    *place = (slot){.task = task};
    pid_t child = isolate_fork();
    if (child == 0)
        _exit(do_and_store(task, &place->message) != WARP_OK);
    if (child < 0)
        return warp_fail(message, WARP_FAILED, "cannot start a process: %s", strerror(errno));
    place->child = child;
    return WARP_OK;
}

static warp_status finish_one(slot *slots, progress *state, warp_message *message)
{
    int exit_status = 0;
    pid_t child = wait(&exit_status);
    if (child < 0 && errno != EINTR) {
        memset(slots, 0, state->processes * sizeof *slots);
        return warp_fail(message, WARP_FAILED, "lost a process: %s", strerror(errno));
    }
    for (slot *place = slots; place < slots + state->processes; place++) {
        if (place->child != child)
            continue;
        place->child = 0;
        state->done++;
        state->cost_done += wall_cost(state, place->task);
        if (exit_status != 0 && *place->message.text)
            return warp_fail(message, WARP_FAILED, "%s", place->message.text);
        if (exit_status != 0)
            return warp_fail(message, WARP_FAILED, "a process of the experiment '%s' died: %s",
                             place->task->experiment->name,
                             WIFSIGNALED(exit_status) ? strsignal(WTERMSIG(exit_status))
                                                      : "it exited");
    }
    return WARP_OK;
}

static int busy_count(const slot *slots, int processes)
{
    int busy = 0;
    for (int i = 0; i < processes; i++)
        busy += slots[i].child != 0;
    return busy;
}

static warp_status run_untimed(const job_list *pending, slot *slots, progress *state,
                               warp_message *message)
{
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < pending->count; i++) {
        if (job_is_timed(&pending->items[i]))
            continue;
        while (status == WARP_OK && busy_count(slots, state->processes) >= state->processes)
            status = finish_one(slots, state, message);
        slot *place = slots;
        while (status == WARP_OK && place->child)
            place++;
        if (status == WARP_OK) {
            show_progress(state, &pending->items[i]);
            status = start(place, &pending->items[i], message);
        }
    }
    while (busy_count(slots, state->processes) > 0) {
        warp_status last = finish_one(slots, state, status == WARP_OK ? message : NULL);
        status = status == WARP_OK ? last : status;
    }
    return status;
}

/* A guess at a round's share of a job's time, for the progress line. Everyone runs in the first and
 * the last regular round, and only noisy timings after that. */
static double share_of_round(int round)
{
    if (round >= TIMING_REGULAR_ROUNDS)
        return 0.15 / (TIMING_ROUNDS - TIMING_REGULAR_ROUNDS);
    return round == 0                           ? 0.25
           : round == TIMING_REGULAR_ROUNDS - 1 ? 0.15
                                                : 0.45 / (TIMING_REGULAR_ROUNDS - 2);
}

static warp_status run_round(timed_job *timed, size_t count, timing_probe_history *history,
                             progress *state, warp_message *message)
{
    warp_status status = WARP_OK;
    for (timed_job *own = timed; status == WARP_OK && own < timed + count; own++) {
        double cost = share_of_round(state->round) * own->task->cost;
        if (timed_job_has_run(own, state->round)) {
            state->cost_total -= cost;
        } else {
            show_progress(state, own->task);
            status = timed_job_run(own, state->round, history, message);
            state->cost_done += cost;
        }
        state->done += state->round == TIMING_REGULAR_ROUNDS - 1;
    }
    return status;
}

/* Every round visits every scenario, so that a slow spell of the machine spoils one batch of many
 * timings and not every batch of one. */
static warp_status run_timed(const job_list *pending, progress *state, warp_message *message)
{
    timing_probe_history history = {0};
    timed_job *timed = NULL;
    size_t count = 0;
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < pending->count; i++)
        if (job_is_timed(&pending->items[i]))
            status = timed_job_open(APPEND(timed, count), &pending->items[i], &history, message);
    if (count == 0)
        return status;
    timing_probe_survey(&history);
    for (state->round = 0; status == WARP_OK && state->round < TIMING_ROUNDS; state->round++)
        status = run_round(timed, count, &history, state, message);
    for (size_t i = 0; i < count; i++) {
        if (status == WARP_OK)
            status = timed_job_store(&timed[i], &history, message);
        timed_job_close(&timed[i]);
    }
    free(timed);
    return status;
}

warp_status jobs_run(const job_list *jobs, int shard, int processes, warp_message *message)
{
    slot *slots = mmap(NULL, processes * sizeof *slots, PROT_READ | PROT_WRITE,
                       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (slots == MAP_FAILED)
        return warp_fail(message, WARP_NO_MEMORY, "out of memory");
    backoff_begin();
    progress state = {.start_ms = timing_wall_ms(), .processes = processes};
    job_list pending = {0};
    for (const job *task = jobs->items; task < jobs->items + jobs->count; task++) {
        if (task->shard != shard)
            continue;
        state.total++;
        if (part_is_stored(task->folder, task->number)) {
            state.done++;
        } else {
            *APPEND(pending.items, pending.count) = *task;
            state.cost_total += wall_cost(&state, task);
        }
    }
    warp_status status = run_untimed(&pending, slots, &state, message);
    if (status == WARP_OK)
        status = run_timed(&pending, &state, message);
    if (isatty(STDERR_FILENO))
        fputs("\r\033[K", stderr);
    free(pending.items);
    munmap(slots, processes * sizeof *slots);
    return status;
}
