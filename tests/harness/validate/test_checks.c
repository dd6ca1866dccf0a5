/* The quick checks of `warpbench validate` pass, and its numeric check catches each wrong formula.
 */
#include "harness/validate/derivatives.h"
#include "tests/support/testing.h"

#include <string.h>

#define MATRICES 400

static void assert_all_pass(void (*checks)(validation *))
{
    validation results = {.group = "test"};
    checks(&results);
    const csv_table *table = &results.tables[TABLE_CHECKS];
    assert_true(table->row_count > 0);
    for (size_t row = 0; row < table->row_count; row++)
        if (!csv_is(table, row, "status", "pass"))
            fail_msg("%s: %s", csv_text(table, row, "check"), csv_text(table, row, "measured"));
    validation_free(&results);
}

static void check_library_formulas(validation *results)
{
    check_formulas(results, &library_formulas, MATRICES);
}

static void check_a_few_waves(validation *results)
{
    check_plane_waves(results, 1);
}

TEST(the_library_formulas_pass)
{
    assert_all_pass(check_library_formulas);
}

TEST(the_reference_passes_and_rejects_plane_waves)
{
    assert_all_pass(check_a_few_waves);
}

TEST(the_reference_favours_neither_blur_nor_sharpness)
{
    assert_all_pass(validate_band);
}

TEST(the_picture_metrics_give_known_answers)
{
    assert_all_pass(validate_picture_metrics);
}

TEST(the_frequency_instruments_give_known_answers)
{
    assert_all_pass(validate_frequency_instruments);
}

TEST(steadiness_and_ringing_give_known_answers)
{
    assert_all_pass(validate_artefact_instruments);
}

/* Of the checks on single formulas, which come first, only the named one may fail. */
static void assert_caught(const pass_formulas *formulas, const char *check)
{
    validation results = {.group = "test"};
    check_formulas(&results, formulas, MATRICES);
    const csv_table *table = &results.tables[TABLE_CHECKS];
    int caught = 0;
    for (size_t row = 0; strncmp(csv_text(table, row, "check"), "affine", 6) != 0; row++) {
        bool failed = csv_is(table, row, "status", "FAIL");
        assert_int_equal(failed, csv_is(table, row, "check", check));
        caught += failed;
    }
    assert_int_equal(caught, 1);
    validation_free(&results);
}

static warp_row_mapping affine_du_dx(const warp_matrix *m, double y)
{
    warp_row_mapping mapping = warp_proposal_second_pass(m, y);
    mapping.derivative.at_zero = m->A;
    return mapping;
}

static warp_row_mapping slightly_wrong_v(const warp_matrix *m, double y)
{
    warp_row_mapping mapping = warp_proposal_first_pass(m, y);
    mapping.numerator.slope *= 1 + 1e-8;
    return mapping;
}

static warp_row_mapping negated_du_dx(const warp_matrix *m, double v)
{
    warp_row_mapping mapping = warp_nuke_first_pass(m, v);
    mapping.derivative.at_zero *= -1;
    return mapping;
}

static warp_row_mapping undefined_dv_dy(const warp_matrix *m, double y)
{
    warp_row_mapping mapping = warp_nuke_second_pass(m, y);
    mapping.derivative.slope = y < 100 ? NAN : mapping.derivative.slope;
    return mapping;
}

static bool affine_transpose_test(const warp_matrix *m, double y)
{
    (void)y;
    return fabs(m->B) > fabs(m->A);
}

#define ASSERT_CAUGHT(formula, wrong, check)                                                       \
    do {                                                                                           \
        pass_formulas formulas = library_formulas;                                                 \
        formulas.formula = wrong;                                                                  \
        assert_caught(&formulas, check);                                                           \
    } while (0)

TEST(each_wrong_formula_is_caught_by_name)
{
    ASSERT_CAUGHT(proposal_second, affine_du_dx, "proposal: du/dx");
    ASSERT_CAUGHT(proposal_first, slightly_wrong_v, "proposal: v(u)");
    ASSERT_CAUGHT(nuke_first, negated_du_dx, "Nuke's order: du/dx");
    ASSERT_CAUGHT(nuke_second, undefined_dv_dy, "Nuke's order: dv/dy");
    ASSERT_CAUGHT(row_transposes, affine_transpose_test, "proposal: wrong transposes");
    ASSERT_CAUGHT(nuke_transposes, warp_row_transposes, "Nuke's order: wrong transposes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_library_formulas_pass),
        cmocka_unit_test(each_wrong_formula_is_caught_by_name),
        cmocka_unit_test(the_reference_passes_and_rejects_plane_waves),
        cmocka_unit_test(the_reference_favours_neither_blur_nor_sharpness),
        cmocka_unit_test(the_picture_metrics_give_known_answers),
        cmocka_unit_test(the_frequency_instruments_give_known_answers),
        cmocka_unit_test(steadiness_and_ringing_give_known_answers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
