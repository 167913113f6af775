# shellcheck shell=bash
# --conda: everything comes from conda-forge, into build/conda/env. Part of common.sh.

: "${root:?}"
conda_env=$root/build/conda/env

# conda itself is often a shell function, which scripts do not inherit. Its set-up exports the program's path.
conda_tool() {
  local tool
  for tool in micromamba mamba conda "${MAMBA_EXE:-}" "${CONDA_EXE:-}"; do
    type -P "$tool" && return 0
  done
  return 1
}

how_to_get_conda() {
  echo "--conda needs micromamba, mamba or conda on the PATH. micromamba is one file, and needs no root:"
  echo "    https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html"
  on_mac || echo "A cluster may have one already: try 'module avail conda'."
}

on_linux64() {
  ! on_mac && [ "$(uname -m)" = x86_64 ]
}

# The three tools agree on a list of packages, but not on how they read an environment file.
conda_packages() {
  local other_system='^$'
  on_linux64 || other_system='\[linux64\]'
  if on_mac; then other_system='\[linux'; fi
  sed -n -e "/$other_system/d" -e '/^dependencies:/,$s/^  - \([^ ]*\).*/\1/p' "$root/environment.yml"
}

# An environment holds its own path, so one that was moved is not current.
conda_env_is_current() {
  [ "$(cat "$1/drumbench-packages" 2>/dev/null)" = "$*" ]
}

# make_conda_env FOLDER PACKAGE...: replaces all of FOLDER's parent, since what was built there used the old packages.
make_conda_env() {
  local folder=$1 tool
  conda_env_is_current "$@" && return 0
  case $folder in *[[:space:]]*) die "conda's packages do not work below a folder with a space in its name. Move $root" ;; esac
  tool=$(conda_tool) || die "$(how_to_get_conda)"
  may_install || die "$folder is missing or out of date, and DRUMBENCH_INSTALL=no forbids making it"
  say "Installing from conda-forge into $folder, with ${tool##*/}"
  rm -rf "${folder%/*}"
  mkdir -p "${folder%/*}"
  "$tool" create --yes --prefix "$folder" --override-channels --channel conda-forge "${@:2}" >&2 ||
    die "${tool##*/} could not make the environment, which needs the network and up to 3 GB of disk"
  printf '%s\n' "$*" >"$folder/drumbench-packages"
}

# Debian has no Jolt, so a plain build takes it from a small environment of its own, where CMake looks for nothing
# else. Failing that, the suite goes on without it.
fetch_jolt() {
  local folder=$root/build/jolt/env package
  package=$(conda_packages | grep '^jolt') || return 0
  conda_env_is_current "$folder" "$package" && return 0
  if ! may_install || ! conda_tool >/dev/null; then
    say "The Jolt peer comes from conda-forge. It takes micromamba, mamba or conda, and leave to install."
  elif ! (make_conda_env "$folder" "$package") 2>&1 | sed 's/^error: /warning: /' >&2; then
    say "Going on without the Jolt peer."
  fi
}

# Makes the environment if need be, and puts it first for this script and all that it starts, Slurm's jobs included.
enter_conda_env() {
  local packages
  read -r -a packages <<<"$(conda_packages | paste -s -d' ' -)"
  make_conda_env "$conda_env" "${packages[@]}"
  # A cluster's modules set these, and would mix their headers, libraries and Python packages with conda-forge's.
  unset CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH \
    CMAKE_PREFIX_PATH PKG_CONFIG_PATH PYTHONHOME PYTHONPATH VALGRIND_LIB
  export CONDA_PREFIX=$conda_env PATH=$conda_env/bin:$PATH DRUMBENCH_PYTHON=$conda_env/bin/python3 PYTHONNOUSERSITE=1
  # ccache goes by the compiler's date, which is new in every environment.
  export CCACHE_COMPILERCHECK='%compiler% --version'
}

# build/drumbench is the program, whichever way it was built. A plain build's program is never replaced.
link_conda_program() {
  if [ -L "$root/build/drumbench" ] || [ ! -e "$root/build/drumbench" ]; then
    ln -sf conda/drumbench "$root/build/drumbench"
  else
    say "This build's program is build/conda/drumbench. build/drumbench is still the one built without --conda."
  fi
}
