# shellcheck shell=bash
# What run_suite.sh, run_tests.sh and .ci/run share. Each sets `root` to the checkout first.
# This must run under macOS's bash 3.2, where an empty array trips `set -u`.

: "${root:?}"

say() {
  printf '==> %s\n' "$*" >&2
}

die() {
  printf 'error: %s\n' "$*" >&2
  exit 2
}

have() {
  command -v "$1" >/dev/null 2>&1
}

# shellcheck source=scripts/machine.sh
. "$root/scripts/machine.sh"
# shellcheck source=scripts/packages.sh
. "$root/scripts/packages.sh"
# shellcheck source=scripts/conda.sh
. "$root/scripts/conda.sh"

# CMake refuses a build folder that was made in another place or with another generator.
forget_foreign_configuration() {
  local folder=$1 cache=$1/CMakeCache.txt source
  [ -f "$cache" ] || return 0
  source=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$cache")
  if [ ! "$source" -ef "$root" ] || ! grep -q '^CMAKE_GENERATOR:INTERNAL=Ninja$' "$cache"; then
    rm -rf "$cache" "$folder/CMakeFiles"
  fi
}

# try_configure PRESET FOLDER [CMAKE_OPTION...]
try_configure() {
  local preset=$1 folder=$root/$2 output
  shift 2
  if ! have cmake; then
    say "CMake is not installed."
    return 1
  fi
  forget_foreign_configuration "$folder"
  if ! output=$(cd "$root" && cmake --preset "$preset" "$@" 2>&1); then
    printf '%s\n' "$output" >&2
    # A first attempt's cache would hold on to the compiler that was refused.
    [ -f "$folder/build.ninja" ] || rm -rf "$folder/CMakeCache.txt" "$folder/CMakeFiles"
    return 1
  fi
  printf '%s\n' "$output" | grep -E '^-- .*(not found, so|without|cannot)' >&2 || true
}

configure() {
  try_configure "$@" || die "the build could not be configured.$(missing_package_advice)"
}

# build FOLDER [TARGET...]
build() {
  local folder=$root/$1
  shift
  # The link to an earlier --conda build's program gives way to this build's own.
  [ ! -L "$folder/drumbench" ] || rm "$folder/drumbench"
  cmake --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(job_count)}" ${1:+--target} "$@" >&2 ||
    die "the build failed"
}

# The python3 that comes first on the PATH often lacks the distribution's modules.
python_with() {
  local candidate
  while IFS= read -r candidate; do
    if [ -n "$candidate" ] && "$candidate" -c "import $1" >/dev/null 2>&1 </dev/null; then
      printf '%s\n' "$candidate"
      return 0
    fi
  done < <(printf '%s\n' "${DRUMBENCH_PYTHON:-}" "$root/build/venv/bin/python3" /usr/bin/python3; type -ap python3)
  return 1
}

# Prints a Python that has the modules. Homebrew packages none, so there they go into build/venv.
find_or_make_python() {
  local modules venv=$root/build/venv
  modules=$(IFS=,; echo "$*")
  python_with "$modules" && return 0
  may_install && have python3 || return 1
  say "Installing with pip into $venv: $*"
  python3 -m venv "$venv" >&2 && "$venv/bin/python3" -m pip install --quiet --retries 1 "$@" >&2 &&
    python_with "$modules"
}

# What the two scripts' users choose, and what prepare_build then settles.
use_conda=no
build_folder=build
python=

can_fall_back_on_conda() {
  cannot_install_all && { [ -d "$conda_env" ] || { may_install && conda_tool >/dev/null; }; }
}

other_routes() {
  if on_mac && ! xcode-select --print-path >/dev/null 2>&1; then
    printf '\n%s' "A Mac needs Apple's compiler first: xcode-select --install"
  fi
  [ "$use_conda" = no ] || return 0
  if on_mac && [ -z "$package_manager" ]; then printf '\n%s' "Install Homebrew (https://brew.sh), and run this again."; fi
  printf '\n%s' "With --conda, everything comes from conda-forge instead, without root."
  conda_tool >/dev/null || printf '\n%s' "$(how_to_get_conda)"
}

# prepare_build "GROUP..." "PYTHON_MODULE..." [CMAKE_OPTION...]: installs, configures, and looks for a Python.
# The system's packages and a cluster's modules come first. Where they fall short and cannot be added to, conda does.
# shellcheck disable=SC2086  # lists of names
prepare_build() {
  local groups=$1 modules=$2 configured=no
  shift 2
  if [ "$use_conda" = no ]; then
    install_packages $groups
    if try_configure release build "$@"; then
      configured=yes
      python=$(find_or_make_python $modules) || python=
    fi
    if [ -z "$python" ] && can_fall_back_on_conda; then
      say "Something is missing and cannot be installed here, so this goes on as with --conda."
      use_conda=yes still_missing='' configured=no
    fi
  fi
  if [ "$use_conda" = yes ]; then
    enter_conda_env
    build_folder=build/conda python=$DRUMBENCH_PYTHON
    if try_configure conda "$build_folder" "$@"; then configured=yes; fi
  fi
  [ "$configured" = yes ] || die "the build could not be configured.$(missing_package_advice)$(other_routes)"
  [ -z "$python" ] || export DRUMBENCH_PYTHON=$python
}

# build_program [TARGET...]: follows prepare_build, and exports the program's path as DRUMBENCH.
build_program() {
  say "Building"
  build "$build_folder" "$@"
  export DRUMBENCH=$root/$build_folder/drumbench
  [ "$use_conda" = no ] || link_conda_program
}

# report_and_exit STATUS PROGRAM OUT RESULT...: follows the command that wrote the results and ended with STATUS.
report_and_exit() {
  local status=$1 program=$2 out=$3
  shift 3
  # Status 1 is a wrong kernel, which the report shows beside the others' results.
  [ "$status" -le 1 ] || exit "$status"
  say "Drawing the report"
  if ! "$program" report "$@" --out "$out"; then
    say "The results are kept. To draw them: '$program' report$(printf " '%s'" "$@") --out '$out'"
    [ "$status" -ne 0 ] || status=2
  fi
  exit "$status"
}
