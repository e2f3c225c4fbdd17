# shellcheck shell=bash disable=SC2154  # check.sh sets the variables.
# Checks of what a packager makes. Nothing is installed into the system.

# use_stage FOLDER [LIBDIR], for a tree that is meant for /usr.
use_stage() {
  local library
  [[ $(ls -A "$1") == usr ]] || fail "some files are outside /usr"
  use_install "$1/usr" "${2-}"
  ! grep -rIlF -e "$scratch" -e "$checkout" -e "$build" "$1" ||
    fail "those files name the stage, the checkout or the build folder"
  for library in "$libraries"/*.so; do
    [[ ! -f $library ]] || ! readelf -d "$library" | grep -F -e "$scratch" -e "$build" ||
      fail "$library looks in the stage or the build folder"
  done
}

check_staged_for_usr() {
  DESTDIR=$scratch/stage quietly "$CMAKE" --install "$build" --prefix /usr
  use_stage "$scratch/stage"
  # pkg-config then leaves out the stage's own folders, as it would leave out those of /usr.
  export PKG_CONFIG_SYSTEM_INCLUDE_PATH=$includes CPATH=$includes
  try_serial_hosts
}

# expect_dependency FILE: the package that holds it must be among the .deb's dependencies.
expect_dependency() {
  local owner
  owner=$(dpkg-query --search "$1" 2>/dev/null || dpkg-query --search "${1#/usr}" 2>/dev/null) ||
    skip "$1 is not from a Debian package"
  [[ " $(dpkg-deb --field weft_*.deb Depends)," == *" ${owner%%:*}"[\ ,]* ]] ||
    fail "the .deb does not depend on ${owner%%:*}, which holds $1"
}

check_debian_package() {
  local file library name
  command -v dpkg-shlibdeps >/dev/null || skip "there is no dpkg-shlibdeps"
  quietly "$CPACK" --config "$build/CPackConfig.cmake" -B "$PWD"
  [[ $(dpkg-deb --show weft_*.deb) == weft$'\t'$VERSION ]] || fail "the .deb has a wrong name"
  dpkg-deb --field weft_*.deb Depends
  dpkg-deb --extract weft_*.deb "$scratch/unpacked"
  use_stage "$scratch/unpacked"
  try_serial_hosts

  ask_pkg_config --cflags weft
  file=$(echo '#include <mpi.h>' | $CC -M "${flags[@]}" -x c - | grep -o '[^ ]*/mpi\.h')
  expect_dependency "$(realpath "$file")"
  ((SHARED)) || return 0
  for library in "$libraries"/*.so; do
    for name in $(readelf -d "$library" | sed -n 's/.*NEEDED.*\[\(lib.*\)\]/\1/p'); do
      file=$(ldd "$library" | awk -v name="$name" '$1 == name { print $3 }')
      [[ $name == libweft* ]] || expect_dependency "$(realpath "$file")"
    done
  done
}
