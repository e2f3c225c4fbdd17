#!/usr/bin/env bash
# Usage: tests/bench/run.sh [AREA]
# Prints the costs of one area, or of all, on one core and then their efficiency on two.
# Run it on a machine that has nothing else to do.
# The area "scaling" counts messages and work on 1 to 64 ranks instead, and runs only if named.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../../scripts/setup.sh"

known=()
for source in "$weft_root"/tests/bench/*.cpp; do
  [[ $source == */main.cpp || $source == */measure.cpp ]] || known+=("$(basename "$source" .cpp)")
done
areas=("$@")
((${#areas[@]} > 0)) || areas=("${known[@]}")
known+=(scaling)
for area in "${areas[@]}"; do
  if [[ " ${known[*]} " != *" $area "* ]]; then
    echo "There is no benchmark \"$area\"; use one of: ${known[*]}" >&2
    exit 2
  fi
done

install_packages build tests
build_project release -DBUILD_TESTING=ON "${areas[@]/%/_bench}" >&2
load_mpi_settings
for area in "${areas[@]}"; do
  if [[ $area == scaling ]]; then
    "$weft_root/tests/scaling/count.sh" "$weft_root/build/release/tests/scaling"
    continue
  fi
  for ranks in 1 2; do
    mpiexec -n "$ranks" "$weft_root/build/release/tests/bench/${area}_bench"
  done
done
