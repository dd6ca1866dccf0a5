#!/bin/bash
# The command from outside: exit statuses, messages, and what a failure leaves behind.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=

# flat WIDTH HEIGHT LEVEL: a PGM file on standard output.
flat() {
    printf 'P5\n%d %d\n255\n' "$1" "$2"
    head -c $(($1 * $2)) /dev/zero | tr '\0' "\\$(printf %o "$3")"
}

# refuses STATUS TEXT ARGUMENT...: warp says that in one line, and leaves out.png as it was.
refuses() {
    local said
    echo old >out.png
    said=$(exits "$1" "$2" "$WARPBENCH" warp "${@:3}") || { echo "$said" && false; }
    [ "$(wc -l <<<"$said")" -eq 1 ]
    [ "$(cat out.png)" = old ]
    [ -z "$(find . -name '.warpbench*')" ]
}

test_help_and_version() {
    exits 2 Usage "$WARPBENCH"
    "$WARPBENCH" --version | grep -E '^warpbench [0-9]+\.[0-9]+\.[0-9]+$'
    exits 2 'choose from: warp, compare' "$WARPBENCH" wrap
    exits 0 --rectify "$WARPBENCH" help WARP
    exits 1 'standard output' bash -c "'$WARPBENCH' --help >&-"
}

