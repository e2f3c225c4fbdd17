#!/usr/bin/env bash
# Builds the readers of files with Clang's sanitizers, and then fuzzes or tests them.
set -euo pipefail

usage() {
  cat <<END
Usage: tests/fuzz/run.sh [--seconds N] [READER...]
       tests/fuzz/run.sh --test

Fuzzes each reader, or all, for N seconds of processor time (600 unless given). The readers are
  ${all_readers[*]}
A run goes on from the inputs in build/fuzz/corpus/READER, where you may add files of your own.
It stops at the first finding, whose input it leaves in build/fuzz/findings.

  --test  runs the readers' tests and the seeds instead, as CI does
END
}

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"
home=$weft_root/tests/fuzz
folder=$weft_root/build/fuzz
mapfile -t all_readers < <(ls "$home/seeds")

# ccache would hand one clone the precompiled headers of another.
build() {
  install_packages build tests fuzz
  unset CMAKE_CXX_COMPILER_LAUNCHER
  cmake -S "$home" -B "$folder" -G Ninja --log-level=WARNING \
    -DCMAKE_C_COMPILER=clang-19 -DCMAKE_CXX_COMPILER=clang++-19
  cmake --build "$folder" --target "$1" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)}"
}

# The fuzzer itself looks out for hangs, by the processor's time.
fuzz() (
  local reader=$1
  mkdir -p "$folder/corpus/$reader" "$folder/findings"
  cat "$home/words/text.dict" "$home/words/${reader%_*}.dict" >"$TMPDIR/words"
  ulimit -S -t "$seconds"
  WEFT_FUZZ_READER=$reader "$folder/fuzzer" -dict="$TMPDIR/words" -max_len=4096 -timeout=0 \
    -malloc_limit_mb=64 -entropic_scale_per_exec_time=1 -report_slow_units=9999 \
    -print_funcs=0 -print_final_stats=1 \
    -artifact_prefix="$folder/findings/$reader-" "$folder/corpus/$reader" "$home/seeds/$reader"
)

seconds=600
readers=()
while (($# > 0)); do
  case $1 in
    -h | --help) usage && exit ;;
    --seconds) seconds=${2:?--seconds needs a number} && shift ;;
    --test)
      build all
      load_mpi_settings
      export LSAN_OPTIONS="suppressions='$weft_root/tests/leaks.supp':print_suppressions=0"
      exec ctest --test-dir "$folder" --no-tests=error --output-on-failure
      ;;
    *)
      [[ " ${all_readers[*]} " == *" $1 "* ]] || { usage >&2 && exit 2; }
      readers+=("$1")
      ;;
  esac
  shift
done

build fuzzer
# Each input is written to a file, which is quickest in memory.
TMPDIR=$(mktemp -d -p /dev/shm 2>/dev/null || mktemp -d)
export TMPDIR
trap 'rm -r "$TMPDIR"' EXIT
((${#readers[@]} > 0)) || readers=("${all_readers[@]}")
for reader in "${readers[@]}"; do
  fuzz "$reader"
done
