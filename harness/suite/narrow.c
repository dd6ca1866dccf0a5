/* --only. Words of one kind are alternatives, and every kind that is named must match. */
#include "algorithms/core/message.h"
#include "harness/results/pairs.h"
#include "harness/suite/suite.h"
#include "harness/support/memory.h"

#include <string.h>

/* A word that fits several kinds belongs to the first. */
typedef enum kind { EXPERIMENT, ALGORITHM, IMAGE, SCENARIO, FILTER, KINDS } kind;

static bool item_fits(const char *word, const experiment *own, kind of, size_t index)
{
    switch (of) {
    case EXPERIMENT:
        return pattern_fits(word, own->name);
    case ALGORITHM:
        return pattern_fits(word, own->contenders[index].entry->algorithm->name);
    case FILTER:
        return pattern_fits(word, own->contenders[index].filter);
    case IMAGE:
        return pattern_fits(word, own->images[index].name) ||
               pattern_fits(word, own->images[index].kind) ||
               (strrchr(own->images[index].name, '/') &&
                pattern_fits(word, strrchr(own->images[index].name, '/') + 1));
    default:
        return pattern_fits(word, own->scenarios[index].name) ||
               pattern_fits(word, own->scenarios[index].shape.family);
    }
}

static kind kind_of(const char *word, const suite *whole)
{
    for (kind of = EXPERIMENT; of < KINDS; of++) {
        for (size_t i = 0; i < whole->count; i++) {
            const experiment *own = &whole->experiments[i];
            size_t counts[] = {1, own->contender_count, own->image_count, own->scenario_count,
                               own->contender_count};
            for (size_t index = 0; index < counts[of]; index++)
                if (item_fits(word, own, of, index))
                    return of;
        }
    }
    return KINDS;
}

static bool is_kept(const words wanted[KINDS], const experiment *own, kind of, size_t index)
{
    for (size_t i = 0; i < wanted[of].count; i++)
        if (item_fits(wanted[of].items[i], own, of, index))
            return true;
    return wanted[of].count == 0;
}

/* Returns whether anything is left to measure. */
static bool narrow_experiment(experiment *own, const words wanted[KINDS])
{
    size_t images = 0, scenarios = 0, contenders = 0;
    for (size_t i = 0; i < own->image_count; i++) {
        if (is_kept(wanted, own, IMAGE, i))
            own->images[images++] = own->images[i];
        else
            suite_image_free(&own->images[i]);
    }
    for (size_t i = 0; i < own->scenario_count; i++)
        if (is_kept(wanted, own, SCENARIO, i))
            own->scenarios[scenarios++] = own->scenarios[i];
    for (size_t i = 0; i < own->contender_count; i++)
        if (is_kept(wanted, own, ALGORITHM, i) && is_kept(wanted, own, FILTER, i))
            own->contenders[contenders++] = own->contenders[i];
    own->image_count = images;
    own->scenario_count = scenarios;
    own->contender_count = contenders;
    /* The instruments have no scenario, so naming one leaves them out. */
    if (wanted[SCENARIO].count > 0)
        own->measures &= (1U << MEASURE_RESPONSE) - 1;
    return images && scenarios && contenders && own->measures &&
           is_kept(wanted, own, EXPERIMENT, 0);
}

warp_status suite_narrow(suite *whole, const char *only, warp_message *message)
{
    words given = {0}, wanted[KINDS] = {{0}};
    words_split(only, ",", &given);
    warp_status status = WARP_OK;
    for (size_t i = 0; status == WARP_OK && i < given.count; i++) {
        kind of = kind_of(given.items[i], whole);
        if (of == KINDS)
            status =
                warp_fail(message, WARP_INVALID,
                          "--only: '%s' is no experiment, algorithm, image, scenario, family or "
                          "filter of this suite; --list shows them",
                          given.items[i]);
        else
            words_add(&wanted[of], given.items[i]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < whole->count; i++) {
        if (narrow_experiment(&whole->experiments[i], wanted))
            whole->experiments[kept++] = whole->experiments[i];
        else
            experiment_free(&whole->experiments[i]);
    }
    whole->count = kept;
    if (status == WARP_OK && kept == 0)
        status =
            warp_fail(message, WARP_INVALID, "nothing is left to run%s",
                      *only ? " after --only" : ": the suite names only peers that are not built");
    words_free(&given);
    for (kind of = EXPERIMENT; of < KINDS; of++)
        words_free(&wanted[of]);
    return status;
}
