#!/bin/bash
# Loading plugins and peers.
# shellcheck source=tests/support/tap.sh
source "$(dirname "$0")/../support/tap.sh"

# plugin FILE INITIALISERS: a sound plugin, with some members overridden.
plugin() {
    $CC -w -shared -fPIC -I"$ROOT/algorithms" -x c - -o "$1" <<END
#include "warp.h"
static warp_status plan(const warp_request *r, void **s, warp_message *m) { return WARP_OK; }
static warp_status run(const void *s, const warp_image *from, const warp_image *to, int x, int y,
                       warp_message *m) { return WARP_OK; }
const warp_algorithm warp_plugin = {.interface_version = WARP_INTERFACE_VERSION, .name = "mine",
                                    .summary = "of my own", .plan = plan, .run = run, ${2:-}};
END
}

refused() {
    plugin p.so "$1"
    exits 1 "$2" "$WARPBENCH" list algorithms --plugin p.so | tee said
    [ "$(wc -l <said)" -eq 1 ]
}

test_a_plugin_is_listed_once_however_it_is_named() {
    plugin 'my plugin.so'
    exits 0 'of my own' "$WARPBENCH" list algorithms --plugin 'my plugin.so' \
        --plugin "$PWD/my plugin.so" >said
    [ "$(grep -c 'of my own' said)" -eq 1 ]
}

test_another_interface_version_is_refused() {
    refused '.interface_version = WARP_INTERFACE_VERSION + 1' 'rebuild it'
    refused '.interface_version = 0' 'interface version 0'
}

test_an_unsafe_name_is_refused() {
    for name in '"a,b"' '"../up"' '"-1"' '"<b>"' '""' 0 '"abcdefghijklmnopqrstuvwxyz0123456"'; do
        refused ".name = $name" 'a-z, 0-9'
    done
    refused '.filters = (const char *const[]){"fine", "=1+1", 0}' 'a-z, 0-9'
}

test_a_taken_name_is_refused() {
    refused '.name = "rowbuffer"' taken
    WARPBENCH_PEERS='' refused '.name = "opencv"' taken
    plugin one.so
    plugin two.so
    exits 1 taken "$WARPBENCH" list algorithms --plugin one.so --plugin two.so
}

test_an_incomplete_plugin_is_refused() {
    refused '.run = 0' 'a plan and a run'
    refused '.filters = (const char *const[]){0}' 'empty list'
    echo 'int something_else;' | $CC -shared -fPIC -x c - -o other.so
    exits 1 'does not define warp_plugin' "$WARPBENCH" list algorithms --plugin other.so
    echo text >text.so
    exits 1 'cannot load' "$WARPBENCH" list algorithms --plugin text.so
    exits 1 'No such file' "$WARPBENCH" list algorithms --plugin absent.so
}

test_a_peer_that_is_absent_or_broken_says_how_to_build_it() {
    printf 'P5 1 1 255 x' >in.pgm
    WARPBENCH_PEERS='' exits 2 'make peers' "$WARPBENCH" warp in.pgm out.png --algorithm OpenCV
    echo text >vips.so
    WARPBENCH_PEERS=$PWD exits 0 'leaving out vips' "$WARPBENCH" list algorithms
}

# A broken module gives itself away by a warning as it is loaded.
test_a_module_is_loaded_only_when_it_is_asked_for() {
    printf 'P5 1 1 255 x' >in.pgm
    echo text | tee qt.so >zimg.so
    export WARPBENCH_PEERS=$PWD
    plugin mine.so
    {
        "$WARPBENCH" warp in.pgm out.png --algorithm pixman
        "$WARPBENCH" warp in.pgm out.png --plugin mine.so
        exits 2 'qt, zimg' "$WARPBENCH" warp in.pgm out.png --algorithm tq
        exits 2 'leaving out qt' "$WARPBENCH" warp in.pgm out.png --algorithm qt
    } >said 2>&1
    [ "$(grep -c 'leaving out' said)" -eq 1 ]
}

run_tests
