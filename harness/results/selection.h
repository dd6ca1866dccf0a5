/* Some rows of a table. Selections are values; their memory belongs to a pool. */
#ifndef HARNESS_RESULTS_SELECTION_H
#define HARNESS_RESULTS_SELECTION_H

#include "harness/results/csv.h"
#include "harness/support/memory.h"

typedef struct selection {
    const csv_table *table;
    const size_t *rows;
    size_t count;
    pool *memory;
} selection;

selection select_all(const csv_table *table, pool *memory);
selection select_row(selection from, size_t index);
selection select_where(selection from, const char *column, const char *text);
selection select_except(selection from, const char *column, const char *text);

/* The rows whose `column` is the same as in the first row of `model`. */
selection select_like(selection from, const char *column, selection model);

/* The rows that pass a test, which gets each as a selection of one. */
selection select_if(selection from, bool (*test)(selection row, const void *context),
                    const void *context);

/* The rows with a finite number in the column. */
selection select_measured(selection from, const char *column);

/* The first row with the largest, or the smallest, number in the column; or none. */
selection select_max(selection from, const char *column);
selection select_min(selection from, const char *column);

/* In rising order of a rank that the column's text gives; equal ranks keep their order. */
selection select_ranked(selection from, const char *column, size_t (*rank)(const char *text));

/* One selection for each text in the column, in order of appearance, and then an empty one. */
const selection *select_groups(selection from, const char *column);
size_t selection_distinct(selection from, const char *column);

/* The column's different texts, with commas between them. */
const char *selection_list(selection from, const char *column);

/* Of the first row; "" and NAN if there is none. */
const char *selection_text(selection from, const char *column);
double selection_number(selection from, const char *column);

#endif
