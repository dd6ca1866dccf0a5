#include "harness/compare/comparison.h"
#include "tests/support/testing.h"

#include <stdio.h>
#include <string.h>

static ranking_entry timed(const char *algorithm, const char *filter, double ms)
{
    ranking_entry made = {.contender = contender_of(algorithm_entry_named(algorithm, NULL), filter),
                          .label = (char *)algorithm,
                          .outcome = outcome_of(WARP_OK, &(warp_message){{0}})};
    made.timing.outcome = made.outcome;
    made.timing.time.total.ms = ms;
    return made;
}

TEST(a_tiny_speed_up_keeps_two_digits)
{
    ranking_entry rows[] = {timed("pixman", "bilinear", 1), timed("ewa", "jinc3", 4000)};
    comparison compared = {.name = "invented", .entries = rows, .count = COUNT_OF(rows)};
    char text[2048] = "";
    FILE *usual = stdout;
    stdout = fmemopen(text, sizeof text - 1, "w");
    comparison_print(&compared);
    fclose(stdout);
    stdout = usual;
    assert_non_null(strstr(text, " 1.00x"));
    assert_non_null(strstr(text, " 0.00025x"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_tiny_speed_up_keeps_two_digits)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
