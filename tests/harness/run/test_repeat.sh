#!/bin/bash
# The repeat command, on invented runs and on real ones.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=

# A stand-in for `warpbench run --out DIR`: the run named run-N gives the rows of the file run-N.
invent_runs() {
    cat >program <<'END'
#!/bin/sh
mkdir -p "$3"
echo scenario,label,total_low_ms,total_ms,total_high_ms,noisy,noise >"$3/timing.csv"
sed 's/$/,,,,,/' "${3##*/}" | cut -d, -f1-7 >>"$3/timing.csv"
END
    chmod +x program
}

# In scenario s, b/a is 2, 2.4, 2; c/a is 4, 4, 5; and c/b is 2, 5/3, 2.5. So the ranges are 1.2,
# 1.25 and 1.5. Of the 24 trials, a and the lone d hold all 12, b holds 2 and c holds 4.
test_ranges_and_coverage_have_known_answers() {
    invent_runs
    printf '%s\n' s,a,9,10,11 s,b,19,20,21 s,c,39,40,41 t,d,1,2,4 s,gone,1,2,3 s,refused >run-1
    printf '%s\n' t,d,1,3,4 s,c,39,40,41 s,b,23,24,25 s,a,9,10,11 s,gone,1,2,3 >run-2
    printf '%s\n' s,a,9,10,11 s,b,19,20,21 s,c,30,50,60,yes,few-quiet t,d,1,2,4 s,gone >run-3
    "$WARPBENCH" repeat --runs 3 --program ./program >said
    grep '3 runs of 4 timings, which make 3 ratios' said
    grep 'median  1.250x .* missed' said
    grep 'worst  *1.500x .* missed' said
    grep 'worst is b against c' said
    grep '75.0% .*(18 of 24)' said
    grep '1 of the 12 timings were marked noisy' said
    grep 'no time for them: 1' said
    grep 'Run 3: .*never gave enough quiet samples for 1' said
}

test_a_machine_that_slows_everyone_alike_keeps_its_ratios_but_not_its_times() {
    invent_runs
    printf '%s\n' s,a,9,10,11 s,b,19,20,21 >run-1
    printf '%s\n' s,a,19,20,21 s,b,39,40,41 >run-2
    "$WARPBENCH" repeat --runs 2 --program ./program >said
    grep 'worst  *1.000x .* met' said
    grep ' 0.0% .* missed' said
}

test_real_runs_leave_a_result_folder_each() {
    printf '%s\n' '[suite]' 'measure = time' 'images = zone-plate' 'time_size = 24' \
        'seconds = 0.001' 'samples = 1' 'scenarios = rotate-30' 'algorithms = rowbuffer, copy' >-s.ini
    exits 0 '2 runs of 2 timings' env PATH=/nowhere "$WARPBENCH" repeat --runs 2 --out '-a b' -- -s.ini
    "$WARPBENCH" diff './-a b/run-1' './-a b/run-2'
    "$WARPBENCH" run repeat --list | grep threads=2
}

test_bad_input_is_named() {
    exits 2 --runs "$WARPBENCH" repeat --runs 1
    exits 2 empty "$WARPBENCH" repeat --out ''
    exits 2 'a second' "$WARPBENCH" repeat one two
    exits 2 smoke "$WARPBENCH" repeat smok
    exits 1 "cannot run 'absent'" "$WARPBENCH" repeat --program absent
    [ ! -e results ]
    invent_runs
    echo s,a,9,10,11 >run-1
    exits 1 'gave no ratio' "$WARPBENCH" repeat --program ./program
}

run_tests
