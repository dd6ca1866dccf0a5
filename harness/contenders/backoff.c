#include "harness/contenders/backoff.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/mman.h>

#define MAX_CONTENDERS 256
#define MIN_SECONDS 0.25
#define MIN_SHARE (1.0 / 64)

static atomic_int *timeouts;

void backoff_begin(void)
{
    void *shared = mmap(NULL, MAX_CONTENDERS * sizeof *timeouts, PROT_READ | PROT_WRITE,
                        MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    timeouts = shared == MAP_FAILED ? NULL : shared;
}

static atomic_int *tally_of(const algorithm_entry *called)
{
    if (!timeouts || called->kind != ENTRY_PLUGIN)
        return NULL;
    for (size_t i = 0; i < MAX_CONTENDERS && algorithm_entry_at(i); i++)
        if (algorithm_entry_at(i) == called)
            return &timeouts[i];
    return NULL;
}

double backoff_seconds(const algorithm_entry *called, double usual_seconds)
{
    atomic_int *tally = tally_of(called);
    double share = tally ? fmax(pow(0.25, atomic_load(tally)), MIN_SHARE) : 1;
    return fmin(usual_seconds, fmax(share * usual_seconds, MIN_SECONDS));
}

void backoff_record(const algorithm_entry *called, const outcome *result)
{
    atomic_int *tally = tally_of(called);
    if (tally && strcmp(result->status, "timed-out") == 0)
        atomic_fetch_add(tally, 1);
}

outcome backoff_run(const algorithm_entry *called, isolated_work *work, void *context, void *answer,
                    size_t answer_size, double usual_seconds)
{
    outcome result =
        isolate_run(work, context, answer, answer_size, backoff_seconds(called, usual_seconds));
    backoff_record(called, &result);
    return result;
}
