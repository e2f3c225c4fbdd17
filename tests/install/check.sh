#!/usr/bin/env bash
# Usage: check.sh CHECK BUILD_FOLDER, with the environment that CMakeLists.txt sets.
# Installs weft, moves the install, and runs one of the checks below on it in a scratch folder.
# shellcheck disable=SC2046,SC2086  # Flags are split into words, as in a user's own commands.
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# A sum program says how many ranks it ran on, and only if its results are right.
expect_sum() {
  local ranks=$1 output
  shift
  output=$("$@") || fail "$* ended with status $?: $output"
  [[ $output == "right on $ranks" ]] || fail "$* printed: $output"
}

# The code of weft.h and all that it includes, less the system's headers.
public_code() {
  $CC -E -dD -I"$includes" "$includes/weft.h" |
    awk -v own="\"$includes/" '/^# [0-9]/ { keep = index($3, own) == 1; next } keep'
}

public_functions() {
  public_code | grep -oE '\bweft_\w+\(' | tr -d '(' | sort -u
}

check_headers() {
  local header flags strict=(-fsyntax-only -pedantic-errors -Wall -Wextra -Werror)
  for header in "$includes"/*.h "$includes"/weft/*.h; do
    # Only weft_mpi.h gets to see MPI.
    flags=-I$includes
    [[ $header != */weft_mpi.h ]] || flags="$(pkg-config --cflags weft | sed 's/-I/-isystem/g')"
    printf '#include "%s"\n#include "%s"\nint main(void) { return 0; }\n' "$header" "$header" >use.c
    $CC -std=c99 -Wstrict-prototypes "${strict[@]}" $flags use.c
    $CXX -x c++ -std=c++11 "${strict[@]}" $flags use.c
    $CXX -x c++ -std=c++20 "${strict[@]}" $flags use.c
  done

  public_code >code.txt
  grep -q weft_tree_laplace code.txt || fail "the headers were not read"
  ! grep -E '\w{31}' code.txt || fail "a name has more than 30 characters"
  ! grep -E '\b(bool|_Bool|long|short|unsigned|size_t)\b|\.\.\.|(struct|union)[^;]*\{' code.txt ||
    fail "only int, int64_t, reals, strings, callbacks and handles may cross the API"

  # This links only if every function is defined, and has C's linkage in C++ too.
  {
    echo '#include <weft.h>'
    public_functions | sed 's/.*/auto* address_of_& = \&&;/'
    echo 'int main() {}'
  } >all.cpp
  $CXX $CFLAGS all.cpp $(pkg-config --cflags --libs weft)
}

check_shared_library() {
  local library=$libraries/libweft.so
  nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exports.txt
  public_functions | diff - exports.txt || fail "the exports are not the headers' functions"
  [[ $(readelf -d "$library") == *'soname: [libweft.so.0]'* ]] || fail "the soname is wrong"
  [[ $(ldd "$library") != *gfortran* ]] || fail "libweft needs libgfortran"
  ldd -u "$library" || fail "libweft links a library that it does not use"
}

check_c_program() {
  $CC $CFLAGS sum.c -o serial $(pkg-config --cflags --libs weft) -lm
  $CC $CFLAGS -DWITH_MPI sum.c -o parallel $(pkg-config --cflags --libs weft) -lm
  expect_sum 1 ./serial
  expect_sum 2 "$MPIEXEC" -n 2 ./parallel
}

traps=-ffpe-trap=invalid,zero,overflow

check_fortran_program() {
  $FC $FFLAGS $traps sum.F90 -o serial $(pkg-config --cflags --libs weft-fortran)
  $FC $FFLAGS $traps -DWITH_MPI sum.F90 -o parallel $(pkg-config --cflags --libs weft-fortran)
  expect_sum 1 ./serial
  expect_sum 2 "$MPIEXEC" -n 2 ./parallel
}

# As with a compiler that cannot read the installed modules.
check_fortran_sources() {
  rm "$(pkg-config --variable=moduledir weft-fortran)"/*.mod "$libraries"/libweft_fortran.*
  $FC $FFLAGS $traps $(pkg-config --variable=sources weft-fortran) sum.F90 -o serial \
    $(pkg-config --libs weft)
  expect_sum 1 ./serial
}

check_cmake_project() {
  "$CMAKE" -S . -B build -DCMAKE_PREFIX_PATH="$prefix" -DWITH_FORTRAN="${FC:+ON}"
  "$CMAKE" --build build
  expect_sum 1 build/c_serial
  expect_sum 2 "$MPIEXEC" -n 2 build/c_parallel
  [[ -z $FC ]] || expect_sum 1 build/fortran_serial
}

check=$1
build=$2
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -r "$(dirname "${BASH_SOURCE[0]}")/host" "$scratch/host"
cd "$scratch/host"

prefix=$scratch/moved
includes=$prefix/$INCLUDEDIR
libraries=$prefix/$LIBDIR
DESTDIR='' "$CMAKE" --install "$build" --prefix "$scratch/installed" >/dev/null
mv "$scratch/installed" "$prefix"
export PKG_CONFIG_PATH=$libraries/pkgconfig
"check_$check"
