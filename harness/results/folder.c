#include "harness/results/folder.h"

#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "datasets/files/output.h"
#include "harness/results/averages.h"
#include "harness/results/comparisons.h"
#include "harness/results/noise.h"
#include "harness/results/record.h"
#include "harness/support/files.h"
#include "harness/support/memory.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/* The measured tables come first, and run.csv last: it marks the folder until all else has moved.
 */
static const char *const own_files[] = {"results.csv",  "timing.csv",
                                        "counts.csv",   "crops.csv",
                                        "rows.csv",     "shift.csv",
                                        "response.csv", "mtf.csv",
                                        "maps.csv",     "loss.csv",
                                        "compound.csv", "steadiness.csv",
                                        "ringing.csv",  "scores.csv",
                                        "summary.csv",  "declarations.csv",
                                        "pairs.csv",    "comparisons.csv",
                                        "targets.csv",  "images.csv",
                                        "crops",        "parts",
                                        "plots",        "index.html",
                                        "run.csv",      NULL};

void part_free(part_rows *rows)
{
    for (int i = 0; i < MEASURED_TABLES; i++)
        csv_free(&rows->tables[i]);
}

static char *part_path(const char *folder, size_t number)
{
    return must_format("%s/parts/%06zu", folder, number);
}

bool part_is_stored(const char *folder, size_t number)
{
    char *path = part_path(folder, number);
    bool stored = file_is_folder(path);
    free(path);
    return stored;
}

static warp_status write_unless_empty(const csv_table *table, const char *folder, const char *name,
                                      warp_message *message)
{
    return table->row_count ? csv_write(table, folder, name, message) : WARP_OK;
}

warp_status part_store(const part_rows *rows, const char *folder, size_t number,
                       warp_message *message)
{
    char *path = part_path(folder, number), *unfinished = must_format("%s.unfinished", path);
    folder_remove(unfinished);
    warp_status status = output_make_folder(unfinished, message);
    for (int i = 0; status == WARP_OK && i < MEASURED_TABLES; i++)
        status = write_unless_empty(&rows->tables[i], unfinished, own_files[i], message);
    if (status == WARP_OK && rename(unfinished, path) != 0)
        status = file_failure(message, "write", path);
    free(unfinished);
    free(path);
    return status;
}

warp_status part_load(part_rows *rows, const char *folder, size_t number, warp_message *message)
{
    char *path = part_path(folder, number);
    warp_status status = WARP_OK;
    for (int i = 0; status == WARP_OK && i < MEASURED_TABLES; i++) {
        csv_table stored, *all = &rows->tables[i];
        status = csv_read_optional(path, own_files[i], &stored, message);
        for (size_t row = 0; row < stored.row_count; row++)
            csv_copy(all, csv_add_row(all), &stored, row, NULL);
        csv_free(&stored);
    }
    free(path);
    return status;
}

static warp_status check_unused(const char *folder, warp_message *message)
{
    static const char *const kept[] = {"validation", "pixman", "earlier", NULL};
    words listing;
    warp_status status = folder_list(folder, &listing, message);
    for (size_t i = 0; status == WARP_OK && i < listing.count; i++)
        if (warp_name_index(listing.items[i], kept) < 0)
            status = warp_fail(
                message, WARP_FAILED,
                "'%s' is not a result folder and holds '%s'; give --out a new or empty folder",
                folder, listing.items[i]);
    words_free(&listing);
    return status;
}

warp_status folder_claim(const char *folder, csv_table *previous, warp_message *message)
{
    *previous = (csv_table){0};
    warp_status status = output_make_folder(folder, message);
    if (status != WARP_OK)
        return status;
    int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock < 0)
        return file_failure(message, "open", folder);
    /* Some network file systems cannot lock; that is no reason to refuse. */
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(lock);
        return warp_fail(message, WARP_FAILED, "another run is writing to '%s'", folder);
    }
    if (!file_exists_in(folder, "run.csv"))
        return check_unused(folder, message);
    return record_read(folder, previous, message) == WARP_OK ? WARP_OK : WARP_FAILED;
}

