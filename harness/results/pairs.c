#include "harness/results/pairs.h"

#include "algorithms/core/text.h"
#include "harness/contenders/contender.h"
#include "harness/results/averages.h"

#include <fnmatch.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum pair_measure {
    SPEED_UP,
    TIME_RATIO,
    PIXEL_TIME_RATIO,
    SCRATCH_RATIO,
    PSNR_GAIN,
    BEATEN_BY
} pair_measure;

const char *const pair_measures[] = {
    "speed-up", "time-ratio", "pixel-time-ratio", "scratch-ratio", "psnr-gain", "beaten-by", NULL};
static const char *const measured_columns[] = {"total_ms",      "total_ms",         "ns_per_pixel",
                                               "scratch_bytes", "interior_psnr_db", "total_ms"};

bool pattern_fits(const char *pattern, const char *text)
{
    return warp_same_name(pattern, text) || fnmatch(pattern, text, FNM_CASEFOLD) == 0;
}

/* A folder may be read without the plugins that ran in it, so an unknown name is a plugin's. */
static entry_kind kind_of_label(const char *label)
{
    char *name = must_format("%.*s", (int)strcspn(label, " "), label);
    const algorithm_entry *entry = memory_baseline_named(name);
    bool is_peer = algorithm_table_knows_peer(name);
    if (!entry && !is_peer)
        entry = algorithm_entry_named(name, NULL);
    free(name);
    return is_peer ? ENTRY_MODULE_PEER : entry ? entry->kind : ENTRY_PLUGIN;
}

bool pattern_names_label(const char *pattern, const char *label)
{
    if (warp_same_name(pattern, "plugins"))
        return kind_of_label(label) == ENTRY_PLUGIN;
    if (warp_same_name(pattern, "peers"))
        return kind_of_label(label) != ENTRY_PLUGIN && kind_of_label(label) != ENTRY_LIBRARY;
    return pattern_fits(pattern, label);
}

bool pattern_names_scenario(const char *pattern, const char *scenario, const char *family)
{
    if (warp_same_name(pattern, "all"))
        return strcmp(family, "right-angle") != 0;
    if (warp_same_name(pattern, "affine"))
        return family_counts_as_affine(family);
    return warp_same_name(pattern, family) || pattern_fits(pattern, scenario);
}

typedef struct pairing {
    selection declaration;
    pair_measure measure;
    selection theirs; /* the rows in which to look for the other side */
    csv_table *pairs;
} pairing;

static selection declared(selection declaration, const char *key)
{
    return select_where(declaration, "key", key);
}

/* `context` is rows of a declaration. Whether one of them names this row of measurements. */
static bool is_named(selection row, const void *context)
{
    const selection *patterns = context;
    for (size_t i = 0; i < patterns->count; i++) {
        const char *key = selection_text(select_row(*patterns, i), "key");
        const char *pattern = selection_text(select_row(*patterns, i), "value");
        if (strcmp(key, "scenarios") == 0
                ? pattern_names_scenario(pattern, selection_text(row, "scenario"),
                                         selection_text(row, "family"))
            : strstr(key, "experiment")
                ? warp_same_name(pattern, selection_text(row, "experiment"))
                : pattern_names_label(pattern, selection_text(row, "label")))
            return true;
    }
    return false;
}

static selection select_named(selection rows, selection patterns)
{
    return select_if(rows, is_named, &patterns);
}

/* `beaten-by` needs a quality as well as a time. */
static bool has_no_figure(selection row, const void *context)
{
    const pair_measure *measure = context;
    return isnan(selection_number(row, measured_columns[*measure])) ||
           (*measure == BEATEN_BY && isnan(selection_number(row, measured_columns[PSNR_GAIN])));
}

/* The rule for missing figures. A contender that refused a scenario, or had nothing to measure in
 * it, takes no part there. One that failed does, and spoils the comparison. */
static bool takes_part(selection row, const void *context)
{
    const pair_measure *measure = context;
    const char *time_status = *measure == BEATEN_BY ? selection_text(row, "time_status") : "";
    return !has_no_figure(row, measure) || status_is_fault(selection_text(row, "status")) ||
           (*time_status && status_is_fault(time_status));
}

/* The factor from a ratio of times to one end of its interval. The two times' margins add in
 * quadrature, as independent errors do. That is too wide for an error that they share. */
static double margin_of(selection top, const char *top_end, selection bottom,
                        const char *bottom_end)
{
    return exp(
        hypot(log(selection_number(top, top_end) / selection_number(top, "total_ms")),
              log(selection_number(bottom, bottom_end) / selection_number(bottom, "total_ms"))));
}

static bool is_faster_and_better(selection row, const void *than)
{
    const selection *ours = than;
    return selection_number(row, "total_ms") < selection_number(*ours, "total_ms") &&
           selection_number(row, "interior_psnr_db") > selection_number(*ours, "interior_psnr_db");
}

