#include "harness/results/averages.h"

#include "harness/results/groups.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CONTENDER_COLUMNS "algorithm", "filter", "variant", "isa", "threads", "format", "label"
#define TIME_COLUMNS "plan_ms", "run_ms", "total_ms", "total_low_ms", "total_high_ms"

static const char *const trial_columns[] = {"experiment", "scenario", "label", NULL};
static const char *const quality_columns[] = {"psnr_db", "interior_psnr_db", "ssim",
                                              "interior_ssim", NULL};

#define QUALITY_COLUMN_COUNT 4

void averages_join_times(csv_table *results, const csv_table *timing)
{
    static const char *const copied[] = {TIME_COLUMNS, "noisy", NULL};
    csv_groups timed = csv_group_by(timing, trial_columns);
    for (size_t row = 0; row < results->row_count; row++) {
        const csv_group *match = csv_group_like(&timed, results, row);
        size_t from = match ? match->rows[0] : timing->row_count;
        csv_copy(results, row, timing, from, copied);
        csv_set(results, row, "time_status", csv_text(timing, from, "status"));
        csv_set(results, row, "timed_width", csv_text(timing, from, "width"));
        csv_set(results, row, "timed_height", csv_text(timing, from, "height"));
    }
    csv_groups_free(&timed);
}

static const char *kind_to_average(const csv_table *results, const csv_group *images)
{
    static const char *const preferred[] = {"file", "photo"};
    for (size_t kind = 0; kind < 2; kind++)
        for (size_t i = 0; i < images->count; i++)
            if (csv_is(results, images->rows[i], "kind", preferred[kind]))
                return preferred[kind];
    return "synthetic";
}

static size_t start_score(csv_table *scores, const csv_table *from, size_t row)
{
    static const char *const copied[] = {
        "experiment",    "scenario",        "family", "angle", "scale",
        "parameter",     CONTENDER_COLUMNS, "status", "note",  "source_width",
        "source_height", "width",           "height", NULL};
    size_t added = csv_add_row(scores);
    csv_copy(scores, added, from, row, copied);
    return added;
}

static void add_score(csv_table *scores, const csv_table *results, const csv_group *images)
{
    const char *kind = kind_to_average(results, images);
    double sums[QUALITY_COLUMN_COUNT] = {0}, count = 0;
    size_t shown = results->row_count; /* the first failure, or else any image that counts */
    for (size_t i = 0; i < images->count; i++) {
        size_t row = images->rows[i];
        if (!csv_is(results, row, "kind", kind))
            continue;
        if (shown == results->row_count || csv_is(results, shown, "status", "ok"))
            shown = row;
        count++;
        for (int c = 0; c < QUALITY_COLUMN_COUNT; c++) {
            double value = csv_is(results, row, "status", "ok")
                               ? csv_number(results, row, quality_columns[c])
                               : NAN;
            sums[c] += value > HIGHEST_TRUSTED_DB ? HIGHEST_TRUSTED_DB : value;
        }
    }
    size_t added = start_score(scores, results, shown);
    csv_set(scores, added, "kind", kind);
    csv_set_number(scores, added, "images", count);
    for (int c = 0; c < QUALITY_COLUMN_COUNT; c++)
        csv_set_number(scores, added, quality_columns[c], sums[c] / count);
}

csv_table averages_over_images(const csv_table *results, const csv_table *timing)
{
    csv_table scores = {0};
    csv_groups scored = csv_group_by(results, trial_columns);
    for (size_t i = 0; i < scored.count; i++)
        add_score(&scores, results, scored.items[i]);
    for (size_t row = 0; row < timing->row_count; row++)
        if (!csv_group_like(&scored, timing, row))
            start_score(&scores, timing, row);
    csv_groups_free(&scored);
    averages_join_times(&scores, timing);
    return scores;
}

/* "400x400", or "mixed" if a mean of these times would be over outputs of several sizes. */
static void set_timed_size(csv_table *summary, size_t row, const csv_table *scores,
                           const csv_group *scenarios)
{
    csv_set(summary, row, "timed_size", "");
    for (size_t i = 0; i < scenarios->count; i++) {
        const char *width = csv_text(scores, scenarios->rows[i], "timed_width");
        char *size =
            must_format("%sx%s", width, csv_text(scores, scenarios->rows[i], "timed_height"));
        if (*width && !csv_is(summary, row, "timed_size", size))
            csv_set(summary, row, "timed_size",
                    csv_is(summary, row, "timed_size", "") ? size : "mixed");
        free(size);
    }
}

/* A missing figure is NAN, so a contender that lacks one scenario gets no mean. */
static void add_means(csv_table *summary, const csv_table *scores, const csv_group *scenarios)
{
    static const char *const copied[] = {"experiment", "family", CONTENDER_COLUMNS, "kind", NULL};
    static const char *const times[] = {TIME_COLUMNS, NULL};
    size_t added = csv_add_row(summary);
    csv_copy(summary, added, scores, scenarios->rows[0], copied);
    double count = (double)scenarios->count, scored = 0, timed = 0;
    for (size_t i = 0; i < scenarios->count; i++) {
        scored += !isnan(csv_number(scores, scenarios->rows[i], "psnr_db"));
        timed += !isnan(csv_number(scores, scenarios->rows[i], "total_ms"));
    }
    csv_set_number(summary, added, "scenarios", count);
    csv_set_number(summary, added, "scored", scored);
    csv_set_number(summary, added, "timed", timed);
    for (const char *const *column = quality_columns; *column; column++) {
        double sum = 0;
        for (size_t i = 0; i < scenarios->count; i++)
            sum += csv_number(scores, scenarios->rows[i], *column);
        csv_set_number(summary, added, *column, sum / count);
    }
    for (const char *const *column = times; *column; column++) {
        double sum = 0;
        for (size_t i = 0; i < scenarios->count; i++)
            sum += log(csv_number(scores, scenarios->rows[i], *column));
        csv_set_number(summary, added, *column, exp(sum / count));
    }
    set_timed_size(summary, added, scores, scenarios);
}

static void add_families(csv_table *summary, const csv_table *scores)
{
    static const char *const by[] = {"experiment", "family", "label", NULL};
    csv_groups families = csv_group_by(scores, by);
    for (size_t i = 0; i < families.count; i++)
        add_means(summary, scores, families.items[i]);
    csv_groups_free(&families);
}

bool family_counts_as_affine(const char *family)
{
    return strcmp(family, "perspective") != 0 && strcmp(family, "right-angle") != 0;
}

csv_table averages_over_families(const csv_table *scores)
{
    csv_table summary = {0}, affine = {0};
    for (size_t row = 0; row < scores->row_count; row++) {
        if (!family_counts_as_affine(csv_text(scores, row, "family")))
            continue;
        size_t added = csv_add_row(&affine);
        csv_copy(&affine, added, scores, row, NULL);
        csv_set(&affine, added, "family", "affine");
    }
    add_families(&summary, &affine);
    add_families(&summary, scores);
    csv_free(&affine);
    return summary;
}
