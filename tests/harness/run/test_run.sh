#!/bin/bash
# The run, merge and diff commands, as a user meets them.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=
read -ra flags <<<"$CFLAGS"
$CC "${flags[@]}" -shared -fPIC -I"$ROOT" "$ROOT/tests/support/faulty_plugin.c" -o "$SCRATCH/faulty.so"

# With no gnuplot on the path, no time goes on plots.
warpbench() {
    PATH=/nowhere "$WARPBENCH" "$@"
}

# small_suite [LINE...]
small_suite() {
    printf '%s\n' '[suite]' 'quality_size = 24' 'time_size = 24' 'seconds = 0.001' 'samples = 1' \
        'scenarios = rotate-30, reduce-1.5, keystone' '[experiment e]' "$@" >s.ini
    grep -q '^images' s.ini || echo 'images = zone-plate' >>s.ini
    grep -q '^algorithms' s.ini || echo 'algorithms = rowbuffer, cairo best' >>s.ini
}

# cells FILE COLUMN...: those columns, as Python's own CSV reader sees them.
cells() {
    python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1], encoding="utf-8")):
    print(*(row[column] for column in sys.argv[2:]))' "$@"
}

test_a_run_has_a_row_for_each_image_scenario_and_contender() {
    small_suite 'images = zone-plate, checkerboard'
    exits 0 'rowbuffer catmull-rom' warpbench run s.ini
    cells results/latest/results.csv image scenario algorithm status psnr_db run_ms >rows
    [ "$(wc -l <rows)" -eq 12 ]
    [ "$(grep -cE ' ok [0-9.]+ [0-9.e-]+$' rows)" -eq 10 ]
    [ "$(grep -c 'keystone cairo unsupported' rows)" -eq 2 ]
    [ -s results/latest/index.html ]
    [ ! -e results/latest/parts ]
}

test_a_flat_picture_scores_perfectly_and_its_name_stays_text() {
    { printf 'P5 40 40 255\n' && head -c 1600 /dev/zero | tr '\0' d; } >'=a, b.pgm'
    printf '%s\n' '[suite]' 'images = "=a, b.pgm"' 'algorithms = rowbuffer' 'measure = quality' \
        '[scenario turn]' 'rotate = 20' 'edge = pad' >s.ini
    warpbench run s.ini --out r
    cells r/results.csv image kind source_width | grep -Fx "'=a, b.pgm file 40"
    cells r/scores.csv psnr_db | grep -x 60
}

test_a_faulty_plugin_costs_only_its_own_rows() {
    small_suite 'algorithms = rowbuffer, faulty {sound,crash,idle}'
    exits 0 'faulty: crashed' warpbench run s.ini --out r --plugin "$SCRATCH/faulty.so" --only rotation
    [ "$(cells r/results.csv status time_status | xargs)" = 'ok ok ok ok crashed crashed ok wrong-output' ]
    small_suite 'algorithms = faulty hang'
    warpbench run s.ini --out r --plugin "$SCRATCH/faulty.so" --only rotation --timeout 0.1
    [ "$(cells r/results.csv status time_status)" = 'timed-out timed-out' ]
}

test_a_plugin_joins_every_table_unasked() {
    small_suite 'measure = quality, time, crops, rows, shift, compound, steadiness, ringing' \
        'filters = sound' 'turns = 4'
    warpbench run s.ini --out r --plugin "$SCRATCH/faulty.so"
    for table in results timing scores summary crops rows shift compound steadiness ringing; do
        grep -q 'faulty sound' "r/$table.csv"
    done
}

test_the_stored_steadiness_and_ringing_still_open() {
    cp -r "$ROOT/tests/fixtures/artefacts" old
    exits 0 'the largest jump' warpbench run old/suite.ini --out new
    for table in steadiness ringing; do
        [ -z "$(comm -23 <(head -1 "old/results/$table.csv" | tr , '\n' | sort) \
            <(head -1 "new/$table.csv" | tr , '\n' | sort))" ]
    done
    # The proposal transposes at 45 degrees, and Catmull-Rom overshoots by 2/27.
    cells new/steadiness.csv label motion jump_at | grep -E '^rowbuffer catmull-rom rotation 45(\.0|$)'
    cells new/ringing.csv label warp overshoot | grep -x 'direct catmull-rom rotate-30 7.5'
    "$WARPBENCH" plot old/results
    for plot in jump shimmer overshoot; do
        grep -qF "src=\"plots/$plot.png\"" old/results/index.html
    done
}

