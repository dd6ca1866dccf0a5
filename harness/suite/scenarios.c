/* The `scenarios` key, and [scenario NAME] sections. */
#include "algorithms/core/image.h"
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/suite/reader.h"
#include "harness/support/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static warp_status add_scenario(suite_reader *in, suite_scenario added, const char *name)
{
    experiment *own = in->experiment;
    if (snprintf(added.name, sizeof added.name, "%s", name) >= (int)sizeof added.name)
        return warp_fail(in->message, WARP_INVALID, "the name '%s' is too long", name);
    if (!added.is_own)
        warp_lower_case(added.name);
    for (size_t i = 0; i < own->scenario_count; i++)
        if (strcmp(own->scenarios[i].name, added.name) == 0)
            return WARP_OK;
    *APPEND(own->scenarios, own->scenario_count) = added;
    return WARP_OK;
}

/* A matrix may go on over several lines. Free the result. */
static char *whole_value(const section *own, size_t first)
{
    char *text = must_copy(own->settings[first].value);
    for (size_t i = first + 1; i < own->count && own->settings[i].continues; i++) {
        char *longer = must_format("%s\n%s", text, own->settings[i].value);
        free(text);
        text = longer;
    }
    return text;
}

static warp_status set_own(suite_scenario *built, const char *key, const char *text,
                           warp_message *message)
{
    if (strcmp(key, "edge") != 0)
        return transform_set(&built->own, key, text, message);
    int edge = 0;
    warp_status status = reader_choose("edge", text, warp_edge_names, &edge, message);
    built->shape.edge = (warp_edge)edge;
    return status;
}

static warp_status finish_own(suite_reader *in, const section *own, suite_scenario built,
                              const char *name)
{
    /* The family depends little on the image's size, and must be the same for all. */
    warp_request request = {0};
    if (transform_resolve(&built.own, 1000, 1000, &request, in->message) != WARP_OK)
        request.matrix = built.own.matrix;
    scenario_describe(&request.matrix, &built.shape);
    return settings_blame(in->file, own->line, add_scenario(in, built, name), in->message);
}

/* Takes the settings from `next` on. A sweep branches into one scenario for each of its values. */
static warp_status build_own(suite_reader *in, const section *own, size_t next,
                             suite_scenario built, const char *name)
{
    while (next < own->count && own->settings[next].continues)
        next++;
    if (next == own->count)
        return finish_own(in, own, built, name);
    const setting *current = &own->settings[next];
    char *text = whole_value(own, next);
    bool sweeps = strchr(text, '{') &&
                  (strcmp(current->key, "rotate") == 0 || strcmp(current->key, "scale") == 0);
    words values = {0};
    warp_status status = WARP_OK;
    if (sweeps)
        status = settings_blame(in->file, current->line, words_expand(text, &values, in->message),
                                in->message);
    else
        words_add(&values, text);
    for (size_t i = 0; status == WARP_OK && i < values.count; i++) {
        suite_scenario branch = built;
        const char *value = values.items[i];
        char *longer = sweeps ? must_format("%s-%s", name, value) : must_copy(name);
        status = settings_blame(in->file, current->line,
                                set_own(&branch, current->key, value, in->message), in->message);
        if (sweeps && !warp_read_number(&value, &branch.shape.parameter))
            branch.shape.parameter = NAN;
        if (status == WARP_OK)
            status = build_own(in, own, next + 1, branch, longer);
        free(longer);
    }
    words_free(&values);
    free(text);
    return status;
}

warp_status read_scenario_section(suite_reader *in, const section *own)
{
    suite_scenario blank = {.is_own = true, .shape = {.parameter = NAN}};
    blank.shape.edge = in->edge < 0 ? WARP_EDGE_NONE : (warp_edge)in->edge;
    return build_own(in, own, 0, blank, own->name);
}

warp_status read_scenario_item(suite_reader *in, const char *item)
{
    for (size_t i = 0; i < in->file->count; i++) {
        const section *each = &in->file->sections[i];
        if (strcmp(each->kind, "scenario") == 0 && warp_same_name(each->name, item))
            return read_scenario_section(in, each);
    }
    suite_scenario named = {0};
    warp_status status = scenario_parse(item, &named.shape, in->message);
    if (in->edge >= 0)
        named.shape.edge = (warp_edge)in->edge;
    return status == WARP_OK ? add_scenario(in, named, item) : status;
}

static bool has_transpose_of(const suite_scenario *all, size_t count, const suite_scenario *one)
{
    for (size_t i = 0; i < count; i++)
        if (!all[i].is_own && scenario_is_transpose_of(&all[i].shape, &one->shape))
            return true;
    return false;
}

warp_status add_transposed_scenarios(suite_reader *in)
{
    experiment *own = in->experiment;
    suite_scenario *listed = own->scenarios;
    size_t count = own->scenario_count;
    own->scenarios = NULL;
    own->scenario_count = 0;
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < count; i++) {
        *APPEND(own->scenarios, own->scenario_count) = listed[i];
        char *name = must_format("%s-transposed", listed[i].name);
        if (!listed[i].is_own && !has_transpose_of(listed, count, &listed[i]))
            status = read_scenario_item(in, name);
        free(name);
    }
    free(listed);
    return status;
}
