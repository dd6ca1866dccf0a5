/* Tables as RFC 4180 files. */
#include "harness/results/csv.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LARGEST_FILE ((size_t)1 << 30)
#define FORMULA_STARTS "=+-@'\t\r"

typedef struct cursor {
    char *at;
    int line;
    char separator;
} cursor;

static bool ends_cell(const cursor *in)
{
    const char *at = in->at;
    return !*at || *at == in->separator || *at == '\n' || (at[0] == '\r' && at[1] == '\n');
}

/* Unquotes in place and returns a copy; NULL if the quotes are wrong. */
static char *read_cell(cursor *in)
{
    char *start = in->at, *end = start;
    if (*in->at == '"') {
        for (in->at++; in->at[0] != '"' || in->at[1] == '"'; in->at++) {
            if (!*in->at)
                return NULL;
            in->at += *in->at == '"';
            in->line += *in->at == '\n';
            *end++ = *in->at;
        }
        in->at++;
        if (!ends_cell(in))
            return NULL;
    } else {
        while (!ends_cell(in))
            end = ++in->at;
    }
    start += start < end && *start == '\'';
    return must_format("%.*s", (int)(end - start), start);
}

static bool read_row(cursor *in, csv_row *row)
{
    for (;; in->at++) {
        char *cell = read_cell(in);
        if (!cell)
            return false;
        *APPEND(row->cells, row->count) = cell;
        if (*in->at != in->separator)
            return true;
    }
}

static bool find_next_row(cursor *in)
{
    for (; *in->at == '\n' || *in->at == '\r'; in->at++)
        in->line += *in->at == '\n';
    return *in->at != '\0';
}

static warp_status read_rows(cursor *in, const char *path, csv_table *table, warp_message *message)
{
    while (find_next_row(in)) {
        int line = in->line;
        csv_row *row = table->header.count ? APPEND(table->rows, table->row_count) : &table->header;
        if (!read_row(in, row))
            return warp_fail(message, WARP_INVALID, "%s:%d: a quoted cell is not closed properly",
                             path, line);
        if (row->count != table->header.count)
            return warp_fail(message, WARP_INVALID, "%s:%d: %zu cells, where the header has %zu",
                             path, line, row->count, table->header.count);
    }
    return WARP_OK;
}

warp_status csv_parse(char *text, char separator, const char *path, csv_table *table,
                      warp_message *message)
{
    *table = (csv_table){0};
    warp_status status = read_rows(&(cursor){text, 1, separator}, path, table, message);
    if (status != WARP_OK)
        csv_free(table);
    return status;
}

warp_status csv_read(const char *path, csv_table *table, warp_message *message)
{
    *table = (csv_table){0};
    char *text;
    size_t size;
    warp_status status = file_read_all(path, LARGEST_FILE, &text, &size, message);
    if (status != WARP_OK)
        return status;
    char *start = strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? text + 3 : text;
    if (strlen(text) != size)
        status = warp_fail(message, WARP_INVALID, "%s is not UTF-8 text", path);
    else
        status = csv_parse(start, ',', path, table, message);
    free(text);
    return status;
}

warp_status csv_read_optional(const char *folder, const char *name, csv_table *table,
                              warp_message *message)
{
    *table = (csv_table){0};
    if (!file_exists_in(folder, name))
        return WARP_OK;
    char *path = must_format("%s/%s", folder, name);
    warp_status status = csv_read(path, table, message);
    free(path);
    return status;
}

static bool is_negative_number(const char *text)
{
    double value;
    return *text == '-' && !strchr(text, '/') && warp_read_number(&text, &value) && !*text;
}

static void write_cell(FILE *out, const char *text)
{
    /* Semicolons and tabs too: some spreadsheets split on them. */
    bool quoted = strpbrk(text, ",;\t\"\r\n") != NULL;
    if (quoted)
        fputc('"', out);
    if (*text && strchr(FORMULA_STARTS, *text) && !is_negative_number(text))
        fputc('\'', out);
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', out);
        fputc(*text, out);
    }
    if (quoted)
        fputc('"', out);
}

static void write_row(FILE *out, const csv_row *row, size_t columns)
{
    for (size_t i = 0; i < columns; i++) {
        if (i < row->count && row->cells[i])
            write_cell(out, row->cells[i]);
        fputc(i + 1 < columns ? ',' : '\n', out);
    }
}

void csv_print(const csv_table *table, FILE *out)
{
    write_row(out, &table->header, table->header.count);
    for (size_t i = 0; i < table->row_count; i++)
        write_row(out, &table->rows[i], table->header.count);
}

warp_status csv_write(const csv_table *table, const char *folder, const char *name,
                      warp_message *message)
{
    char *text = NULL, *path = must_format("%s/%s", folder, name);
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    if (out)
        csv_print(table, out);
    warp_status status = out && fclose(out) == 0 ? file_write_all(path, text, size, message)
                                                 : file_failure(message, "write", path);
    free(text);
    free(path);
    return status;
}
