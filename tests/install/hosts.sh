# shellcheck shell=bash disable=SC2086,SC2154  # check.sh sets the variables.
# Builds the programs of host/ against the install in use, in each way that a user might.

expect_plain_stack() {
  [[ $(readelf -lW "$1" | grep GNU_STACK) == *' RW '* ]] || fail "$1 has an executable stack"
}

# expect_right RANKS PROGRAM: a host says how many ranks it ran on, and only if its results are
# right. One rank means no mpiexec.
expect_right() {
  local ranks=$1 command=("$2") output
  expect_plain_stack "$2"
  ((ranks == 1)) || command=("$MPIEXEC" -n "$ranks" "$2")
  output=$("${command[@]}") || fail "${command[*]} ended with status $?: $output"
  [[ $output == "right on $ranks" ]] || fail "${command[*]} printed: $output"
}

# try_host RANKS PACKAGE COMPILER ARGUMENT... builds with the package's flags, and runs it.
try_host() {
  local ranks=$1 package=$2
  shift 2
  echo "$*"
  ask_pkg_config ${PKG_CONFIG_OPTIONS-} --cflags --libs "$package"
  quietly "$@" -o program "${flags[@]}" -lm
  expect_right "$ranks" ./program
}

try_c() { try_host "$1" weft "$2" $CFLAGS "${@:3}"; }
try_fortran() { try_host "$1" weft-fortran "$2" $FFLAGS "${@:3}"; }

hdf5_macro() { ((HDF5)) && echo WITH_HDF5 || echo WITHOUT_HDF5; }

# configure_host FOLDER LANGUAGE [OPTION...] makes a CMake project that enables only that language.
configure_host() {
  quietly "$CMAKE" -C "$SETTINGS" -S . -B "$1" -DHOST_LANGUAGE="$2" \
    -DHOST_DEFINITIONS="$(hdf5_macro)" "${@:3}"
}

try_configured_host() {
  quietly "$CMAKE" --build "$1"
  expect_right 1 "$1/serial"
  expect_right 2 "$1/parallel"
}

try_find_package() {
  echo "find_package from $1"
  configure_host "build_$1" "$1" -Dweft_ROOT="$prefix"
  grep -qxF "weft_DIR:PATH=$libraries/cmake/weft" "build_$1/CMakeCache.txt" ||
    fail "CMake found another weft"
  try_configured_host "build_$1"
}

try_c_hosts() {
  try_c 1 "$CC" -D"$(hdf5_macro)" libraries.c
  try_c 2 "$CC" -DWITH_MPI sum.c
  try_c 2 "$MPICC" -DWITH_MPI sum.c
  try_find_package C
}

try_fortran_hosts() {
  try_fortran 1 "$FC" ring77.F
  try_fortran 2 "$FC" -DWITH_MPIF_H ring.F90
  # An MPI whose module does not serve this compiler has a wrapper for another.
  if [[ "$MPI_INTERFACES " == *"WITH_MPI "* ]]; then
    try_fortran 2 "$MPIFORT" -DWITH_MPI ring.F90
  fi
  try_find_package Fortran
}

# The least that shows that an install works.
try_serial_hosts() {
  try_c 1 "$CC" -D"$(hdf5_macro)" libraries.c
  if [[ -n $FC ]]; then try_fortran 1 "$FC" ring.F90; fi
}

# Linking a whole archive shows whether any of its members asks for an executable stack.
expect_plain_stacks_in_install() {
  local library
  for library in "$libraries"/libweft*; do
    if [[ $library == *.a ]]; then
      $CC -shared -Wl,--whole-archive "$library" -Wl,--no-whole-archive -o whole.so
      library=whole.so
    fi
    expect_plain_stack "$library"
  done
}

check_c_hosts() {
  install_and_move
  expect_plain_stacks_in_install
  try_c 1 "$CC" sum.c
  try_c_hosts
}

check_fortran_hosts() {
  install_and_move
  try_fortran_hosts
}

# The flags with which a wary host is built.
wary_flags() {
  if [[ $FC_ID == GNU ]]; then echo -ffpe-trap=invalid,zero,overflow -finit-real=snan; fi
}

check_fortran_flags() {
  local macro wary
  [[ $FC_ID == GNU || $FC_ID == LLVMFlang ]] || skip "the flags of $FC are not known"
  wary=$(wary_flags)
  install_and_move
  try_fortran 1 "$FC" $wary -fdefault-real-8 ring.F90
  try_fortran 1 "$FC" $wary -fdefault-integer-8 ring.F90
  try_fortran 2 "$FC" $wary -fdefault-real-8 -fdefault-double-8 -DWITH_MPIF_H ring77.F
  for macro in $MPI_INTERFACES; do
    try_fortran 2 "$FC" $wary -D"$macro" ring.F90
    try_fortran 2 "$FC" $wary -fdefault-real-8 -fdefault-integer-8 -D"$macro" ring.F90
  done
}

# As for a compiler that cannot read the installed modules, or a Fortran 77 host with wide integers.
check_fortran_sources() {
  local options=()
  case $FC_ID-$("$FC" -dumpversion) in
    GNU-*) options=(-fdefault-integer-8 -frecursive) ;;
    LLVMFlang-19*) options=(-fdefault-integer-8 -mmlir -allow-assumed-rank) ;;
  esac
  install_and_move
  rm "$includes"/weft/fortran/*.mod "$libraries"/libweft_fortran.*
  ask_pkg_config --variable=sources weft-fortran
  quietly "$FC" $FFLAGS "${options[@]}" -c "${flags[@]}"
  try_host 1 weft "$FC" $FFLAGS "${options[@]}" ring.F90 ./*.o
  try_host 1 weft "$FC" $FFLAGS "${options[@]}" -I"$includes/weft/fortran" ring77.F ./*.o
}
