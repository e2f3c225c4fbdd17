#!/usr/bin/env bash
# Usage: check.sh CHECK BUILD_FOLDER, with the environment that CMakeLists.txt sets.
# Runs the function check_CHECK, of one of the files that it reads, in a scratch copy of host/.
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

skip() {
  echo "Skipped: $*"
  exit 77
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || fail "$*"$'\n'"$output"
}

# use_install PREFIX [LIBDIR] makes it the weft that the hosts are built against.
use_install() {
  prefix=$1
  includes=$prefix/$INCLUDEDIR
  libraries=$prefix/${2:-$LIBDIR}
  export PKG_CONFIG_PATH=$libraries/pkgconfig
}

install_and_move() {
  quietly "$CMAKE" --install "$build" --prefix "$scratch/installed"
  mv "$scratch/installed" "$scratch/moved to Orléans"
  use_install "$scratch/moved to Orléans"
}

# Sets the array "flags". pkg-config escapes spaces and accents for a shell to read, as make's does.
ask_pkg_config() {
  local answer
  answer=$(pkg-config "$@")
  eval "flags=($answer)"
}

check=$1
build=$2
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
checkout=$(cd "$here/../.." && pwd)
# shellcheck source=tests/install/interface.sh
source "$here/interface.sh"
# shellcheck source=tests/install/hosts.sh
source "$here/hosts.sh"
# shellcheck source=tests/install/packages.sh
source "$here/packages.sh"
# shellcheck source=tests/install/rebuilds.sh
source "$here/rebuilds.sh"

unset DESTDIR
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
cp -r "$here/host" "$scratch/host"
cd "$scratch/host"
"check_$check"
