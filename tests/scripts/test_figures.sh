#!/bin/bash
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

figures() {
    PYTHONPATH=$ROOT python3 -B "$ROOT/scripts/figures.py" "$@"
}

invent() {
    mkdir run
    printf 'key,value\nformat,warpbench-results 1\n' >run/run.csv
    printf '%s\n' comparison,contender,against,measure,over,mean,low,high \
        lead,a,b,speed-up,{all\,2.84\,2.41\,3.26,shear\,31.4\,27.2\,36.6} \
        lead,a,b,psnr-gain,all,-4.56,, >run/comparisons.csv
    printf '%s\n' label,jump a,79.2 b,3.1 >run/steadiness.csv
}

test_the_readme_and_the_docs_agree_with_the_published_run() {
    figures check "$ROOT/results/published" "$ROOT/README.md" "$ROOT"/docs/*.md
}

test_a_stale_figure_fails_and_is_rewritten() {
    invent
    printf '%s\n' '2.8× (2.4–3.3)<!--lead, speed-up--> and **9× (1–2)**<!--lead, shear-->,' \
        '1 dB<!--lead, psnr-gain, loss--> or +1 dB<!--lead, psnr-gain-->, 4<!--steadiness.csv jump, a-->' >README.md
    exits 1 "lead, shear: 9× (1–2) -> 31× (27–37)" figures check run README.md
    figures update run README.md
    printf '%s\n' '2.8× (2.4–3.3)<!--lead, speed-up--> and **31× (27–37)**<!--lead, shear-->,' \
        '4.6 dB<!--lead, psnr-gain, loss--> or −4.6 dB<!--lead, psnr-gain-->, 79<!--steadiness.csv jump, a-->' |
        diff - README.md
    figures check run README.md
}

test_only_a_missed_target_is_bold() {
    invent
    printf '| a | %s<!--lead, speed-up--> | at %s |\n' 2.8 'most 2.8' '**2.8**' 'most 3' 2.8 'least 3' >README.md
    exits 1 "misses its target" figures check run README.md
    figures update run README.md
    printf '| a | %s<!--lead, speed-up--> | at %s |\n' '**2.8**' 'most 2.8' 2.8 'most 3' '**2.8**' 'least 3' |
        diff - README.md
}

test_a_figure_without_a_good_name_fails() {
    invent
    echo 'At 400×400 it is 26× as fast.' >README.md
    exits 1 "26× does not say which figure" figures update run README.md
    echo '2×<!--lead-->' >README.md
    exits 1 "fits 2 rows" figures check run README.md
    echo '2×<!--laed-->' >README.md
    exits 1 "the run lacks 'laed'" figures check run README.md
    echo '2 times<!--lead, speed-up-->' >other.md
    exits 1 "no figure stands before" figures check run other.md
}

run_tests
