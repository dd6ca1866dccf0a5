#!/bin/bash
# export, run --results, compare --result and metrics. The other tool is `warpbench warp`, so its
# figures must be those of the same algorithm inside the run.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=
STORED=$ROOT/tests/fixtures/external-1

# With no gnuplot on the path, no time goes on plots.
warpbench() {
    PATH=/nowhere "$WARPBENCH" "$@"
}

# cells FILE COLUMN...: those columns, between bars.
cells() {
    python3 -c 'import csv, sys
for row in csv.DictReader(open(sys.argv[1], encoding="utf-8")):
    print(*(row[column] for column in sys.argv[2:]), sep="|")' "$@"
}

# small_suite [LINE...]: writes s.ini, and exports it to jobs/.
small_suite() {
    printf '%s\n' '[suite]' 'quality_size = 48' 'time_size = 40' 'seconds = 0.001' 'samples = 1' \
        'images = dead-leaves' 'scenarios = rotate-30, keystone' 'algorithms = direct tent' \
        '[experiment e]' "$@" >s.ini
    warpbench export s.ini --out jobs
}

# do_jobs FOLDER [COLUMN [OPTION...]]: gives that column to --inverse. Every time is 2.5 ms.
do_jobs() {
    mkdir -p "$1"
    echo output,ms >"$1/times.csv"
    cells jobs/jobs.csv source output size edge "${2:-inverse}" purpose |
        while IFS='|' read -r source output size edge matrix purpose; do
            if [ "$purpose" = time ]; then
                echo "$output,2.5" >>"$1/times.csv"
            else
                warpbench warp "jobs/$source" "$1/$output" --inverse "$matrix" --size "$size" \
                    --edge "$edge" --algorithm direct --filter tent "${@:3}"
            fi
        done
}

# same_figures FILE COLUMN...: `mine` has the rows of `direct`.
same_figures() {
    cells "$1" algorithm status "${@:2}" >figures
    grep '^mine|ok|' figures
    diff <(sed -n 's/^mine//p' figures) <(sed -n 's/^direct//p' figures)
}

test_the_same_pictures_get_the_same_figures_in_every_table() {
    small_suite 'measure = quality, crops, rows, shift, counts, loss, ringing, compound' 'turns = 2'
    do_jobs mine
    warpbench run s.ini --results Mine=mine --out r
    same_figures r/results.csv scenario psnr_db interior_psnr_db ssim interior_ssim max_error
    same_figures r/rows.csv row error
    same_figures r/shift.csv shift_x shift_y
    same_figures r/crops.csv x y
    same_figures r/loss.csv lost alias
    same_figures r/ringing.csv warp overshoot
    cells r/compound.csv label status | grep '^mine|unsupported'
    exits 1 '' grep mine r/counts.csv
}

test_own_times_are_marked_wherever_they_show() {
    small_suite '[comparison c]' 'contender = mine' 'against = direct tent' 'measure = time-ratio'
    do_jobs mine
    warpbench run s.ini --results mine=mine --out r >said 2>&1
    grep -E 'mine \(own times\) .* 2\.50' said
    grep 'mine: own times were reported by the tool' said r/index.html -l | wc -l | grep -x 2
    cells r/timing.csv label total_ms ns_per_pixel own_time | grep -Fx 'mine (own times)|2.5|1562.5|yes'
    for file in results scores summary pairs comparisons; do
        [ "$(grep -c 'mine' r/$file.csv)" -eq "$(grep -c 'mine (own times)' r/$file.csv)" ]
    done
    sed -i '$d' mine/times.csv
    exits 0 'has no time for keystone' warpbench run s.ini --results mine=mine --out r
    rm mine/times.csv
    "$WARPBENCH" run s.ini --results mine=mine --out r
    cells r/summary.csv label scored timed | grep -x 'mine|1|0'
    exits 1 '' grep 'own times' r/index.html
}

