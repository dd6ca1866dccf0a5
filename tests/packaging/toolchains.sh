#!/bin/bash
# Installs the library with other toolchains than the default, and uses it. For `make test-toolchains`.
# shellcheck source=tests/support/tap.sh
source "$(dirname "$0")/../support/tap.sh"

# install_with CC CFLAGS. The kernels take minutes to optimise, so these tests do without.
install_with() {
    MAKEFLAGS='' make -s -j"$JOBS" -C "$ROOT" install-library BUILD="$PWD/build" PREFIX="$PWD/prefix" \
        CC="$1" CFLAGS="$2 -Werror"
    grep -o '^WARP_PUBLIC [^(]*(' prefix/include/warpbench/warp.h | grep -o 'warp_[a-z0-9_]*($' |
        tr -d '(' | sort >declared
    nm -g --defined-only prefix/lib/libwarpbench.a | awk '$3 { print $3 }' | sort | diff declared -
    nm -D --defined-only prefix/lib/libwarpbench.so | awk '$3 !~ /^_(init|fini)$/ { print $3 }' | sort |
        diff declared -
    $1 -shared -Wl,--whole-archive prefix/lib/libwarpbench.a -Wl,--no-whole-archive -o plugin.so
}

# first_block LANGUAGE, of the library's page.
first_block() {
    awk -v fence='```'"$1" '/^```/ { inside = $0 == fence && !seen++; next } inside' "$ROOT/docs/library.md"
}

# first_warp_runs CC [EMULATOR]
first_warp_runs() {
    first_block c >first.c
    $1 -static -Iprefix/include first.c prefix/lib/libwarpbench.a -lm -pthread
    "${@:2}" ./a.out | diff - <(first_block text)
}

test_gcc_with_link_time_optimisation() {
    install_with gcc '-O0 -g -flto=auto'
    first_warp_runs gcc
}

test_clang_with_link_time_optimisation() {
    install_with clang '-O0 -flto'
    first_warp_runs gcc
}

test_a_cross_compiler_is_all_that_must_be_named() {
    install_with aarch64-linux-gnu-gcc -O0
    first_warp_runs aarch64-linux-gnu-gcc qemu-aarch64
}

# musl also gives threads small stacks, and forks in its own way.
test_musl() {
    install_with musl-gcc -O0
    first_warp_runs musl-gcc
    MAKEFLAGS='' make -s -j"$JOBS" -C "$ROOT" BUILD="$PWD/build" CC=musl-gcc CFLAGS=-O0 \
        "$PWD/build/interruptions"
    build/interruptions
}

run_tests
