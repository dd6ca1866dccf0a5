/* Writing a result folder. Work is stored a part at a time, each whole or not at all, and the
 * parts are then assembled. Nothing that a run measured is ever deleted. */
#ifndef HARNESS_RESULTS_FOLDER_H
#define HARNESS_RESULTS_FOLDER_H

#include "harness/results/csv.h"

typedef enum measured_table {
    TABLE_RESULTS,
    TABLE_TIMING,
    TABLE_COUNTS,
    TABLE_CROPS,
    TABLE_ROWS,
    TABLE_SHIFT,
    TABLE_RESPONSE,
    TABLE_MTF,
    TABLE_MAPS,
    TABLE_LOSS,
    TABLE_COMPOUND,
    TABLE_STEADINESS,
    TABLE_RINGING,
    MEASURED_TABLES
} measured_table;

typedef struct part_rows {
    csv_table tables[MEASURED_TABLES];
} part_rows;

void part_free(part_rows *rows);
bool part_is_stored(const char *folder, size_t number);
warp_status part_store(const part_rows *rows, const char *folder, size_t number,
                       warp_message *message);
warp_status part_load(part_rows *rows, const char *folder, size_t number, warp_message *message);

/* Creates the folder and locks it until the process ends. `previous` gets its run.csv, if it has
 * one. A folder that holds anything else is refused. */
warp_status folder_claim(const char *folder, csv_table *previous, warp_message *message);

/* Moves the previous run's files, and no others, into earlier/, and says that it moved `what`. */
warp_status folder_set_aside(const char *folder, const csv_table *previous, const char *what,
                             warp_message *message);

/* Writes the tables from the stored parts, then the record with its new state. */
warp_status folder_assemble(const char *folder, csv_table *record, warp_message *message);

/* How many parts the whole run has, in all its shards. */
size_t folder_part_count(const csv_table *record);

#endif
