#include "harness/validate/derivatives.h"

#include "harness/validate/oracle.h"

#include <string.h>

#define MATRICES 120000
#define WELL_CONDITIONED 1e4
#define TOLERANCE 1e-9

/* Ill-conditioned cases are held to this many times their condition number. */
#define TOLERANCE_PER_CONDITION 1e-11

/* Past this condition number even the oracle, in extended precision, is not to be trusted. */
#define HOPELESS 1e11

typedef enum regime { AFFINE, PERSPECTIVE, NEAR_HORIZON, NEAR_POLE, REGIME_COUNT } regime;

static const char *const regime_names[REGIME_COUNT] = {"affine", "perspective", "near the horizon",
                                                       "near the poles A = Eu and D = Fv"};

/* In the order in which compute_all gives them. */
static const struct {
    const char *name;
    quantity truth;
} compared[] = {
    {"proposal: u(x)", MAP_U},
    {"proposal: du/dx", DU_DX},
    {"proposal: v(u)", COLUMN_V},
    {"proposal: dv/dy", COLUMN_DV_DY},
    {"Nuke's order: u(x) along a source row", SOURCE_ROW_U},
    {"Nuke's order: du/dx", SOURCE_ROW_DU_DX},
    {"Nuke's order: v(x)", MAP_V},
    {"Nuke's order: dv/dy", DV_DY},
    {"map: u", MAP_U},
    {"map: v", MAP_V},
    {"Jacobian: du/dx", DU_DX},
    {"Jacobian: du/dy", DU_DY},
    {"Jacobian: dv/dx", DV_DX},
    {"Jacobian: dv/dy", DV_DY},
    {"det / w^3 is the change of area", AREA},
};

#define COMPARED COUNT(compared)

typedef struct tally {
    double worst[COMPARED], worst_in[REGIME_COUNT], worst_per_condition[REGIME_COUNT];
    int well_conditioned[REGIME_COUNT], wrong_transposes[2];
} tally;

const pass_formulas library_formulas = {warp_proposal_first_pass, warp_proposal_second_pass,
                                        warp_nuke_first_pass,     warp_nuke_second_pass,
                                        warp_row_transposes,      warp_nuke_transposes};

static double either_sign(uint64_t *seed, double min_power, double max_power)
{
    double sign = validation_random(seed, -1, 1);
    return copysign(pow(10, validation_random(seed, min_power, max_power)), sign);
}

static void draw_inputs(uint64_t *seed, regime kind, double in[INPUT_COUNT])
{
    for (int i = 0; i < 6; i++)
        in[i] = i % 3 == 2 ? either_sign(seed, 0, 3.5) : either_sign(seed, -1.5, 1.5);
    in[6] = kind == AFFINE ? 0 : either_sign(seed, -5, -2);
    in[7] = kind == AFFINE ? 0 : either_sign(seed, -5, -2);
    in[8] = 1;
    for (int i = INPUT_X; i < INPUT_COUNT; i++)
        in[i] = validation_random(seed, 0, 2000);
    double closeness = either_sign(seed, -8, -1);
    if (kind == NEAR_HORIZON)
        in[8] = -(in[6] * in[INPUT_X] + in[7] * in[INPUT_Y]) * (1 + closeness);
    if (kind == NEAR_POLE) {
        in[INPUT_U] = in[0] / in[6] * (1 + closeness);
        in[INPUT_V] = in[4] / in[7] * (1 + closeness);
    }
}

static void compute_all(const pass_formulas *formulas, const warp_matrix *m, const double *in,
                        double out[COMPARED])
{
    double x = in[INPUT_X], y = in[INPUT_Y], u = in[INPUT_U];
    const warp_row_mapping mappings[4] = {
        formulas->proposal_second(m, y), formulas->proposal_first(m, y),
        formulas->nuke_first(m, in[INPUT_V]), formulas->nuke_second(m, y)};
    const double places[4] = {x, u, x, x};
    for (int i = 0; i < 4; i++) {
        out[2 * i] = warp_mapping_position(&mappings[i], places[i]);
        out[2 * i + 1] = warp_mapping_derivative(&mappings[i], places[i]);
    }
    warp_point point = warp_map(m, x, y);
    warp_jacobian j = warp_jacobian_at(m, x, y);
    const double rest[] = {point.x,
                           point.y,
                           j.du_dx,
                           j.du_dy,
                           j.dv_dx,
                           j.dv_dy,
                           warp_determinant(m) / pow(warp_w(m, x, y), 3)};
    memcpy(out + 8, rest, sizeof rest);
}

