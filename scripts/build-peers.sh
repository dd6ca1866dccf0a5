#!/bin/bash
# scripts/build-peers.sh NAME..., for `make peers`, with MAKE, BUILD and JOBS set.
# A peer whose packages cannot be had is left out. One that does not compile is left out too, and
# then the exit status is 1.
set -euo pipefail
setup=$(dirname "$0")/setup.sh
ready=() built=() reasons=() status=0

# This refuses a name that is no peer's.
"$setup" --missing "${@/#/peer-}" >/dev/null

# One call of apt usually does for all. If it fails, one package may have stopped the others.
"$setup" "${@/#/peer-}" && complete=true || complete=false
for name in "$@"; do
    if $complete || "$setup" "peer-$name" 2>/dev/null; then
        ready+=("$name")
    else
        missing=$("$setup" --missing "peer-$name")
        reasons+=("left out $name: it needs $missing")
        # The command's build would keep trying to bring an old module up to date.
        rm -f "$BUILD/peers/$name.so"
    fi
done

modules=("${ready[@]/#/$BUILD/peers/}")
modules=("${modules[@]/%/.so}")
$MAKE -s -k -j"$JOBS" library "${modules[@]}" || status=1
for name in "${ready[@]}"; do
    if [ $status -eq 0 ] || $MAKE -s "$BUILD/peers/$name.so" >/dev/null 2>&1; then
        built+=("$name")
    else
        reasons+=("left out $name: it does not compile; see the errors above")
        rm -f "$BUILD/peers/$name.so"
    fi
done
$MAKE -s -j"$JOBS" all

echo "peers built: ${built[*]:-none}"
[ ${#reasons[@]} -eq 0 ] || printf '%s\n' "${reasons[@]}"
exit $status
