#include "harness/results/selection.h"

#include <math.h>
#include <string.h>

static selection adopt(selection from, size_t *rows, size_t count)
{
    return (selection){from.table, pool_keep(from.memory, rows), count, from.memory};
}

selection select_all(const csv_table *table, pool *memory)
{
    size_t *rows = NULL, count = 0;
    for (size_t row = 0; row < table->row_count; row++)
        *APPEND(rows, count) = row;
    return adopt((selection){.table = table, .memory = memory}, rows, count);
}

selection select_row(selection from, size_t index)
{
    bool there = index < from.count;
    return (selection){from.table, there ? from.rows + index : NULL, there, from.memory};
}

static selection select_matching(selection from, const char *column, const char *text, bool same)
{
    size_t *rows = NULL, count = 0;
    for (size_t i = 0; i < from.count; i++)
        if (csv_is(from.table, from.rows[i], column, text) == same)
            *APPEND(rows, count) = from.rows[i];
    return adopt(from, rows, count);
}

selection select_where(selection from, const char *column, const char *text)
{
    return select_matching(from, column, text, true);
}

selection select_except(selection from, const char *column, const char *text)
{
    return select_matching(from, column, text, false);
}

selection select_like(selection from, const char *column, selection model)
{
    return select_where(from, column, selection_text(model, column));
}

selection select_if(selection from, bool (*test)(selection row, const void *context),
                    const void *context)
{
    size_t *rows = NULL, count = 0;
    for (size_t i = 0; i < from.count; i++)
        if (test(select_row(from, i), context))
            *APPEND(rows, count) = from.rows[i];
    return adopt(from, rows, count);
}

static bool is_measured(selection row, const void *column)
{
    return isfinite(selection_number(row, column));
}

selection select_measured(selection from, const char *column)
{
    return select_if(from, is_measured, column);
}

static selection select_extreme(selection from, const char *column, double sign)
{
    size_t chosen = from.count;
    double best = -INFINITY;
    for (size_t i = 0; i < from.count; i++) {
        double value = sign * csv_number(from.table, from.rows[i], column);
        if (value > best) {
            best = value;
            chosen = i;
        }
    }
    return select_row(from, chosen);
}

selection select_max(selection from, const char *column)
{
    return select_extreme(from, column, 1);
}

selection select_min(selection from, const char *column)
{
    return select_extreme(from, column, -1);
}

selection select_ranked(selection from, const char *column, size_t (*rank)(const char *text))
{
    size_t *rows = NULL, count = 0;
    for (size_t wanted = 0; count < from.count; wanted++)
        for (size_t i = 0; i < from.count; i++)
            if (rank(csv_text(from.table, from.rows[i], column)) == wanted)
                *APPEND(rows, count) = from.rows[i];
    return adopt(from, rows, count);
}

const selection *select_groups(selection from, const char *column)
{
    selection *groups = NULL;
    size_t count = 0;
    for (size_t i = 0; i < from.count; i++) {
        const char *text = csv_text(from.table, from.rows[i], column);
        size_t seen = count;
        while (seen > 0 && strcmp(selection_text(groups[seen - 1], column), text) != 0)
            seen--;
        if (seen == 0) {
            selection group = select_where(from, column, text);
            *APPEND(groups, count) = group;
        }
    }
    *APPEND(groups, count) = select_row(from, from.count);
    return pool_keep(from.memory, groups);
}

size_t selection_distinct(selection from, const char *column)
{
    size_t count = 0;
    for (const selection *group = select_groups(from, column); group->count; group++)
        count++;
    return count;
}

const char *selection_list(selection from, const char *column)
{
    const char *list = "";
    for (const selection *group = select_groups(from, column); group->count; group++)
        list = pool_format(from.memory, "%s%s%s", list, *list ? ", " : "",
                           selection_text(*group, column));
    return list;
}

const char *selection_text(selection from, const char *column)
{
    return from.count ? csv_text(from.table, from.rows[0], column) : "";
}

double selection_number(selection from, const char *column)
{
    return from.count ? csv_number(from.table, from.rows[0], column) : NAN;
}
