#!/bin/bash
# Comparisons and goals, on invented figures whose answers are plain.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=

# measured FILE COLUMNS ROW...
measured() {
    mkdir -p run
    printf '%s\n' key,value 'format,warpbench-results 1' state,complete headline,e >run/run.csv
    printf '%s\n' "experiment,scenario,family,label,status,$2" "${@:3}" >"run/$1.csv"
}

# compared LINE...: tabulates one comparison.
compared() {
    printf '%s\n' '[comparison c]' "$@" >s.ini
    "$WARPBENCH" tabulate run s.ini
}

# says TEXT FILE COLUMN...: those columns of the comparison's rows, with | between rows.
says() {
    python3 -c 'import csv, sys
rows = [row for row in csv.DictReader(open(sys.argv[2]))
        if "c" in (row.get("comparison"), row.get("target")) and row.get("over", "all") == "all"]
said = "|".join(" ".join(row[column] or "-" for column in sys.argv[3:]) for row in rows)
sys.exit(0 if said == sys.argv[1] else said)' "$1" "run/$2.csv" "${@:3}"
}

test_a_speed_up_is_a_geometric_mean_with_an_interval_and_no_right_angles() {
    measured timing total_low_ms,total_ms,total_high_ms 'e,r,rotation,a,ok,0.5,1,8' \
        'e,r,rotation,b,ok,2.5,40,40' 'e,d,reduction,a,ok,2,2,2' 'e,d,reduction,b,ok,20,20,25' \
        'e,q,right-angle,a,ok,1,1,1' 'e,q,right-angle,b,ok,999,999,999'
    compared 'contender = a' 'against = b' 'goal = mean speed-up at least 20'
    # Margins of 3 and 4 octaves make one of 5.
    says '40 1.25 80|10 10 12.5' pairs figure low high
    says '20 3.53553 31.6228 10 d 40 r' comparisons mean low high min min_scenario max max_scenario
    says 'yes 20 d' targets met figure worst_scenario
    compared 'contender = a' 'against = b' 'goal = mean speed-up above 20'
    says no targets met
    compared 'contender = a' 'against = b' 'goal = worst time-ratio at most 0.09'
    says 'no 0.1 d' targets met figure worst_scenario
    compared 'contender = a' 'against = b' 'scenarios = right-angle'
    says 999 comparisons mean
    [ ! -e run/targets.csv ]
}

test_a_refusal_is_skipped_and_a_crash_spoils_the_comparison() {
    measured scores kind,interior_psnr_db 'e,r,rotation,a,ok,photo,39' 'e,r,rotation,b,ok,photo,37' \
        'e,s,shear,a,ok,photo,36.5' 'e,s,shear,b,ok,photo,37' 'e,p,perspective,a,ok,photo,1' \
        'e,p,perspective,b,unsupported: affine only,photo,'
    compared 'contender = a' 'against = b' 'goal = worst psnr-gain at least -1'
    says '2 0.75 1 1' comparisons scenarios mean above below
    says 'yes -0.5 dB' targets met figure unit
    sed -i 's/unsupported: affine only/crashed/' run/scores.csv
    "$WARPBENCH" tabulate run s.ini
    says '- - -' comparisons mean min max
    says 'no - p' targets met figure worst_scenario
}

test_the_best_peer_is_chosen_in_each_scenario() {
    measured timing total_ms 'e,r,rotation,adaptive k,ok,2' 'e,r,rotation,cairo k,ok,8' \
        'e,r,rotation,vips k,ok,4' 'e,r,rotation,rowbuffer k,ok,1' 'e,r,rotation,mine k,ok,1' \
        'e,s,shear,adaptive k,ok,2' 'e,s,shear,cairo k,ok,1' 'e,s,shear,vips k,ok,4'
    compared 'contender = adaptive k' 'against_best = peers' 'measure = time-ratio'
    says 'vips k 0.5|cairo k 2' pairs other figure
    says 1 comparisons mean
}

