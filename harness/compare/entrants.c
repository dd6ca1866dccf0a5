/* Who takes part in a comparison. */
#include "algorithms/core/message.h"
#include "algorithms/core/text.h"
#include "algorithms/filters/shape.h"
#include "harness/compare/comparison.h"
#include "harness/results/memory.h"

#include <string.h>

const char *const baseline_filters[BASELINE_COUNT] = {"bilinear", "catmull-rom"};

/* Besides each contender's default filter. The rivals get a Lanczos kernel because we do, and the
 * peers their ways of shrinking first, without which they alias. */
static const char *const second_filters[][2] = {
    {"cairo", "good"},         {"cairo", "best"},          {"rowbuffer", "tent"},
    {"rowbuffer", "lanczos3"}, {"adaptive", "lanczos3"},   {"pixman", "lanczos3"},
    {"opencv", "linear"},      {"opencv", "cubic"},        {"opencv", "lanczos4"},
    {"opencv", "area-cubic"},  {"vips", "resize-bicubic"}, {"imagemagick", "lanczos-sharp"},
};

static void enter(comparison *subject, const contender *who, const char *filter)
{
    entrant made = entrant_of(who, filter);
    for (size_t i = 0; i < subject->count; i++)
        if (subject->standings[i].entrant.contender == who &&
            strcmp(subject->standings[i].entrant.filter, made.filter) == 0)
            return;
    *APPEND(subject->standings, subject->count) =
        (standing){.entrant = made, .label = entrant_label(&made)};
}

/* Whoever offers the default kernel takes the aliases and cubic:B,C too. */
static bool has_filter(const contender *who, const char *filter)
{
    const char *const *listed = contender_filters(who);
    warp_shape shape;
    return warp_name_index(filter, listed) >= 0 ||
           (who->kind <= CONTENDER_ADAPTER && warp_name_index(warp_shape_names[0], listed) >= 0 &&
            warp_shape_parse(filter, &shape, NULL) == WARP_OK);
}

/* The reference is left out unless it is asked for: it would only be compared with itself. */
static bool is_wanted(const contender *who, const name_list *algorithms)
{
    return algorithms->count > 0 ? warp_name_index(who->algorithm->name, algorithms->names) >= 0 ||
                                       who->kind == CONTENDER_PLUGIN
                                 : !warp_same_name(who->algorithm->name, "supersample");
}

static void enter_with_usual_filters(comparison *subject, const contender *who)
{
    enter(subject, who, NULL);
    for (size_t i = 0; i < sizeof second_filters / sizeof *second_filters; i++)
        if (warp_same_name(who->algorithm->name, second_filters[i][0]) &&
            has_filter(who, second_filters[i][1]))
            enter(subject, who, second_filters[i][1]);
}

/* One that the user named or loaded must not vanish for lack of the chosen filters. */
static void enter_those_asked_for(comparison *subject, const name_list *algorithms)
{
    for (size_t i = 0; contender_at(i); i++) {
        const contender *who = contender_at(i);
        bool missing = who->kind == CONTENDER_PLUGIN ||
                       warp_name_index(who->algorithm->name, algorithms->names) >= 0;
        for (size_t j = 0; j < subject->count; j++)
            missing &= subject->standings[j].entrant.contender != who;
        if (missing)
            enter(subject, who, NULL);
    }
}

static warp_status refuse_filter(const char *filter, const name_list *algorithms,
                                 warp_message *message)
{
    const char *choices[MAX_NAMES + 1] = {NULL};
    int count = 0;
    for (size_t i = 0; contender_at(i); i++)
        for (const char *const *name = contender_filters(contender_at(i)); *name; name++)
            if (is_wanted(contender_at(i), algorithms) && count < MAX_NAMES &&
                warp_name_index(*name, choices) < 0)
                choices[count++] = *name;
    return warp_fail_unknown(message, "filter", filter, choices);
}

warp_status comparison_choose_entrants(comparison *subject, const options *chosen,
                                       warp_message *message)
{
    for (size_t i = 0; chosen->filters.count == 0 && contender_at(i); i++)
        if (is_wanted(contender_at(i), &chosen->algorithms))
            enter_with_usual_filters(subject, contender_at(i));
    for (const char *const *filter = chosen->filters.names; *filter; filter++) {
        bool known = false;
        for (size_t i = 0; contender_at(i); i++) {
            const contender *who = contender_at(i);
            if (is_wanted(who, &chosen->algorithms) && has_filter(who, *filter)) {
                enter(subject, who, *filter);
                known = true;
            }
        }
        if (!known)
            return refuse_filter(*filter, &chosen->algorithms, message);
    }
    enter_those_asked_for(subject, &chosen->algorithms);
    const contender *pixman = contender_named("pixman", message);
    for (int i = 0; pixman && i < BASELINE_COUNT; i++)
        enter(subject, pixman, baseline_filters[i]);
    return pixman ? WARP_OK : WARP_FAILED;
}
