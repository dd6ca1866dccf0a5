#!/bin/bash
# warp with --out-dir, with pipes and with built-in pictures, and the hint for --size.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../../support/tap.sh"
export WARPBENCH_PEERS=

warp() {
    "$WARPBENCH" warp "$@"
}

# pair FILE LETTERS: a picture of two pixels, whose levels are those letters.
pair() {
    mkdir -p "$(dirname -- "$1")"
    printf 'P5 2 1 255 %s' "$2" >"$1"
}

holds() {
    [ "$(tail -c 2 "$1")" = "$2" ]
}

test_each_file_goes_under_its_own_name() {
    pair a.pgm AB
    pair 'in/mon été.v2.PGM' CD
    pair ./-x.pgm EF
    warp --out-dir new/out/ --scale -1,1 -- a.pgm in/* -x.pgm
    holds new/out/a.pgm BA
    holds 'new/out/mon été.v2.PGM' DC
    holds new/out/-x.pgm FE
    warp a.pgm in/* --out-dir other --format .png
    [ "$(echo other/*)" = 'other/a.png other/mon été.v2.png' ]
    grep -q PNG other/a.png
}

test_a_bad_file_is_named_and_the_rest_are_done() {
    pair a.pgm AB
    pair cut.pgm C
    pair z.pgm EF
    pair unnamed GH
    pair out/cut.pgm ok
    mkdir folder.pgm
    exits 1 '4 of 6 files failed' warp a.pgm cut.pgm absent.pgm folder.pgm unnamed z.pgm \
        --out-dir out >said
    grep "'cut.pgm': the file is truncated" said
    grep "'absent.pgm': No such file" said
    grep "'folder.pgm': Is a directory" said
    grep "'unnamed'.*--format" said
    holds out/a.pgm AB
    holds out/z.pgm EF
    holds out/cut.pgm ok
    [ "$(find out -type f | wc -l)" -eq 3 ]
}

test_a_warning_names_its_file_and_wrong_usage_is_said_once() {
    pair a.pgm AB
    pair b.pgm CD
    exits 0 "warning: 'b.pgm': the PGM file has no alpha" warp a.pgm b.pgm --out-dir out --rotate 9
    exits 2 catmull-rom warp a.pgm b.pgm --out-dir out --filter catmul >said
    [ "$(wc -l <said)" -eq 1 ]
    exits 2 --out-dir warp a.pgm b.pgm c.pgm
    holds b.pgm CD
    exits 2 '.png, .jpg' warp a.pgm --out-dir out --format webp
    exits 2 'standard input' warp - --out-dir out
    exits 1 'Not a directory' warp a.pgm --out-dir b.pgm
}

test_clashing_names_are_refused_before_any_work() {
    pair first.pgm AB
    pair one/a.pgm CD
    pair two/a.pgm EF
    pair two/a.pnm GH
    exits 2 "'one/a.pgm' and 'two/a.pgm'" warp first.pgm one/a.pgm two/a.pgm --out-dir out
    exits 2 "written to 'out/a.png'" warp two/* --out-dir out --format png
    [ ! -e out ]
    ln -s one link
    for folder in one ./two/../one link; do
        exits 2 'would replace the input' warp first.pgm one/a.pgm --out-dir $folder --scale -1
    done
    holds one/a.pgm CD
    [ ! -e one/first.pgm ]
}

# So do A.pgm and a.pgm, on a file system that ignores letter case.
test_two_names_for_one_output_do_not_lose_a_result() {
    pair a.pgm AB
    pair b.pgm CD
    mkdir out
    ln -s a.pgm out/b.pgm
    exits 1 "already holds the result of 'a.pgm'" warp a.pgm b.pgm --out-dir out
    holds out/a.pgm AB
}

test_a_dash_is_standard_input_or_output() {
    pair a.pgm AB
    warp - - --scale -1,1 <a.pgm | tee between | warp - - --format pgm >out
    grep -q PNG between
    holds out BA
    [ ! -e ./- ]
    exits 1 'standard input: the file is empty' warp - out.png </dev/null
    exits 1 'standard output: No space' bash -c "'$WARPBENCH' warp a.pgm - >/dev/full"
    exits 2 'extension' warp a.pgm out.png --format jpg
    exits 2 terminal python3 -c 'import os, pty, sys
sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))' "$WARPBENCH" warp a.pgm -
}

test_formats_that_seek_pass_through_pipes() {
    pair a.pgm AB
    for each in pfm tiff exr; do
        [ $each = pfm ] || [ -e "$BUILD/formats/$each.so" ] || continue
        warp a.pgm - --format $each | warp - $each.pgm
        if [ $each = tiff ]; then
            holds $each.pgm AB
        else
            [ "$(tail -c 4 $each.pgm | tr -cd AB | tr -s AB)" = AB ] # 16 bits
        fi
    done
}

test_a_built_in_picture_stands_for_a_file() {
    warp zone-plate out.ppm --scale 1/2
    [ "$(head -n 2 out.ppm | tail -n 1)" = '256 256' ]
    warp zone-plate checkerboard --out-dir out --format ppm --scale 1/2
    cmp out.ppm out/zone-plate.ppm
    exits 1 differ cmp out.ppm out/checkerboard.ppm
    pair zone-plate AB
    warp zone-plate mine.pgm
    holds mine.pgm AB
}

test_size_alone_crops_and_names_the_scale_that_resizes() {
    printf 'P5 7 3 255 ABCDEFGHIJKLMNOPQRSTU' >in.pgm
    exits 0 'use --scale 2/7,1/3' warp in.pgm out.pgm --size 2x1
    holds out.pgm AB
    [ -z "$(warp in.pgm out.pgm --scale 2/7,1/3 2>&1)" ]
    [ "$(head -n 2 out.pgm | tail -n 1)" = '2 1' ]
    [ -z "$(warp in.pgm out.pgm --size 7x3 2>&1)" ]
    [ -z "$(warp in.pgm out.pgm --size 2x1 --scale 1 2>&1)" ]
}

test_quality_sets_the_jpeg_tables() {
    pair a.pgm AB
    # Quality 50 is the table in annex K of the standard, which starts 16, 11, 12, 14.
    warp a.pgm out.jpg --quality 50
    od -An -v -tx1 out.jpg | tr -d ' \n' | grep ffdb004300100b0c0e
    exits 2 '1 to 100' warp a.pgm out.jpg --quality 0
}

run_tests