test_only_what_is_both_faster_and_better_beats_a_contender() {
    measured scores kind,total_ms,interior_psnr_db 'e,r,rotation,a,ok,photo,2,40' \
        'e,r,rotation,b,ok,photo,1,39' 'e,r,rotation,c,ok,photo,3,41' \
        'e,s,shear,a,ok,photo,2,40' 'e,s,shear,b,ok,photo,1.5,42' 'e,s,shear,c,ok,photo,1,41'
    compared 'contender = a' 'against_best = b, c' 'goal = worst beaten-by at most 0'
    says '0 -|2 c' pairs figure other
    says '1 1' comparisons mean above
    says 'no 2 s' targets met figure worst_scenario
    sed -i 's/b,ok,photo,1,39/b,crashed,photo,,/' run/scores.csv
    compared 'contender = a' 'against_best = b, c' 'scenarios = r' 'goal = worst beaten-by at most 0'
    says 'no -' targets met figure
}

test_a_failure_in_scoring_alone_or_timing_alone_spoils_the_count() {
    for failure in crashed,photo,1,,ok ok,photo,,39,crashed; do
        measured scores kind,total_ms,interior_psnr_db,time_status 'e,r,rotation,a,ok,photo,2,40,ok' \
            'e,r,rotation,b,ok,photo,1,39,ok' 'e,s,shear,a,ok,photo,2,40,ok' "e,s,shear,b,$failure"
        for sides in 'a b' 'b a'; do
            compared "contender = ${sides% *}" "against_best = ${sides#* }" 'goal = worst beaten-by at most 0'
            says 'no - s' targets met figure worst_scenario
        done
    done
}

test_a_star_pairs_like_with_like() {
    measured timing total_ms 'e,r,rotation,a x,ok,1' 'e,r,rotation,a y isa=c,ok,10' \
        'e,r,rotation,b x,ok,2' 'e,r,rotation,b y isa=c,ok,30'
    compared 'contender = a *' 'against = b *'
    says 'a x b x 2|a y isa=c b y isa=c 3' comparisons contender against mean
    compared 'contender = a x' 'against = b *'
    says '2|30' comparisons mean
    exits 0 'no rows for these comparisons: c' compared 'contender = a x' 'against = c *'
}

test_growth_compares_two_experiments() {
    measured timing ns_per_pixel 'small,r,rotation,a,ok,2' 'small,s,shear,a,ok,2' \
        'large,r,rotation,a,ok,2.8' 'large,s,shear,a,ok,2.2'
    compared 'experiments = large' 'against_experiment = small' 'contender = a' 'against = a' \
        'goal = worst pixel-time-ratio at most 1.5'
    says 'itself in small 1.4 yes' targets against figure met
}

test_part_of_a_run_gets_no_verdict() {
    measured timing total_ms 'e,r,rotation,a,ok,1' 'e,r,rotation,b,ok,2'
    sed -i s/complete/shard/ run/run.csv
    exits 1 'merge it first' compared 'contender = a' 'against = b' 'goal = mean speed-up above 1'
    [ ! -e run/targets.csv ]
}

test_the_stored_sample_of_version_2_still_opens() {
    cp -r "$ROOT/tests/fixtures/version-2" old
    PATH=/nowhere exits 0 'rowbuffer tent against the best of peers' "$WARPBENCH" run old/suite.ini --out new
    "$WARPBENCH" tabulate old/results old/suite.ini --out again
    for table in declarations pairs comparisons targets; do
        [ -z "$(comm -23 <(head -1 "old/results/$table.csv" | tr , '\n' | sort) \
            <(head -1 "new/$table.csv" | tr , '\n' | sort))" ]
    done
    cmp old/results/targets.csv again/targets.csv
    PATH=/nowhere "$WARPBENCH" plot old/results
    grep -qF '<b>the best of peers</b>' old/results/index.html
}

test_the_stored_measurements_of_the_patch_are_shown_once() {
    cp -r "$ROOT/tests/fixtures/version-2/results" old
    cp -r "$ROOT/tests/fixtures/pixman-1" old/pixman
    PATH=/nowhere "$WARPBENCH" plot old
    [ "$(grep -o 'speed-up with the patch' old/index.html | wc -l)" -eq 1 ]
    grep -q pdftocairo old/index.html
}

run_tests
