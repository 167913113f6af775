# shellcheck shell=bash
# Installs the groups of packages.txt with apt or Homebrew. Part of common.sh.

: "${root:?}"
still_missing=

may_install() {
  [ "${DRUMBENCH_INSTALL:-yes}" != no ]
}

package_manager=
if on_mac; then
  if have brew; then package_manager=brew brew_prefix=$(brew --prefix); fi
elif have apt-get && have dpkg-query; then
  package_manager=apt
fi

# listed_packages NEED GROUP...: one "name purpose" per line.
listed_packages() {
  local wanted=$1 group need apt brew purpose name
  shift
  while read -r group need apt brew purpose; do
    if [ "$package_manager" = brew ]; then name=$brew; else name=$apt; fi
    case " $* " in
      *" $group "*) if [ "$need" = "$wanted" ] && [ "$name" != - ]; then echo "$name $purpose"; fi ;;
    esac
  done <"$root/scripts/packages.txt"
}

is_installed() {
  case $package_manager in
    apt) [[ $(dpkg-query --show --showformat=' ${db:Status-Status}' "$1" 2>/dev/null) = *' installed'* ]] ;;
    brew) [ -e "$brew_prefix/opt/$1" ] ;;
  esac
}

# missing_packages NEED GROUP...: their names, on one line.
missing_packages() {
  local name
  listed_packages "$@" | cut -d' ' -f1 | sort -u | while read -r name; do
    is_installed "$name" </dev/null || echo "$name"
  done | paste -s -d' ' -
}

install_command() {
  if [ "$package_manager" = brew ]; then
    echo "brew install $*"
  else
    echo "sudo apt-get install --no-install-recommends $*"
  fi
}

can_become_root() {
  [ "$(id -u)" -eq 0 ] || { have sudo && { sudo -n true 2>/dev/null || { [ -t 0 ] && sudo -v; }; }; }
}

apt_get() {
  set -- env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"
  if [ "$(id -u)" -eq 0 ]; then "$@" >&2; else sudo "$@" >&2; fi
}

# Readies the package manager, or fails if this user cannot install with it.
prepare_installer() {
  if [ "$package_manager" = brew ]; then
    [ "$(id -u)" -ne 0 ] || die "Homebrew refuses root. Run this without sudo; --sudo-counters elevates the counters"
  else
    can_become_root || return 1
    # One unreachable repository fails the update, but need not fail the installation.
    apt_get update || true
  fi
}

run_installer() {
  if [ "$package_manager" = brew ]; then
    brew install "$@" >&2
  else
    apt_get install --yes --no-remove --no-install-recommends "$@"
  fi
}

# One package that this release lacks must not keep out the others.
install_all_possible() {
  local name
  run_installer "$@" && return 0
  for name in "$@"; do run_installer "$name" || true; done
}

cannot_install_all() {
  [ -z "$package_manager" ] || [ -n "$still_missing" ]
}

missing_package_advice() {
  if [ -n "$still_missing" ]; then printf ' Ask for:\n    %s' "$(install_command "$still_missing")"; fi
}

report_missing_packages() {
  local optional name purpose
  still_missing=$(missing_packages required "$@")
  optional=$(missing_packages optional "$@")
  # On a cluster the libraries often come from modules, which CMake finds and apt does not know.
  [ -z "$still_missing" ] || say "Required packages are missing; trying without them.$(missing_package_advice)"
  [ -n "$optional" ] || return 0
  say "Going on without these optional parts:"
  listed_packages optional "$@" | while read -r name purpose; do
    case " $optional " in *" $name "*) echo "    $purpose ($name)" >&2 ;; esac
  done
  echo "    To have them, ask for: $(install_command "$optional")" >&2
}

# install_packages GROUP...
install_packages() {
  local missing
  if [ -z "$package_manager" ]; then
    say "Neither apt nor Homebrew is here, so nothing is installed. scripts/packages.txt lists what is needed."
    return 0
  fi
  read -r -a missing <<<"$(missing_packages required "$@") $(missing_packages optional "$@")"
  [ -n "${missing[0]:-}" ] || return 0
  if may_install; then
    say "These packages are missing and will be installed with $package_manager: ${missing[*]}"
    if prepare_installer; then install_all_possible "${missing[@]}"; else say "Installing them needs root."; fi
  fi
  report_missing_packages "$@"
}
