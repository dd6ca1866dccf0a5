/* The numeric check of the geometry, open to any set of formulas so that a wrong one can be tried.
 */
#ifndef HARNESS_VALIDATE_DERIVATIVES_H
#define HARNESS_VALIDATE_DERIVATIVES_H

#include "algorithms/geometry/passes.h"
#include "harness/validate/validation.h"

typedef struct pass_formulas {
    warp_row_mapping (*proposal_first)(const warp_matrix *m, double y);
    warp_row_mapping (*proposal_second)(const warp_matrix *m, double y);
    warp_row_mapping (*nuke_first)(const warp_matrix *m, double v);
    warp_row_mapping (*nuke_second)(const warp_matrix *m, double y);
    bool (*row_transposes)(const warp_matrix *m, double y);
    bool (*nuke_transposes)(const warp_matrix *m, double x);
} pass_formulas;

/* The functions that the algorithms call. */
extern const pass_formulas library_formulas;

void check_formulas(validation *results, const pass_formulas *formulas, int matrices);

#endif
