#!/bin/bash
# For `make test-pixman`, with BUILD, WARPBENCH, CASES and SANITIZED_CASES set. Prints TAP.
# shellcheck source=tests/support/tap.sh
source "$(dirname "$0")/../../support/tap.sh"
unpatched=$BUILD/pixman/unpatched/libpixman-1.so.0
patched=$BUILD/pixman/libpixman-1.so.0
compare=$BUILD/tests/pixman/patch/compare

# In two halves, to use two cores.
test_the_seeded_composites_stay_within_their_bounds() {
    "$compare" "$unpatched" "$patched" 1 $((CASES / 2)) >first &
    local status=0
    "$compare" "$unpatched" "$patched" $((CASES / 2 + 1)) "$CASES" >second || status=$?
    wait $! || status=$?
    cat first second
    [ "$status" -eq 0 ]
}

test_the_comparison_fails_where_the_two_passes_never_run() {
    cp "$unpatched" copy.so
    exits 1 "too few cases differ" "$compare" "$unpatched" ./copy.so 1 5000
}

# pixman's own code has undefined shifts and overflows, so only reports from our files count.
sanitized() {
    PIXMAN_DISABLE=$1 setarch -R "$compare-sanitized" "$unpatched" \
        "$BUILD/pixman/sanitized/libpixman-1.so.0" 1 "$SANITIZED_CASES" >"$2" 2>&1 &&
        ! grep -E '(pixman-separable|tests/pixman).*runtime error' "$2"
}

test_plain_c_and_simd_give_the_same_bytes_under_the_sanitizers() {
    sanitized sse2 c &
    local status=0
    sanitized '' simd || status=$?
    wait $! || status=$?
    [ "$status" -eq 0 ] || { tail -n 9 c simd && false; }
    [ "$(grep ^checksum c)" = "$(grep ^checksum simd)" ]
    grep -q ^checksum c
}

# largest_difference ALGORITHM OTHER FILTER
largest_difference() {
    for name in "$1" "$2"; do
        "$WARPBENCH" warp noise.ppm "$name.ppm" --scale 0.3 --algorithm "$name" --filter "$3"
    done
    { cmp -l "$1.ppm" "$2.ppm" || true; } | while read -r _ a b; do
        echo $((8#$a > 8#$b ? 8#$a - 8#$b : 8#$b - 8#$a))
    done | sort -n | tail -n 1
}

test_each_contender_runs_on_its_own_library() {
    python3 -c 'import random, sys; random.seed(1)
sys.stdout.buffer.write(b"P6 400 400 255\n" + random.randbytes(480000))' >noise.ppm
    for pair in "pixman catmull-rom" "cairo good"; do
        read -r peer filter <<<"$pair"
        [ "$(largest_difference "$peer" "$peer-unpatched" "$filter")" = "" ]
        [ "$(largest_difference "$peer" "$peer-patched" "$filter")" = 1 ]
    done
}

run_tests
