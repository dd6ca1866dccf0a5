#!/bin/bash
# paper/build.sh WARPBENCH RESULTS WORK PDF: builds the paper, in a WORK folder of its own.
set -euo pipefail
[ $# -eq 4 ] || { echo "usage: $0 WARPBENCH RESULTS WORK PDF" >&2; exit 2; }
warpbench=$1 results=$2 work=$3 pdf=$4
root=$(cd "$(dirname "$0")/.." && pwd)

# A figure left by another run must not stand in for one that this run lacks.
rm -rf "$work/plots" "$work/crops" "$work/paper.aux" "$work/comparisons.csv"
"$warpbench" plot --pdf "$work/plots" -- "$results"
# The full suite declares the comparisons that the paper quotes. Any other run lacks them.
if ! grep -qsx suite,full "$results/run.csv" || [ ! -e "$results/comparisons.csv" ]; then
    "$warpbench" tabulate --out "$work" -- "$results" full
fi
PYTHONPATH=$root python3 -B -m paper.generator "$results" "$work"

# The later passes settle the references and the long table's widths.
for _ in 1 2 3; do
    if ! (cd "$work" && pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape \
        paper.tex >/dev/null); then
        grep -a -A3 '^!' "$work/paper.log" >&2 || true
        echo "paper: LaTeX failed; its log is $work/paper.log" >&2
        exit 1
    fi
done
if grep -a 'Warning.*undefined' "$work/paper.log" >&2; then
    exit 1
fi
cp "$work/paper.pdf" "$pdf"
echo "wrote $pdf"
