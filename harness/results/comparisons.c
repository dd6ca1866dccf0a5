#include "harness/results/comparisons.h"

#include "harness/results/averages.h"
#include "harness/results/groups.h"
#include "harness/results/pairs.h"
#include "harness/results/record.h"
#include "harness/support/files.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const pairing_columns[] = {"comparison", "contender", "against", "measure",
                                              NULL};

static const char *setting_of(selection declaration, const char *key)
{
    return selection_list(select_where(declaration, "key", key), "value");
}

/* "x" for a ratio, "dB" for a difference, and "" for a count. */
static const char *unit_of(selection pairs)
{
    const char *measure = selection_text(pairs, "measure");
    return strcmp(measure, "psnr-gain") == 0 ? "dB" : strcmp(measure, "beaten-by") == 0 ? "" : "x";
}

static bool is_ratio(selection pairs)
{
    return strcmp(unit_of(pairs), "x") == 0;
}

/* Geometric for ratios, and otherwise arithmetic. NAN if any row lacks the figure. */
static double mean_of(selection pairs, const char *column)
{
    bool geometric = is_ratio(pairs);
    double sum = 0;
    for (size_t i = 0; i < pairs.count; i++) {
        double value = selection_number(select_row(pairs, i), column);
        sum += geometric ? log(value) : value;
    }
    return geometric ? exp(sum / (double)pairs.count) : sum / (double)pairs.count;
}

/* The pair with the smallest or the largest figure; or else the first in which a side failed. */
static selection extreme_of(selection pairs, bool largest)
{
    selection failed = select_where(pairs, "figure", "");
    return failed.count ? failed
           : largest    ? select_max(pairs, "figure")
                        : select_min(pairs, "figure");
}

static void add_means(csv_table *means, selection declaration, selection pairs, const char *over)
{
    if (!pairs.count)
        return;
    double even = is_ratio(pairs) ? 1 : 0, above = 0, below = 0;
    for (size_t i = 0; i < pairs.count; i++) {
        above += selection_number(select_row(pairs, i), "figure") > even;
        below += selection_number(select_row(pairs, i), "figure") < even;
    }
    size_t row = csv_add_row(means);
    csv_copy(means, row, pairs.table, pairs.rows[0], pairing_columns);
    csv_set(means, row, "over", over);
    csv_set_number(means, row, "scenarios", (double)pairs.count);
    csv_set_number(means, row, "mean", mean_of(pairs, "figure"));
    csv_set_number(means, row, "low", mean_of(pairs, "low"));
    csv_set_number(means, row, "high", mean_of(pairs, "high"));
    csv_set(means, row, "min", selection_text(extreme_of(pairs, false), "figure"));
    csv_set(means, row, "min_scenario", selection_text(extreme_of(pairs, false), "scenario"));
    csv_set(means, row, "max", selection_text(extreme_of(pairs, true), "figure"));
    csv_set(means, row, "max_scenario", selection_text(extreme_of(pairs, true), "scenario"));
    csv_set_number(means, row, "above", above);
    csv_set_number(means, row, "below", below);
    csv_set(means, row, "show", setting_of(declaration, "show"));
}

static void add_verdict(csv_table *targets, selection declaration, selection pairs)
{
    static const char *const sides[] = {"contender", "against", NULL};
    const char *relation = setting_of(declaration, "relation");
    double threshold = selection_number(select_where(declaration, "key", "threshold"), "value");
    bool is_limit = strcmp(relation, "at most") == 0 || strcmp(relation, "below") == 0;
    bool is_strict = strcmp(relation, "above") == 0 || strcmp(relation, "below") == 0;
    selection worst = select_row(extreme_of(pairs, is_limit), 0);
    selection judged = strcmp(setting_of(declaration, "statistic"), "worst") == 0 ? worst : pairs;
    size_t row = csv_add_row(targets);
    csv_set(targets, row, "target", selection_text(pairs, "comparison"));
    csv_copy(targets, row, pairs.table, pairs.rows[0], sides);
    csv_set(targets, row, "measured",
            pool_format(pairs.memory, "%s against %s: %s %s, over %s in %s",
                        selection_text(pairs, "contender"), selection_text(pairs, "against"),
                        setting_of(declaration, "statistic"), selection_text(pairs, "measure"),
                        setting_of(declaration, "scenarios"), selection_list(pairs, "experiment")));
    csv_set_number(targets, row, "figure", mean_of(judged, "figure"));
    /* As stored, so that the verdict is the one that a reader of the table would give. */
    double margin = (csv_number(targets, row, "figure") - threshold) * (is_limit ? -1 : 1);
    csv_set(targets, row, "unit", unit_of(pairs));
    csv_set(targets, row, "relation", relation);
    csv_set_number(targets, row, "threshold", threshold);
    csv_set(targets, row, "met", margin > 0 || (margin == 0 && !is_strict) ? "yes" : "no");
    csv_set_number(targets, row, "scenarios", (double)pairs.count);
    csv_set(targets, row, "worst_scenario", selection_text(worst, "scenario"));
    csv_set(targets, row, "worst", selection_text(worst, "figure"));
    csv_set_number(targets, row, "low", mean_of(judged, "low"));
    csv_set_number(targets, row, "high", mean_of(judged, "high"));
}

