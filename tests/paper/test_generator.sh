#!/bin/bash
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
export PYTHONPATH=$ROOT

test_verdicts_follow_their_rules() {
    python3 -B "$ROOT/tests/paper/generator_cases.py" Verdicts
}

test_queries_give_the_plain_answers() {
    python3 -B "$ROOT/tests/paper/generator_cases.py" Queries
}

test_the_full_suite_declares_all_that_the_paper_quotes_and_the_run_bears_it_out() {
    "$WARPBENCH" tabulate "$ROOT/results/published" full --out out
    mkdir out/plots
    for plot in "$ROOT"/results/published/plots/*.png; do
        touch "out/plots/$(basename "$plot" .png).pdf"
    done
    python3 -B -m paper.generator "$ROOT/results/published" out
    exits 1 "" grep -rE 'textit.not measured|does not bear out the' out/sections
    cmp out/comparisons.csv "$ROOT/results/published/comparisons.csv"
}

test_a_folder_that_is_no_run_is_refused() {
    exits 1 "has no run.csv" python3 -B -m paper.generator . out
}

run_tests
