#!/bin/bash
# For make: packs the installation in FOLDER/work/debian/tmp as FOLDER/*.deb.
# From the top of the source: scripts/build-debs.sh FOLDER VERSION COMMIT
set -euo pipefail
folder=$1 version=$2 commit=$3
debian=$folder/work/debian

cp -R packaging/debian/. "$debian"
# dpkg keeps its own list.
rm "$debian/tmp/usr/share/warpbench/installed-files"
cat LICENSE - datasets/photos.csv >"$debian/copyright" <<END

The GPL is in /usr/share/common-licenses/GPL-2. The photographs have these terms:

END
cat >"$debian/changelog" <<END
warpbench ($version) unstable; urgency=medium

  * Built from commit $commit.

 -- $(sed -n 's/^Maintainer: //p' "$debian/control")  $(date -uR ${SOURCE_DATE_EPOCH:+-d "@$SOURCE_DATE_EPOCH"})
END

# Modules are there only if their libraries were.
[ ! -d "$debian/tmp/usr/lib/warpbench/formats" ] || echo usr/lib/warpbench/formats >>"$debian/warpbench.install"
left_out=
[ -d "$debian/tmp/usr/lib/warpbench/peers" ] || left_out=--no-package=warpbench-peers
if ! (cd "$folder/work" && MAKEFLAGS='' DEB_RULES_REQUIRES_ROOT=no DH_OPTIONS=$left_out \
    make -f debian/rules binary) >"$folder/log" 2>&1; then
    cat "$folder/log" >&2
    exit 1
fi
rm -r "$folder/work"
printf 'made %s\n' "$folder"/*.deb