static bool is_affine(selection row, const void *column)
{
    return family_counts_as_affine(selection_text(row, column));
}

static void summarise(comparison_tables *tables, selection declarations)
{
    csv_groups groups = csv_group_by(&tables->pairs, pairing_columns);
    for (size_t i = 0; i < groups.count; i++) {
        selection pairs = {&tables->pairs, groups.items[i]->rows, groups.items[i]->count,
                           declarations.memory};
        selection declaration = select_like(declarations, "comparison", pairs);
        add_means(&tables->means, declaration, pairs, "all");
        add_means(&tables->means, declaration, select_if(pairs, is_affine, "family"), "affine");
        for (const selection *family = select_groups(pairs, "family"); family->count; family++)
            add_means(&tables->means, declaration, *family, selection_text(*family, "family"));
        if (*setting_of(declaration, "relation"))
            add_verdict(&tables->targets, declaration, pairs);
    }
    csv_groups_free(&groups);
}

warp_status comparisons_compute(const csv_table *declared, const char *folder,
                                comparison_tables *tables, warp_message *message)
{
    enum { RECORD, SCORES, TIMING, COUNTS, FILES };
    static const char *const names[] = {"run.csv", "scores.csv", "timing.csv", "counts.csv"};
    csv_table files[FILES] = {0};
    warp_status status = WARP_OK;
    for (int i = 0; status == WARP_OK && i < FILES; i++)
        status = csv_read_optional(folder, names[i], &files[i], message);
    pool memory = {0};
    pair_inputs inputs = {select_all(&files[SCORES], &memory), select_all(&files[TIMING], &memory),
                          select_all(&files[COUNTS], &memory),
                          record_get(&files[RECORD], "headline")};
    if (!*inputs.headline)
        inputs.headline = selection_text(inputs.scores, "experiment");
    selection declarations = select_all(declared, &memory);
    *tables = (comparison_tables){0};
    for (const selection *each = select_groups(declarations, "comparison"); each->count; each++)
        pairs_add(&tables->pairs, *each, &inputs);
    summarise(tables, declarations);
    pool_free(&memory);
    for (int i = 0; i < FILES; i++)
        csv_free(&files[i]);
    return status;
}

void comparisons_free(comparison_tables *tables)
{
    csv_free(&tables->pairs);
    csv_free(&tables->means);
    csv_free(&tables->targets);
}

static warp_status replace(const csv_table *table, const char *folder, const char *name,
                           warp_message *message)
{
    if (table->row_count > 0)
        return csv_write(table, folder, name, message);
    char *path = must_format("%s/%s", folder, name);
    warp_status status =
        remove(path) == 0 || errno == ENOENT ? WARP_OK : file_failure(message, "remove", path);
    free(path);
    return status;
}

warp_status comparisons_write(const csv_table *declared, const char *folder, const char *out,
                              warp_message *message)
{
    comparison_tables tables;
    const csv_table *const written[] = {declared, &tables.pairs, &tables.means, &tables.targets};
    static const char *const names[] = {"declarations.csv", "pairs.csv", "comparisons.csv",
                                        "targets.csv"};
    warp_status status = comparisons_compute(declared, folder, &tables, message);
    for (size_t i = 0; status == WARP_OK && i < sizeof names / sizeof *names; i++)
        status = replace(written[i], out, names[i], message);
    comparisons_free(&tables);
    return status;
}
