#!/usr/bin/env bash
# Runs the tests of linking with Clang, MPICH and Flang, under Debian's names. It is not part of CI.
set -euo pipefail

usage() {
  cat <<END
Usage: tests/install/toolchains.sh [-DOPTION=VALUE...] [CTEST OPTION...]

Builds weft with clang-19 and MPICH in build/, once with flang-19 and once with gfortran, which
alone reads MPICH's modules. Nothing is optimised, unless -DCMAKE_BUILD_TYPE=Release is given.
END
}

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"

cmake_options=(-G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_C_COMPILER=clang-19
  -DCMAKE_CXX_COMPILER=clang++-19 -DMPI_C_COMPILER=mpicc.mpich)
ctest_options=()
for argument in "$@"; do
  case $argument in
    -h | --help) usage && exit ;;
    -D*=*) cmake_options+=("$argument") ;;
    *) ctest_options+=("$argument") ;;
  esac
done

failed=()

# try_with NAME OPTION... runs the tests of linking, and the Fortran tests that need no MPI module.
# None has more than two ranks, since those of MPICH do not yield a core that they share.
try_with() {
  local folder=$weft_root/build/clang-mpich-$1
  local programs=(fortran_serial_test f77_every_call_test f77_hpf_test)
  local IFS='|'
  cmake -S "$weft_root" -B "$folder" "${@:2}" "${cmake_options[@]}" &&
    cmake --build "$folder" --target "${programs[@]}" &&
    ctest --test-dir "$folder" -R "^install_|^(${programs[*]})$" --output-on-failure \
      --no-tests=error "${ctest_options[@]}" || failed+=("$1")
}

install_packages build tests toolchains
use_ccache
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)} WEFT_TEST_REBUILDS=1

# MPICH's wrapper reports options of gfortran that Flang refuses. Any option here replaces them.
try_with flang -DCMAKE_Fortran_COMPILER=flang-new-19 -DMPI_Fortran_COMPILE_OPTIONS=-fPIC
try_with gfortran -DCMAKE_Fortran_COMPILER=gfortran

if ((${#failed[@]} > 0)); then
  echo "Failed with: ${failed[*]}" >&2
  exit 1
fi
