#!/bin/bash
# Installs what the named groups need and this machine lacks: scripts/setup.sh GROUP...
# With NO_INSTALL=1, or without apt, it lists what is missing instead, and fails.
# With --missing before the groups, it only prints the names of the missing packages.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
photos=${WARPBENCH_PHOTOS:-$root/datasets/photos}
peer_groups="peer-opencv peer-vips peer-imagemagick peer-qt peer-libyuv peer-zimg peer-llvmpipe"
groups="build test plots photos lint validate examples peers $peer_groups cross fuzz paper publish
    formats benchmark-files pixman pixman-programs clang musl dist deb"

# Each need is PACKAGE=KIND:NAME, where `have KIND NAME` tells whether it is met.
needs_of() {
    case $1 in
    build) echo "gcc=command:${CC:-cc} make=command:make libc6-dev=header:stdio.h
        pkg-config=command:pkg-config libpixman-1-dev=library:pixman-1 libcairo2-dev=library:cairo
        libfftw3-dev=library:fftw3 libpng-dev=library:libpng libjpeg-dev=library:libjpeg
        libexif-dev=library:libexif libinih-dev=library:inih
        fonts-dejavu-core=package:fonts-dejavu-core" ;;
    formats) echo "libtiff-dev=library:libtiff-4 libwebp-dev=library:libwebpdemux
        libopenexr-dev=library:OpenEXR g++=command:${CXX:-g++}" ;;
    benchmark-files) echo "libvips-tools=command:vips python3=command:python3" ;;
    test) echo "libcmocka-dev=library:cmocka python3=command:python3 $(needs_of plots)
        locales=package:locales groff-base=command:groff" ;;
    plots) echo "gnuplot-nox=command:gnuplot fonts-dejavu-core=package:fonts-dejavu-core" ;;
    photos) ;;
    lint) echo "clang-format=command:clang-format clang-tidy=command:clang-tidy
        shellcheck=command:shellcheck flake8=command:flake8 mypy=command:mypy
        libc6-dev-arm64-cross=package:libc6-dev-arm64-cross" ;;
    validate) echo "python3-sympy=python:sympy python3-skimage=python:skimage" ;;
    examples) echo "python3-pil=python:PIL python3-scipy=python:scipy" ;;
    peers) for each in $peer_groups; do needs_of "$each"; done ;;
    peer-opencv) echo "g++=command:${CXX:-g++} libopencv-imgproc-dev=package:libopencv-imgproc-dev" ;;
    peer-vips) echo "libvips-dev=library:vips" ;;
    peer-imagemagick) echo "libmagickwand-dev=library:MagickWand" ;;
    peer-qt) echo "g++=command:${CXX:-g++} qt6-base-dev=library:Qt6Gui" ;;
    peer-libyuv) echo "libyuv-dev=header:libyuv/scale_argb.h" ;;
    peer-zimg) echo "libzimg-dev=library:zimg" ;;
    peer-llvmpipe) echo "libegl-dev=library:egl libgles-dev=library:glesv2
        libegl-mesa0=package:libegl-mesa0 libgl1-mesa-dri=package:libgl1-mesa-dri" ;;
    cross) echo "gcc-aarch64-linux-gnu=command:aarch64-linux-gnu-gcc
        libc6-dev-arm64-cross=package:libc6-dev-arm64-cross qemu-user=command:qemu-aarch64" ;;
    clang | fuzz) echo "clang=command:clang libclang-rt-dev=package:libclang-rt-dev" ;;
    musl) echo "musl-tools=command:musl-gcc" ;;
    dist) echo "git=command:git" ;;
    deb) echo "debhelper=command:dh $(needs_of formats)" ;;
    paper) echo "texlive-latex-base=command:pdflatex python3=command:python3 $(needs_of plots)
        texlive-latex-recommended=package:texlive-latex-recommended" ;;
    publish) echo "pngquant=command:pngquant $(needs_of paper)" ;;
    pixman) echo "meson=command:meson ninja-build=command:ninja patch=command:patch" ;;
    pixman-programs) echo "librsvg2-bin=command:rsvg-convert poppler-utils=command:pdftocairo
        python3-cairo=python:cairo" ;;
    *) return 1 ;;
    esac
}

