#!/bin/bash
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"
# shellcheck source=tests/support/report.sh
. "$ROOT/tests/support/report.sh"

# A stand-in for gnuplot whose picture is the script that it was given, or that runs $1.
pretend_gnuplot() {
    mkdir -p bin
    printf '#!/bin/sh\n%s\n' "${1:-cat}" >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH
}

test_gnuplot_draws_every_kind_of_figure_and_runs_no_name() {
    invent_run "$PWD/it's \`a\` run" "$HOSTILE"
    "$WARPBENCH" plot "it's \`a\` run"
    for name in overview quality-rotation angle response-45 maps-45 shares rows linear-size \
        sweep-order-large sweep-bank-phases sweep-remedies; do
        [ "$(head -c 4 it*/plots/$name.png | tail -c 3)" = PNG ]
        grep -qF "src=\"plots/$name.png\"" it*/index.html
    done
    [ -z "$(find . -name ran)" ]
    [ "$(grep -c '</script>' it*/index.html)" = 1 ]
    exits 1 "" grep -F '<img src=x' it*/index.html
    iconv -f UTF-8 -t UTF-8 it*/index.html >/dev/null
}

test_logarithmic_ticks_are_round_and_distinct() {
    ticks() {
        gnuplot -d "$ROOT/scripts/plots/axes.gp" -e "set terminal dumb; unset xtics; unset key" \
            -e "eval axis('y', $1, $2, 10, 0, 7.3); plot [0:1] $1" | grep -oE '[0-9][0-9.e+]*[kM]?' | xargs
    }
    [ "$(ticks 5644.96 5896584)" = '1M 100k 10k' ]
    [ "$(ticks 0.07 11)" = '10 5 2 1 0.5 0.2 0.1' ]
    [ "$(ticks 1.1e6 2.1e6)" = '2e+06 1.8e+06 1.6e+06 1.4e+06 1.2e+06' ]
}

test_the_front_holds_what_nothing_beats() {
    invent_run run
    pretend_gnuplot
    "$WARPBENCH" plot run
    # Its points are the ones with no marker.
    awk '/^[0-9]/ && NF == 4 && $3 == 0 {print $1, $2}' run/plots/overview.png >front
    printf '1 33\n2 36\n4 36.5\n5 39\n' | diff - front
}

test_a_plugin_is_drawn_and_can_win() {
    invent_run run mine
    pretend_gnuplot
    "$WARPBENCH" plot run
    grep -q 'set label "mine"' run/plots/overview.png
    grep -qE '^0.5 50 [1-9]' run/plots/overview.png
    grep -qF '<td>mine<td><b>mine mine</b><br>50.0 dB' run/index.html
}

test_the_conclusion_is_computed_over_shared_scenarios() {
    invent_run run
    pretend_gnuplot
    "$WARPBENCH" plot run
    grep -F '<b>rowbuffer catmull-rom</b> against <b>cairo best</b>' run/index.html >line
    grep -F '20× the speed, 3.0 dB worse' line
    grep -F 'worse in 3, by up to 5.0 dB in rotate-45' line
    exits 1 "" grep -c 'class="warning"' run/index.html
    sed -i 's/unsupported: affine only/crashed/' run/scores.csv
    printf '%s\n' scenario,algorithm,status flip,cairo,crashed >run/results.csv
    printf '%s\n' experiment,algorithm,status waves,mine,{timed-out,ok,timed-out} >run/loss.csv
    "$WARPBENCH" plot run
    grep -qF 'cairo: crashed in 1 row of results.csv, first in flip' run/index.html
    grep -qF 'mine: timed-out in 2 rows of loss.csv, first in waves' run/index.html
    grep -qF 'no psnr-gain, since one of them failed in flip' run/index.html
}

test_the_suites_questions_head_the_page_and_title_the_plots() {
    invent_run run mine
    printf '%s\n' '[experiment remedies]' 'question = Is <b> worth' '  it?' \
        '[comparison a]' 'question = Who wins?' 'scope = turns' 'scenarios = rotation' \
        'contender = rowbuffer catmull-rom' 'against = cairo best' 'goal = mean speed-up above 1' \
        '[comparison b]' 'contender = rowbuffer tent' 'against = cairo best' \
        '[comparison c]' 'question = Who wins?' 'contender = ewa jinc3' 'against = cairo best' >own.ini
    "$WARPBENCH" tabulate run own.ini
    pretend_gnuplot
    "$WARPBENCH" plot run
    grep -qF '<summary>Is &#60;b&#62; worth it?</summary>' run/index.html
    grep -qF '<b>cairo best</b>, on turns (2 scenarios): 20× the speed.' run/index.html
    sed -En 's/^<h3>(Who wins\?|Other.*)<.h3>/\1/p; s/^<li><b>([^<]*).*/\1/p' run/index.html | uniq >order
    printf '%s\n' 'Who wins?' 'rowbuffer catmull-rom' 'ewa jinc3' 'Other comparisons' \
        'rowbuffer tent' | diff - order
}