test_diff_names_an_own_time_that_changed() {
    small_suite
    do_jobs mine
    warpbench run s.ini --results mine=mine --out old
    sed -i '/^keystone/s/2\.5$/5/; /^rotate/s/2\.5$/2.6/' mine/times.csv
    warpbench run s.ini --results mine=mine --only mine --out new
    warpbench diff old new >said 2>&1
    grep '^slower.*keystone.*mine (own times).*2.5 -> 5 ms' said
    grep 'Time: 1 of 2 rows' said
    exits 1 '' grep 'release 1.0' said
}

test_a_tool_without_times_can_have_the_best_quality() {
    small_suite
    do_jobs mine inverse --filter lanczos3
    rm mine/times.csv
    warpbench run s.ini --results mine=mine --out r
    grep -E '<td>rotation<td><b>mine</b><br>[0-9.]+ dB<td>none with a time<td><b>direct tent' r/index.html
}

test_each_slip_is_the_status_of_its_rows() {
    small_suite 'measure = quality' 'scenarios = rotate-30'
    do_jobs good
    do_jobs inverse matrix
    do_jobs black inverse --background black
    local name
    name=$(cells jobs/jobs.csv output)
    mkdir small absent broken declined other
    warpbench warp "good/$name" "small/$name" --scale 0.5
    warpbench warp "black/$name" "other/${name%.png}.ppm"
    cp "good/$name" absent/rotate-30-dead-leaves-0123456789abcdef.png
    head -c 99 "good/$name" >"broken/$name"
    touch "declined/$name.unsupported"
    local tools=()
    for tool in good black other inverse small absent broken declined; do
        tools+=(--results "$tool=$tool")
    done
    exits 0 'black: no whole-picture score' warpbench run s.ini --out r "${tools[@]}"
    [ "$(cells r/results.csv status | cut -d: -f1 | xargs)" = \
        'ok ok ok ok inverse-matrix wrong-size missing unreadable unsupported' ]
    [ "$(cells r/results.csv interior_psnr_db | grep . | uniq -c | awk '{ print $1 }')" = 4 ]
    [ "$(cells r/results.csv psnr_db | grep -c .)" = 2 ]
    cells r/summary.csv label scored | grep -x 'black|1'
}

test_pictures_of_other_jobs_are_never_scored() {
    small_suite 'measure = quality'
    do_jobs mine
    echo 'edge = pad' >>s.ini
    warpbench run s.ini --results mine=mine --out r
    [ "$(cells r/results.csv status | xargs)" = 'ok missing ok missing' ]
}

test_only_the_same_pictures_resume_or_merge() {
    small_suite
    do_jobs mine
    warpbench run s.ini --results mine=mine --out whole
    warpbench run s.ini --results mine=mine --shard 1/2 --out one
    cp -r mine moved
    echo 'a log' >moved/log.txt
    warpbench run s.ini --results mine=moved --shard 2/2 --out two
    warpbench merge one two --out merged
    diff <(cells whole/results.csv label psnr_db) <(cells merged/results.csv label psnr_db)
    cp -r mine retimed
    sed -i 's/2\.5/3/' retimed/times.csv
    do_jobs redrawn inverse --filter box
    for folder in retimed redrawn mine; do
        rm -rf again && cp -r one again
        sed -i 's/^state,shard/state,running/' again/run.csv
        exits 0 "$([ $folder = mine ] && echo Resuming || echo 'with other inputs')" \
            warpbench run s.ini --results mine=$folder --shard 1/2 --out again
        [ $folder = mine ] || exits 1 'other inputs' warpbench merge again two --out mixed
    done
}

# A pipe in a picture's place gives other bytes each time that it is read.
test_pictures_that_change_during_a_run_stop_it() {
    small_suite 'measure = quality'
    do_jobs mine
    local pipe=mine/late-0123456789abcdef.png
    mkfifo $pipe
    (
        echo before >$pipe
        until [ -e r/run.csv ]; do sleep 0.05; done
        echo after >$pipe
    ) &
    exits 1 'changed during the run' warpbench run s.ini --results mine=mine --out r
    wait
    rm $pipe && echo before >$pipe
    exits 0 'with other inputs' warpbench run s.ini --results mine=mine --out r
}

