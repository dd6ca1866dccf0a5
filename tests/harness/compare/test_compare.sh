#!/bin/bash
# warpbench compare, from outside.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=

waves() {
    awk 'BEGIN { print "P2 72 64 255"
                 for (i = 0; i < 72 * 64; i++)
                     print int(128 + 60 * sin(i % 72 * 1.1) + 50 * sin(int(i / 72) * 0.8)) }'
}

# cell ALGORITHM FILTER COLUMN: from the file `table`.
cell() {
    awk -v a="$1" -v f="$2" -v c="$3" '$2 == a && $3 == f { print $c }' table
}

test_the_table_is_ranked_and_agrees_with_metrics() {
    waves >in.pgm
    "$WARPBENCH" compare in.pgm --rotate 30 --edge reflect --out 'new/my folder' | tee table
    for name in adaptive rowbuffer fullbuffer direct ewa pixman cairo; do
        grep -E "^ +[0-9]+  $name " table
    done
    awk '/^ +[0-9]+  / { print $4 }' table | sort -rgc
    [ "$(cell pixman bilinear 9) $(cell pixman catmull-rom 10)" = '1.00x 1.00x' ]
    file='new/my folder/in-compare.png'
    "$WARPBENCH" metrics "$file" "$file"

    "$WARPBENCH" warp in.pgm in.pfm
    "$WARPBENCH" warp in.pfm best.pfm --rotate 30 --edge reflect --algorithm supersample
    "$WARPBENCH" warp in.pgm ours.png --rotate 30 --edge reflect --algorithm rowbuffer --filter tent
    "$WARPBENCH" metrics ours.png best.pfm |
        awk -v shown="$(cell rowbuffer tent 5)" 'NR == 1 { exit ($2 - shown) ^ 2 > 0.0001 }'
}

test_both_ssims_are_those_of_a_run() {
    waves >in.pgm
    "$WARPBENCH" compare in.pgm --rotate 30 --algorithm rowbuffer --filter tent | tee table
    printf '%s\n' '[suite]' 'images = in.pgm' 'algorithms = rowbuffer tent' 'measure = quality' \
        '[scenario turn]' 'rotate = 30' >s.ini
    PATH=/nowhere "$WARPBENCH" run s.ini --out r
    local shown
    shown="$(cell rowbuffer tent 6) $(cell rowbuffer tent 7)"
    [ "${shown% *}" != "${shown#* }" ]
    python3 -c 'import csv
for row in csv.DictReader(open("r/results.csv")):
    print("%.4f %.4f" % (float(row["interior_ssim"]), float(row["ssim"])))' | grep -x "$shown"
}

test_a_misleading_or_missing_filter_is_named() {
    waves >in.pgm
    exits 0 "Nuke's name for lanczos2" "$WARPBENCH" warp in.pgm out.pgm --filter lanczos4
    "$WARPBENCH" compare in.pgm --algorithm rowbuffer --algorithm cairo --filter lanczos4 2>said
    grep "Nuke's name for lanczos2" said
    grep 'cairo has none of those filters, so it ran with best' said
}

test_a_faulty_plugin_and_a_refusal_cost_only_their_rows() {
    # shellcheck disable=SC2086 # CFLAGS holds several words
    $CC $CFLAGS -D_GNU_SOURCE -shared -fPIC -I"$ROOT" "$ROOT/tests/support/faulty_plugin.c" -o faulty.so
    waves >in.pgm
    "$WARPBENCH" compare in.pgm --quad '5,0 60,0 72,64 0,64' --plugin faulty.so --timeout 2 \
        --filter sound --filter crash --filter hang --filter best | tee table
    [ "$(cell faulty crash 4) $(cell faulty hang 4)" = 'crashed: timed-out:' ]
    [ "$(cell cairo best 4)" = unsupported: ]
    [ "$(cell faulty sound 1)" -eq 3 ]
    [ -s in-compare.png ]
    "$WARPBENCH" compare in.pgm --plugin faulty.so --algorithm rowbuffer --algorithm cairo \
        --filter tent >table
    [ "$(cell faulty sound 2) $(cell cairo best 2)" = 'faulty cairo' ]
    exits 0 faulty "$WARPBENCH" list algorithms --plugin faulty.so
    "$WARPBENCH" warp in.pgm out.png --plugin faulty.so --filter sound
}

