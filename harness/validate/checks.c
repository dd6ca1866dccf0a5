#include "harness/validate/validation.h"

#include <math.h>
#include <stdarg.h>

static const char *const file_names[TABLE_COUNT] = {"checks.csv", "reference-band.csv",
                                                    "reference-ranking.csv", "linear-size.csv",
                                                    "linear-size-cost.csv"};

typedef struct check {
    char name[128];
    double measured;
    const char *relation;
    double limit;
    const char *unit, *status;
} check;

static void record(validation *results, const check *done)
{
    csv_table *table = &results->tables[TABLE_CHECKS];
    size_t row = csv_add_row(table);
    csv_set(table, row, "group", results->group);
    csv_set(table, row, "check", done->name);
    csv_set_number(table, row, "measured", done->measured);
    csv_set(table, row, "relation", done->relation);
    csv_set_number(table, row, "limit", done->limit);
    csv_set(table, row, "unit", done->unit);
    csv_set(table, row, "status", done->status);
    if (!results->log)
        return;
    if (*done->relation)
        fprintf(results->log, "%-7s %-62s %9.4g %s %g %s\n", done->status, done->name,
                done->measured, done->relation, done->limit, done->unit);
    else
        fprintf(results->log, "%-7s %s\n", done->status, done->name);
    fflush(results->log);
}

static void judge(validation *results, check *done, bool passed)
{
    done->status = passed ? "pass" : "FAIL";
    results->failed += !passed;
    record(results, done);
}

#define FORMAT_NAME(done, name)                                                                    \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, name);                                                                 \
        vsnprintf((done).name, sizeof(done).name, name, arguments);                                \
        va_end(arguments);                                                                         \
    } while (0)

void check_at_most(validation *results, double measured, double limit, const char *unit,
                   const char *name, ...)
{
    check done = {.measured = measured, .relation = "<=", .limit = limit, .unit = unit};
    FORMAT_NAME(done, name);
    judge(results, &done, measured <= limit);
}

void check_at_least(validation *results, double measured, double limit, const char *unit,
                    const char *name, ...)
{
    check done = {.measured = measured, .relation = ">=", .limit = limit, .unit = unit};
    FORMAT_NAME(done, name);
    judge(results, &done, measured >= limit);
}

void check_skipped(validation *results, const char *name)
{
    check done = {.measured = NAN, .relation = "", .limit = NAN, .unit = "", .status = "skipped"};
    snprintf(done.name, sizeof done.name, "%s", name);
    results->skipped++;
    record(results, &done);
}

double worst_high(double so_far, double value)
{
    return isnan(so_far) || value <= so_far ? so_far : value;
}

double worst_low(double so_far, double value)
{
    return -worst_high(-so_far, -value);
}

warp_status validation_write(const validation *results, const char *folder, warp_message *message)
{
    warp_status status = WARP_OK;
    for (int i = 0; i < TABLE_COUNT && status == WARP_OK; i++)
        if (results->tables[i].row_count > 0)
            status = csv_write(&results->tables[i], folder, file_names[i], message);
    return status;
}

void validation_free(validation *results)
{
    for (int i = 0; i < TABLE_COUNT; i++)
        csv_free(&results->tables[i]);
}
