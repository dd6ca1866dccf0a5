#!/bin/bash
# scripts/install.sh library|all|remove, for make, with PREFIX, DESTDIR, BUILD and VERSION set.
# What is installed is listed in a manifest, so that `remove` deletes that and nothing else.
set -euo pipefail
case $PREFIX in
/*) ;;
*) echo "install: PREFIX must be an absolute path, not '$PREFIX'" >&2 && exit 2 ;;
esac
root=${DESTDIR:-}$PREFIX
manifest=$root/share/warpbench/installed-files
umask 022

record() {
    grep -qxF -- "$1" "$manifest" 2>/dev/null || echo "$1" >>"$manifest"
}

# put MODE FILE PLACE
put() {
    mkdir -p "$root/$(dirname "$3")"
    install -m "$1" "$2" "$root/$3"
    record "$3"
}

put_link() {
    ln -sf "$1" "$root/$2"
    record "$2"
}

# put_library NAME DESCRIPTION REQUIRES
put_library() {
    local shared=lib$1.so major=${VERSION%%.*}
    put 644 "$BUILD/public/lib$1.a" "lib/lib$1.a"
    put 755 "$BUILD/public/$shared" "lib/$shared.$VERSION"
    put_link "$shared.$VERSION" "lib/$shared.$major"
    put_link "$shared.$major" "lib/$shared"
    put 644 /dev/stdin "lib/pkgconfig/$1.pc" <<END
prefix=${PREFIX// /\\ }
libdir=\${prefix}/lib
includedir=\${prefix}/include

Name: $1
Description: $2
Version: $VERSION
Requires: $3
Cflags: -I\${includedir}
Libs: -L\${libdir} -l$1
Libs.private: -lm -pthread
END
}

install_library() {
    mkdir -p "$(dirname "$manifest")"
    put 644 algorithms/warp.h include/warpbench/warp.h
    put 644 LICENSE share/doc/warpbench/LICENSE
    put_library warpbench "Filtered affine and perspective image warps" ""
}

install_manual() {
    staged=$(mktemp -d)
    trap 'rm -rf "$staged"' EXIT
    scripts/stage-manual.sh "$staged"
    while IFS= read -r file; do
        put 644 "$staged/$file" "share/doc/warpbench/$file"
    done < <(find "$staged" -type f -printf '%P\n')
}

install_rest() {
    put 644 pixman/companion/composite.h include/warpbench/composite.h
    put_library warpbench-pixman "Composite pixman images through the two-pass warp" \
        "warpbench pixman-1"
    put 755 "$BUILD/warpbench" bin/warpbench
    put 644 docs/warpbench.1 share/man/man1/warpbench.1
    shopt -s nullglob
    for file in datasets/photos.csv datasets/comparisons.ini datasets/suites/*.ini datasets/photos/*.*; do
        put 644 "$file" "share/warpbench/$file"
    done
    install_manual
    for file in "$BUILD"/{peers,formats}/*.so; do
        put 755 "$file" "lib/warpbench/${file#"$BUILD"/}"
    done
}

remove() {
    if [ ! -f "$manifest" ]; then
        echo "uninstall: warpbench is not installed in $root" >&2
        return
    fi
    while IFS= read -r file; do
        rm -f "$root/$file"
    done <"$manifest"
    rm "$manifest"
    for folder in "$root"/{include,lib,share,share/doc}/warpbench; do
        [ ! -d "$folder" ] || find "$folder" -depth -type d -empty -delete
    done
}

# The loader's cache must learn of a library in a system folder.
refresh_loader() {
    if [ -z "${DESTDIR:-}" ] && [ "$(id -u)" -eq 0 ] && [[ $PREFIX == /usr || $PREFIX == /usr/local ]]; then
        ldconfig || true
    fi
}

case $1 in
library) install_library ;;
all) install_library; install_rest ;;
remove) remove ;;
esac
refresh_loader
[ "$1" = remove ] || echo "installed in $root"
