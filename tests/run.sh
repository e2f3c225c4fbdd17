#!/usr/bin/env bash
# Installs what is missing, builds weft and runs its tests.
set -euo pipefail

usage() {
  cat <<END
Usage: tests/run.sh [--preset NAME] [-DOPTION=VALUE...] [CTEST OPTION...]

  tests/run.sh                      runs every test
  tests/run.sh -R capi              runs those whose names match
  tests/run.sh --preset sanitizers  uses that preset (or debug) instead of release

Tests of real snapshots need WEFT_TEST_DATA to name their folder, and skip without it.
END
}

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"

preset=release
cmake_options=(-DBUILD_TESTING=ON)
ctest_options=(--no-tests=error --parallel "$(count_cores)")
while (($# > 0)); do
  case $1 in
    -h | --help) usage && exit ;;
    --preset) preset=${2:?--preset needs a name: release, debug or sanitizers} && shift ;;
    --preset=*) preset=${1#*=} ;;
    -D*=*) cmake_options+=("$1") ;;
    *) ctest_options+=("$1") ;;
  esac
  shift
done

# The tests run in folders of their own.
if [[ -n ${WEFT_TEST_DATA-} ]]; then
  WEFT_TEST_DATA=$(cd "$WEFT_TEST_DATA" && pwd)
fi

install_packages build examples tests
build_project "$preset" "${cmake_options[@]}"
load_mpi_settings
cd "$weft_root"
ctest --preset "$preset" "${ctest_options[@]}"