static bool is_wrong_choice(bool transposes, const oracle_answer *truth, quantity plain,
                            quantity transposed)
{
    long double a = fabsl(truth->value[plain]), b = fabsl(truth->value[transposed]);
    return fabsl(a - b) > 1e-6 * a && transposes != (b > a);
}

/* The library transposes by its own function, and the oracle by taking the rows in turn. */
static void try_matrix(const pass_formulas *formulas, const double *in, bool transposed,
                       regime kind, tally *found)
{
    const double *first = in + (transposed ? 3 : 0), *second = in + (transposed ? 0 : 3);
    warp_matrix m = {first[0],  first[1], first[2], second[0], second[1],
                     second[2], in[6],    in[7],    in[8]};
    if (transposed)
        m = warp_transpose_source(&m);
    oracle_answer truth = ask_oracle(in);
    double ours[COMPARED];
    compute_all(formulas, &m, in, ours);
    bool all_well = true;
    for (int i = 0; i < COMPARED; i++) {
        double condition = truth.condition[compared[i].truth];
        double error = (double)fabsl(ours[i] / truth.value[compared[i].truth] - 1);
        all_well &= condition < WELL_CONDITIONED;
        if (condition < WELL_CONDITIONED) {
            found->worst[i] = worst_high(found->worst[i], error);
            found->worst_in[kind] = worst_high(found->worst_in[kind], error);
        } else if (condition < HOPELESS) {
            found->worst_per_condition[kind] =
                worst_high(found->worst_per_condition[kind], error / condition);
        }
    }
    found->well_conditioned[kind] += all_well;
    found->wrong_transposes[0] +=
        is_wrong_choice(formulas->row_transposes(&m, in[INPUT_Y]), &truth, DU_DX, DV_DX);
    found->wrong_transposes[1] +=
        is_wrong_choice(formulas->nuke_transposes(&m, in[INPUT_X]), &truth, DV_DY, DU_DY);
}

void check_formulas(validation *results, const pass_formulas *formulas, int matrices)
{
    tally found = {0};
    uint64_t seed = 2014;
    for (int i = 0; i < matrices; i++) {
        double in[INPUT_COUNT];
        regime kind = (regime)(i / 2 % REGIME_COUNT);
        draw_inputs(&seed, kind, in);
        try_matrix(formulas, in, i % 2, kind, &found);
    }
    for (int i = 0; i < COMPARED; i++)
        check_at_most(results, found.worst[i], TOLERANCE, "relative", "%s", compared[i].name);
    check_at_most(results, found.wrong_transposes[0], 0, "matrices", "proposal: wrong transposes");
    check_at_most(results, found.wrong_transposes[1], 0, "matrices",
                  "Nuke's order: wrong transposes");
    for (int kind = 0; kind < REGIME_COUNT; kind++) {
        const char *name = regime_names[kind];
        int tried = matrices / REGIME_COUNT;
        check_at_least(results, found.well_conditioned[kind], 0.1 * tried, "matrices",
                       "%s: well conditioned of %d", name, tried);
        check_at_most(results, found.worst_in[kind], TOLERANCE, "relative", "%s: worst error",
                      name);
        check_at_most(results, found.worst_per_condition[kind], TOLERANCE_PER_CONDITION, "relative",
                      "%s: the rest / condition number", name);
    }
}

/* Right for affine matrices, and so the kind of slip that a casual test would miss. */
static warp_row_mapping first_pass_without_perspective(const warp_matrix *m, double y)
{
    warp_row_mapping mapping = warp_proposal_first_pass(m, y);
    mapping.derivative.slope = 0;
    return mapping;
}

void validate_derivatives(validation *results)
{
    check_formulas(results, &library_formulas, MATRICES);
    pass_formulas wrong = library_formulas;
    wrong.proposal_first = first_pass_without_perspective;
    validation trial = {.group = results->group};
    check_formulas(&trial, &wrong, MATRICES / 100);
    check_at_least(results, trial.failed, 1, "failures",
                   "dv/dy with A in place of A - Eu is caught");
    validation_free(&trial);
}