say() {
    echo "setup: $*" >&2
}

have() {
    case $1 in
    command) command -v "$2" ;;
    header) echo "#include <$2>" | ${CC:-cc} -E - ;;
    library) pkg-config --exists "$2" ;;
    python) "$(PATH=/usr/bin:$PATH command -v python3)" -c "import $2" ;;
    # Only dpkg can tell; elsewhere the step that needs it will.
    package) ! command -v dpkg-query || dpkg-query -W -f '${Status}' "$2" | grep 'ok installed' ;;
    esac >/dev/null 2>&1
}

may_install() {
    [ "${NO_INSTALL:-0}" = 0 ] && have command apt-get
}

apt_as_root() {
    local sudo=()
    [ "$(id -u)" -eq 0 ] || sudo=(sudo)
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120 "$@" >&2
}

can_be_root() {
    [ "$(id -u)" -eq 0 ] || have command sudo
}

install_packages() {
    if ! may_install || ! can_be_root; then
        say "these Debian packages, or your system's equivalents, are missing: $*"
        say "on Debian or Ubuntu, as root: apt-get install $*"
        return 1
    fi
    say "installing with apt: $*"
    # One unreachable source need not stop the installation.
    apt_as_root update || say "could not refresh every package list; trying with those at hand"
    apt_as_root install -y --no-install-recommends "$@"
}

photo_files() {
    tail -n +2 "$root/datasets/photos.csv" | cut -d, -f2
}

have_photos_in() {
    for file in $(photo_files); do
        [ -s "$1/$file" ] || return 1
    done
}

# copy_photos_among PATHS, one a line. They go by name, since their folder depends on the release.
copy_photos_among() {
    local file path
    for file in $(photo_files); do
        while IFS= read -r path; do
            [[ $path == */"$file" && -s $path ]] || continue
            mkdir -p "$photos" && cp "$path" "$photos/$file.tmp" && mv "$photos/$file.tmp" "$photos/$file"
            break
        done <<<"$1"
    done
    have_photos_in "$photos"
}

download_into() {
    (cd "$1" && apt-get -q -o APT::Sandbox::User="$(id -un)" download python3-skimage >&2)
}

# The package is unpacked, not installed: that needs no root and none of its dependencies.
fetch_photos() {
    have_photos_in "$photos" || copy_photos_among "$(dpkg-query -L python3-skimage 2>/dev/null)" &&
        return 0
    may_install || return 1
    say "downloading python3-skimage, to unpack its photographs into $photos"
    scratch=$(mktemp -d)
    trap 'rm -rf "$scratch"' EXIT
    download_into "$scratch" || { can_be_root && apt_as_root update && download_into "$scratch"; } ||
        return 1
    dpkg-deb -x "$scratch"/python3-skimage*.deb "$scratch" && copy_photos_among "$(find "$scratch")"
}

only_list=false
if [ "${1:-}" = --missing ]; then
    only_list=true
    shift
fi
if [ $# -eq 0 ]; then
    say "name one group or more: $groups"
    exit 2
fi

missing=()
for group in "$@"; do
    if ! needs=$(needs_of "$group"); then
        say "unknown group '$group'; choose from: $groups"
        exit 2
    fi
    for need in $needs; do
        # A compiler may be named with options, which are not needs.
        [[ $need == *=*:* ]] || continue
        package=${need%%=*} check=${need#*=}
        if ! have "${check%%:*}" "${check#*:}" && [[ " ${missing[*]} " != *" $package "* ]]; then
            missing+=("$package")
        fi
    done
done
if $only_list; then
    echo "${missing[*]}"
    exit
fi
[ ${#missing[@]} -eq 0 ] || install_packages "${missing[@]}"

if [[ " $* " == *" photos "* ]] && ! fetch_photos; then
    say "the photographs (Debian's python3-skimage) are missing; runs will use synthetic pictures"
fi
