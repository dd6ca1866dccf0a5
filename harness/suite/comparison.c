/* A [comparison NAME] section, checked and stored as rows of declarations.csv. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/cli/numbers.h"
#include "harness/results/pairs.h"
#include "harness/suite/reader.h"

#include <stdlib.h>
#include <string.h>

/* In the order of reading: the experiments come first, since the rest are looked for in them. */
const char *const comparison_keys[] = {
    "experiments", "against_experiment", "scenarios", "contender",
    "against",     "against_best",       "measure",   "goal",
    "show",        "question",           "scope",     NULL};

static void declare(const suite_reader *in, const char *key, const char *value)
{
    csv_table *table = &in->suite->comparisons;
    size_t row = csv_add_row(table);
    csv_set(table, row, "comparison", in->own->name);
    csv_set(table, row, "key", key);
    csv_set(table, row, "value", value);
}

/* The lines of a key, joined. NULL if they are empty; otherwise free it. */
static char *prose_of(const section *within, const char *key)
{
    char *text = NULL;
    for (size_t i = 0; within && i < within->count; i++) {
        const setting *line = &within->settings[i];
        if (strcmp(line->key, key) != 0 || !*line->value)
            continue;
        char *longer = text ? must_format("%s %s", text, line->value) : must_copy(line->value);
        free(text);
        text = longer;
    }
    return text;
}

static void declare_prose(const suite_reader *in, const char *key)
{
    char *text = prose_of(in->own, key);
    if (text)
        declare(in, key, text);
    free(text);
}

void declare_question(const suite_reader *in, const char *experiment_name)
{
    char *text = prose_of(settings_find(in->own, "question") ? in->own : in->defaults, "question");
    if (!text)
        return;
    csv_table *table = &in->suite->comparisons;
    size_t row = csv_add_row(table);
    csv_set(table, row, "comparison", "");
    csv_set(table, row, "key", "question");
    csv_set(table, row, "value", text);
    csv_set(table, row, "experiment", experiment_name);
    free(text);
}

/* Whether the comparison reads this experiment; any may be the headline if it names none. */
static bool reads(const suite_reader *in, const experiment *own)
{
    const csv_table *table = &in->suite->comparisons;
    bool named = !settings_find(in->own, "experiments");
    for (size_t row = 0; row < table->row_count; row++)
        named |= csv_is(table, row, "comparison", in->own->name) &&
                 strstr(csv_text(table, row, "key"), "experiment") &&
                 warp_same_name(csv_text(table, row, "value"), own->name);
    return named;
}

static bool experiment_has(const experiment *own, const char *key, const char *item)
{
    bool of_scenarios = strcmp(key, "scenarios") == 0, found = false;
    for (size_t i = 0; of_scenarios && i < own->scenario_count; i++)
        found |=
            pattern_names_scenario(item, own->scenarios[i].name, own->scenarios[i].shape.family);
    for (size_t i = 0; !of_scenarios && i < own->contender_count; i++) {
        char *label = contender_label(&own->contenders[i]);
        found |= pattern_names_label(item, label);
        free(label);
    }
    return found;
}

/* A misspelt name would otherwise leave the comparison out, or judge a goal on less. */
static warp_status check_item(const suite_reader *in, const char *key, const char *item)
{
    bool of_experiments = strstr(key, "experiment") != NULL;
    char *algorithm = must_format("%.*s", (int)strcspn(item, " "), item);
    bool found = in->comparisons_only || warp_same_name(item, "plugins") ||
                 warp_same_name(item, "peers") ||
                 (algorithm_table_knows_peer(algorithm) && !algorithm_entry_named(algorithm, NULL));
    free(algorithm);
    for (size_t i = 0; !found && i < in->suite->count; i++) {
        const experiment *own = &in->suite->experiments[i];
        found = of_experiments ? warp_same_name(item, own->name)
                               : reads(in, own) && experiment_has(own, key, item);
    }
    if (found)
        return WARP_OK;
    if (of_experiments)
        return warp_fail(in->message, WARP_INVALID, "there is no experiment named '%s'", item);
    return warp_fail(in->message, WARP_INVALID, "no %s of the compared experiments matches '%s'",
                     strcmp(key, "scenarios") == 0 ? "scenario" : "contender (ALGORITHM FILTER...)",
                     item);
}

static warp_status declare_choice(const suite_reader *in, const char *key, const char *given,
                                  const char *const *names)
{
    int index = 0;
    warp_status status = reader_choose(key, given, names, &index, in->message);
    declare(in, key, names[index]);
    return status;
}

