#!/bin/bash
# Stages an installation, moves it to its prefix as a package would, and uses it as the docs say.
# shellcheck source=tests/support/tap.sh
source "$(dirname "$0")/../support/tap.sh"
prefix=$SCRATCH/prefix
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib
read -ra flags <<<"$CFLAGS"

make_here() {
    NO_INSTALL=1 make -s -C "$ROOT" BUILD="${BUILD#"$ROOT"/}" CFLAGS="$CFLAGS" "$@"
}

make_here install PREFIX="$prefix" DESTDIR="$SCRATCH/stage" >&2 &&
    mv "$SCRATCH/stage$prefix" "$prefix" || exit 1

# block PAGE LANGUAGE N: the Nth fenced block in that language.
block() {
    awk -v fence='```'"$2" -v wanted="$3" \
        '/^```/ { inside = $0 == fence && ++seen == wanted; next } inside' "$ROOT/docs/$1" | grep .
}

# compile PACKAGE ARGUMENTS...
compile() {
    local -a package
    read -ra package < <(pkg-config --cflags --libs "$1")
    $CC -std=c11 -Wall -Wextra -Werror "${flags[@]}" "${@:2}" "${package[@]}"
}

test_the_library_examples_print_what_the_docs_say() {
    local packages=(warpbench warpbench-pixman)
    [ "$(grep -c '^```c$' "$ROOT/docs/library.md")" -eq ${#packages[@]} ]
    for n in 1 2; do
        block library.md c $n >example.c
        compile "${packages[n - 1]}" example.c
        ./a.out | diff - <(block library.md text $n)
    done
    readelf -d a.out | grep -F '[libwarpbench-pixman.so.1]'
}

test_the_static_library_needs_only_libm_and_threads() {
    block library.md c 1 >example.c
    $CC "${flags[@]}" -I"$prefix/include" example.c "$prefix/lib/libwarpbench.a" -lm -pthread
    LD_LIBRARY_PATH='' ./a.out | diff - <(block library.md text 1)
}

test_the_libraries_export_the_headers_functions_and_nothing_else() {
    for pair in warp.h:libwarpbench composite.h:libwarpbench-pixman; do
        grep -o '^WARP_PUBLIC [^(]*(' "$prefix/include/warpbench/${pair%:*}" |
            grep -o 'warp_[a-z0-9_]*($' | tr -d '(' | sort >declared
        nm -D --defined-only "$prefix/lib/${pair#*:}.so" | awk '$3 !~ /^_/ { print $3 }' | sort |
            diff declared -
        nm -g --defined-only "$prefix/lib/${pair#*:}.a" | awk '$3 && $3 !~ /^_/ { print $3 }' |
            sort | diff declared -
    done
}

test_the_docs_plugin_draws_what_nearest_draws() {
    block plugins.md c 1 >mine.c
    compile warpbench -shared -fPIC mine.c -o mine.so
    printf 'P5 3 2 255 abcdef' >in.pgm
    for algorithm in mine direct; do
        "$prefix/bin/warpbench" warp in.pgm $algorithm.png --rotate 30 --scale 3 --filter nearest \
            --algorithm $algorithm --plugin mine.so
    done
    cmp mine.png direct.png
}

# The suite's name is known to the installed tree alone.
test_the_command_runs_an_installed_suite_with_a_plugin() {
    compile warpbench -shared -fPIC "$prefix/share/doc/warpbench/examples/threeshear.c" -lm -o t.so
    diff -r "$ROOT/datasets/suites" "$prefix/share/warpbench/datasets/suites"
    printf '%s\n' '[suite]' 'version = 1' 'images = zone-plate' 'quality_size = 32' \
        '[experiment one]' 'measure = quality' 'scenarios = rotate-30, reduce-2' \
        'algorithms = rowbuffer' >"$prefix/share/warpbench/datasets/suites/installed.ini"
    "$prefix/bin/warpbench" run installed --out result --plugin t.so
    grep 'rotate-30,.*threeshear,.*,ok,' result/results.csv
    grep 'reduce-2,.*threeshear,.*rotations only' result/results.csv
    grep -q threeshear result/index.html
}

test_the_installed_command_has_the_peers_that_were_built() {
    "$prefix/bin/warpbench" list algorithms | diff - <("$WARPBENCH" list algorithms)
    grep -q '^\.TH' "$prefix/share/man/man1/warpbench.1"
}

test_the_installed_command_has_the_formats_that_were_built() {
    for pair in tiff:rgb-lzw.tif exr:grey.exr webp:rgb-lossy.webp; do
        local status=0 said=''
        [ -e "$BUILD/formats/${pair%:*}.so" ] || status=1 said='make formats'
        exits $status "$said" env -u WARPBENCH_FORMATS "$prefix/bin/warpbench" warp \
            "$ROOT/tests/fixtures/pictures/${pair#*:}" out.png
    done
}

test_the_manual_is_where_the_man_page_says() {
    grep -F share/doc/warpbench/docs "$prefix/share/man/man1/warpbench.1"
    cmp "$ROOT/docs/suites.md" "$prefix/share/doc/warpbench/docs/suites.md"
}

test_the_manual_has_a_readme_and_no_dead_link() {
    cp -R "$prefix/share/doc/warpbench" manual
    grep -F '](docs/library.md)' manual/README.md
    python3 -B "$ROOT/tests/support/dead_links.py" manual
    rm manual/algorithms/warp.h
    echo '[a](docs/library.md#nowhere) <img src="none.png">' >>manual/README.md
    for dead in ../algorithms/warp.h '#nowhere' none.png; do
        exits 1 "$dead" python3 -B "$ROOT/tests/support/dead_links.py" manual
    done
}

test_the_checkout_has_no_dead_link() {
    python3 -B "$ROOT/tests/support/dead_links.py" "$ROOT" README.md docs
}

test_the_citation_is_of_this_version() {
    grep -x "version: $(pkg-config --modversion warpbench)" "$prefix/share/doc/warpbench/CITATION.cff"
}

test_uninstall_removes_its_own_files_alone() {
    make_here install PREFIX=/opt DESTDIR="$PWD/a stage"
    touch 'a stage/opt/share/warpbench/datasets/suites/mine.ini'
    make_here uninstall PREFIX=/opt DESTDIR="$PWD/a stage"
    [ "$(find . ! -type d)" = './a stage/opt/share/warpbench/datasets/suites/mine.ini' ]
}

# Whether a fault is present depends on the version, but this one follows from 16.16 itself.
test_every_pixman_reproducer_reports() {
    make_here pixman-faults >faults.csv
    for program in "$ROOT"/pixman/faults/*.c; do
        grep -E "^$(basename "$program" .c),.*,(yes|no)$" faults.csv
    done
    grep '^matrix-rounding,.*,3922,4000,yes$' faults.csv
}

run_tests
