/* Several contenders on one picture and one transform: what compare measures, prints and draws. */
#ifndef HARNESS_COMPARE_COMPARISON_H
#define HARNESS_COMPARE_COMPARISON_H

#include "harness/cli/options.h"
#include "harness/compare/windows.h"
#include "harness/results/csv.h"
#include "harness/timing/benchmark.h"

typedef struct ranking_entry {
    contender contender;
    char *label;
    const char *file;   /* of a picture from another tool; or NULL */
    bool interior_only; /* its background is not the reference's, so it has no whole scores */
    outcome outcome;    /* the scores and the mosaic are valid only if this is ok */
    warp_image mosaic;
    double psnr_db, ssim;             /* in the interior */
    double whole_psnr_db, whole_ssim; /* with the outline and whatever is empty */
    timing_result timing;
} ranking_entry;

typedef struct comparison {
    const char *name;  /* of the picture */
    warp_image source; /* ARGB32, the one format that every contender takes */
    warp_request request, timed_request;
    double timeout_seconds;
    window_set windows;
    warp_image reference;   /* a mosaic, in float */
    uint8_t *interior;      /* NULL if the warp has none, and then all is scored */
    uint8_t *seamless;      /* all but the seams between windows, which SSIM must not straddle */
    ranking_entry *entries; /* the best first */
    size_t count;
} comparison;

/* pixman's filters that the speed-ups are relative to: its usual one, and our default kernel. */
#define BASELINE_COUNT 2
extern const char *const baseline_filters[BASELINE_COUNT];

/* Fills in the contenders of the entries. WARP_INVALID for a filter that none of them has. */
warp_status comparison_choose_contenders(comparison *compared, const options *chosen,
                                         warp_message *message);

/* Adds an entry for each --result, with its time from --own-times. */
warp_status comparison_add_results(comparison *compared, const options *chosen,
                                   warp_message *message);

/* Fills in such an entry's outcome and its mosaic, which is allocated. */
void comparison_load_result(const comparison *compared, ranking_entry *entry);

/* Scores, times and ranks them, given the source, the request and the timeout. */
warp_status comparison_measure(comparison *compared, warp_message *message);

/* Planning and running; NAN if it could not be timed. */
double standing_ms(const ranking_entry *entry);

void comparison_print(const comparison *compared);

/* The same figures as a table. Free it. */
csv_table comparison_rows(const comparison *compared);

warp_status comparison_draw(const comparison *compared, const char *path, warp_message *message);

void comparison_free(comparison *compared);

#endif
