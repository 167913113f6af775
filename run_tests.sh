#!/usr/bin/env bash
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd -P)
# shellcheck source=scripts/common.sh
. "$root/scripts/common.sh"

for argument; do
  case $argument in
    --conda) use_conda=yes ;;
    -h | --help)
      echo "Usage: run_tests.sh [--conda]"
      echo "Installs what is missing, builds, and runs the C++ and Python tests."
      echo "With --conda, everything comes from conda-forge, into build/conda. That needs no root."
      echo "With DRUMBENCH_INSTALL=no, it only says what is missing."
      exit
      ;;
    *) die "unknown argument '$argument'; see --help" ;;
  esac
done

prepare_build "build test" "pytest jsonschema matplotlib jinja2"
[ -n "$python" ] || die "no Python has pytest, jsonschema, matplotlib and Jinja2.$(missing_package_advice)$(other_routes)"
build_program all

cd "$root"
# Recordings made by earlier code must not stand in for this build's.
export DRUMBENCH_CACHE=$root/$build_folder/test-recordings
rm -rf "$DRUMBENCH_CACHE"
if "$python" -c 'import xdist' 2>/dev/null; then
  export PYTEST_ADDOPTS="--numprocesses=$(($(job_count) < 8 ? $(job_count) : 8)) --dist=loadfile ${PYTEST_ADDOPTS:-}"
fi

status=0
say "Running the C++ tests"
(cd "$build_folder" && ctest --parallel "$(job_count)" --output-on-failure --no-tests=error) || status=1
say "Running the Python tests"
"$python" -m pytest -q -rfEs tests || status=1
if [ "$status" -eq 0 ]; then say "All tests passed"; else say "Some tests FAILED"; fi
exit "$status"
