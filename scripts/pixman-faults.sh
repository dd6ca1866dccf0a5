#!/bin/bash
# Runs the reproducers built from pixman/faults and prints their findings as CSV.
# Each prints its case, and then "expected X, got Y".
set -euo pipefail
version=$(pkg-config --modversion pixman-1)
shape=$'^([^"]*)\nexpected ([0-9.]+), got ([0-9.]+)$'

echo "fault,program,pixman_version,case,expected,got,present"
for program in "$@"; do
    fault=$(basename "$program")
    output=$("$program")
    if ! [[ $output =~ $shape ]]; then
        echo "pixman-faults: cannot read the output of $program" >&2
        exit 1
    fi
    expected=${BASH_REMATCH[2]} got=${BASH_REMATCH[3]} present=yes
    [ "$expected" != "$got" ] || present=no
    echo "$fault,pixman/faults/$fault.c,$version,\"${BASH_REMATCH[1]}\",$expected,$got,$present"
done
