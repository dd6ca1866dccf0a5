/* An experiment's keys. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/cli/numbers.h"
#include "harness/suite/reader.h"
#include "harness/support/memory.h"

#include <stdlib.h>
#include <string.h>

#define USUAL_SCENARIOS "rotate-30, rotate-45, enlarge-2.5, reduce-3.3, keystone"
#define USUAL_ALGORITHMS                                                                           \
    "pixman {bilinear,catmull-rom}, cairo {good,best}, rowbuffer, fullbuffer, adaptive"

const char *const suite_keys[] = {
    "version",     "include",      "show",      "measure",      "images",         "scenarios",
    "algorithms",  "filters",      "plugins",   "format",       "threads",        "isa",
    "edge",        "sharp_pixels", "symmetric", "quality_size", "quality_source", "time_size",
    "time_source", "seconds",      "samples",   "timeout",      "strides",        "angles",
    "turns",       "question",     NULL};
const char *const *const experiment_keys = suite_keys + 3;
const char *const measure_names[] = {"quality",    "crops",    "rows", "shift", "time",
                                     "counts",     "response", "maps", "loss",  "compound",
                                     "steadiness", "ringing",  NULL};
const char *const reader_no_yes[] = {"no", "yes", "false", "true", "off", "on", NULL};

warp_status reader_choose(const char *what, const char *given, const char *const *names, int *index,
                          warp_message *message)
{
    int found = warp_name_index(given, names);
    if (found < 0)
        return warp_fail_unknown(message, what, given, names);
    *index = found;
    return WARP_OK;
}

const setting *reader_find(const suite_reader *in, const char *key)
{
    const setting *own = settings_find(in->own, key);
    return own ? own : settings_find(in->defaults, key);
}

static warp_status read_items(suite_reader *in, const char *text, item_reader *read_item,
                              int *count)
{
    /* A file's name may hold spaces and braces, and a contender has spaces between its parts. */
    words items = {0};
    warp_status status = WARP_OK;
    if (read_item == read_image_item)
        words_split(text, ",", &items);
    else
        status = words_of_list(text, read_item == read_algorithm_item ? "," : ", \t", &items,
                               in->message);
    for (size_t i = 0; status == WARP_OK && i < items.count; i++, ++*count)
        status = read_item(in, items.items[i]);
    words_free(&items);
    return status;
}

static warp_status read_list(suite_reader *in, const char *key, const char *usual,
                             item_reader *read_item)
{
    const section *within = settings_find(in->own, key) ? in->own : in->defaults;
    const setting *first = settings_find(within, key);
    int count = 0;
    if (!first)
        return read_items(in, usual, read_item, &count);
    for (size_t i = 0; i < within->count; i++) {
        const setting *line = &within->settings[i];
        warp_status status =
            strcmp(line->key, key) == 0 ? read_items(in, line->value, read_item, &count) : WARP_OK;
        if (status != WARP_OK)
            return settings_blame(in->file, line->line, status, in->message);
    }
    if (count > 0)
        return WARP_OK;
    warp_say(in->message, "the list is empty after '%s ='", key);
    return settings_blame(in->file, first->line, WARP_INVALID, in->message);
}

static warp_status read_measure_item(suite_reader *in, const char *item)
{
    int index = 0;
    warp_status status = reader_choose("measure", item, measure_names, &index, in->message);
    in->experiment->measures |= 1U << index;
    return status;
}

static warp_status read_angle_item(suite_reader *in, const char *item)
{
    experiment *own = in->experiment;
    return numbers_parse_one(item, APPEND(own->angles, own->angle_count), in->message);
}

static warp_status read_turns_item(suite_reader *in, const char *item)
{
    int turns = 0;
    warp_status status = numbers_parse_integer(item, 1, 3600, &turns, in->message);
    *APPEND(in->experiment->turns, in->experiment->turn_count) = turns;
    return status;
}

static warp_status read_positive(const char *text, double *value, warp_message *message)
{
    warp_status status = numbers_parse_one(text, value, message);
    if (status == WARP_OK && *value <= 0)
        return warp_fail(message, WARP_INVALID, "'%s' is not above zero", text);
    return status;
}

warp_status read_flag(const char *text, const char *const *names, bool *flag, warp_message *message)
{
    int index = 0;
    warp_status status = reader_choose("value", text, names, &index, message);
    *flag = index % 2;
    return status;
}

