/* A result folder, read. Rows are in the palette's order of algorithms, and a file that is absent
 * gives an empty selection. */
#ifndef HARNESS_REPORT_DATA_RESULT_SET_H
#define HARNESS_REPORT_DATA_RESULT_SET_H

#include "harness/results/comparisons.h"
#include "harness/results/selection.h"

/* The columns on which contenders are ranked. */
#define QUALITY "interior_psnr_db"
#define TIME "total_ms"

#define RESULT_SET_FILE_COUNT 25

typedef struct result_set {
    selection run, summary, scores, per_image, timing, counts, crops, images;
    selection declarations, comparisons, pairs, targets, pixman_programs;
    selection response, maps, mtf, loss, rows, shift, compound, steadiness, ringing;
    selection linear_size, linear_size_cost, reference_band;
    words algorithms; /* every one that a file names */
    words warnings;   /* of failed contenders and noisy times, for the summary and the page */
    csv_table tables[RESULT_SET_FILE_COUNT];
    comparison_tables computed; /* for a folder from before comparisons were stored */
    pool memory;
} result_set;

/* Free it after a failure too. It must not move. */
warp_status result_set_read(const char *folder, result_set *results, warp_message *message);
void result_set_free(result_set *results);

/* A value of run.csv, or "". */
const char *result_set_fact(const result_set *results, const char *key);

/* The text of a comparison's key, or "". */
const char *result_set_declared(const result_set *results, const char *comparison, const char *key);

/* The question that the suite gave for an experiment, or "". */
const char *result_set_question(const result_set *results, const char *name);

/* The rows of the headline experiment, without the reference and the memory baselines. */
selection result_set_headline(const result_set *results, selection rows);

/* Without the reference, which would be scored against itself, and without the memory baselines. */
selection result_set_contenders(selection rows);

/* What the means of these rows are over: "photographs", "synthetic pictures"... */
const char *result_set_pictures(selection rows);

#endif
