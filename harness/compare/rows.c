/* The ranked table, as rows for a CSV file. Its columns are named as in a run's results.csv. */
#include "harness/compare/comparison.h"

#include <math.h>

#define TABLE_VERSION 1

static void add_row(csv_table *table, const comparison *compared, size_t index)
{
    const ranking_entry *entry = &compared->entries[index];
    bool ok = outcome_is_ok(&entry->outcome);
    double ms = ok ? standing_ms(entry) : NAN;
    const warp_request *timed = &compared->timed_request;
    size_t row = csv_add_row(table);
    csv_set_number(table, row, "rank", ok ? (double)index + 1 : NAN);
    csv_set(table, row, "label", entry->label);
    csv_set(table, row, "algorithm",
            entry->file ? entry->file : entry->contender.entry->algorithm->name);
    csv_set(table, row, "filter", entry->contender.filter);
    csv_set(table, row, "status", entry->outcome.status);
    csv_set_number(table, row, "interior_psnr_db", ok ? entry->psnr_db : NAN);
    csv_set_number(table, row, "psnr_db", ok ? entry->whole_psnr_db : NAN);
    csv_set_number(table, row, "interior_ssim", ok ? entry->ssim : NAN);
    csv_set_number(table, row, "ssim", ok ? entry->whole_ssim : NAN);
    csv_set_number(table, row, "total_ms", ms);
    csv_set_number(table, row, "timed_width", isnan(ms) ? NAN : (double)timed->width);
    csv_set_number(table, row, "timed_height", isnan(ms) ? NAN : (double)timed->height);
    bool noisy = entry->timing.time.noisy;
    csv_set(table, row, "noisy", isnan(ms) || entry->file ? "" : noisy ? "yes" : "no");
    csv_set(table, row, "own_time", isnan(ms) ? "" : entry->file ? "yes" : "no");
    csv_set(table, row, "note", entry->outcome.note.text);
    csv_set_number(table, row, "version", TABLE_VERSION);
}

csv_table comparison_rows(const comparison *compared)
{
    csv_table table = {0};
    for (size_t i = 0; i < compared->count; i++)
        add_row(&table, compared, i);
    return table;
}