test_a_folder_of_other_files_is_left_alone() {
    small_suite
    mkdir mine && echo precious >mine/results.csv
    exits 1 'not a result folder' warpbench run s.ini --out mine
    echo precious >mine/run.csv
    exits 1 'not a result folder' warpbench run s.ini --out mine
    [ "$(cat mine/*)" = $'precious\nprecious' ]
}

test_a_second_run_keeps_the_first() {
    small_suite
    warpbench run s.ini --out r
    cp r/results.csv first.csv && echo mine >r/notes.txt
    exits 0 'Moved the finished run' warpbench run s.ini --out r
    cmp first.csv r/earlier/*/results.csv
    [ -s r/notes.txt ]
}

# The plugin hangs in the last experiment, where the run is killed. A stored part is then marked.
interrupt_run() {
    small_suite 'plugins = no' 'measure = quality' 'images = p.pgm' 'algorithms = rowbuffer' \
        '[experiment last]' 'measure = time' 'images = p.pgm' 'algorithms = faulty hang'
    printf 'P5 2 2 255\nabcd' >p.pgm
    PATH=/nowhere "$WARPBENCH" run s.ini --out r --plugin p.so --jobs 1 --timeout 600 &
    local run=$!
    while [ ! -d r/parts/000002 ] && kill -0 "$run"; do sleep 0.02; done
    local locked=0
    exits 1 'another run' warpbench run s.ini --out r --plugin p.so --timeout 0.01 || locked=1
    kill -KILL "$run"
    wait "$run" || flock r true
    sed -i 's/,ok,/,ok,marked/' r/parts/000000/results.csv
    return "$locked"
}

test_an_interrupted_run_resumes() {
    cp "$SCRATCH/faulty.so" p.so
    interrupt_run
    exits 1 unfinished warpbench diff r r
    exits 0 Resuming warpbench run s.ini --out r --plugin p.so --timeout 0.3
    [ "$(grep -c marked r/results.csv)" -eq 1 ]
    [ "$(cells r/timing.csv status | xargs)" = 'timed-out timed-out timed-out' ]
}

test_no_run_resumes_across_inputs_builds_or_machines() {
    cp "$SCRATCH/faulty.so" p.so
    interrupt_run
    starts_afresh() {
        exits 0 "$2" warpbench run s.ini --out "$1" --plugin p.so --timeout 0.05
        [ "$(grep -c marked "$1/results.csv")" -eq 0 ]
        grep -q marked "$1"/earlier/*/parts/000000/results.csv
    }
    cp -r r machine && cp -r r input
    sed -i 's/^machine_id,.*/machine_id,other/' machine/run.csv
    starts_afresh machine 'another machine'
    printf 'P5 2 2 255\nabce' >p.pgm
    starts_afresh input 'other inputs'
    echo >>p.so
    starts_afresh r 'another build'
}

test_shards_merge_into_the_whole_run() {
    small_suite
    warpbench run s.ini --out whole
    warpbench run s.ini --shard 1/2 --out one
    warpbench run s.ini --shard 2/2 --out two
    [ "$(cells two/timing.csv scenario | xargs)" = 'reduce-1.5 reduce-1.5' ]
    exits 1 '2/2 is missing' warpbench merge one --out r
    exits 1 'given twice' warpbench merge one one two --out r
    exits 1 'not a shard' warpbench merge whole --out r
    exits 1 'names the shard' warpbench merge one two --out one
    warpbench merge two one --out r
    cmp <(cells r/results.csv scenario label psnr_db) <(cells whole/results.csv scenario label psnr_db)
    diff -r r/crops whole/crops
    cmp <(grep psnr-gain r/comparisons.csv) <(grep psnr-gain whole/comparisons.csv)
    grep -q '^usual-proposal,.*psnr-gain' r/comparisons.csv
    warpbench run s.ini --shard 2/2 --out two --only rowbuffer
    exits 1 'other inputs' warpbench merge one two --out r
}

