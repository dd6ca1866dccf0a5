#include "harness/report/summary.h"

#include "harness/cli/complain.h"
#include "harness/cli/numbers.h"
#include "harness/contenders/isolate.h"
#include "harness/report/data/findings.h"
#include "harness/report/report.h"
#include "harness/results/groups.h"
#include "harness/results/noise.h"
#include "harness/results/record.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_WARNINGS 5

typedef struct standing {
    size_t row;
    double psnr_db, ms;
} standing;

static int best_first(const void *first, const void *second)
{
    const standing *a = first, *b = second;
    if (isnan(a->psnr_db) != isnan(b->psnr_db))
        return isnan(a->psnr_db) ? 1 : -1;
    if (a->psnr_db > b->psnr_db || a->psnr_db < b->psnr_db)
        return a->psnr_db > b->psnr_db ? -1 : 1;
    if (isnan(a->ms) != isnan(b->ms))
        return isnan(a->ms) ? 1 : -1;
    return a->ms < b->ms ? -1 : a->ms > b->ms ? 1 : (a->row > b->row) - (a->row < b->row);
}

static void print_standings(const csv_table *summary, const standing *standings, size_t count)
{
    printf("  %4s  %-32s %8s %8s %10s %10s %9s\n", "rank", "contender", "inner dB", "whole dB",
           "inner SSIM", "whole SSIM", "ms");
    double fastest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const standing *own = &standings[i];
        double scored = csv_number(summary, own->row, "scored"),
               timed = csv_number(summary, own->row, "timed");
        if (scored + timed == 0)
            continue;
        printf("  %4zu  %-32s", i + 1, csv_text(summary, own->row, "label"));
        print_figure(own->psnr_db, 8, 2, "");
        print_figure(csv_number(summary, own->row, "psnr_db"), 8, 2, "");
        print_figure(csv_number(summary, own->row, "interior_ssim"), 10, 4, "");
        print_figure(csv_number(summary, own->row, "ssim"), 10, 4, "");
        print_figure(own->ms, 9, own->ms < 1 ? 3 : 2, "");
        if (!isnan(own->psnr_db) && own->ms < fastest) {
            fastest = own->ms;
            fputs(" *", stdout);
        }
        if (fmax(scored, timed) < csv_number(summary, own->row, "scenarios"))
            printf("  (ran in only %.0f)", fmax(scored, timed));
        putchar('\n');
    }
}

static void print_ranking(const csv_table *summary, const csv_group *contenders)
{
    double figures = 0;
    for (size_t i = 0; i < contenders->count; i++)
        figures += csv_number(summary, contenders->rows[i], "scored") +
                   csv_number(summary, contenders->rows[i], "timed");
    if (figures == 0)
        return;
    standing *standings = must_allocate_zeroed(contenders->count, sizeof *standings);
    for (size_t i = 0; i < contenders->count; i++) {
        size_t row = contenders->rows[i];
        standings[i] = (standing){row, csv_number(summary, row, "interior_psnr_db"),
                                  csv_number(summary, row, "total_ms")};
    }
    qsort(standings, contenders->count, sizeof *standings, best_first);
    size_t top = standings[0].row;
    const char *kind = csv_text(summary, top, "kind");
    printf("\n%s, %s: the mean of %s scenario%s%s\n", csv_text(summary, top, "experiment"),
           csv_text(summary, top, "family"), csv_text(summary, top, "scenarios"),
           csv_is(summary, top, "scenarios", "1") ? "" : "s",
           strcmp(kind, "photo") == 0  ? ", on the photographs"
           : strcmp(kind, "file") == 0 ? ", on the suite's files"
           : *kind                     ? ", on synthetic pictures"
                                       : "");
    if (csv_is(summary, top, "timed_size", "mixed"))
        puts("  The timed outputs differ in size, so only ratios of these times mean much.");
    else if (!csv_is(summary, top, "timed_size", ""))
        printf("  Timed outputs: %s pixels.\n", csv_text(summary, top, "timed_size"));
    print_standings(summary, standings, contenders->count);
    free(standings);
}

static void print_rankings(const csv_table *summary, const char *headline)
{
    static const char *const by[] = {"experiment", "family", NULL};
    static const char *const shown[] = {"affine", "perspective", "right-angle"};
    csv_groups families = csv_group_by(summary, by);
    bool printed = false;
    /* Right angles are ranked only when there is nothing else. */
    for (size_t pass = 0; pass < 2 || (pass == 2 && !printed); pass++) {
        for (size_t i = 0; i < families.count; i++) {
            size_t row = families.items[i]->rows[0];
            if ((*headline && !csv_is(summary, row, "experiment", headline)) ||
                !csv_is(summary, row, "family", shown[pass]))
                continue;
            print_ranking(summary, families.items[i]);
            printed = true;
        }
    }
    if (printed)
        puts("\nPSNR (dB) and SSIM are against the reference; inner: away from the outline.\n"
             "ms: planning included. *: nothing is both better and faster.");
    csv_groups_free(&families);
}

