/* A suite file, read and checked: experiments that name images, scenarios and contenders.
 * docs/suites.md describes the file. */
#ifndef HARNESS_SUITE_SUITE_H
#define HARNESS_SUITE_SUITE_H

#include "datasets/scenarios.h"
#include "harness/cli/transform.h"
#include "harness/results/csv.h"
#include "harness/suite/words.h"
#include "harness/timing/benchmark.h"

#define SUITE_VERSION 2

typedef enum measure {
    MEASURE_QUALITY,
    MEASURE_CROPS,
    MEASURE_ROWS,
    MEASURE_SHIFT,
    MEASURE_TIME,
    MEASURE_COUNTS,
    MEASURE_RESPONSE, /* from here on, instruments that need no scenario */
    MEASURE_MAPS,
    MEASURE_LOSS,
    MEASURE_COMPOUND,
    MEASURE_STEADINESS,
    MEASURE_RINGING
} measure;

typedef struct suite_image {
    char *name;
    const char *kind; /* "photo", "synthetic" or "file" */
    char *path;       /* NULL if it is synthetic */
    char *licence, *credit;
} suite_image;

/* Either a named shape, laid out at the experiment's sizes, or the user's own transform of the
 * whole image. */
typedef struct suite_scenario {
    char name[128];
    bool is_own;
    scenario shape;
    transform own;
} suite_scenario;

typedef struct experiment {
    char *name;
    unsigned measures; /* a bit for each measure */
    suite_image *images;
    suite_scenario *scenarios;
    contender *contenders;
    double *angles, *turns;
    size_t image_count, scenario_count, contender_count, angle_count, turn_count;
    int quality_size, time_size;
    double quality_source, time_source; /* megapixels, at most */
    timing_rules rules;
    bool sharp_pixels, symmetric;
} experiment;

typedef struct suite {
    experiment *experiments;
    size_t count;
    csv_table comparisons;   /* the rows of declarations.csv */
    words texts;             /* of the file and those that it includes */
    words absent_peers;      /* named but not built */
    words skipped_files;     /* in a folder of images, but not named like pictures */
    words warnings;          /* about filters that are not what their names suggest */
    const char *photographs; /* "used", "missing" or "not asked for" */
} suite;

/* Takes a built-in suite's name or a path. Free the suite whether or not this succeeds. */
warp_status suite_load(const char *name, suite *loaded, warp_message *message);

/* The same, but reads only the comparisons, and does not check them against the experiments.
 * A NULL name gives just those that every suite has. */
warp_status suite_load_comparisons(const char *name, suite *loaded, warp_message *message);

/* Keeps what `--only` names: see docs/suites.md. */
warp_status suite_narrow(suite *whole, const char *only, warp_message *message);

void suite_free(suite *loaded);
void suite_image_free(suite_image *image);
void experiment_free(experiment *own);

static inline bool experiment_measures(const experiment *own, measure wanted)
{
    return own->measures >> wanted & 1;
}

#endif
