/* A table's rows, grouped by the text of some columns, in order of first appearance. */
#ifndef HARNESS_RESULTS_GROUPS_H
#define HARNESS_RESULTS_GROUPS_H

#include "harness/results/csv.h"

typedef struct csv_group {
    char *key;
    size_t *rows;
    size_t count;
} csv_group;

typedef struct csv_groups {
    const char *const *columns; /* ends in NULL */
    csv_group **items;
    size_t count;
    void *tree;
} csv_groups;

csv_groups csv_group_by(const csv_table *table, const char *const *columns);

/* The group that agrees with a row of any table in those columns; or NULL. */
csv_group *csv_group_like(const csv_groups *groups, const csv_table *table, size_t row);

void csv_groups_free(csv_groups *groups);

#endif
