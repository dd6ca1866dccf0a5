/* The first half of a comparison: a figure for each scenario. */
#ifndef HARNESS_RESULTS_PAIRS_H
#define HARNESS_RESULTS_PAIRS_H

#include "harness/results/selection.h"

/* The names that a comparison's `measure` takes, ending in NULL. */
extern const char *const pair_measures[];

typedef struct pair_inputs {
    selection scores, timing, counts;
    const char *headline; /* the experiment of a comparison that names none */
} pair_inputs;

/* Appends the rows of pairs.csv for one comparison, given as its rows of declarations.csv. */
void pairs_add(csv_table *pairs, selection declaration, const pair_inputs *inputs);

/* In any letter case, with the wildcards of the shell. */
bool pattern_fits(const char *pattern, const char *text);

/* Whether a pattern of a declaration names the label, or the scenario of that family. */
bool pattern_names_label(const char *pattern, const char *label);
bool pattern_names_scenario(const char *pattern, const char *scenario, const char *family);

#endif
