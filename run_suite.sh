#!/usr/bin/env bash
set -euo pipefail

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd -P)
# shellcheck source=scripts/common.sh
. "$root/scripts/common.sh"
# shellcheck source=scripts/slurm/submit.sh
. "$root/scripts/slurm/submit.sh"

usage() {
  cat <<'END'
Usage: run_suite.sh [--smoke | --full] [--conda] [--out DIR] [--slurm] [OPTION...]

Installs what is missing, builds, records the workloads, verifies and measures the kernels, and draws the
report. An interrupted suite resumes when it is run again with the same DIR.

  --smoke            A quick check: about 30 seconds after the build, instead of 12 minutes
  --full             Every kernel, workload and experiment: about an hour
  --conda            Takes the compiler and libraries from conda-forge, into build/conda. Needs micromamba, mamba
                     or conda, and no root. Chosen by itself when what is missing cannot be installed otherwise
  --out DIR          Gets results.json, report.html, claims.json and figures/
                     (default: results/smoke, results/default or results/full in the checkout)
  --sudo-counters    Runs the counter pass, and nothing else, through sudo. A Mac's miss counters need this
  --cores KIND       performance (default) or efficiency
  --counters SOURCE  auto (default), hardware, simulated (not on a Mac), traced or none
  --instruction-set NAME
                     The vector code to measure, instead of the best that the processor has
  --identify         Records the host's name in the result
  --plugin FILE[:NAME=VALUE,...]
                     Races your own kernel too, from a shared library, with these parameters. May be repeated
  --plugin-timeout S Stops a plug-in when one call takes this many seconds

  --slurm            Builds and records here, and submits the suite as a job array on exclusive nodes, with a job
                     that merges and reports. Run again with the same DIR, it submits only what is missing
  --partition NAME, --constraint FEATURES, --account NAME, --time LIMIT
                     Passed on to sbatch
  --sbatch=OPTION    Any other option for sbatch, such as --sbatch=--qos=long. May be repeated

With DRUMBENCH_INSTALL=no, it only says what is missing.
END
}

size=default
out=
sudo_counters=no
counters=auto
slurm=no

choose_size() {
  [ "$size" = default ] || [ "$size" = "$1" ] || die "--smoke and --full exclude each other"
  size=$1
}

