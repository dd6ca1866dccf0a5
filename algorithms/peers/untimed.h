/* Time that a peer spends on our behalf: converting formats, and working round its library's
 * faults. A benchmark subtracts it, so that the library is charged for its own work alone. */
#ifndef PEERS_UNTIMED_H
#define PEERS_UNTIMED_H

typedef struct untimed_span {
    double wall_seconds, cpu_seconds;
} untimed_span;

/* Bracket such work, on any thread. Brackets do not nest. */
void untimed_begin(void);
void untimed_end(void);

/* From now on this share of the thread's time outside brackets is untimed too. It is for a call
 * that also draws pixels that we throw away. Call it outside brackets, and end with zero. */
void untimed_set_share(double share);

/* The sum over all threads since the last call. Threads share a run evenly, so a run on n threads
 * was lengthened by wall_seconds / n. */
untimed_span untimed_take(void);

/* For modules, which cannot link to the command. */
typedef struct untimed_functions {
    void (*begin)(void), (*end)(void), (*set_share)(double share);
} untimed_functions;

extern const untimed_functions untimed_for_modules;

#endif
