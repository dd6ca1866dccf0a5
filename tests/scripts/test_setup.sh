#!/bin/bash
# scripts/setup.sh and scripts/publish.sh. apt-get, sudo and id are stand-ins that change nothing.
# shellcheck source=tests/support/tap.sh
. "$(dirname "$0")/../support/tap.sh"

stand_in() {
    printf '#!/bin/bash\n%s\n' "$2" >"bin/$1"
    chmod +x "bin/$1"
}

# A machine without gnuplot, on which every dpkg package is installed.
bare_machine() {
    mkdir bin
    for tool in dirname env grep tail cut mkdir cp mv rm mktemp; do
        ln -s "$(command -v $tool)" bin/
    done
    stand_in id "echo $1"
    stand_in apt-get 'echo "apt-get $*" >>calls'
    stand_in dpkg-query 'echo install ok installed'
}

setup() {
    PATH=$PWD/bin WARPBENCH_PHOTOS=$PWD/photos "$ROOT/scripts/setup.sh" "$@"
}
unset NO_INSTALL

test_it_says_what_is_missing_and_installs_only_that() {
    bare_machine 0
    exits 0 'installing with apt: gnuplot-nox' setup plots
    grep -- '--no-install-recommends gnuplot-nox$' calls
}

test_it_leaves_apt_alone_when_nothing_is_missing() {
    bare_machine 0
    stand_in gnuplot true
    setup plots
    [ ! -e calls ]
}

test_a_user_goes_through_sudo_or_gets_the_list() {
    bare_machine 1000
    exits 1 'missing: gnuplot-nox' setup plots
    stand_in sudo 'echo "sudo $*" >>calls'
    setup plots
    grep '^sudo .*apt-get .*install' calls
}

test_no_install_and_other_systems_get_the_list() {
    bare_machine 0
    NO_INSTALL=1 exits 1 'missing: gnuplot-nox' setup plots
    [ ! -e calls ]
    rm bin/apt-get
    exits 1 'missing: gnuplot-nox' setup plots
}

test_an_unknown_group_gets_the_right_ones() {
    bare_machine 0
    exits 2 peers setup piers
}

# A tree like python3-skimage's, but with the photographs in two folders that it has never had.
moved_photographs() {
    mkdir -p tree/new\ place/{png,jpg} tree/old expected
    for file in $(tail -n +2 "$ROOT/datasets/photos.csv" | cut -d, -f2); do
        echo "$file" | tee "expected/$file" >"tree/new place/${file#*.}/$file"
        echo other >"tree/old/not_$file"
        ln -s gone "tree/old/$file"
    done
    bare_machine 0
    ln -s "$(command -v find)" bin/
}

test_the_photographs_are_found_by_name_in_the_installed_package() {
    moved_photographs
    stand_in dpkg-query "find '$PWD/tree/old' '$PWD/tree/new place'"
    setup photos
    diff -r expected photos
    [ ! -e calls ]
}

test_the_photographs_are_found_by_name_in_the_downloaded_package() {
    moved_photographs
    stand_in dpkg-deb "cp -R '$PWD/tree' \"\$3\""
    setup photos
    diff -r expected photos
    rm -r photos tree/*/jpg
    exits 0 'runs will use synthetic pictures' setup photos
}

# Here apt has no Qt, and the stand-in for make cannot compile the modules named in $BROKEN.
# shellcheck disable=SC2016
machine_without_qt() {
    bare_machine 0
    stand_in g++ true
    stand_in pkg-config 'case $2 in vips) ;; zimg) grep -q libzimg-dev installed ;; *) false ;; esac'
    stand_in apt-get '[[ $* != *qt6-base-dev* ]] && echo "$*" >>installed'
    stand_in make 'for goal; do
        if [[ $goal == */${BROKEN:-none}.so ]]; then failed=1; elif [[ $goal == *.so ]]; then : >"$goal"; fi
    done; exit ${failed:-0}'
    mkdir -p build/peers
}

build_peers() {
    PATH=$PWD/bin CXX=g++ MAKE=make BUILD=build JOBS=1 "$ROOT/scripts/build-peers.sh" "$@"
}

test_a_missing_package_leaves_out_only_its_peer() {
    machine_without_qt
    touch build/peers/qt.so
    exits 0 'left out qt: it needs qt6-base-dev' build_peers vips qt zimg >said
    grep -x 'peers built: vips zimg' said
    [ "$(echo build/peers/*)" = 'build/peers/vips.so build/peers/zimg.so' ]
}

test_no_peer_at_all_is_said_plainly() {
    machine_without_qt
    NO_INSTALL=1 exits 0 'peers built: none' build_peers qt zimg >said
    grep -x 'left out zimg: it needs libzimg-dev' said
    [ ! -e installed ]
}

test_a_peer_that_does_not_compile_fails_the_build_but_not_the_others() {
    machine_without_qt
    BROKEN=vips exits 1 'left out vips: it does not compile' build_peers vips zimg >said
    grep -x 'peers built: zimg' said
}

test_a_misspelt_peer_gets_the_right_names() {
    machine_without_qt
    exits 2 peer-zimg build_peers vips zimq
}

test_publishing_replaces_only_a_result_folder_and_keeps_it() {
    cp -r "$ROOT/tests/fixtures/version-1/results" run
    mkdir mine && echo precious >mine/file
    exits 1 'left alone' "$ROOT/scripts/publish.sh" run mine
    exits 1 'no run' "$ROOT/scripts/publish.sh" mine published
    "$ROOT/scripts/publish.sh" run published
    echo stale >published/stale.csv
    "$ROOT/scripts/publish.sh" run published
    diff -r -x earlier run published
    grep stale run/earlier/*/stale.csv
    sed -i s/^state,complete/state,running/ run/run.csv
    exits 1 'not complete' "$ROOT/scripts/publish.sh" run published
}

run_tests
