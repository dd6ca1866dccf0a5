/* What the readers of an experiment's keys share. */
#ifndef HARNESS_SUITE_READER_H
#define HARNESS_SUITE_READER_H

#include "harness/suite/settings.h"
#include "harness/suite/suite.h"

typedef struct suite_reader {
    const settings_file *file;
    const section *own, *defaults; /* either may be NULL */
    suite *suite;
    experiment *experiment;
    bool comparisons_only, experiments_only;
    const contender *externals;
    size_t external_count;
    warp_message *message;
    words filters;    /* for algorithms that name none */
    contender common; /* the experiment's format, threads and isa */
    int edge;         /* for all its scenarios, or -1 */
} suite_reader;

/* Each takes one item of a list. */
typedef warp_status item_reader(suite_reader *in, const char *item);
item_reader read_image_item, read_scenario_item, read_filter_item, read_algorithm_item;

/* The names alternate between false and true. */
warp_status read_flag(const char *text, const char *const *names, bool *flag,
                      warp_message *message);
extern const char *const reader_no_yes[];

/* A path as the suite's author meant it: relative to the suite's folder. Free it. */
char *reader_path(const settings_file *file, const char *path);

/* The first setting of a key, from the experiment or else from [suite]; or NULL. */
const setting *reader_find(const suite_reader *in, const char *key);

/* The index of a name in a list that ends in NULL; else a message that gives the list. */
warp_status reader_choose(const char *what, const char *given, const char *const *names, int *index,
                          warp_message *message);

/* Appends the scenarios of a [scenario NAME] section to the experiment. */
warp_status read_scenario_section(suite_reader *in, const section *own);

/* Follows each built-in scenario whose transpose the experiment lacks with that transpose. */
warp_status add_transposed_scenarios(suite_reader *in);

warp_status read_contender_setting(contender *added, const char *key, const char *value,
                                   warp_message *message);
warp_status add_plugins(suite_reader *in);
void add_externals(suite_reader *in);

/* Stores the question that titles the experiment's plot, if the suite gives one. */
void declare_question(const suite_reader *in, const char *experiment_name);

/* Fills in->experiment, which is zero but for its name. */
warp_status read_experiment(suite_reader *in);

/* Appends the [comparison NAME] section in->own to the suite's comparisons. */
warp_status read_comparison(suite_reader *in);

/* Each ends in NULL. The keys of [suite] include those of [experiment NAME]. */
extern const char *const *const experiment_keys;
extern const char *const suite_keys[], *const comparison_keys[];

#endif
