#include "harness/results/record.h"

#include "algorithms/core/message.h"
#include "harness/support/memory.h"

#include <stdlib.h>
#include <string.h>

static size_t row_of(const csv_table *record, const char *key)
{
    size_t row = 0;
    while (row < record->row_count && !csv_is(record, row, "key", key))
        row++;
    return row;
}

const char *record_get(const csv_table *record, const char *key)
{
    return csv_text(record, row_of(record, key), "value");
}

void record_set(csv_table *record, const char *key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *value = must_vformat(format, arguments);
    va_end(arguments);
    size_t row = row_of(record, key);
    if (row == record->row_count)
        csv_set(record, csv_add_row(record), "key", key);
    csv_set(record, row, "value", value);
    free(value);
}

bool record_says(const csv_table *record, const char *key, const char *value)
{
    return strcmp(record_get(record, key), value) == 0;
}

bool records_agree(const csv_table *a, const csv_table *b, const char *key)
{
    return record_says(a, key, record_get(b, key));
}

warp_status record_read(const char *folder, csv_table *record, warp_message *message)
{
    warp_status status = csv_read_optional(folder, "run.csv", record, message);
    const char *format = record_get(record, "format");
    if (status != WARP_OK || strcmp(format, RECORD_FORMAT) == 0)
        return status;
    if (strncmp(format, RECORD_FORMAT, strcspn(RECORD_FORMAT, " ")) == 0)
        warp_say(message, "'%s' has the format '%s', which is newer than this warpbench reads",
                 folder, format);
    else
        warp_say(message, "'%s' is not a result folder: it has no run.csv that warpbench wrote",
                 folder);
    csv_free(record);
    return WARP_INVALID;
}
