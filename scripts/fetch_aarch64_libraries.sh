#!/usr/bin/env bash
# Unpacks Debian's arm64 builds of our libraries into a folder. apt gets a state of its own there, so this
# needs no root and leaves the machine's packages alone.
set -euo pipefail

sysroot=${1:?Usage: fetch_aarch64_libraries.sh FOLDER}
libraries="libhwy-dev libtbb-dev libfmt-dev zlib1g-dev libzstd-dev libxxhash-dev libfast-float-dev
           libpugixml-dev liblz4-dev liblzma-dev libgtest-dev libgmock-dev librapidcheck-dev"
[ "$(cat "$sysroot/libraries" 2>/dev/null)" != "$libraries" ] || exit 0

mkdir -p "$sysroot/apt/lists/partial" "$sysroot/apt/archives/partial"
sysroot=$(CDPATH='' cd -- "$sysroot" && pwd)
: >"$sysroot/apt/status"

arm64_apt() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "APT::Sandbox::User=$(id -un)" \
    -o "Dir::State=$sysroot/apt" -o "Dir::State::status=$sysroot/apt/status" -o "Dir::Cache=$sysroot/apt" \
    -o Debug::NoLocking=true "$@"
}

arm64_apt update
# shellcheck disable=SC2086  # a list of names
arm64_apt install --yes --download-only --no-install-recommends $libraries

for package in "$sysroot"/apt/archives/*.deb; do
  case ${package##*/} in
    # The cross compiler brings its own C and C++ libraries.
    libc6* | libc-* | libcrypt* | libgcc* | libstdc++* | linux-libc-dev*) ;;
    *) dpkg-deb --extract "$package" "$sysroot" ;;
  esac
done

# Links such as libz.so name their targets from the root of the file system.
find "$sysroot/usr/lib" -type l -lname '/*' | while IFS= read -r link; do
  ln -sfnr "$sysroot$(readlink "$link")" "$link"
done

rm -rf "$sysroot/apt"
printf '%s\n' "$libraries" >"$sysroot/libraries"
