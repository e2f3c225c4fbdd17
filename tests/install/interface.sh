# shellcheck shell=bash disable=SC2086,SC2154  # check.sh sets the variables.
# Checks of what the installed headers declare, and what the shared library exports.

# The code of weft.h and all that it includes, less the system's headers.
public_code() {
  (cd "$includes" && $CC -E -dD -I. weft.h) | awk '/^# [0-9]/ { keep = $3 !~ /^"[\/<]/; next } keep'
}

public_functions() {
  public_code | grep -oE '\bweft_\w+\(' | tr -d '(' | sort -u
}

check_headers() {
  install_and_move
  local header strict=(-fsyntax-only -pedantic-errors -Wall -Wextra -Werror)
  for header in "$includes"/*.h "$includes"/weft/*.h; do
    # Only weft_mpi.h gets to see MPI.
    flags=("-I$includes")
    if [[ $header == */weft_mpi.h ]]; then
      ask_pkg_config --cflags weft
      flags=("${flags[@]/#-I/-isystem}")
    fi
    printf '#include "%s"\n#include "%s"\nint main(void) { return 0; }\n' "$header" "$header" >use.c
    $CC -std=c99 -Wstrict-prototypes "${strict[@]}" "${flags[@]}" use.c
    $CXX -x c++ -std=c++11 "${strict[@]}" "${flags[@]}" use.c
    $CXX -x c++ -std=c++20 "${strict[@]}" "${flags[@]}" use.c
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
  ask_pkg_config --cflags --libs weft
  $CXX $CFLAGS all.cpp "${flags[@]}"
}

check_shared_library() {
  install_and_move
  local library=$libraries/libweft.so
  nm -D --defined-only "$library" | awk '{ print $3 }' | sort >exports.txt
  public_functions | diff - exports.txt || fail "the exports are not the headers' functions"
  [[ $(readelf -d "$library") == *'soname: [libweft.so.0]'* ]] || fail "the soname is wrong"
  [[ $(ldd "$library") != *gfortran* ]] || fail "libweft needs libgfortran"
  ldd -u "$library" || fail "libweft links a library that it does not use"
}
