#include "harness/report/data/findings.h"

#include <math.h>
#include <string.h>

#define MIN_SHOWN_DB 0.1

static const char *ratio_phrase(selection row)
{
    const char *measure = selection_text(row, "measure");
    double mean = selection_number(row, "mean"), low = selection_number(row, "low");
    double high = selection_number(row, "high");
    bool is_speed = strcmp(measure, "speed-up") == 0;
    int decimals = mean > 0 && mean < 0.1 ? 1 - (int)floor(log10(mean)) : mean < 2 ? 2 : mean < 10;
    const char *interval = isnan(low + high) ? ""
                                             : pool_format(row.memory, " (%.*f to %.*f)", decimals,
                                                           low, decimals, high);
    return pool_format(row.memory, "%.*f×%s %s", decimals, mean, interval,
                       is_speed                             ? "the speed"
                       : strcmp(measure, "time-ratio") == 0 ? "the time"
                       : strstr(measure, "pixel")           ? "the time for each pixel"
                                                            : "the scratch memory");
}

static const char *quality_phrase(selection row)
{
    double gain = selection_number(row, "mean"), loss = -selection_number(row, "min");
    if (selection_number(row, "scenarios") == 1 || fabs(gain) + fabs(loss) < MIN_SHOWN_DB / 2)
        return fabs(gain) < MIN_SHOWN_DB / 2 ? "the same PSNR"
                                             : pool_format(row.memory, "%.1f dB %s", fabs(gain),
                                                           gain > 0 ? "better" : "worse");
    const char *losses =
        loss <= 0
            ? "worse in none"
            : pool_format(row.memory, "worse in %s, by %s %.1f dB in %s",
                          selection_text(row, "below"), loss < MIN_SHOWN_DB ? "less than" : "up to",
                          fmax(loss, MIN_SHOWN_DB), selection_text(row, "min_scenario"));
    return pool_format(row.memory, "%.1f dB %s (%s)", fabs(gain), gain >= 0 ? "better" : "worse",
                       losses);
}

static const char *phrase(selection row)
{
    const char *measure = selection_text(row, "measure");
    if (isnan(selection_number(row, "mean")))
        return pool_format(row.memory, "no %s, since one of them failed in %s", measure,
                           selection_text(row, "min_scenario"));
    if (strcmp(measure, "beaten-by") == 0)
        return pool_format(row.memory, "beaten on both speed and quality in %s",
                           selection_number(row, "above") > 0 ? selection_text(row, "above")
                                                              : "none");
    return strcmp(measure, "psnr-gain") == 0 ? quality_phrase(row) : ratio_phrase(row);
}

/* `rows` has one for each measure. */
static finding finding_of(const result_set *results, selection rows, const char *question)
{
    double count = selection_number(select_max(rows, "scenarios"), "scenarios");
    const char *scope = result_set_declared(results, selection_text(rows, "comparison"), "scope");
    const char *scenarios = pool_format(rows.memory, "%g scenario%s", count, count == 1 ? "" : "s");
    const char *text = *scope ? pool_format(rows.memory, ", on %s (%s):", scope, scenarios)
                              : pool_format(rows.memory, ", over %s:", scenarios);
    for (size_t i = 0; i < rows.count; i++)
        text = pool_format(rows.memory, "%s %s%s", text, phrase(select_row(rows, i)),
                           i + 1 < rows.count ? "," : ".");
    return (finding){question, selection_text(rows, "contender"), selection_text(rows, "against"),
                     text};
}

typedef struct finding_list {
    finding *items;
    size_t count;
} finding_list;

static void add_answers(finding_list *list, const result_set *results, selection shown,
                        const char *question)
{
    bool has_answers = list->count > 0;
    for (const selection *named = select_groups(shown, "comparison"); named->count; named++) {
        const char *name = selection_text(*named, "comparison");
        /* The usual comparisons would give a second figure for what the suite's questions ask. */
        bool is_spare = has_answers && strncmp(name, "usual-", strlen("usual-")) == 0 &&
                        strcmp(name, "usual-plugins") != 0;
        if (is_spare || strcmp(result_set_declared(results, name, "question"), question) != 0)
            continue;
        for (const selection *ours = select_groups(*named, "contender"); ours->count; ours++)
            for (const selection *pair = select_groups(*ours, "against"); pair->count; pair++)
                *APPEND(list->items, list->count) = finding_of(results, *pair, question);
    }
}

const finding *findings_of(const result_set *results)
{
    selection shown =
        select_where(select_where(results->comparisons, "show", "yes"), "over", "all");
    selection questions =
        select_where(select_except(results->declarations, "comparison", ""), "key", "question");
    finding_list list = {0};
    for (const selection *each = select_groups(questions, "value"); each->count; each++)
        add_answers(&list, results, shown, selection_text(*each, "value"));
    add_answers(&list, results, shown, "");
    (void)APPEND(list.items, list.count);
    return pool_keep(shown.memory, list.items);
}

const char *finding_heading(const finding *all, const finding *each)
{
    if (strcmp(each->question, each == all ? "" : each[-1].question) == 0)
        return NULL;
    return *each->question ? each->question : "Other comparisons";
}
