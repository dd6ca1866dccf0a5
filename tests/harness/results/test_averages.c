#include "harness/results/averages.h"
#include "tests/support/sandbox.h"

static csv_table table_of(const char *text)
{
    sandbox_write("t.csv", text, strlen(text));
    csv_table table;
    assert_int_equal(csv_read("t.csv", &table, NULL), WARP_OK);
    return table;
}

static const csv_table none = {0};

TEST(no_mean_is_lifted_by_an_exact_a_synthetic_or_a_missing_row)
{
    csv_table results = table_of("label,kind,status,psnr_db\n"
                                 "exact,photo,ok,inf\nexact,photo,ok,30\n"
                                 "mixed,synthetic,ok,55\nmixed,photo,ok,30\n"
                                 "gap,photo,ok,50\ngap,photo,crashed,\ngap,photo,ok,50\n");
    csv_table scores = averages_over_images(&results, &none);
    assert_near(csv_number(&scores, 0, "psnr_db"), (60 + 30) / 2.0, 0);
    assert_near(csv_number(&scores, 1, "psnr_db"), 30, 0);
    assert_string_equal(csv_text(&scores, 2, "psnr_db"), "");
    assert_string_equal(csv_text(&scores, 2, "status"), "crashed");
    csv_free(&results);
    csv_free(&scores);
}

TEST(a_family_has_a_mean_only_with_all_its_scenarios)
{
    csv_table scores =
        table_of("label,family,psnr_db,total_ms\n"
                 "a,rotation,30,2\na,shear,40,8\na,right-angle,60,0.1\na,perspective,9,99\n"
                 "b,rotation,50,1\nb,shear,,\n");
    csv_table summary = averages_over_families(&scores);
    assert_string_equal(csv_text(&summary, 0, "family"), "affine");
    assert_near(csv_number(&summary, 0, "psnr_db"), 35, 0);
    assert_near(csv_number(&summary, 0, "total_ms"), 4, 1e-9);
    assert_string_equal(csv_text(&summary, 1, "psnr_db"), "");
    assert_string_equal(csv_text(&summary, 1, "total_ms"), "");
    assert_near(csv_number(&summary, 1, "scored"), 1, 0);
    csv_free(&scores);
    csv_free(&summary);
}

TEST(a_mean_of_times_says_whether_its_outputs_had_one_size)
{
    csv_table scores =
        table_of("label,family,timed_width,timed_height\n"
                 "a,shear,40,30\na,shear,40,30\na,reduction,40,30\na,reduction,4,3\n");
    csv_table summary = averages_over_families(&scores);
    assert_string_equal(csv_text(&summary, 1, "timed_size"), "40x30");
    assert_string_equal(csv_text(&summary, 2, "timed_size"), "mixed");
    csv_free(&scores);
    csv_free(&summary);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        sandboxed_test(no_mean_is_lifted_by_an_exact_a_synthetic_or_a_missing_row),
        sandboxed_test(a_family_has_a_mean_only_with_all_its_scenarios),
        sandboxed_test(a_mean_of_times_says_whether_its_outputs_had_one_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
