/* warpbench diff: what changed between two runs by more than the noise. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/cli/complain.h"
#include "harness/cli/options.h"
#include "harness/commands/commands.h"
#include "harness/results/averages.h"
#include "harness/results/groups.h"
#include "harness/results/record.h"
#include "harness/support/files.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define QUALITY_NOISE_DB 0.05 /* what doubling the reference's sampling may move a score */
/* Release 1.0's intervals covered only the scatter within a run, so its times must be further
 * apart. So must own times. */
#define MARGIN_FOR_OLD_INTERVALS 1.1

static const char usage[] = "Usage: warpbench diff OLD NEW\n"
                            "Names what changed between two result folders: a status, a PSNR by "
                            "over 0.05 dB, or a time\n"
                            "whose two intervals do not overlap.\n";

enum { RECORD, RESULTS, TIMING, TABLES };

typedef struct row_pair {
    const csv_table *old, *new;
    size_t old_row, new_row;
} row_pair;

static void print_subject(const char *change, const row_pair *pair)
{
    const char *image = csv_text(pair->new, pair->new_row, "image");
    printf("%-7s %s, %s%s%s, %s: ", change, csv_text(pair->new, pair->new_row, "experiment"),
           csv_text(pair->new, pair->new_row, "scenario"), *image ? ", " : "", image,
           csv_text(pair->new, pair->new_row, "label"));
}

static bool text_changed(const row_pair *pair, const char *column, const char *change)
{
    const char *old = csv_text(pair->old, pair->old_row, column),
               *new = csv_text(pair->new, pair->new_row, column);
    if (strcmp(old, new) == 0)
        return false;
    print_subject(change, pair);
    printf("%s %s -> %s\n", column, old, new);
    return true;
}

/* Figures from pictures of different sizes cannot be compared. */
static bool conditions_changed(const row_pair *pair)
{
    return text_changed(pair, "status", "status") || text_changed(pair, "width", "resized") ||
           text_changed(pair, "height", "resized") ||
           text_changed(pair, "source_width", "resized") ||
           text_changed(pair, "source_height", "resized");
}

static bool quality_changed(const row_pair *pair)
{
    static const char *const columns[] = {"psnr_db", "interior_psnr_db"};
    for (int i = 0; i < 2; i++) {
        double old = csv_number(pair->old, pair->old_row, columns[i]),
               new = csv_number(pair->new, pair->new_row, columns[i]);
        if (fabs(new - old) > QUALITY_NOISE_DB && fmin(old, new) < HIGHEST_TRUSTED_DB) {
            print_subject(new > old ? "better" : "worse", pair);
            printf("%s %.2f -> %.2f\n", columns[i], old, new);
            return true;
        }
    }
    return false;
}

static bool was_timed_in_batches(const csv_table *timing)
{
    for (size_t column = 0; column < timing->header.count; column++)
        if (strcmp(timing->header.cells[column], "batches") == 0)
            return true;
    return false;
}

/* One end of its interval. Another tool's own time has none. */
static double end_of(const csv_table *timing, size_t row, const char *end)
{
    return csv_number(timing, row, csv_is(timing, row, "own_time", "yes") ? "total_ms" : end);
}

static bool time_changed(const row_pair *pair)
{
    bool full_intervals = was_timed_in_batches(pair->old) && was_timed_in_batches(pair->new) &&
                          !csv_is(pair->new, pair->new_row, "own_time", "yes");
    double margin = full_intervals ? 1 : MARGIN_FOR_OLD_INTERVALS;
    bool slower = end_of(pair->new, pair->new_row, "total_low_ms") >
                  margin * end_of(pair->old, pair->old_row, "total_high_ms");
    bool faster = end_of(pair->old, pair->old_row, "total_low_ms") >
                  margin * end_of(pair->new, pair->new_row, "total_high_ms");
    if (!slower && !faster)
        return false;
    double old = csv_number(pair->old, pair->old_row, "total_ms"),
           new = csv_number(pair->new, pair->new_row, "total_ms");
    print_subject(slower ? "slower" : "faster", pair);
    printf("%.3g -> %.3g ms (%.2fx)\n", old, new, slower ? new / old : old / new);
    return true;
}

