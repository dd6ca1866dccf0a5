#include "harness/results/groups.h"

#include "harness/support/memory.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static char *key_of(const csv_table *table, size_t row, const char *const *columns)
{
    char *key = must_copy("");
    for (; *columns; columns++) {
        const char *cell = csv_text(table, row, *columns);
        char *longer = must_format("%s%zu:%s", key, strlen(cell), cell);
        free(key);
        key = longer;
    }
    return key;
}

static int by_key(const void *a, const void *b)
{
    return strcmp(((const csv_group *)a)->key, ((const csv_group *)b)->key);
}

csv_group *csv_group_like(const csv_groups *groups, const csv_table *table, size_t row)
{
    csv_group wanted = {.key = key_of(table, row, groups->columns)};
    csv_group *const *found = tfind(&wanted, &groups->tree, by_key);
    free(wanted.key);
    return found ? *found : NULL;
}

csv_groups csv_group_by(const csv_table *table, const char *const *columns)
{
    csv_groups groups = {.columns = columns};
    for (size_t row = 0; row < table->row_count; row++) {
        csv_group *group = csv_group_like(&groups, table, row);
        if (!group) {
            group = must_allocate_zeroed(1, sizeof *group);
            group->key = key_of(table, row, columns);
            groups.items = must_grow(groups.items, groups.count, sizeof(csv_group *));
            groups.items[groups.count++] = group;
            must_exist(tsearch(group, &groups.tree, by_key));
        }
        *APPEND(group->rows, group->count) = row;
    }
    return groups;
}

void csv_groups_free(csv_groups *groups)
{
    for (size_t i = 0; i < groups->count; i++) {
        tdelete(groups->items[i], &groups->tree, by_key);
        free(groups->items[i]->key);
        free(groups->items[i]->rows);
        free(groups->items[i]);
    }
    free(groups->items);
    *groups = (csv_groups){0};
}
