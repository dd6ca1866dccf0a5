#!/bin/bash
# The check on the direction of includes, on small invented trees.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

includes() {
    mkdir -p "$(dirname "$1")"
    echo "#include \"$2\"" >>"$1"
}

check() {
    python3 "$ROOT/scripts/check-includes.py" .
}

test_includes_that_point_one_way_pass() {
    includes harness/run/run.c metrics/ssim.h
    includes metrics/ssim.c algorithms/core/image.h
    includes algorithms/core/image.h algorithms/warp.h
    includes algorithms/plan.c algorithms/core/image.h
    check
}

test_a_lower_layer_may_not_include_a_higher_one() {
    includes metrics/timing.c algorithms/peers/untimed.h
    includes algorithms/plan.c datasets/scenarios.h
    exits 1 "metrics may not depend on peers" check
    exits 1 "library may not depend on datasets" check
}

test_a_cycle_through_three_folders_is_named() {
    includes harness/a/a.h harness/b/b.h
    includes harness/b/b.h harness/c/c.h
    includes harness/c/c.h ../a/a.h
    exits 1 "harness/c -> harness/a" check
}

run_tests