absolute() {
  case $1 in /*) printf '%s\n' "$1" ;; *) printf '%s\n' "$PWD/$1" ;; esac
}

take_value() {
  case $1=$2 in
    --sbatch=-?*) sbatch_options+=("$2") ;;
    "$1=" | "$1="--*) die "$1 needs a value" ;;
    --out=*) out=$2 ;;
    --plugin=*)
      [ -f "$(plugin_file_in "$2")" ] || die "--plugin $2: no such file"
      plugins+=("$(absolute "$2")")
      ;;
    --plugin-timeout=* | --instruction-set=*) suite_options+=("$1" "$2") ;;
    --partition=* | --constraint=* | --account=* | --time=*) sbatch_options+=("$1=$2") ;;
    --cores=performance | --cores=efficiency) suite_options+=("$1" "$2") ;;
    --counters=auto | --counters=hardware | --counters=simulated | --counters=traced | --counters=none)
      counters=$2
      suite_options+=("$1" "$2")
      ;;
    *) die "$1 cannot be '$2'; see --help" ;;
  esac
}

require_option() {
  case $1 in
    --out | --cores | --counters | --instruction-set | --plugin | --plugin-timeout) ;;
    --partition | --constraint | --account | --time | --sbatch) ;;
    *) die "unknown argument '$1'; see --help" ;;
  esac
}

check_slurm_usage() {
  if [ "$slurm" = no ]; then
    [ -z "${sbatch_options[0]:-}" ] || die "${sbatch_options[0]} is for sbatch, and needs --slurm"
    return 0
  fi
  [ "$sudo_counters" = no ] || die "--sudo-counters and --slurm exclude each other: a job has no terminal for sudo"
  case $out in *[%\\]*) die "Slurm cannot write logs below a folder with % or \\ in its name; choose another --out" ;; esac
  have sbatch || die "--slurm needs sbatch, which is not on the PATH. docs/building.md shows other schedulers"
  refuse_while_queued "$out"
}

parse_arguments() {
  while [ $# -gt 0 ]; do
    case $1 in
      --smoke | --full) choose_size "${1#--}" ;;
      --conda) use_conda=yes ;;
      --sudo-counters) sudo_counters=yes ;;
      --identify) suite_options+=("$1") ;;
      --slurm) slurm=yes ;;
      -h | --help) usage && exit ;;
      *=*) require_option "${1%%=*}" && take_value "${1%%=*}" "${1#*=}" ;;
      *) require_option "$1" && take_value "$1" "${2:-}" && shift ;;
    esac
    shift
  done
  out=$(absolute "${out:-$root/results/$size}")
  [ "$size" = default ] || suite_options+=("--$size")
}

# sudo forgets a password after a few minutes, and would ask again in the middle of the suite.
authorise_sudo() {
  have sudo || die "--sudo-counters needs sudo, which is not installed"
  say "The counter pass will run through sudo."
  sudo -n true 2>/dev/null || sudo -v || die "--sudo-counters needs sudo, which refused"
  while sleep 60 && kill -0 $$; do sudo -n -v || exit; done </dev/null >/dev/null 2>&1 &
  sudo_refresher=$!
  trap 'kill "$sudo_refresher" 2>/dev/null || true' EXIT
}

# Said before the build, so that nobody waits for a suite that then lacks the counts.
check_counters() {
  local level
  if on_mac && [ "$counters" = simulated ]; then
    die "--counters simulated needs Valgrind, which does not run on a Mac. Use --counters traced"
  fi
  case $counters in auto | hardware) ;; *) return 0 ;; esac
  [ "$sudo_counters" = no ] && [ "$(id -u)" -ne 0 ] || return 0
  if on_mac; then
    say "On a Mac, cache misses are traced. The hardware counts them only with --sudo-counters."
  elif level=$(number_in /proc/sys/kernel/perf_event_paranoid) && [ "$level" -gt 2 ]; then
    say "kernel.perf_event_paranoid is $level here, which denies you the hardware counters. To have them,"
    if [ "$slurm" = yes ]; then
      echo "    ask the administrators for kernel.perf_event_paranoid=2 on the compute nodes, unless they have it." >&2
    else
      echo "    either run 'sudo sysctl kernel.perf_event_paranoid=2' first, or add --sudo-counters." >&2
    fi
  fi
}

parse_arguments "$@"
check_slurm_usage
check_counters
if ! mkdir -p "$out" || [ ! -w "$out" ]; then die "cannot write to $out; choose another --out"; fi

if [ "$sudo_counters" = yes ]; then
  suite_options+=(--sudo-counters)
  [ "$(id -u)" -eq 0 ] || authorise_sudo
fi

groups=build
if [ "$size" = full ]; then
  groups="build full"
  [ "$use_conda" = yes ] || fetch_jolt
fi
prepare_build "$groups" "matplotlib jinja2" -DBUILD_TESTING=OFF
[ -n "$python" ] || say "No Python has matplotlib and Jinja2. The suite is measured; the report will have to wait."
build_program drumbench drumbench_traced

if [ "$slurm" = yes ]; then
  submit_suite "$out"
  exit
fi

say "Measuring into $out"
for plugin in ${plugins[@]+"${plugins[@]}"}; do suite_options+=(--plugin "$plugin"); done
status=0
"$DRUMBENCH" suite --out "$out" ${suite_options[@]+"${suite_options[@]}"} || status=$?
report_and_exit "$status" "$DRUMBENCH" "$out" "$out/results.json"
