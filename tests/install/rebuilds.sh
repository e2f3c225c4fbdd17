# shellcheck shell=bash disable=SC2154  # check.sh sets the variables.
# Checks that build weft again with other options, from CPack's source archive.
#
# Their build folder lies as deep in their sources as this build's does in the checkout. With the
# same relative paths and flags, ccache has nearly all the C++ objects already.

unpack_sources() {
  quietly "$CPACK" --config "$build/CPackSourceConfig.cmake" -B "$PWD"
  tar -xf "weft-$VERSION.tar.gz" -C "$scratch"
  sources=$scratch/weft-$VERSION
  [[ ! -e $sources/.git && ! -e $sources/build && -x $sources/tests/run.sh ]] ||
    fail "the archive holds more or less than the sources"
}

# With debugging information an object names its build folder, so it serves no other.
is_cached() {
  [[ -n ${CCACHE_BASEDIR-} && $build == "$checkout"/* && $BUILD_TYPE == Release ]] &&
    grep -q 'LAUNCHER.*ccache' "$SETTINGS"
}

# Sets build_subfolder, or skips a check that would have to compile the whole library.
plan_rebuild() {
  build_subfolder=build/again
  if [[ $build == "$checkout"/* ]]; then build_subfolder=${build#"$checkout"/}; fi
  [[ ${WEFT_TEST_REBUILDS-} == 1 ]] || is_cached ||
    skip "it is quick only after tests/run.sh has made a release build with ccache;" \
      "WEFT_TEST_REBUILDS=1 runs it anyway"
  export CCACHE_BASEDIR=$scratch
}

check_static_from_archive() {
  local folder libdir
  plan_rebuild
  unpack_sources
  folder=$sources/$build_subfolder
  quietly "$CMAKE" -C "$SETTINGS" -S "$sources" -B "$folder" -DBUILD_TESTING=OFF \
    -DBUILD_SHARED_LIBS=OFF -DWEFT_WITH_FORTRAN="$([[ -n $FC ]] && echo ON || echo OFF)" \
    -DCMAKE_INSTALL_PREFIX=/usr
  quietly "$CMAKE" --build "$folder" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-1}"
  DESTDIR=$scratch/stage quietly "$CMAKE" --install "$folder"
  libdir=$(sed -n 's/^CMAKE_INSTALL_LIBDIR:[A-Z]*=//p' "$folder/CMakeCache.txt")
  rm -r "$sources"

  use_stage "$scratch/stage" "$libdir"
  [[ -f $libraries/libweft.a && ! -e $libraries/libweft.so ]] || fail "the build is not static"
  expect_plain_stacks_in_install
  try_c 1 "$CC" sum.c
  export PKG_CONFIG_OPTIONS=--static
  try_c_hosts
  if [[ -n $FC ]]; then try_fortran_hosts; fi
}

# try_fetching LANGUAGE [OPTION...] leaves the host's build folder in "folder".
try_fetching() {
  local git=(git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false)
  local options=(-DFETCHCONTENT_BASE_DIR="$scratch/fetched" "${@:2}")
  command -v git >/dev/null || skip "there is no git"
  plan_rebuild
  unpack_sources
  quietly "${git[@]}" -C "$sources" init --initial-branch=tested
  quietly "${git[@]}" -C "$sources" add --all
  quietly "${git[@]}" -C "$sources" commit --no-verify --message="The sources under test"
  options+=(-DWEFT_URL="file://$sources")
  # A project without a build type must get the flags of a release.
  [[ $BUILD_TYPE != Release ]] || options+=(-DCMAKE_BUILD_TYPE=)

  # The clone must be there before a build folder can lie in it.
  configure_host cloning "$1" "${options[@]}"
  folder=$scratch/fetched/weft-src/$build_subfolder
  configure_host "$folder" "$1" "${options[@]}" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
  [[ $BUILD_TYPE != Release ]] ||
    grep -q -- '-DNDEBUG.*version\.cpp' "$folder/compile_commands.json" || fail "weft is not optimised"
  try_configured_host "$folder"
}

# Static, and without HDF5 or Fortran.
check_fetched_by_c() {
  HDF5=0 try_fetching C -DBUILD_SHARED_LIBS=OFF -DWEFT_WITH_HDF5=OFF \
    -DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON -DCMAKE_Fortran_COMPILER=false
  [[ $(ldd "$folder/serial") != *@(hdf5|gfortran|libweft)* ]] || fail "$(ldd "$folder/serial")"
}

check_fetched_by_fortran() {
  try_fetching Fortran
  [[ $(ldd "$folder/serial") == *libweft.so* ]] || fail "weft is not shared by default"
}

# expect_refusal MESSAGE OPTION...
expect_refusal() {
  local output
  rm -rf refused
  ! output=$("$CMAKE" -C "$SETTINGS" -S "$checkout" -B refused -DBUILD_TESTING=OFF \
    -DWEFT_WITH_FORTRAN=OFF "${@:2}" 2>&1) || fail "${*:2} was accepted"
  [[ $(tr -s ' \n' ' ' <<<"$output") == *"$1"* ]] || fail "${*:2} gave: $output"
}

check_refused_builds() {
  local wrapper
  expect_refusal "With -Ofast the compiler would drop" -DCMAKE_CXX_FLAGS=-Ofast
  # As after add_compile_options(-ffast-math) in a project that fetches weft.
  [[ $("$CXX" -ffast-math -fsyntax-only -I"$checkout/lib" "$checkout/lib/base/floating_point.cpp" \
    2>&1) == *"checks for NaN"* ]] || fail "the sources compile with -ffast-math"
  # A machine with both of Debian's MPIs has one HDF5 that fits, and one that does not.
  case $("$MPIEXEC" --version) in
    *HYDRA*) wrapper=/usr/bin/h5pcc.openmpi ;;
    *) wrapper=/usr/bin/h5pcc.mpich ;;
  esac
  if ((HDF5)) && [[ -x $wrapper ]]; then
    expect_refusal "was built with another MPI" -DHDF5_C_COMPILER_EXECUTABLE="$wrapper"
  fi
}
