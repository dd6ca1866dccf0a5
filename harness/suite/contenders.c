/* The `algorithms` and `filters` keys. */
#include "algorithms/core/format.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/core/threads.h"
#include "algorithms/filters/shape.h"
#include "algorithms/geometry/matrix.h"
#include "algorithms/kernels/isa.h"
#include "harness/cli/numbers.h"
#include "harness/contenders/filters.h"
#include "harness/suite/reader.h"
#include "harness/support/memory.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TRIAL_SECONDS 10
#define MAX_ISA_NAMES 16

static warp_status store(char *field, size_t size, const char *text, warp_message *message)
{
    if (snprintf(field, size, "%s", text) >= (int)size)
        return warp_fail(message, WARP_INVALID, "'%s' is too long", text);
    warp_lower_case(field);
    return WARP_OK;
}

static warp_status read_isa(contender *added, const char *value, warp_message *message)
{
    const char *names[MAX_ISA_NAMES + 1] = {"auto"};
    for (size_t i = 1; i < MAX_ISA_NAMES; i++)
        names[i] = warp_isa_name(i - 1);
    int index = 0;
    warp_status status = reader_choose("instruction set", value, names, &index, message);
    snprintf(added->isa, sizeof added->isa, "%s", index ? names[index] : "");
    return status;
}

warp_status read_contender_setting(contender *added, const char *key, const char *value,
                                   warp_message *message)
{
    int index = 0;
    warp_status status;
    if (warp_same_name(key, "threads"))
        return numbers_parse_integer(value, 1, WARP_MAX_THREADS, &added->threads, message);
    if (warp_same_name(key, "format")) {
        const char *names[WARP_FORMAT_COUNT + 1] = {NULL};
        for (int i = 0; i < WARP_FORMAT_COUNT; i++)
            names[i] = warp_formats[i].name;
        status = reader_choose("format", value, names, &index, message);
        added->format = (warp_format)index;
    } else if (warp_same_name(key, "isa")) {
        status = read_isa(added, value, message);
    } else {
        char *variant =
            must_format("%s%s%s=%s", added->variant, *added->variant ? "," : "", key, value);
        status = store(added->variant, sizeof added->variant, variant, message);
        free(variant);
    }
    return status;
}

static outcome try_planning(void *context, void *answer)
{
    (void)answer;
    const contender *tried = context;
    warp_request geometry = {
        .matrix = warp_identity, .source_width = 8, .source_height = 8, .width = 8, .height = 8};
    warp_request request = contender_request(tried, &geometry);
    warp_plan *plan;
    warp_message message;
    return outcome_of(warp_plan_create(tried->entry->algorithm, &request, &plan, &message),
                      &message);
}

static warp_status add_contender(suite_reader *in, contender added)
{
    /* Only the algorithm knows its variants, and a mistake should not wait for the run. */
    if (*added.variant) {
        outcome trial = isolate_run(try_planning, &added, NULL, 0, TRIAL_SECONDS);
        if (strcmp(trial.status, "invalid") == 0)
            return warp_fail(in->message, WARP_INVALID, "%s", trial.note.text);
    }
    experiment *own = in->experiment;
    char *label = contender_label(&added);
    bool is_new = true;
    for (size_t i = 0; is_new && i < own->contender_count; i++) {
        char *other = contender_label(&own->contenders[i]);
        is_new = strcmp(label, other) != 0;
        free(other);
    }
    free(label);
    if (is_new)
        *APPEND(own->contenders, own->contender_count) = added;
    return WARP_OK;
}

static warp_status add_with_filter(suite_reader *in, contender added, const char *filter)
{
    const char *warning = filter_name_warning(added.entry, filter);
    if (warning)
        words_index(&in->suite->warnings, warning);
    warp_status status =
        store(added.filter, sizeof added.filter, filter_own_name(added.entry, filter), in->message);
    return status == WARP_OK ? add_contender(in, added) : status;
}

/* With each of the experiment's filters that it has. Failing that, with its default, or with all
 * of its own if they are of another kind than those asked for; and with a warning. */
