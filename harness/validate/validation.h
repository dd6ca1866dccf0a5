/* The checks of `warpbench validate`, and the tables that they fill. */
#ifndef HARNESS_VALIDATE_VALIDATION_H
#define HARNESS_VALIDATE_VALIDATION_H

#include "harness/results/csv.h"
#include "metrics/subject.h"

#include <stdint.h>
#include <stdio.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

typedef enum validation_table {
    TABLE_CHECKS,
    TABLE_BAND,
    TABLE_RANKING,
    TABLE_LINEAR_SIZE,
    TABLE_LINEAR_COST,
    TABLE_COUNT
} validation_table;

typedef struct validation {
    csv_table tables[TABLE_COUNT];
    const char *group; /* of the checks now being recorded */
    FILE *log;         /* gets a line for each check; may be NULL */
    int failed, skipped;
} validation;

/* Each records one check. NAN fails. */
#define NAMED_BY_FORMAT(position) __attribute__((format(printf, position, (position) + 1)))
void check_at_most(validation *results, double measured, double limit, const char *unit,
                   const char *name, ...) NAMED_BY_FORMAT(5);
void check_at_least(validation *results, double measured, double limit, const char *unit,
                    const char *name, ...) NAMED_BY_FORMAT(5);
void check_skipped(validation *results, const char *name);

/* fmax and fmin, except that they keep a NAN. */
double worst_high(double so_far, double value);
double worst_low(double so_far, double value);

/* Writes each table that has rows. */
warp_status validation_write(const validation *results, const char *folder, warp_message *message);
void validation_free(validation *results);

/* Uniform from `min` to `max`. */
double validation_random(uint64_t *seed, double min, double max);

/* A step that fails leaves nothing to check: these print why and exit. */
void must_succeed(warp_status status, const warp_message *message);
warp_image must_make_image(int width, int height, warp_format format);
warp_image must_render(const metric_subject *subject, const warp_request *request,
                       const warp_image *source);
metric_subject subject_named(const char *algorithm, const char *filter, warp_format format);

/* The middle of a photograph or a synthetic picture, in 8 bits. False if it is not installed. */
bool validation_picture(const char *name, int width, int height, warp_image *picture);

/* A scenario as the suites lay it out for scoring. */
warp_request validation_scenario(const char *name, int side, double max_source_pixels);

/* Each run sends four waves of each band through each map. */
void check_plane_waves(validation *results, int runs);

void validate_derivatives(validation *results);
void validate_waves(validation *results);
void validate_band(validation *results);
void validate_doubling(validation *results);
void validate_ranking(validation *results);
void validate_linear_size(validation *results);
void validate_picture_metrics(validation *results);
void validate_frequency_instruments(validation *results);
void validate_artefact_instruments(validation *results);

#endif
