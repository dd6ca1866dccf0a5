#!/bin/bash
# scripts/pixman/fetch.sh DIR: unpacks the distribution's source of pixman as DIR.
# apt is given lists and a cache of its own, so this needs no root and changes no configuration.
set -euo pipefail

give_up() {
    echo "pixman: its source is missing: $*." >&2
    echo "pixman: unpack a release, 0.42 or later, and run: make pixman PIXMAN_SRC=DIR" >&2
    exit 1
}

[ "${NO_INSTALL:-0}" = 0 ] || give_up "NO_INSTALL forbids a download"
command -v apt-get >/dev/null || give_up "there is no apt to download it"
mkdir -p "$(dirname "$1")"
scratch=$(realpath "$(mktemp -d "$1.XXXXXX")")
trap 'rm -rf "$scratch"' EXIT
mkdir -p "$scratch"/{lists/partial,cache,parts,unpacked}

# shellcheck disable=SC2016 # apt fills these in
apt-get indextargets --format '$(ORIGIN) $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' |
    sed -En 's/^(Debian|Ubuntu) (.* main)$/deb-src \2/p' | sort -u >"$scratch/sources.list"
[ -s "$scratch/sources.list" ] ||
    give_up "apt knows no Debian or Ubuntu archive; 'apt-get update' may help"

private_apt() {
    (cd "$scratch" && apt-get -qq -o Dir::Etc::SourceList="$scratch/sources.list" \
        -o Dir::Etc::SourceParts="$scratch/parts" -o Dir::State::Lists="$scratch/lists" \
        -o Dir::Cache="$scratch/cache" -o APT::Sandbox::User="$(id -un)" "$@" >/dev/null)
}

echo "pixman: downloading its source with apt" >&2
private_apt update || echo "pixman: trying with the source lists that arrived" >&2
private_apt source --tar-only --download-only pixman || give_up "apt could not download it"
tar -xf "$scratch"/pixman_*.orig.tar.?z --no-same-owner --strip-components 1 -C "$scratch/unpacked"
mv -T "$scratch/unpacked" "$1"
