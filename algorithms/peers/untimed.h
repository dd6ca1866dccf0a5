/* Time that an adapter spends on our behalf: converting formats, and working round a library's
 * faults. A benchmark subtracts it, so that a rival is charged for its own work alone. */
#ifndef PEERS_UNTIMED_H
#define PEERS_UNTIMED_H

typedef struct untimed_span {
    double wall_seconds, cpu_seconds;
} untimed_span;

/* Bracket such work, on any thread. Brackets do not nest. */
void untimed_begin(void);
void untimed_end(void);

/* The sum over all threads since the last call. Threads share a run evenly, so a run on n threads
 * was lengthened by wall_seconds / n. */
untimed_span untimed_take(void);

#endif
