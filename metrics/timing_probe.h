/* Telling whether this thread has its core to itself. A core runs at full speed (the quiet state)
 * or, while its other hardware thread is busy, slower for some code and not for other code (the
 * slow state). The probe is a short loop that needs all of the core's integer units, timed against
 * a chain of products that needs few. The clock rate cancels out of that ratio. */
#ifndef METRICS_TIMING_PROBE_H
#define METRICS_TIMING_PROBE_H

#include <stdbool.h>

#define TIMING_PROBE_BINS 2048

/* The loop's time over the chain's, here and now. Takes some tens of microseconds. */
double timing_probe(void);

/* Moves this thread to one of its allowed CPUs, counting from 0 and going round. It is not pinned.
 */
void timing_move_to_cpu(int index);

/* False if other programs are running on cores that so many threads would need. */
bool timing_cores_are_free(int threads);

/* Probes, and tries one allowed CPU after another, until a reading is at most `quiet_limit` or
 * `max_wait_ms` have passed. Returns the last reading. The thread's affinity is left as it was. */
double timing_seek_quiet(double quiet_limit, double max_wait_ms);

/* A histogram of a run's readings. All zeros is an empty one. */
typedef struct timing_probe_history {
    long counts[TIMING_PROBE_BINS];
    long total;
} timing_probe_history;

void timing_probe_record(timing_probe_history *history, double probe);

/* Records a few milliseconds of readings from the allowed CPUs, to start a history. */
void timing_probe_survey(timing_probe_history *history);

/* The highest reading that counts as quiet; infinite if the history is empty. */
double timing_quiet_limit(const timing_probe_history *history);

#endif
