#!/bin/bash
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=tests/support/report.sh
. "$ROOT/tests/support/report.sh"
skip_without pdflatex pdftotext

test_names_stay_text() {
    invent_run "a run's folder" "$HOSTILE"
    "$ROOT/paper/build.sh" "$WARPBENCH" "a run's folder" work paper.pdf
    pdftotext paper.pdf - | tr -d ' \n' >text
    grep -qF '\input{ran}' text
    grep -qF '13hold,0holdinpart' text
    [ -z "$(find . -name ran)" ]
}

test_missing_measurements_read_not_measured() {
    mkdir run
    printf 'key,value\nformat,warpbench-results 1\nstate,complete\n' >run/run.csv
    exits 0 "not measured" "$ROOT/paper/build.sh" "$WARPBENCH" run work paper.pdf
    pdftotext paper.pdf - | tr -d ' \n' >text
    grep -qF 'lacksthemeasurementsfor13' text
    exits 1 "" grep -cE 'MostisSIMD|Adopttwo' text
}

run_tests