test_the_overview_keeps_the_leading_peers_and_says_which_is_the_proposal() {
    mkdir run
    echo key,value >run/run.csv
    {
        echo experiment,family,algorithm,filter,label,interior_psnr_db,total_ms
        printf 'main,shear,%s\n' 'rowbuffer,tent,rowbuffer tent,40,1' 'qt,bilinear,qt bilinear,30,2' \
            'vips,bicubic,vips bicubic,35,10' 'opencv,cubic,opencv cubic,38,9' 'zimg,bilinear,zimg bilinear,33,3'
    } >run/summary.csv
    pretend_gnuplot
    "$WARPBENCH" plot run
    grep -qF 'the proposal' run/plots/overview.png
    [ "$(grep -oE '^set label "(qt|vips|opencv|zimg)"' run/plots/overview.png | xargs)" = \
        'set label opencv set label qt' ]
    grep -qF 'set label "vips"' run/plots/quality-shear.png
    # A marker is a filter: the same triangle for both tents.
    [ "$(grep -cE '^(1 40|2 30) 9 ' run/plots/overview.png)" = 2 ]
}

test_a_second_stride_is_drawn_as_a_ratio_to_the_first() {
    mkdir run
    printf 'key,value\nformat,warpbench-results 1\nstate,complete\nheadline,none\n' >run/run.csv
    printf '%s\n' experiment,scenario,algorithm,label,total_ms,total_low_ms,total_high_ms \
        tight,s,a,a,2,2,2 padded,s,a,a,3,2.5,4 >run/timing.csv
    printf '%s\n' '[comparison c]' 'experiments = padded' 'against_experiment = tight' \
        'contender = *' 'against = *' 'measure = time-ratio' >own.ini
    "$WARPBENCH" tabulate run own.ini
    pretend_gnuplot
    "$WARPBENCH" plot run
    [ "$(awk '/^[0-9]/ && NF == 4 {print $1}' run/plots/sweep-padded.png | xargs)" = '1.25 1.5 2' ]
}

test_the_crossover_draws_the_stored_pairs() {
    invent_run run
    printf '%s\n' comparison,measure,angle,scale,filter,isa,figure \
        crossover,time-ratio,45,0.5,lanczos3,{auto\,3,c\,7} crossover,psnr-gain,45,0.5,lanczos3,auto,2 \
        other,time-ratio,45,0.5,lanczos3,auto,9 >run/pairs.csv
    pretend_gnuplot
    "$WARPBENCH" plot run
    [ "$(awk '/^0.5 / && $3 > 0 {print $2}' run/plots/crossover.png | xargs)" = '3 7 2' ]
    grep -qF '6 taps' run/plots/crossover.png
    grep -qF 'src="plots/crossover.png"' run/index.html
}

test_without_gnuplot_the_page_is_still_written() {
    invent_run run
    exits 0 "gnuplot is not installed" env PATH=/nonexistent "$WARPBENCH" plot run
    grep -q "gnuplot is not installed" run/index.html
    exits 1 "" grep 'plots/' run/index.html
    exits 1 "gnuplot is not installed" env PATH=/nonexistent "$WARPBENCH" plot run --pdf figures
}

test_a_failing_gnuplot_is_quoted_and_damages_no_plot() {
    invent_run run
    mkdir run/plots
    echo earlier >run/plots/overview.png
    pretend_gnuplot 'echo half; echo "unknown terminal" >&2; exit 1'
    exits 1 "unknown terminal" "$WARPBENCH" plot run
    [ "$(cat run/plots/overview.png)" = earlier ]
}

test_missing_files_are_named() {
    exits 2 "one result folder" "$WARPBENCH" plot
    exits 1 "is not a folder" "$WARPBENCH" plot absent
    exits 1 "no run.csv or results.csv" "$WARPBENCH" plot .
    echo image,scenario >results.csv
    exits 0 "summary.csv" "$WARPBENCH" plot .
    grep -q "Nothing can be ranked" index.html
    printf 'key,value\nformat,warpbench-results 2\n' >run.csv
    exits 1 "this release reads" "$WARPBENCH" plot .
}

test_extreme_figures_are_drawn_or_left_out() {
    mkdir run
    echo key,value >run/run.csv
    {
        echo experiment,family,algorithm,filter,label,interior_psnr_db,total_ms
        printf 'main,%s\n' lone,a,f,a,30,1 wide,a,f,a,-1e20,1e-20 wide,b,f,b,1e20,1e20 \
            odd,a,f,a,inf,1 odd,b,f,b,30,0 odd,c,f,c,30,-1 odd,d,f,d,1e300,1e300 odd,e,f,e,x,
    } >run/summary.csv
    "$WARPBENCH" plot run
    [ "$(echo run/plots/*)" = "$(echo run/plots/{overview,quality-lone,quality-wide}.png)" ]
}

test_the_conclusion_places_a_plugin_and_the_menus_skip_right_angles() {
    mkdir run
    printf 'key,value\nheadline,e\n' >run/run.csv
    printf '%s\n' experiment,scenario,family,algorithm,label,interior_psnr_db,total_ms,kind \
        'e,rotate-0,right-angle,mine,mine a,60,1,file' 'e,rotate-9,rotation,mine,mine a,39.99,2,file' \
        'e,rotate-9,rotation,cairo,cairo best,40,6,file' | tee run/timing.csv >run/scores.csv
    printf '%s\n' scenario,family,image,label,file rotate-0,right-angle,i,a,crops/0.png \
        rotate-9,rotation,i,a,crops/1.png >run/crops.csv
    "$WARPBENCH" plot run
    grep -F '<b>mine a</b> against <b>cairo best</b>, over 1 scenario: 3.0× the speed' run/index.html |
        grep -F 'the same PSNR'
    grep -m1 '<data ' run/index.html | grep rotate-9
    grep -F '"><option value="rotate-9">' run/index.html
}

run_tests
