/* An algorithm with all its settings: what the result files call a contender. */
#ifndef HARNESS_CONTENDERS_CONTENDER_H
#define HARNESS_CONTENDERS_CONTENDER_H

#include "harness/contenders/isolate.h"
#include "harness/contenders/table.h"

typedef struct contender {
    const algorithm_entry *entry;
    char filter[128];
    char variant[256];
    char isa[16]; /* empty: the best */
    int threads;
    warp_format format;
    bool has_own_times; /* an external one that reports them */
} contender;

/* Ends the label of such a contender, so that it shows wherever its times do. */
#define OWN_TIMES_MARK " (own times)"

/* One thread, ARGB32. A NULL filter is the algorithm's default. */
contender contender_of(const algorithm_entry *chosen, const char *filter);

/* "rowbuffer tent isa=c". Free it. */
char *contender_label(const contender *chosen);

/* The request with the contender's settings, whose strings it borrows. */
warp_request contender_request(const contender *chosen, const warp_request *geometry);

/* "copy", "clear" and "read-write", which move bytes and warp nothing; NULL for other names. */
const algorithm_entry *memory_baseline_named(const char *name);
bool contender_is_memory_baseline(const contender *chosen);

/* Stands for another tool where its name does not matter. */
extern const algorithm_entry any_external_entry;
bool contender_is_external(const contender *chosen);

#endif