static warp_status read_single(suite_reader *in, const char *key, const char *text, bool *plugins)
{
    static const char *const strides[] = {"tight", "power-of-two", NULL};
    experiment *own = in->experiment;
    warp_message *message = in->message;
    if (strcmp(key, "quality_size") == 0)
        return numbers_parse_integer(text, 16, 8192, &own->quality_size, message);
    if (strcmp(key, "time_size") == 0)
        return numbers_parse_integer(text, 16, 32000, &own->time_size, message);
    if (strcmp(key, "samples") == 0)
        return numbers_parse_integer(text, 1, TIMING_MAX_SAMPLES, &own->rules.min_samples, message);
    if (strcmp(key, "quality_source") == 0)
        return read_positive(text, &own->quality_source, message);
    if (strcmp(key, "time_source") == 0)
        return read_positive(text, &own->time_source, message);
    if (strcmp(key, "seconds") == 0)
        return read_positive(text, &own->rules.seconds, message);
    if (strcmp(key, "timeout") == 0)
        return read_positive(text, &own->rules.timeout_seconds, message);
    if (strcmp(key, "strides") == 0)
        return read_flag(text, strides, &own->rules.power_of_two_strides, message);
    if (strcmp(key, "plugins") == 0)
        return read_flag(text, reader_no_yes, plugins, message);
    if (strcmp(key, "sharp_pixels") == 0)
        return read_flag(text, reader_no_yes, &own->sharp_pixels, message);
    if (strcmp(key, "symmetric") == 0)
        return read_flag(text, reader_no_yes, &own->symmetric, message);
    if (strcmp(key, "edge") == 0)
        return reader_choose("edge", text, warp_edge_names, &in->edge, message);
    return read_contender_setting(&in->common, key, text, message);
}

static warp_status read_singles(suite_reader *in, const section *within, bool *plugins)
{
    static const char *const others[] = {"version", "include",   "show",       "measure",
                                         "images",  "scenarios", "algorithms", "filters",
                                         "angles",  "turns",     "question",   NULL};
    for (size_t i = 0; within && i < within->count; i++) {
        const setting *each = &within->settings[i];
        if (warp_name_index(each->key, others) >= 0)
            continue;
        warp_status status =
            each->continues
                ? warp_fail(in->message, WARP_INVALID, "%s takes one value, on one line", each->key)
                : read_single(in, each->key, each->value, plugins);
        if (status != WARP_OK)
            return settings_blame(in->file, each->line, status, in->message);
    }
    return WARP_OK;
}

static warp_status read_scenarios(suite_reader *in)
{
    warp_status status = WARP_OK;
    for (size_t i = 0; !reader_find(in, "scenarios") && status == WARP_OK && i < in->file->count;
         i++)
        if (strcmp(in->file->sections[i].kind, "scenario") == 0)
            status = read_scenario_section(in, &in->file->sections[i]);
    if (status == WARP_OK && in->experiment->scenario_count == 0)
        status = read_list(in, "scenarios", USUAL_SCENARIOS, read_scenario_item);
    return status == WARP_OK && in->experiment->symmetric ? add_transposed_scenarios(in) : status;
}

warp_status read_experiment(suite_reader *in)
{
    static const struct {
        const char *key, *usual;
        item_reader *read_item;
    } lists[] = {{"measure", "quality, time, crops", read_measure_item},
                 {"images", "photographs", read_image_item},
                 {"filters", "", read_filter_item},
                 {"algorithms", USUAL_ALGORITHMS, read_algorithm_item},
                 {"angles", "45", read_angle_item},
                 {"turns", "15", read_turns_item}};
    *in->experiment =
        (experiment){.name = in->experiment->name,
                     .quality_size = 192,
                     .quality_source = 0.6,
                     .time_size = 1000,
                     .time_source = 17,
                     .rules = {.seconds = 0.2, .min_samples = 6, .timeout_seconds = 30}};
    in->common = (contender){.threads = 1};
    in->edge = -1;
    bool plugins = true;
    warp_status status = read_singles(in, in->defaults, &plugins);
    if (status == WARP_OK)
        status = read_singles(in, in->own, &plugins);
    for (size_t i = 0; status == WARP_OK && i < sizeof lists / sizeof *lists; i++)
        status = read_list(in, lists[i].key, lists[i].usual, lists[i].read_item);
    if (status == WARP_OK)
        status = read_scenarios(in);
    if (status == WARP_OK && plugins)
        status = add_plugins(in);
    if (status == WARP_OK && plugins)
        add_externals(in);
    words_free(&in->filters);
    return status;
}

void experiment_free(experiment *own)
{
    for (size_t i = 0; i < own->image_count; i++)
        suite_image_free(&own->images[i]);
    free(own->images);
    free(own->scenarios);
    free(own->contenders);
    free(own->angles);
    free(own->turns);
    free(own->name);
}