test_wrong_usage_is_refused_and_loses_nothing() {
    small_suite
    exits 2 '--out is missing' warpbench export s.ini
    exits 2 'NAME=DIR' warpbench run s.ini --results jobs
    exits 2 'is taken' warpbench run s.ini --results opencv=jobs
    exits 2 'a-z' warpbench run s.ini --results 'a"b=jobs'
    exits 1 'output column' warpbench run s.ini --results mine=jobs
    exits 1 nowhere warpbench run s.ini --results mine=nowhere
    do_jobs mine
    exits 2 twice warpbench run s.ini --results a=mine --results a=mine
    [ ! -e results ]
    warpbench export s.ini --out jobs --only keystone
    [ "$(cells jobs/jobs.csv scenario purpose | xargs)" = 'keystone|quality keystone|time' ]
    echo 'name,salary' >jobs/jobs.csv
    exits 1 "not an export's" warpbench export s.ini --out jobs
    grep salary jobs/jobs.csv
    echo 'plugins = no' >>s.ini
    exits 1 'nothing to export' warpbench export s.ini --out none
}

test_version_1_of_both_files_still_holds() {
    warpbench export "$STORED/suite.ini" --out jobs
    local columns=(source output size edge matrix inverse purpose scenario image version)
    diff <(cells jobs/jobs.csv "${columns[@]}") <(cells "$STORED/jobs.csv" "${columns[@]}")
    cells jobs/jobs.csv matrix inverse |
        grep -Fx '[[0, -1, 2], [1, 0, 0], [0, 0, 1]]|[[0, 1, 0], [-1, 0, 2], [0, 0, 1]]'
    warpbench run "$STORED/suite.ini" --results "stored=$STORED/pictures" --out r
    cells r/results.csv label status total_ms | grep -Fx 'stored (own times)|ok|1.25'
}