static void add_pair(const pairing *own, selection ours, selection others, const char *against)
{
    static const char *const copied[] = {"experiment", "scenario", "family", "angle", "scale",
                                         "filter",     "isa",      "kind",   NULL};
    const char *column = measured_columns[own->measure];
    selection other = select_if(others, has_no_figure, &own->measure);
    bool failed = other.count || has_no_figure(ours, &own->measure);
    if (own->measure == BEATEN_BY)
        others = select_if(others, is_faster_and_better, &ours);
    if (!other.count)
        other = own->measure == PSNR_GAIN ? select_max(others, column) : select_min(others, column);
    csv_table *pairs = own->pairs;
    size_t row = csv_add_row(pairs);
    csv_set(pairs, row, "comparison", selection_text(own->declaration, "comparison"));
    csv_set(pairs, row, "contender", selection_text(ours, "label"));
    csv_set(pairs, row, "against", against);
    csv_set(pairs, row, "measure", pair_measures[own->measure]);
    csv_copy(pairs, row, ours.table, ours.rows[0], copied);
    csv_set(pairs, row, "other", selection_text(other, "label"));

    selection top = own->measure == SPEED_UP ? other : ours;
    selection bottom = own->measure == SPEED_UP ? ours : other;
    double a = selection_number(top, column), b = selection_number(bottom, column);
    double figure = own->measure == PSNR_GAIN ? a - b : a / b;
    if (own->measure == BEATEN_BY)
        figure = failed ? NAN : (double)others.count;
    double timed = own->measure <= PIXEL_TIME_RATIO ? figure : NAN;
    csv_set_number(pairs, row, "figure", figure);
    csv_set_number(pairs, row, "low",
                   timed / margin_of(top, "total_low_ms", bottom, "total_high_ms"));
    csv_set_number(pairs, row, "high",
                   timed * margin_of(top, "total_high_ms", bottom, "total_low_ms"));
}

/* One contender's rows against the best of `others` in each scenario. */
static void add_scenarios(const pairing *own, selection ours, selection others, const char *against)
{
    selection elsewhere = declared(own->declaration, "against_experiment");
    if (elsewhere.count)
        against = pool_format(ours.memory, "%s in %s",
                              strcmp(against, selection_text(ours, "label")) ? against : "itself",
                              selection_text(elsewhere, "value"));
    else
        others = select_except(others, "label", selection_text(ours, "label"));
    for (size_t i = 0; i < ours.count; i++) {
        selection row = select_row(ours, i), there = select_like(others, "scenario", row);
        if (!elsewhere.count)
            there = select_like(there, "experiment", row);
        if (there.count)
            add_pair(own, row, there, against);
    }
}

/* If both patterns have a *, it stands for the same text in both. */
static const char *linked(const char *pattern, const char *our_pattern, selection ours)
{
    const char *star = strchr(pattern, '*'), *our_star = strchr(our_pattern, '*');
    const char *label = selection_text(ours, "label");
    int length = (int)strlen(label) - (int)strlen(our_pattern) + 1;
    if (!star || !our_star || strchr(our_star + 1, '*') || length < 0)
        return pattern;
    return pool_format(ours.memory, "%.*s%.*s%s", (int)(star - pattern), pattern, length,
                       label + (our_star - our_pattern), star + 1);
}

static void add_contender(const pairing *own, selection ours, const char *our_pattern)
{
    selection best_of = declared(own->declaration, "against_best");
    if (best_of.count)
        add_scenarios(own, ours, select_named(own->theirs, best_of),
                      pool_format(ours.memory, "the best of %s", selection_list(best_of, "value")));
    selection each = declared(own->declaration, "against");
    for (const selection *other = select_groups(own->theirs, "label"); other->count; other++) {
        const char *label = selection_text(*other, "label");
        bool wanted = false;
        for (size_t i = 0; i < each.count; i++)
            wanted |= pattern_names_label(
                linked(selection_text(select_row(each, i), "value"), our_pattern, ours), label);
        if (wanted)
            add_scenarios(own, ours, *other, label);
    }
}

static void add_measure(pairing own, const pair_inputs *inputs)
{
    /* A row of scores.csv with no kind of image was only timed. */
    selection rows = own.measure >= PSNR_GAIN       ? select_except(inputs->scores, "kind", "")
                     : own.measure == SCRATCH_RATIO ? inputs->counts
                                                    : inputs->timing;
    selection experiments = declared(own.declaration, "experiments");
    selection elsewhere = declared(own.declaration, "against_experiment");
    rows = select_if(rows, takes_part, &own.measure);
    selection here = experiments.count ? select_named(rows, experiments)
                                       : select_where(rows, "experiment", inputs->headline);
    here = select_named(here, declared(own.declaration, "scenarios"));
    own.theirs = elsewhere.count ? select_named(rows, elsewhere) : here;
    selection patterns = declared(own.declaration, "contender");
    for (const selection *ours = select_groups(here, "label"); ours->count; ours++) {
        size_t first = 0;
        while (first < patterns.count &&
               !select_named(select_row(*ours, 0), select_row(patterns, first)).count)
            first++;
        if (first < patterns.count)
            add_contender(&own, *ours, selection_text(select_row(patterns, first), "value"));
    }
}

void pairs_add(csv_table *pairs, selection declaration, const pair_inputs *inputs)
{
    selection measures = declared(declaration, "measure");
    for (pair_measure each = SPEED_UP; each <= BEATEN_BY; each++)
        if (select_where(measures, "value", pair_measures[each]).count)
            add_measure((pairing){declaration, each, .pairs = pairs}, inputs);
}