test_missing_photographs_are_replaced_and_named() {
    small_suite 'images = camera' 'measure = quality'
    WARPBENCH_PHOTOS=. exits 0 'photographs are missing' warpbench run s.ini --out r
    [ "$(cells r/results.csv kind | sort -u)" = synthetic ]
    grep -x photographs,missing r/run.csv
}

test_bad_input_stops_the_run_before_it_writes() {
    small_suite 'images = p.png'
    echo words >p.png
    exits 1 p.png warpbench run s.ini
    exits 2 smoke warpbench run smok
    exits 2 'from 1' warpbench run s.ini --shard 0/2
    exits 2 nonsense warpbench run s.ini --only nonsense
    [ ! -e results ]
}

test_diff_names_only_changes_beyond_the_noise() {
    for run in old new; do
        mkdir $run
        printf '%s\n' key,value 'format,warpbench-results 1' state,complete >$run/run.csv
    done
    printf '%s\n' label,status,psnr_db same,ok,30 drop,ok,30 died,ok,30 gone,ok,30 >old/results.csv
    printf '%s\n' label,status,psnr_db same,ok,30.04 drop,ok,29.9 died,crashed, >new/results.csv
    local columns=label,total_low_ms,total_ms,total_high_ms
    printf '%s\n' $columns noisy,5,10,15 slow,9,10,11 quick,9,10,11 >old/timing.csv
    printf '%s\n' $columns noisy,14,20,30 slow,19,20,21 quick,4,5,6 >new/timing.csv
    warpbench diff old new >said
    [ "$(sed -nE 's/^([a-z]+) .*, ([a-z]+): .*/\1 \2/p' said | xargs)" = \
        'worse drop status died slower slow faster quick' ]
    grep '1 are only in the old' said
    sed -i 's/results 1/results 2/' new/run.csv
    exits 1 newer warpbench diff old new
}

test_diff_adds_no_margin_to_intervals_that_cover_other_runs() {
    for run in old new; do
        mkdir $run
        printf '%s\n' key,value 'format,warpbench-results 1' state,complete >$run/run.csv
        echo label >$run/results.csv
    done
    local columns=label,total_low_ms,total_ms,total_high_ms
    printf '%s\n' $columns,batches apart,9,10,11,8 touching,9,10,11,8 >old/timing.csv
    printf '%s\n' $columns,batches apart,11.1,12,13,8 touching,11,12,13,8 >new/timing.csv
    exits 0 'Time: 1 of 2' warpbench diff old new
    cut -d, -f1-4 old/timing.csv >cut.csv && mv cut.csv old/timing.csv
    exits 0 'Time: 0 of 2' warpbench diff old new
    exits 0 'method of release 1.0' warpbench diff old new
}

# A warp that sleeps uses as little of its core as one that has to wait for it.
test_a_run_that_never_had_a_core_says_so() {
    small_suite 'measure = time' 'algorithms = faulty asleep'
    exits 0 'never gave enough quiet samples for 3' warpbench run s.ini --out r --plugin "$SCRATCH/faulty.so"
    [ "$(cells r/timing.csv noisy noise quiet_samples | sort -u)" = 'yes few-quiet 0' ]
    grep '^timing_noise,.*busy: only 0% of the samples.*Do not rely' r/run.csv
    grep -q 'never gave enough quiet samples' r/index.html
}

test_version_1_files_still_open() {
    cp -r "$ROOT/tests/fixtures/version-1" old
    warpbench run old/suite.ini --out new
    for table in old/results/*.csv; do
        [[ "$(head -1 "new/${table##*/}")," == "$(head -1 "$table"),"* ]]
    done
    exits 0 'of 12 rows changed beyond the noise; 0 are only in the old' warpbench diff old/results new
    warpbench plot old/results
    grep -q 'rowbuffer tent' old/results/index.html
}

test_a_folder_says_what_it_leaves_out() {
    mkdir pictures
    printf 'P2 1 1 9 4' >pictures/a.pgm
    touch pictures/{.hidden,b.heic,c.tiff}
    small_suite 'images = pictures/' 'measure = quality'
    exits 0 "2 left out, starting with 'pictures/b.heic'" warpbench run s.ini
    touch pictures/d.png
    exits 1 "'pictures/d.png': the file is empty" warpbench run s.ini
}

run_tests