# A quarter turn moves whole pixels, so the stored picture is as good as pixman's.
test_version_1_of_the_csv_of_compare_still_holds() {
    cp "$STORED"/pictures/*.png turned.png
    warpbench compare "$STORED/source.pgm" --rotate 90 --algorithm pixman --filter nearest \
        --result turned.png --result absent.png --csv new.csv
    local columns=(rank label algorithm filter status note timed_width timed_height own_time version)
    diff <(cells new.csv "${columns[@]}") <(cells "$STORED/compare.csv" "${columns[@]}")
    [[ $(head -1 new.csv) == "$(head -1 "$STORED/compare.csv")"* ]]
    [ "$(cells new.csv psnr_db | grep . | uniq | wc -l)" = 1 ]
}

test_beside_an_own_time_a_large_warp_is_timed_whole() {
    warpbench warp "$STORED/source.pgm" big.png --scale 510
    printf 'output,ms\nbig.png,7\n' >t.csv
    cp big.png other.png
    exits 0 'other.png has no time' warpbench compare "$STORED/source.pgm" --scale 510 \
        --algorithm pixman --result big.png --result other.png --own-times t.csv --csv out.csv
    [ "$(cells out.csv timed_width timed_height | grep '[0-9]' | uniq)" = '1530|1020' ]
    exits 2 'needs --result' warpbench compare big.png --own-times t.csv
}

# time_of FILE: what compare makes of that times file.
time_of() {
    warpbench compare "$STORED/source.pgm" --algorithm pixman --result in.pgm --own-times "$1" --csv out.csv &&
        cells out.csv label total_ms | grep in.pgm
}

test_times_are_read_as_spreadsheets_save_them() {
    cp "$STORED/source.pgm" in.pgm
    printf 'My times\r\n\r\nMS ;"Output"\r\n 1.5e1;in.pgm\r\n  \r\n;\r\n' | iconv -t UTF-16 >t.csv
    exits 0 'in.pgm (own times)|15' time_of t.csv
    for case in 'decimal point:output;ms\nin.pgm;1,5' 'above zero:output,ms\nin.pgm,0' \
        'two times:output,ms\nin.pgm,1\nin.pgm,2' 'header line:output,seconds\nin.pgm,1' \
        "version '2':output,ms,version\nin.pgm,1,2" 't.csv:output,ms\nin.pgm,1,5'; do
        printf '%b\n' "${case#*:}" >t.csv
        exits 1 "${case%%:*}" time_of t.csv
    done
}

test_compare_and_metrics_give_black_corners_their_interior_score() {
    warpbench warp dead-leaves in.png --scale 1/6
    mkdir a b
    local turn=(--rotate 30 --algorithm direct --filter tent)
    warpbench warp in.png a/same.png "${turn[@]}"
    warpbench warp in.png black.ppm "${turn[@]}"
    warpbench warp in.png b/same.png --rotate -30
    warpbench compare in.png "${turn[@]}" --result a/same.png --result b/same.png --result black.ppm \
        --result in.png --result absent.png --csv - >table.csv
    cells table.csv label status interior_psnr_db psnr_db >rows
    local inner whole
    IFS='|' read -r _ _ inner whole < <(grep '^direct tent|ok|' rows)
    for row in "a/same.png|ok|$inner|$whole" "black.ppm|ok|$inner|" 'b/same.png|inverse-matrix||' \
        'in.png|wrong-size||' 'absent.png|missing||'; do
        grep -Fx "$row" rows
    done
    warpbench warp in.png in.pfm
    warpbench warp in.pfm best.png --rotate 30 --algorithm supersample
    for options in '--source in.png --rotate 30:0.01' ':0.2'; do
        # shellcheck disable=SC2086 # several words
        warpbench metrics black.ppm best.png ${options%:*} | tee said
        awk -v inner="$inner" -v within="${options#*:}" '/^PSNR/ && $2 < 10 { low = 1 }
            /^interior PSNR/ && ($3 - inner) ^ 2 < within ^ 2 { near = 1 }
            END { exit !(low && near) }' said
    done
    exits 0 "'black.ppm' has no alpha" warpbench metrics best.png black.ppm
    exits 2 '--source' warpbench metrics black.ppm best.png --rotate 30
    exits 1 canvas warpbench metrics black.ppm best.png --source in.png
}

test_a_built_in_picture_stands_for_a_file_unless_one_has_its_name() {
    warpbench warp Zone-Plate copy.png
    exits 0 'PSNR inf' warpbench metrics zone-plate copy.png
    exits 0 'alpha-discs: 512x512' warpbench compare alpha-discs --size 16x16 --algorithm pixman
    cp "$STORED/source.pgm" zone-plate
    exits 1 '3x2 and 512x512' warpbench metrics zone-plate copy.png
    mkdir photos && cp zone-plate photos/camera.png
    WARPBENCH_PHOTOS=photos exits 0 'PSNR inf' warpbench metrics camera zone-plate
    WARPBENCH_PHOTOS=photos exits 1 'setup.sh photos' warpbench metrics astronaut zone-plate
}

test_compare_and_metrics_name_a_damaged_file() {
    warpbench warp dead-leaves whole.jpg --scale 1/8
    { head -c -2 whole.jpg && head -c 64 /dev/zero; } >odd.jpg
    exits 0 "'odd.jpg': the JPEG has no end marker" warpbench metrics whole.jpg odd.jpg
    exits 0 "'odd.jpg': the JPEG has no end marker" warpbench compare odd.jpg --algorithm direct
    exits 0 "'odd.jpg': the JPEG has no end marker" \
        warpbench compare whole.jpg --algorithm direct --result odd.jpg
}

run_tests