static char *unused_earlier_path(const char *folder, const char *date)
{
    char *name = must_copy(*date ? date : "undated");
    for (char *each = name; *each; each++)
        if (!isalnum((unsigned char)*each))
            *each = '-';
    char *path = must_format("%s/earlier/%s", folder, name);
    for (int copy = 2; access(path, F_OK) == 0; copy++) {
        free(path);
        path = must_format("%s/earlier/%s.%d", folder, name, copy);
    }
    free(name);
    return path;
}

warp_status folder_set_aside(const char *folder, const csv_table *previous, const char *what,
                             warp_message *message)
{
    if (previous->row_count == 0)
        return WARP_OK;
    char *moved_to = unused_earlier_path(folder, record_get(previous, "date"));
    warp_status status = output_make_folder(moved_to, message);
    for (const char *const *name = own_files; status == WARP_OK && *name; name++) {
        char *from = must_format("%s/%s", folder, *name),
             *to = must_format("%s/%s", moved_to, *name);
        if (rename(from, to) != 0 && errno != ENOENT)
            status = file_failure(message, "move", from);
        free(from);
        free(to);
    }
    if (status == WARP_OK)
        fprintf(stderr, "Moved %s to %s.\n", what, moved_to);
    free(moved_to);
    return status;
}

size_t folder_part_count(const csv_table *record)
{
    return strtoul(record_get(record, "parts"), NULL, 10);
}

/* Scripts may count columns, so those of release 1.0 keep their places. */
static void put_added_columns_last(csv_table *table)
{
    static const char *const added[] = {"interior_ssim", "timed_size",    "quiet_samples",
                                        "batches",       "quiet_batches", "probe",
                                        "noise",         "own_time",      NULL};
    for (const char *const *column = added; *column; column++)
        csv_move_column_last(table, *column);
}

static warp_status write_tables(part_rows *all, const char *folder, bool whole,
                                warp_message *message)
{
    static const char *const promised[] = {"image",  "scenario", "algorithm", "filter",
                                           "status", "psnr_db",  "run_ms",    NULL};
    csv_table *results = &all->tables[TABLE_RESULTS], *timing = &all->tables[TABLE_TIMING];
    averages_join_times(results, timing);
    for (const char *const *column = promised; *column; column++)
        csv_add_column(results, *column);
    put_added_columns_last(results);
    put_added_columns_last(timing);
    warp_status status = csv_write(results, folder, own_files[TABLE_RESULTS], message);
    for (int i = TABLE_RESULTS + 1; status == WARP_OK && i < MEASURED_TABLES; i++)
        status = write_unless_empty(&all->tables[i], folder, own_files[i], message);

    csv_table scores = averages_over_images(results, timing),
              summary = averages_over_families(&scores);
    put_added_columns_last(&scores);
    put_added_columns_last(&summary);
    if (status == WARP_OK)
        status = write_unless_empty(&scores, folder, "scores.csv", message);
    if (status == WARP_OK && whole)
        status = write_unless_empty(&summary, folder, "summary.csv", message);
    csv_table declared = {0};
    if (status == WARP_OK && whole)
        status = csv_read_optional(folder, "declarations.csv", &declared, message);
    if (status == WARP_OK && whole)
        status = comparisons_write(&declared, folder, folder, message);
    csv_free(&scores);
    csv_free(&summary);
    csv_free(&declared);
    return status;
}

warp_status folder_assemble(const char *folder, csv_table *record, warp_message *message)
{
    bool whole = record_says(record, "shard", "");
    part_rows all = {0};
    warp_status status = WARP_OK;
    for (size_t number = 0; status == WARP_OK && number < folder_part_count(record); number++) {
        if (part_is_stored(folder, number))
            status = part_load(&all, folder, number, message);
        else if (whole)
            status = warp_fail(message, WARP_FAILED, "part %zu of the run is missing from '%s'",
                               number, folder);
    }
    if (status == WARP_OK)
        status = write_tables(&all, folder, whole, message);
    char *noise = noise_statement(&all.tables[TABLE_TIMING]);
    record_set(record, "timing_noise", "%s", noise ? noise : "");
    free(noise);
    part_free(&all);
    record_set(record, "state", whole ? "complete" : "shard");
    if (status == WARP_OK)
        status = csv_write(record, folder, "run.csv", message);
    if (status == WARP_OK && whole) {
        char *parts = must_format("%s/parts", folder);
        folder_remove(parts);
        free(parts);
    }
    return status;
}