test_one_pixel_under_a_name_that_is_not_utf8() {
    printf 'P2 1 1 9 4' >$'caf\xe9 %s.pgm'
    "$WARPBENCH" compare $'caf\xe9 %s.pgm' --algorithm rowbuffer --filter cubic:0,0.75
    [ -s $'caf\xe9 %s-compare.png' ]
}

test_mistakes_are_refused_before_the_work() {
    waves >in.pgm
    exits 2 'choose from: ' "$WARPBENCH" compare in.pgm --filter lanczos9
    exits 1 'Not a directory' "$WARPBENCH" compare in.pgm --out in.pgm/sheets
    exits 1 'No such file' "$WARPBENCH" compare absent.png --out sheets
    [ "$(ls -A)" = in.pgm ]
}

test_a_common_name_finds_each_algorithms_own_filter() {
    waves >in.pgm
    unset WARPBENCH_PEERS
    "$WARPBENCH" list algorithms >built
    "$WARPBENCH" compare - --scale 2 --filter linear --filter lanczos <in.pgm >table 2>said
    [ ! -s said ]
    [ -s stdin-compare.png ]
    for own in adaptive:tent direct:lanczos3 opencv:linear vips:bilinear qt:bilinear zimg:lanczos3; do
        grep -q "^  ${own%:*} " built || continue
        [ "$(cell "${own%:*}" "${own#*:}" 1)" -ge 1 ]
        "$WARPBENCH" warp in.pgm out.pgm --scale 2 --algorithm "${own%:*}" --filter bilinear
    done
}

# 72 pixels at 2/3 make 48, and 64 make 42.67, which no resize can centre on a canvas of 43.
test_a_peer_that_must_resample_a_scale_twice_says_so() {
    waves >in.pgm
    unset WARPBENCH_PEERS
    "$WARPBENCH" list algorithms >built
    "$WARPBENCH" warp in.pgm out.pgm --scale 2/3 --algorithm pixman 2>said
    [ ! -s said ]
    for own in opencv:area-cubic vips:resize-lanczos3 qt:scaled; do
        grep -q "^  ${own%:*} " built || continue
        set -- --algorithm "${own%:*}" --filter "${own#*:}"
        exits 0 'resamples twice' "$WARPBENCH" compare in.pgm --scale 2/3 "$@"
        exits 0 'resamples twice' "$WARPBENCH" warp in.pgm out.pgm --scale 2/3 "$@"
        "$WARPBENCH" warp in.pgm out.pgm --scale 1/2 "$@" 2>said
        [ ! -s said ]
    done
}

test_the_peers_get_their_best_filters() {
    waves >in.pgm
    unset WARPBENCH_PEERS
    "$WARPBENCH" list algorithms >built
    "$WARPBENCH" compare in.pgm --scale 0.4 | tee table
    for peer in pixman:lanczos3 opencv:lanczos4 opencv:area-cubic vips:resize-bicubic \
        imagemagick:lanczos-sharp; do
        grep -q "^  ${peer%:*} " built || continue
        [ "$(cell "${peer%:*}" "${peer#*:}" 1)" -ge 1 ]
    done
}

test_a_source_out_of_view_is_pointed_out() {
    waves >in.pgm
    exits 0 'out of view' "$WARPBENCH" compare in.pgm --matrix '1 0 999 0 1 0' --filter bilinear
    "$WARPBENCH" compare in.pgm --matrix '1 0 70 0 1 0' --filter bilinear >table
    exits 1 '' grep 'out of view' table
}

run_tests