static warp_status add_with_usual_filters(suite_reader *in, contender added)
{
    warp_status status = WARP_OK;
    bool matched = false;
    for (size_t i = 0; status == WARP_OK && i < in->filters.count; i++) {
        if (!algorithm_offers_filter(added.entry, in->filters.items[i]))
            continue;
        matched = true;
        status = add_with_filter(in, added, in->filters.items[i]);
    }
    const char *const *own = algorithm_entry_filters(added.entry);
    bool only_default = in->filters.count == 0 || algorithm_takes_kernels(added.entry);
    if (!matched && in->filters.count > 0 && !contender_is_memory_baseline(&added)) {
        char *warning = must_format("%s has none of the suite's filters, so it runs with %s",
                                    added.entry->algorithm->name,
                                    only_default || !own[1] ? own[0] : "each of its own");
        words_index(&in->suite->warnings, warning);
        free(warning);
    }
    for (size_t i = 0; status == WARP_OK && !matched && own[i] && (i == 0 || !only_default); i++)
        status = add_with_filter(in, added, own[i]);
    return status;
}

static warp_status read_contender(suite_reader *in, contender added, const words *parts)
{
    const char *filter = NULL;
    warp_status status = WARP_OK;
    for (size_t i = 1; status == WARP_OK && i < parts->count; i++) {
        char *part = parts->items[i], *equals = strchr(part, '=');
        if (equals) {
            *equals = '\0';
            status = read_contender_setting(&added, part, equals + 1, in->message);
        } else if (filter || algorithm_entry_named(part, NULL)) {
            status = warp_fail(
                in->message, WARP_INVALID,
                "a comma is missing before '%s'; write ALGORITHM [FILTER] [KEY=VALUE]..., "
                "or {a,b} for several filters",
                part);
        } else if (!algorithm_offers_filter(added.entry, part)) {
            status = warp_fail_unknown(in->message, "filter", part,
                                       algorithm_entry_filters(added.entry));
        } else {
            filter = part;
        }
    }
    if (status != WARP_OK)
        return status;
    return filter ? add_with_filter(in, added, filter) : add_with_usual_filters(in, added);
}

warp_status read_algorithm_item(suite_reader *in, const char *item)
{
    words parts = {0};
    words_split(item, " \t", &parts);
    char *name = parts.count ? parts.items[0] : (char[]){""};
    warp_lower_case(name);
    contender added = in->common;
    added.entry = algorithm_entry_named(name, in->message);
    if (!added.entry)
        added.entry = memory_baseline_named(name);
    warp_status status = WARP_OK;
    if (added.entry)
        status = read_contender(in, added, &parts);
    else if (algorithm_table_knows_peer(name))
        words_index(&in->suite->absent_peers, name);
    else
        status = WARP_INVALID;
    words_free(&parts);
    return status;
}

warp_status read_filter_item(suite_reader *in, const char *item)
{
    bool known = false;
    for (size_t i = 0; !known && algorithm_entry_at(i); i++)
        known = algorithm_offers_filter(algorithm_entry_at(i), item);
    words_add(&in->filters, item);
    return known ? WARP_OK : warp_fail_unknown(in->message, "filter", item, warp_shape_names);
}

warp_status add_plugins(suite_reader *in)
{
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && algorithm_entry_at(i); i++) {
        contender added = in->common;
        added.entry = algorithm_entry_at(i);
        bool wanted = added.entry->kind == ENTRY_PLUGIN;
        for (size_t j = 0; j < in->experiment->contender_count; j++)
            wanted &= in->experiment->contenders[j].entry->algorithm != added.entry->algorithm;
        if (wanted)
            status = add_with_usual_filters(in, added);
    }
    return status;
}

warp_format experiment_source_format(const experiment *own)
{
    for (size_t i = 0; i < own->contender_count; i++)
        if (!warp_formats[own->contenders[i].format].is_float)
            return WARP_ARGB32;
    return WARP_RGBA_FLOAT;
}

/* They take the source as it is, so that their joining changes nobody's scores. */
void add_externals(suite_reader *in)
{
    experiment *own = in->experiment;
    warp_format format = own->contender_count ? experiment_source_format(own) : WARP_ARGB32;
    for (size_t i = 0; i < in->external_count; i++) {
        contender added = in->externals[i];
        added.format = format;
        added.has_own_times &= experiment_measures(own, MEASURE_TIME);
        *APPEND(own->contenders, own->contender_count) = added;
    }
}

size_t experiment_first_external(const experiment *own)
{
    size_t index = 0;
    while (index < own->contender_count && !contender_is_external(&own->contenders[index]))
        index++;
    return index;
}