test_the_manuals_name_every_command_and_option() {
    sed 's/\\-/-/g' "$ROOT/docs/warpbench.1" >page
    for command in $("$WARPBENCH" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'); do
        grep "warpbench $command" page "$ROOT/docs/command.md" -l | wc -l | grep -x 2
        awk -v own="${command^^}" '/^\.SH/ { inside = $2 == own || $2 == "TRANSFORM" } inside' \
            page >section
        for option in $("$WARPBENCH" "$command" --help | grep -oE -- '--[a-z-]+ [A-Z]+\]|^ +--[a-z-]+' |
            grep -oE -- '--[a-z-]+'); do
            grep -qe "$option" section || { echo "the man page lacks $command $option" && false; }
        done
    done
}

test_wrong_usage_lists_the_right_names() {
    flat 8 8 100 >in.pgm
    refuses 2 'missing' in.pgm
    refuses 2 'too many' in.pgm out.png --matrix '1 0 0 0 1 0' 7
    refuses 2 'choose from: --rotate' in.pgm out.png --rotation 3
    refuses 2 'needs a value' in.pgm out.png --rotate
    refuses 2 'takes no value' in.pgm out.png --linear=yes
    refuses 2 rowbuffer in.pgm out.png --algorithm rowbufer
    refuses 2 catmull-rom in.pgm out.png --filter catmul
    refuses 2 'pad, repeat' in.pgm out.png --edge clamp
    refuses 2 avx2 in.pgm out.png --isa sse9
    refuses 2 phases in.pgm out.png --algorithm rowbuffer --variant phase=4
    refuses 2 '1 to 256' in.pgm out.png --threads 0
    refuses 2 '.png, .jpg' in.pgm out.webp
    "$WARPBENCH" Warp in.pgm out.png --algorithm RowBuffer --filter TENT --edge Pad --isa C
}

test_bad_input_gets_one_line() {
    flat 8 8 100 >in.pgm
    head -c 30 in.pgm >cut.pgm
    printf 'P2 1 1 1000 7' >deep.pgm
    refuses 1 truncated cut.pgm out.png
    refuses 1 'No such file' $'two\nlines.png' out.png
    refuses 1 'No such file' in.pgm absent/out.png
    refuses 1 'plugin' in.pgm out.png --plugin in.pgm
    refuses 2 singular in.pgm out.png --matrix '1 2 0 2 4 0'
    refuses 2 finite in.pgm out.png --inverse '1 0 inf 0 1 0'
    refuses 2 degenerate in.pgm out.png --quad '0,0 16,0 8,8 0,16'
    refuses 2 crossed in.pgm out.png --rectify '0,0 8,0 0,8 8,8'
    refuses 1 limits in.pgm out.png --scale 1e5
    refuses 1 limit in.pgm out.png --algorithm rowbuffer --scale 0.01 --edge repeat --size 30000x30000
    refuses 1 65500 in.pgm out.jpg --size 70000x1
    refuses 1 affine in.pgm out.png --algorithm cairo --quad '1,0 7,0 8,8 0,8'
    refuses 1 pixman deep.pgm out.png --algorithm pixman
}

test_a_full_disk_damages_nothing() {
    printf 'P2 2 2 9 0 9 9 1' >in.pgm
    ulimit -f 4
    local names=(out.png out.jpg out.pfm out.ppm)
    [ ! -e "$BUILD/formats/tiff.so" ] || names+=(out.tif)
    [ ! -e "$BUILD/formats/exr.so" ] || names+=(out.exr)
    for name in "${names[@]}"; do
        refuses 1 'File too large' in.pgm "$name" --rotate 17 --size 400x400 --edge repeat
    done
    [ "$(echo out.*)" = out.png ]
}

test_no_memory_gets_one_line() {
    flat 8 8 100 >in.pgm
    if [[ $CFLAGS == *sanitize=address* ]]; then
        # AddressSanitizer cannot start under ulimit -v, and adds a line of its own.
        ASAN_OPTIONS=allocator_may_return_null=1:max_allocation_size_mb=300 \
            exits 1 'out of memory' "$WARPBENCH" warp in.pgm out.png --size 12000x12000
    else
        ulimit -v 300000
        refuses 1 'out of memory' in.pgm out.png --size 12000x12000
    fi
}

test_a_signal_during_the_write_damages_nothing() {
    flat 8 8 100 >in.pgm
    echo old >out.png
    "$WARPBENCH" warp in.pgm out.png --size 12000x8000 &
    until [ -n "$(find . -name '.warpbench*' -size +0)" ]; do
        kill -0 $!
    done
    kill -TERM $!
    wait $! || [ $? -eq 143 ]
    [ "$(cat out.png)" = old ]
    [ -z "$(find . -name '.warpbench*')" ]
}

test_the_output_may_be_the_input_or_a_pipe() {
    printf 'P2 2 1 255 65 66' >'mon été.PGM'
    "$WARPBENCH" warp 'mon été.PGM' 'mon été.PGM' --scale -1,1
    [ "$(tail -c 2 'mon été.PGM')" = BA ]
    "$WARPBENCH" warp 'mon été.PGM' /dev/stdout --rotate 180 | "$WARPBENCH" warp /dev/stdin out.pgm
    [ "$(tail -c 2 out.pgm)" = AB ]
}

test_warnings_do_not_fail_the_warp() {
    flat 400 400 100 >in.pgm
    exits 0 'warning: ' "$WARPBENCH" warp in.pgm out.png --algorithm rowbuffer --scale 1/200
    exits 0 'no alpha' "$WARPBENCH" warp in.pgm out.jpg --rotate 5
    [ -z "$("$WARPBENCH" warp in.pgm out.jpg --rotate 5 --background white 2>&1)" ]
    [ -z "$("$WARPBENCH" warp in.pgm out.png --scale 1/200 2>&1)" ]
}

test_the_default_algorithm_is_adaptive() {
    printf 'P2 2 2 9 0 9 9 1' >in.pgm
    "$WARPBENCH" warp in.pgm default.png --rotate 40 --edge repeat --size 20x20
    for name in adaptive rowbuffer; do
        "$WARPBENCH" warp in.pgm $name.png --rotate 40 --edge repeat --size 20x20 --algorithm $name
    done
    cmp default.png adaptive.png
    exits 1 differ cmp default.png rowbuffer.png
}

test_metrics_match_their_definitions() {
    flat 8 8 100 >a.pgm
    flat 8 8 110 >b.pgm
    flat 8 2 100 >thin.pgm
    # 20 log10(255 / 10); and (2 * 100 * 110 + 2.55^2) / (100^2 + 110^2 + 2.55^2)
    exits 0 $'PSNR 28.131 dB\nSSIM 0.995476\nlargest error 0.039216' "$WARPBENCH" metrics a.pgm b.pgm
    "$WARPBENCH" warp b.pgm b.pfm
    exits 0 'PSNR 28.131 dB' "$WARPBENCH" metrics b.pfm a.pgm
    exits 0 $'PSNR inf dB\nSSIM none' "$WARPBENCH" metrics thin.pgm thin.pgm
    exits 1 '8x8 and 8x2' "$WARPBENCH" metrics a.pgm thin.pgm
    printf 'Pf 1 1 -1\n\0\0\300\177' >nan.pfm
    exits 1 NaN "$WARPBENCH" metrics nan.pfm nan.pfm
}

# says_nothing COMMAND...
says_nothing() {
    "$@" 2>said
    [ ! -s said ] || { cat said && false; }
}

test_a_homography_that_draws_nothing_is_negated() {
    flat 300 200 200 >in.pgm
    flat 100 100 200 >right.pgm
    for edge in none pad reflect; do
        for matrix in '--matrix=-1 -0.5 200 0 -2 250 0 -0.01 1' '--matrix=-1 0 0 0 -1 0 0 0 -1' \
            '--inverse=-1 3 -550 0 2 -500 0 0.02 -4'; do
            exits 0 'its negative is used' \
                "$WARPBENCH" warp in.pgm out.pgm "$matrix" --size 100x100 --edge $edge
            cmp out.pgm right.pgm
        done
    done
    says_nothing "$WARPBENCH" warp in.pgm out.pgm --matrix '1 0.5 -200 0 2 -250 0 0.01 -1' --size 100x100
    cmp out.pgm right.pgm
    # Both signs show something here, so the given one stands.
    says_nothing "$WARPBENCH" warp in.pgm out.png --matrix '-1 -0.5 200 0 -2 250 0 -0.01 1' --size 400x400
    "$WARPBENCH" compare in.pgm --matrix '-1 -0.5 200 0 -2 250 0 -0.01 1' --size 20x20 \
        --algorithm direct --filter tent 2>said
    grep 'its negative is used' said
    exits 1 '' grep empty said
}

test_an_empty_result_gets_one_warning() {
    flat 8 8 200 >in.pgm
    for options in '--matrix=1,0,99,0,1,0' '--scale=1e-3 --size=9x9' '--quad=20,0,30,0,40,9,20,9 --size=9x9' \
        '--matrix=1,0,99,0,1,0 --background=red' '--matrix=1,0,99,0,1,0 --background=red --algorithm=cairo'; do
        # shellcheck disable=SC2086
        "$WARPBENCH" warp in.pgm out.png $options 2>said
        [ "$(grep -c 'result is empty' said) $(wc -l <said)" = '1 1' ]
    done
    says_nothing "$WARPBENCH" warp in.pgm out.png --matrix 1,0,99,0,1,0 --edge repeat
    exits 0 'result is empty' "$WARPBENCH" compare in.pgm --matrix 1,0,99,0,1,0 --algorithm direct
}

test_compare_keeps_a_plain_scale_opaque() {
    flat 100 100 200 >in.pgm
    for edge in '' pad none; do
        "$WARPBENCH" compare in.pgm --scale 1/3 --algorithm cairo ${edge:+--edge $edge} |
            awk '/cairo best/ {print $4, $5}' >"psnr-$edge"
    done
    cmp psnr- psnr-pad
    exits 1 differ cmp psnr- psnr-none
}

# highlight GROUND: a 32x32 PFM of that value, with one pixel of 10000.
highlight() {
    python3 -c 'import struct, sys
values = [1e4 if i == 528 else float(sys.argv[1]) for i in range(1024)]
sys.stdout.buffer.write(b"Pf\n32 32\n-1\n" + struct.pack("<1024f", *values))' "$1"
}

lowest() {
    python3 -c 'import struct, sys
pixels = open(sys.argv[1], "rb").read().split(b"\n", 3)[3]
print("%.4g" % min(struct.unpack("<%df" % (len(pixels) // 4), pixels)))' "$1"
}

test_ringing_below_zero_is_reported_with_remedies_that_work() {
    highlight 0.1 >in.pfm
    local warp=("$WARPBENCH" warp in.pfm out.pfm --rotate 30 --edge pad)
    "${warp[@]}" 2>said
    grep -F "down to $(lowest out.pfm); --clamp" said
    says_nothing "${warp[@]}" --clamp
    [ "$(lowest out.pfm)" = 0 ]
    for scale in 1 0.6 0.2; do
        says_nothing "${warp[@]}" --filter tent --scale $scale
        [ "$(lowest out.pfm)" = 0.1 ]
    done
    highlight -0.1 >in.pfm
    says_nothing "${warp[@]}"
}

test_a_missing_value_spreads_only_where_the_filter_has_weight() {
    python3 -c 'import struct, sys
values = [float("nan") if i == 136 else 0.5 for i in range(256)]
sys.stdout.buffer.write(b"Pf\n16 16\n-1\n" + struct.pack("<256f", *values))' >in.pfm
    "$WARPBENCH" warp in.pfm out.pfm --matrix '1 0 0.5 0 1 0' --edge pad
    tail -c 1024 out.pfm | od -An -v -f -w64 | grep nan >rows
    [ "$(wc -l <rows) $(grep -o nan rows | wc -l)" = '1 4' ]
}

test_a_decimal_comma_locale_changes_nothing() {
    localedef -i de_DE -f ISO-8859-1 ./de_DE
    printf 'P2 2 2 9 0 9 9 1' >in.pgm
    for locale in C de_DE; do
        (
            export LOCPATH=$PWD LC_ALL=$locale
            "$WARPBENCH" warp in.pgm $locale.pfm --scale 4.5 --filter cubic:0.5,0.25 --edge pad
            "$WARPBENCH" metrics C.pfm $locale.pfm >$locale.txt
            locale decimal_point >$locale.point
        )
    done
    grep , de_DE.point
    cmp C.pfm de_DE.pfm
    cmp C.txt de_DE.txt
}

test_list_names_what_the_other_commands_take() {
    "$WARPBENCH" list >all
    for name in adaptive pixman lanczos3 reflect zone-plate astronaut keystone smoke avx2; do
        grep -q "$name" all
    done
    flat 8 8 100 >in.pgm
    for name in $("$WARPBENCH" list Algorithms | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'); do
        "$WARPBENCH" warp in.pgm out.png --algorithm "$name"
    done
    exits 2 'algorithms, filters' "$WARPBENCH" list things
}

run_tests
