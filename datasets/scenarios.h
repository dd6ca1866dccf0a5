/* Named transforms that can be laid out at any size. A name is a chain of steps that are done to
 * the picture in turn, such as "rotate-30-reduce-4"; docs/suites.md defines them. */
#ifndef DATASETS_SCENARIOS_H
#define DATASETS_SCENARIOS_H

#include "algorithms/warp.h"

typedef struct scenario {
    const char *family;
    double angle, scale, parameter; /* as in docs/results.md; NAN where one has no meaning */
    warp_matrix shape; /* destination to source, in units of half the canvas from its centre */
    warp_edge edge;
    bool stamp; /* a 64x64 source, which leaves the canvas mostly empty */
} scenario;

typedef struct scenario_step {
    const char *usage; /* "rotate-DEGREES" */
    const char *summary;
} scenario_step;

/* The steps in turn, then NULL. */
const scenario_step *scenario_step_at(size_t index);

warp_status scenario_parse(const char *name, scenario *parsed, warp_message *message);

/* Whether one is the other with x and y exchanged, but for mirroring, which favours no algorithm.
 * A rotation and a uniform scale are their own transposes. */
bool scenario_is_transpose_of(const scenario *one, const scenario *other);

/* Sets the family, angle and scale from any destination-to-source matrix. */
void scenario_describe(const warp_matrix *m, scenario *described);

typedef enum scenario_purpose {
    SCENARIO_FOR_TIME, /* the source covers the canvas, so that skipping empty pixels earns nothing
                        */
    SCENARIO_FOR_QUALITY /* some of the source's outline is in view */
} scenario_purpose;

/* A request with the matrix, sizes and edge filled in. The canvas is `side` pixels square, or
 * smaller if the source would need more than `max_source_pixels`. pixman can hold the matrix. */
warp_request scenario_lay_out(const scenario *chosen, scenario_purpose purpose, int side,
                              double max_source_pixels);

#endif
