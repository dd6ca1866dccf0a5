#!/bin/bash
# Follows the last commit from its archive to its Debian packages, and then uses those with the
# source gone. They are unpacked, not installed, so the machine stays as it is. For `make test-packages`.
# shellcheck source=tests/support/tap.sh
source "$(dirname "$0")/../support/tap.sh"
unset MAKEFLAGS BUILD CFLAGS WARPBENCH_PHOTOS WARPBENCH_PEERS
usr=$SCRATCH/root/usr

make -s -C "$ROOT" dist BUILD="$SCRATCH" >&2 && tar -xf "$SCRATCH"/*.tar.gz -C "$SCRATCH" || exit 1
source=$(echo "$SCRATCH"/warpbench-*/)
version=$(basename "$source") version=${version#warpbench-}
cp -R "$ROOT/datasets/photos" "$source/datasets/"

make_there() {
    make -s -C "$source" CC=clang CPPFLAGS=-Werror "$@"
}

# Tests run in the order of their names.
test_1_the_archive_builds_and_passes_its_tests_with_clang() {
    make_there test | grep -v '^ok '
}

test_2_the_archive_makes_packages() {
    make_there deb
    mv "$source"/build/deb/*.deb "$SCRATCH"
    rm -r "$source"
    for package in "$SCRATCH"/*.deb; do
        [ "$(dpkg-deb --field "$package" Version)" = "$version" ]
        dpkg-deb --extract "$package" "$SCRATCH/root"
    done
    apt-get install --simulate "$SCRATCH"/*.deb
}

test_the_command_depends_on_the_package_of_each_library_that_it_needs() {
    dpkg-deb --field "$SCRATCH"/warpbench_*.deb Depends >depends
    dpkg-deb --extract "$SCRATCH"/warpbench_*.deb own
    find own/usr -type f \( -path '*/bin/*' -o -name '*.so' \) -exec readelf -d {} + |
        sed -n 's/.*(NEEDED).*\[\(.*\)\]/\1/p' | grep . >needed
    tr ',|' '\n' <depends | awk '{ print $1 }' | xargs dpkg-query -L >files 2>/dev/null || true
    while read -r library; do
        grep "/$library$" files
    done <needed
}

test_the_command_runs_the_smoke_suite_and_knows_its_version_and_commit() {
    "$usr/bin/warpbench" run smoke --out smoke
    grep -x state,complete smoke/run.csv
    grep -x "version,$version" smoke/run.csv
    grep -x "commit,$(git -C "$ROOT" rev-parse HEAD | cut -c -12)" smoke/run.csv
    grep 'astronaut,.*adaptive,.*,ok,' smoke/results.csv
    diff -r "$ROOT/datasets/photos" "$usr/share/warpbench/datasets/photos"
}

test_the_packaged_manual_has_no_dead_link() {
    [ -s "$usr/share/doc/warpbench/README.md" ]
    python3 -B "$ROOT/tests/support/dead_links.py" "$usr/share/doc/warpbench"
}

run_tests