static warp_status read_goal(const suite_reader *in, const char *text)
{
    static const char *const statistics[] = {"mean", "worst", NULL};
    static const char *const relations[] = {"at least", "at most", "above", "below", NULL};
    words parts = {0};
    words_split(text, " \t", &parts);
    if (parts.count < 4 || parts.count > 5 || settings_find(in->own, "measure")) {
        words_free(&parts);
        return warp_fail(in->message, WARP_INVALID,
                         "write a goal such as 'mean time-ratio at most 1.1' or 'worst psnr-gain "
                         "above 0', on one line and with no 'measure' key");
    }
    char *relation = parts.count == 5 ? must_format("%s %s", parts.items[2], parts.items[3])
                                      : must_copy(parts.items[2]);
    double threshold = 0;
    warp_status status = declare_choice(in, "statistic", parts.items[0], statistics);
    if (status == WARP_OK)
        status = declare_choice(in, "measure", parts.items[1], pair_measures);
    if (status == WARP_OK)
        status = declare_choice(in, "relation", relation, relations);
    if (status == WARP_OK)
        status = numbers_parse_one(parts.items[parts.count - 1], &threshold, in->message);
    declare(in, "threshold", "");
    csv_set_number(&in->suite->comparisons, in->suite->comparisons.row_count - 1, "value",
                   threshold);
    free(relation);
    words_free(&parts);
    return status;
}

static warp_status read_line(const suite_reader *in, const char *key, const char *text)
{
    if (strcmp(key, "goal") == 0)
        return read_goal(in, text);
    words items = {0};
    bool of_labels = strcmp(key, "contender") == 0 || strcmp(key, "against") == 0 ||
                     strcmp(key, "against_best") == 0;
    warp_status status = words_of_list(text, of_labels ? "," : ", \t", &items, in->message);
    for (size_t i = 0; status == WARP_OK && i < items.count; i++) {
        if (strcmp(key, "measure") == 0)
            status = declare_choice(in, key, items.items[i], pair_measures);
        else if ((status = check_item(in, key, items.items[i])) == WARP_OK)
            declare(in, key, items.items[i]);
    }
    words_free(&items);
    return status;
}

static warp_status read_key(const suite_reader *in, const char *key)
{
    size_t before = in->suite->comparisons.row_count;
    for (size_t i = 0; i < in->own->count; i++) {
        const setting *line = &in->own->settings[i];
        warp_status status =
            strcmp(line->key, key) == 0 ? read_line(in, key, line->value) : WARP_OK;
        if (status != WARP_OK)
            return settings_blame(in->file, line->line, status, in->message);
    }
    const setting *first = settings_find(in->own, key);
    if (!first || in->suite->comparisons.row_count > before)
        return WARP_OK;
    warp_say(in->message, "the list is empty after '%s ='", key);
    return settings_blame(in->file, first->line, WARP_INVALID, in->message);
}

static warp_status check_whole(const suite_reader *in)
{
    const csv_table *table = &in->suite->comparisons;
    for (size_t row = 0; row < table->row_count; row++)
        if (warp_same_name(csv_text(table, row, "comparison"), in->own->name))
            return warp_fail(in->message, WARP_INVALID, "there is already a comparison named '%s'",
                             in->own->name);
    if (!settings_find(in->own, "contender") ||
        (!settings_find(in->own, "against") && !settings_find(in->own, "against_best")))
        return warp_fail(in->message, WARP_INVALID,
                         "a comparison needs 'contender', and 'against' or 'against_best'");
    return WARP_OK;
}

warp_status read_comparison(suite_reader *in)
{
    warp_status status = settings_blame(in->file, in->own->line, check_whole(in), in->message);
    for (size_t i = 0; status == WARP_OK && strcmp(comparison_keys[i], "show") != 0; i++)
        status = read_key(in, comparison_keys[i]);
    bool has_goal = settings_find(in->own, "goal") != NULL, shown = !has_goal;
    const setting *show = reader_find(in, "show");
    if (status == WARP_OK && show)
        status =
            settings_blame(in->file, show->line,
                           read_flag(show->value, reader_no_yes, &shown, in->message), in->message);
    declare(in, "show", shown || settings_find(in->own, "question") ? "yes" : "no");
    declare_prose(in, "question");
    declare_prose(in, "scope");
    if (!settings_find(in->own, "scenarios"))
        declare(in, "scenarios", "all");
    if (!has_goal && !settings_find(in->own, "measure")) {
        declare(in, "measure", "speed-up");
        declare(in, "measure", "psnr-gain");
    }
    return status;
}