static void compare_tables(const csv_table *old, const csv_table *new,
                           bool (*figures_changed)(const row_pair *), const char *what)
{
    static const char *const identity[] = {"experiment", "scenario", "image", "label", NULL};
    csv_groups before = csv_group_by(old, identity);
    size_t compared = 0, changed = 0;
    for (size_t row = 0; row < new->row_count; row++) {
        const csv_group *match = csv_group_like(&before, new, row);
        if (!match)
            continue;
        row_pair pair = {old, new, match->rows[0], row};
        compared++;
        changed += conditions_changed(&pair) || figures_changed(&pair);
    }
    printf("%s: %zu of %zu rows changed beyond the noise; %zu are only in the old run, %zu only in "
           "the new.\n",
           what, changed, compared, old->row_count - compared, new->row_count - compared);
    csv_groups_free(&before);
}

static void compare_records(const csv_table *old, const csv_table *new)
{
    static const char *const expected_to_differ[] = {"date",     "seconds",    "parts", "build_id",
                                                     "input_id", "machine_id", NULL};
    for (size_t row = 0; row < new->row_count; row++) {
        const char *key = csv_text(new, row, "key");
        if (!records_agree(old, new, key) && warp_name_index(key, expected_to_differ) < 0)
            printf("run     %s: %s -> %s\n", key, record_get(old, key), record_get(new, key));
    }
    if (!records_agree(old, new, "machine_id"))
        print_warning(
            "the runs are from different machines, so their times differ for that reason too");
}

static warp_status read_run(const char *folder, csv_table tables[TABLES], warp_message *message)
{
    warp_status status = record_read(folder, &tables[RECORD], message);
    if (status == WARP_OK && !record_says(&tables[RECORD], "state", "complete") &&
        !record_says(&tables[RECORD], "state", "shard"))
        return warp_fail(message, WARP_INVALID,
                         "the run in '%s' is unfinished; run it again to resume it", folder);
    if (status == WARP_OK && !file_exists_in(folder, "results.csv"))
        return warp_fail(message, WARP_INVALID, "'%s' has lost its results.csv", folder);
    if (status == WARP_OK)
        status = csv_read_optional(folder, "results.csv", &tables[RESULTS], message);
    return status == WARP_OK ? csv_read_optional(folder, "timing.csv", &tables[TIMING], message)
                             : status;
}

int command_diff(int argc, char **argv)
{
    int exit_status;
    if (!parse_lone_option(argc, argv, NULL, usage, NULL, &exit_status))
        return exit_status;
    if (argc - optind != 2)
        return complain(EXIT_USAGE, "diff needs two result folders, OLD and NEW");
    csv_table old[TABLES] = {0}, new[TABLES] = {0};
    warp_message message;
    warp_status status = read_run(argv[optind], old, &message);
    if (status == WARP_OK)
        status = read_run(argv[optind + 1], new, &message);
    if (status == WARP_OK) {
        compare_records(&old[RECORD], &new[RECORD]);
        compare_tables(&old[RESULTS], &new[RESULTS], quality_changed, "Quality");
        if (old[TIMING].row_count > 0 && new[TIMING].row_count > 0 &&
            was_timed_in_batches(&old[TIMING]) != was_timed_in_batches(&new[TIMING]))
            print_warning("one run was timed by the method of release 1.0, which gives SIMD code "
                          "times about a tenth longer");
        compare_tables(&old[TIMING], &new[TIMING], time_changed, "Time");
    }
    for (int i = 0; i < TABLES; i++) {
        csv_free(&old[i]);
        csv_free(&new[i]);
    }
    return status == WARP_OK ? EXIT_DONE : complain(EXIT_FAILED, "%s", message.text);
}
