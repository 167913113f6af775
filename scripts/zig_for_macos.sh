#!/usr/bin/env bash
# The compiler of cmake/MacosToolchain.cmake.
set -euo pipefail

folder=${BASH_SOURCE[0]%/*}/../build-macos
export ZIG_GLOBAL_CACHE_DIR=$folder/zig-cache ZIG_LOCAL_CACHE_DIR=$folder/zig-cache
zig=("$folder/zig/bin/zig" c++ -target aarch64-macos.14.0 -mcpu=apple_m1 -fno-sanitize=undefined)

case " $* " in
  # The last -O wins, and nothing is learnt here from optimising.
  *" -c "* | *" -E "*) exec "${zig[@]}" "$@" -O0 -g0 ;;
esac

# There are no Mac builds of the libraries here, libc++ included, so their symbols stay undefined.
zig[1]=cc
for argument; do
  case $argument in
    */libgtest_main.* | -bundle) zig+=(-shared) ;; # zig links neither a bundle nor a program without main.
    */conda/env/*) ;;
    -Xlinker | -no_deduplicate) ;; # Apple's linker has this option, and zig's does not.
    *) zig+=("$argument") ;;
  esac
done
exec "${zig[@]}" -undefined dynamic_lookup
