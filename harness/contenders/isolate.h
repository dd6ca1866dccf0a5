/* Running a contender in a process of its own, so that a crash or a hang is only a status.
 * The child starts with a copy of the caller's memory. Start it while there is one thread. */
#ifndef HARNESS_CONTENDERS_ISOLATE_H
#define HARNESS_CONTENDERS_ISOLATE_H

#include "algorithms/warp.h"

#include <sys/types.h>

/* What became of a contender: the `status` and `note` of its row. */
typedef struct outcome {
    char status[16]; /* "ok", "unsupported", "crashed", "timed-out"... */
    warp_message note;
} outcome;

outcome outcome_named(const char *status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
outcome outcome_of(warp_status status, const warp_message *message);
bool outcome_is_ok(const outcome *result);

/* Of a stored status: whether the contender took the request and then failed. */
bool status_is_fault(const char *status);

/* Runs in the child, and fills in the answer, which must hold no pointers. */
typedef outcome isolated_work(void *context, void *answer);

/* Does the work once. The answer is copied back if the child lives to give it. */
outcome isolate_run(isolated_work *work, void *context, void *answer, size_t answer_size,
                    double timeout_seconds);

/* A child that stays, and does its work again at each call. Its copy of `context` persists. */
typedef struct isolated {
    pid_t child; /* 0 once it has gone */
    int channel;
    size_t answer_size;
} isolated;

outcome isolate_start(isolated *worker, isolated_work *work, void *context, size_t answer_size);
outcome isolate_call(isolated *worker, void *answer, double timeout_seconds);
void isolate_stop(isolated *worker);

/* fork(), but the child dies with its parent. */
pid_t isolate_fork(void);

#endif
