/* Who takes part in a comparison. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "harness/compare/comparison.h"
#include "harness/contenders/filters.h"
#include "harness/support/memory.h"

#include <string.h>

const char *const baseline_filters[BASELINE_COUNT] = {"bilinear", "catmull-rom"};

/* Besides each algorithm's default filter. The peers get a Lanczos kernel because we do, and their
 * ways of shrinking first, without which they alias. */
static const char *const second_filters[][2] = {
    {"cairo", "good"},
    {"cairo", "best"},
    {"rowbuffer", "tent"},
    {"rowbuffer", "lanczos3"},
    {"adaptive", "lanczos3"},
    {"pixman", "lanczos3"},
    {"opencv", "linear"},
    {"opencv", "cubic"},
    {"opencv", "lanczos4"},
    {"opencv", "area-cubic"},
    {"vips", "resize-bicubic"},
    {"vips", "resize-lanczos3"},
    {"zimg", "lanczos3"},
    {"llvmpipe", "anisotropic"},
    {"direct", "tent"},
    {"direct", "lanczos3"},
    {"imagemagick", "lanczos-sharp"},
};

static void enter(comparison *compared, const algorithm_entry *who, const char *filter)
{
    contender made = contender_of(who, filter ? filter_own_name(who, filter) : NULL);
    for (size_t i = 0; i < compared->count; i++)
        if (compared->entries[i].contender.entry == who &&
            strcmp(compared->entries[i].contender.filter, made.filter) == 0)
            return;
    *APPEND(compared->entries, compared->count) =
        (ranking_entry){.contender = made, .label = contender_label(&made)};
}

/* The reference is left out unless it is asked for: it would only be compared with itself. */
static bool is_wanted(const algorithm_entry *who, const name_list *algorithms)
{
    return algorithms->count > 0 ? warp_name_index(who->algorithm->name, algorithms->names) >= 0 ||
                                       who->kind == ENTRY_PLUGIN
                                 : !warp_same_name(who->algorithm->name, "supersample");
}

static void enter_with_usual_filters(comparison *compared, const algorithm_entry *who)
{
    enter(compared, who, NULL);
    for (size_t i = 0; i < sizeof second_filters / sizeof *second_filters; i++)
        if (warp_same_name(who->algorithm->name, second_filters[i][0]) &&
            algorithm_offers_filter(who, second_filters[i][1]))
            enter(compared, who, second_filters[i][1]);
}

/* One that the user named or loaded must not vanish for lack of the chosen filters. */
static void enter_those_asked_for(comparison *compared, const name_list *algorithms)
{
    for (size_t i = 0; algorithm_entry_at(i); i++) {
        const algorithm_entry *who = algorithm_entry_at(i);
        bool missing = who->kind == ENTRY_PLUGIN ||
                       warp_name_index(who->algorithm->name, algorithms->names) >= 0;
        for (size_t j = 0; j < compared->count; j++)
            missing &= compared->entries[j].contender.entry != who;
        if (missing)
            enter(compared, who, NULL);
    }
}

static warp_status refuse_filter(const char *filter, const name_list *algorithms,
                                 warp_message *message)
{
    const char *choices[MAX_NAMES + 1] = {NULL};
    int count = 0;
    for (size_t i = 0; algorithm_entry_at(i); i++)
        for (const char *const *name = algorithm_entry_filters(algorithm_entry_at(i)); *name;
             name++)
            if (is_wanted(algorithm_entry_at(i), algorithms) && count < MAX_NAMES &&
                warp_name_index(*name, choices) < 0)
                choices[count++] = *name;
    return warp_fail_unknown(message, "filter", filter, choices);
}

warp_status comparison_choose_contenders(comparison *compared, const options *chosen,
                                         warp_message *message)
{
    for (size_t i = 0; chosen->filters.count == 0 && algorithm_entry_at(i); i++)
        if (is_wanted(algorithm_entry_at(i), &chosen->algorithms))
            enter_with_usual_filters(compared, algorithm_entry_at(i));
    for (const char *const *filter = chosen->filters.names; *filter; filter++) {
        bool known = false;
        for (size_t i = 0; algorithm_entry_at(i); i++) {
            const algorithm_entry *who = algorithm_entry_at(i);
            if (is_wanted(who, &chosen->algorithms) && algorithm_offers_filter(who, *filter)) {
                enter(compared, who, *filter);
                known = true;
            }
        }
        if (!known)
            return refuse_filter(*filter, &chosen->algorithms, message);
    }
    enter_those_asked_for(compared, &chosen->algorithms);
    const algorithm_entry *pixman = algorithm_entry_named("pixman", message);
    for (int i = 0; pixman && i < BASELINE_COUNT; i++)
        enter(compared, pixman, baseline_filters[i]);
    return pixman ? WARP_OK : WARP_FAILED;
}
