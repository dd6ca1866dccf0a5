#include "harness/report/summary.h"

#include "harness/cli/complain.h"
#include "harness/cli/numbers.h"
#include "harness/report/data/findings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_WARNINGS 5

/* Rising, with NAN last. */
static int order_of(double a, double b)
{
    return isnan(a) || isnan(b) ? !isnan(b) - !isnan(a) : (a > b) - (a < b);
}

static int best_first(const void *first, const void *second)
{
    const selection *a = first, *b = second;
    int order = order_of(-selection_number(*a, QUALITY), -selection_number(*b, QUALITY));
    if (order == 0)
        order = order_of(selection_number(*a, TIME), selection_number(*b, TIME));
    return order ? order : (a->rows[0] > b->rows[0]) - (a->rows[0] < b->rows[0]);
}

static double scenarios_run(selection row)
{
    return fmax(selection_number(row, "scored"), selection_number(row, "timed"));
}

static void print_heading(selection top)
{
    const char *kind = selection_text(top, "kind"), *size = selection_text(top, "timed_size");
    double count = selection_number(top, "scenarios");
    printf("\n%s, %s: the mean of %g scenario%s%s%s\n", selection_text(top, "experiment"),
           selection_text(top, "family"), count, count == 1 ? "" : "s", *kind ? ", on the " : "",
           *kind ? result_set_pictures(top) : "");
    if (strcmp(size, "mixed") == 0)
        puts("  The timed outputs differ in size, so only ratios of these times mean much.");
    else if (*size)
        printf("  Timed outputs: %s pixels.\n", size);
    printf("  %38s %17s %17s\n", "", "PSNR (dB)", "SSIM");
    printf("  %4s  %-32s %8s %8s %8s %8s %9s\n", "rank", "contender", "interior", "whole",
           "interior", "whole", "ms");
}

static void print_ranking(selection contenders)
{
    selection *ranked = NULL;
    size_t count = 0;
    for (size_t i = 0; i < contenders.count; i++)
        if (scenarios_run(select_row(contenders, i)) > 0)
            *APPEND(ranked, count) = select_row(contenders, i);
    if (!ranked)
        return;
    qsort(ranked, count, sizeof *ranked, best_first);
    print_heading(ranked[0]);
    double fastest = INFINITY;
    for (size_t i = 0; i < count; i++) {
        selection row = ranked[i];
        double psnr_db = selection_number(row, QUALITY), ms = selection_number(row, TIME);
        printf("  %4zu  %-32s", i + 1, selection_text(row, "label"));
        print_figure(psnr_db, 8, 2, "");
        print_figure(selection_number(row, "psnr_db"), 8, 2, "");
        print_figure(selection_number(row, "interior_ssim"), 8, 4, "");
        print_figure(selection_number(row, "ssim"), 8, 4, "");
        print_figure(ms, 9, ms < 1 ? 3 : 2, "");
        if (!isnan(psnr_db) && ms < fastest) {
            fastest = ms;
            fputs(" *", stdout);
        }
        if (scenarios_run(row) < selection_number(row, "scenarios"))
            printf("  (ran in only %.0f)", scenarios_run(row));
        putchar('\n');
    }
    free(ranked);
}

static void print_rankings(selection summary, const char *headline)
{
    static const char *const families[] = {"affine", "perspective", "right-angle"};
    if (*headline)
        summary = select_where(summary, "experiment", headline);
    /* Right angles are ranked only when there is nothing else. */
    int shown = select_except(summary, "family", "right-angle").count ? 2 : 3;
    for (int i = 0; i < shown; i++) {
        selection family = select_where(summary, "family", families[i]);
        for (const selection *each = select_groups(family, "experiment"); each->count; each++)
            print_ranking(*each);
    }
    if (summary.count)
        puts("\nPSNR and SSIM are against the reference; interior: away from the outline.\n"
             "ms: planning included. *: nothing is both better and faster.");
}

/* A line for each contender, and a column for each text of `by`. */
static void print_readings(selection rows, const char *title, const char *by, const char *figure,
                           const char *second_figure)
{
    if (!rows.count)
        return;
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
}

static void print_findings(const result_set *results)
{
    const finding *findings = findings_of(results);
    if (findings->text)
        puts("\nFindings");
    for (const finding *each = findings; each->text; each++) {
        if (finding_heading(findings, each))
            printf("\n %s\n", finding_heading(findings, each));
        printf("  %s against %s%s\n", each->contender, each->against, each->text);
    }
}

static void print_goals(selection targets)
{
    if (targets.count)
        puts("\nGoals, over the scenarios that were run");
    for (size_t i = 0; i < targets.count; i++) {
        selection row = select_row(targets, i);
        printf("  %-6s  %-28s", select_where(row, "met", "yes").count ? "met" : "MISSED",
               selection_text(row, "target"));
        print_figure(selection_number(row, "figure"), 7, 2, "");
        printf(" %-2s  %-8s %-4s  %s against %s\n", selection_text(row, "unit"),
               selection_text(row, "relation"), selection_text(row, "threshold"),
               selection_text(row, "contender"), selection_text(row, "against"));
    }
}

static void name_noisy_timings(selection timing)
{
    selection tied = select_except(select_where(timing, "noisy", "yes"), "tied_with", "");
    for (size_t i = 0; i < tied.count && i < MAX_WARNINGS; i++) {
        selection row = select_row(tied, i);
        print_warning("too noisy to rank %s and %s in %s", selection_text(row, "label"),
                      selection_text(row, "tied_with"), selection_text(row, "scenario"));
    }
    selection suspect = select_except(select_where(timing, "noise", "superlinear"), "threads", "1");
    for (size_t i = 0; i < suspect.count; i++) {
        selection row = select_row(suspect, i);
        print_warning("%s gained more than its threads can give in %s, so that time or its "
                      "one-thread time is suspect",
                      selection_text(row, "label"), selection_text(row, "scenario"));
    }
}

void summary_print(const result_set *results)
{
    print_rankings(results->summary, result_set_fact(results, "headline"));
    print_readings(results->steadiness,
                   "Steadiness on moving gratings: shimmer, then the largest jump, in levels",
                   "motion", "shimmer", "jump");
    print_readings(results->ringing, "Ringing: overshoot at a slanted edge, in % of the step",
                   "warp", "overshoot", NULL);
    print_findings(results);
    print_goals(results->targets);
    putchar('\n');
    fflush(stdout);
    name_noisy_timings(results->timing);
    for (size_t i = 0; i < results->warnings.count; i++)
        print_warning("%s", results->warnings.items[i]);
}