/* A line for each contender, and a column for each text of `by`. */
static void print_readings(const csv_table *table, const char *title, const char *by,
                           const char *figure, const char *second_figure)
{
    if (table->row_count == 0)
        return;
    pool memory = {0};
    selection rows = select_all(table, &memory);
    const selection *columns = select_groups(rows, by);
    printf("\n%s\n  %-28s", title, "contender");
    for (const selection *column = columns; column->count; column++)
        printf(" %13s", selection_text(*column, by));
    for (const selection *own = select_groups(rows, "label"); own->count; own++) {
        printf("\n  %-28s", selection_text(*own, "label"));
        for (const selection *column = columns; column->count; column++) {
            selection cell = select_like(*own, by, *column);
            print_figure(selection_number(cell, figure), second_figure ? 7 : 13, 1, "");
            if (second_figure)
                print_figure(selection_number(cell, second_figure), 5, 1, "");
        }
    }
    putchar('\n');
    pool_free(&memory);
}

static void print_findings(const csv_table *comparisons, const csv_table *targets)
{
    pool memory = {0};
    const finding *findings = findings_of(select_all(comparisons, &memory));
    if (findings->text)
        puts("\nFindings");
    for (const finding *each = findings; each->text; each++)
        printf("  %s against %s%s\n", each->contender, each->against, each->text);
    pool_free(&memory);
    if (targets->row_count > 0)
        puts("\nGoals, over the scenarios that were run");
    for (size_t row = 0; row < targets->row_count; row++) {
        printf("  %-6s  %-28s", csv_is(targets, row, "met", "yes") ? "met" : "MISSED",
               csv_text(targets, row, "target"));
        print_figure(csv_number(targets, row, "figure"), 7, 2, "");
        printf(" %-2s  %-8s %-4s  %s against %s\n", csv_text(targets, row, "unit"),
               csv_text(targets, row, "relation"), csv_text(targets, row, "threshold"),
               csv_text(targets, row, "contender"), csv_text(targets, row, "against"));
    }
}

static void warn_of_noise(const csv_table *timing)
{
    size_t unranked = 0;
    for (size_t row = 0; row < timing->row_count; row++) {
        if (csv_is(timing, row, "noisy", "yes") && !csv_is(timing, row, "tied_with", "") &&
            unranked++ < MAX_WARNINGS)
            print_warning("too noisy to rank %s and %s in %s", csv_text(timing, row, "label"),
                          csv_text(timing, row, "tied_with"), csv_text(timing, row, "scenario"));
        if (csv_is(timing, row, "noise", "superlinear") && csv_number(timing, row, "threads") > 1)
            print_warning("%s gained more than its threads can give in %s, so that time or its "
                          "one-thread time is suspect",
                          csv_text(timing, row, "label"), csv_text(timing, row, "scenario"));
    }
    char *statement = noise_statement(timing);
    if (statement)
        print_warning("%s", statement);
    free(statement);
}

static void warn_of_failures(const csv_table *table, const char *name, const char *place)
{
    static const char *const by[] = {"algorithm", "status", NULL};
    csv_groups groups = csv_group_by(table, by);
    for (size_t i = 0; i < groups.count; i++) {
        size_t row = groups.items[i]->rows[0];
        const char *status = csv_text(table, row, "status");
        if (status_is_fault(status))
            print_warning("%s: %s in %zu rows of %s, first in %s (%s)",
                          csv_text(table, row, "algorithm"), status, groups.items[i]->count, name,
                          csv_text(table, row, place), csv_text(table, row, "note"));
    }
    csv_groups_free(&groups);
}

warp_status summary_present(const char *folder, warp_message *message)
{
    enum { RECORD, SUMMARY, COMPARISONS, TARGETS, RESULTS, TIMING, STEADINESS, RINGING, TABLES };
    static const char *const names[] = {"run.csv",        "summary.csv", "comparisons.csv",
                                        "targets.csv",    "results.csv", "timing.csv",
                                        "steadiness.csv", "ringing.csv"};
    csv_table tables[TABLES] = {0};
    warp_status status = WARP_OK;
    for (int i = 0; status == WARP_OK && i < TABLES; i++)
        status = csv_read_optional(folder, names[i], &tables[i], message);
    if (status == WARP_OK) {
        print_rankings(&tables[SUMMARY], record_get(&tables[RECORD], "headline"));
        print_readings(&tables[STEADINESS],
                       "Steadiness on moving gratings: shimmer, then the largest jump, in levels",
                       "motion", "shimmer", "jump");
        print_readings(&tables[RINGING], "Ringing: overshoot at a slanted edge, in % of the step",
                       "warp", "overshoot", NULL);
        print_findings(&tables[COMPARISONS], &tables[TARGETS]);
        putchar('\n');
        fflush(stdout);
        warn_of_failures(&tables[RESULTS], names[RESULTS], "scenario");
        warn_of_failures(&tables[TIMING], names[TIMING], "scenario");
        warn_of_failures(&tables[STEADINESS], names[STEADINESS], "motion");
        warn_of_failures(&tables[RINGING], names[RINGING], "warp");
        warn_of_noise(&tables[TIMING]);
        status = report_write(folder, message);
    }
    if (status == WARP_OK)
        printf("The results are in %s: open index.html there.\n", folder);
    for (int i = 0; i < TABLES; i++)
        csv_free(&tables[i]);
    return status;
}
