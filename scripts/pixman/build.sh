#!/bin/bash
# scripts/pixman/build.sh SOURCE DIR patched|unpatched|sanitized
# Builds a copy of pixman's source into DIR/libpixman-1.so.0. The patched library is put there only
# once it has passed pixman's tests.
set -euo pipefail
patches=$(cd "$(dirname "$0")/../../pixman/patches" && pwd)
source=$1 library=$2/libpixman-1.so.0 work=$2/work kind=$3
tests=(separable-test perspective-test filter-reduction-test scaling-crash-test rotate-test
    affine-test)

# Aligned functions keep the code that the patch leaves alone equally fast in both libraries.
options=(--buildtype=plain -Dgtk=disabled -Dlibpng=disabled -Dopenmp=disabled)
if [ "$kind" = sanitized ]; then
    options+=(-Dc_args=-O1 '-Db_sanitize=address,undefined' -Db_lundef=false)
else
    options+=('-Dc_args=-O2 -falign-functions=64')
fi

fail() {
    echo "pixman: $*" >&2
    exit 1
}

logged() {
    "$@" >>"$work/log" 2>&1 || { tail -n 30 "$work/log" >&2 && fail "'$*' failed; see $work/log"; }
}

[[ -f $source/meson.build && -f $source/pixman/pixman-fast-path.c ]] ||
    fail "'$source' is not pixman's source: PIXMAN_SRC must name the top folder of a release"

inputs=$({ echo "${CC:-}" && cat "$0" "$source"/{meson.build,pixman/*.[ch]} &&
    { [ "$kind" = unpatched ] || cat "$patches"/*.patch; }; } | cksum)
[[ ! -f $library || $inputs != "$(cat "$work/inputs" 2>/dev/null)" ]] || exit 0

echo "pixman: building the $kind library"
rm -rf "$work" "$library"
mkdir -p "$work/source"
tar -c -C "$source" --exclude-vcs . | tar -x --no-same-owner -C "$work/source"
if [ "$kind" != unpatched ]; then
    for patch in "$patches"/*.patch; do
        [[ $patch != *-in-0.42.patch || -f $source/pixman/Makefile.sources ]] || continue
        logged patch -p1 --force --fuzz=0 -d "$work/source" -i "$patch"
    done
fi
logged meson setup "${options[@]}" "$work/build" "$work/source"
built=$work/build/pixman/$(readlink "$work/build/pixman/libpixman-1.so.0")
logged ninja -C "$work/build" "${built#"$work/build/"}"
if [ "$kind" = patched ]; then
    echo "pixman: running its tests: ${tests[*]}"
    logged ninja -C "$work/build" "${tests[@]/#/test/}"
    # LD_LIBRARY_PATH could name another pixman.
    logged env -u LD_LIBRARY_PATH meson test --no-rebuild --print-errorlogs -t 5 -C "$work/build" \
        "${tests[@]}"
fi
cp "$built" "$library"
echo "$inputs" >"$work/inputs"
