/* Tables of text with named columns, and their CSV files. docs/results.md has the rules. */
#ifndef HARNESS_RESULTS_CSV_H
#define HARNESS_RESULTS_CSV_H

#include "algorithms/warp.h"

#include <stdio.h>

typedef struct csv_row {
    char **cells;
    size_t count;
} csv_row;

/* All zeros is an empty table. */
typedef struct csv_table {
    csv_row header;
    csv_row *rows;
    size_t row_count;
} csv_table;

/* On failure the table is left empty. */
warp_status csv_read(const char *path, csv_table *table, warp_message *message);

/* The same from text, which it overwrites, and with any separator. `path` is for messages. */
warp_status csv_parse(char *text, char separator, const char *path, csv_table *table,
                      warp_message *message);

/* Reads FOLDER/NAME. A file that is not there gives an empty table. */
warp_status csv_read_optional(const char *folder, const char *name, csv_table *table,
                              warp_message *message);

/* Writes FOLDER/NAME under a temporary name and renames it. */
warp_status csv_write(const csv_table *table, const char *folder, const char *name,
                      warp_message *message);

void csv_print(const csv_table *table, FILE *out);

void csv_free(csv_table *table);

/* "" and NAN for an empty cell or a column that the table lacks. */
const char *csv_text(const csv_table *table, size_t row, const char *column);
double csv_number(const csv_table *table, size_t row, const char *column);
bool csv_is(const csv_table *table, size_t row, const char *column, const char *text);

/* Appends an empty row and returns its index. */
size_t csv_add_row(csv_table *table);

/* Adds the column if it is new, and returns its index. */
size_t csv_add_column(csv_table *table, const char *column);

/* Makes it the last column, if the table has it. */
void csv_move_column_last(csv_table *table, const char *column);

/* These add the column if it is new. NAN is stored as an empty cell. */
void csv_set(csv_table *table, size_t row, const char *column, const char *text);
void csv_set_number(csv_table *table, size_t row, const char *column, double value);

/* Copies the named cells (a list that ends in NULL; or NULL for all) between two tables. */
void csv_copy(csv_table *to, size_t to_row, const csv_table *from, size_t from_row,
              const char *const *columns);

#endif
