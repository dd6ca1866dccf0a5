/* Tables in memory. */
#include "harness/results/csv.h"

#include "algorithms/core/text.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void free_row(csv_row *row)
{
    for (size_t i = 0; i < row->count; i++)
        free(row->cells[i]);
    free(row->cells);
}

void csv_free(csv_table *table)
{
    free_row(&table->header);
    for (size_t i = 0; i < table->row_count; i++)
        free_row(&table->rows[i]);
    free(table->rows);
    *table = (csv_table){0};
}

/* The number of columns if there is none of that name. */
static size_t column_index(const csv_table *table, const char *column)
{
    size_t index = 0;
    while (index < table->header.count && strcmp(table->header.cells[index], column) != 0)
        index++;
    return index;
}

const char *csv_text(const csv_table *table, size_t row, const char *column)
{
    size_t index = column_index(table, column);
    if (row >= table->row_count || index >= table->rows[row].count)
        return "";
    const char *cell = table->rows[row].cells[index];
    return cell ? cell : "";
}

double csv_number(const csv_table *table, size_t row, const char *column)
{
    const char *text = csv_text(table, row, column);
    if (strcmp(text, "inf") == 0 || strcmp(text, "-inf") == 0)
        return *text == '-' ? -INFINITY : INFINITY;
    double value;
    return warp_read_number(&text, &value) && !*text ? value : NAN;
}

bool csv_is(const csv_table *table, size_t row, const char *column, const char *text)
{
    return strcmp(csv_text(table, row, column), text) == 0;
}

size_t csv_add_row(csv_table *table)
{
    (void)APPEND(table->rows, table->row_count);
    return table->row_count - 1;
}

size_t csv_add_column(csv_table *table, const char *column)
{
    size_t index = column_index(table, column);
    if (index == table->header.count)
        *APPEND(table->header.cells, table->header.count) = must_copy(column);
    return index;
}

static void move_cell_last(csv_row *row, size_t index, size_t columns)
{
    while (row->count < columns)
        (void)APPEND(row->cells, row->count);
    char *cell = row->cells[index];
    memmove(&row->cells[index], &row->cells[index + 1], (columns - 1 - index) * sizeof cell);
    row->cells[columns - 1] = cell;
}

void csv_move_column_last(csv_table *table, const char *column)
{
    size_t index = column_index(table, column), columns = table->header.count;
    if (index == columns)
        return;
    move_cell_last(&table->header, index, columns);
    for (size_t i = 0; i < table->row_count; i++)
        move_cell_last(&table->rows[i], index, columns);
}

void csv_set(csv_table *table, size_t row, const char *column, const char *text)
{
    size_t index = csv_add_column(table, column);
    csv_row *target = &table->rows[row];
    while (target->count <= index)
        (void)APPEND(target->cells, target->count);
    char *copy = must_copy(text);
    free(target->cells[index]);
    target->cells[index] = copy;
}

void csv_set_number(csv_table *table, size_t row, const char *column, double value)
{
    char text[32] = "";
    if (value == floor(value) && fabs(value) < 1e15)
        snprintf(text, sizeof text, "%lld", (long long)value);
    else if (!isnan(value))
        snprintf(text, sizeof text, "%.6g", value);
    /* A plugin or a peer may have chosen a locale with a decimal comma. */
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    csv_set(table, row, column, text);
}

void csv_copy(csv_table *to, size_t to_row, const csv_table *from, size_t from_row,
              const char *const *columns)
{
    for (size_t i = 0; columns ? columns[i] != NULL : i < from->header.count; i++) {
        const char *column = columns ? columns[i] : from->header.cells[i];
        csv_set(to, to_row, column, csv_text(from, from_row, column));
    }
}
