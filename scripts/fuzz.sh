#!/usr/bin/env bash
# scripts/fuzz.sh [SECONDS [TARGET...]]: runs libFuzzer on each file reader, under ASan and UBSan.
# An input that fails is saved in build-fuzz/, and the corpus there carries over to the next run.
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd -P)
# shellcheck source=scripts/common.sh
. "$root/scripts/common.sh"
cd "$root"

seconds=${1:-600}
case $seconds in '' | 0 | *[!0-9]*) die "usage: scripts/fuzz.sh [SECONDS [TARGET...]]" ;; esac
[ $# -eq 0 ] || shift
[ $# -gt 0 ] || set -- csv dump data xyz vtk vtu gsd traj files

install_packages build fuzz
cmake -S tests/fuzz -B build-fuzz -G Ninja -DCMAKE_CXX_COMPILER=clang++ >/dev/null
build build-fuzz

# Some targets write a file for each input, which is far quicker in memory.
[ ! -w /dev/shm ] || export TMPDIR=/dev/shm
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for target in "$@"; do
  corpus=build-fuzz/corpus/$target log=build-fuzz/$target.log
  mkdir -p "$corpus"
  if ! FUZZ_TARGET=$target FUZZ_CORPUS=$corpus TMPDIR=$scratch build-fuzz/fuzzer "$corpus" \
    -max_total_time="$seconds" -timeout=20 -max_len=4096 -dict=tests/fuzz/words.dict \
    -artifact_prefix="build-fuzz/$target-" >"$log" 2>&1; then
    tail -n 60 "$log" >&2
    die "$target failed; $log has it all"
  fi
  say "$target: $(tail -n 1 "$log")"
done
