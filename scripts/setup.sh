# shellcheck shell=bash
# What the run scripts share. Source it from bash; it sets weft_root to the top of the checkout.

weft_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# Prints the Debian packages of one group. Every group but "build" adds to that one.
packages_of() {
  case $1 in
    build)
      echo g++ gfortran cmake ninja-build make pkg-config ccache libopenmpi-dev openmpi-bin \
        libfftw3-dev libmetis-dev libhdf5-openmpi-dev libhwy-dev libfmt-dev
      ;;
    examples) echo python3 python3-numpy python3-matplotlib python3-h5py ;;
    tests)
      echo python3 git dpkg-dev file locales libcmocka-dev libgtest-dev libgmock-dev libbenchmark-dev
      ;;
    lint) echo python3 git clang-format-19 clang-tidy-19 findent shellcheck flake8 mypy ;;
    fuzz) echo clang-19 libclang-rt-19-dev llvm-19 ;;
    toolchains) echo clang-19 flang-19 libomp-19-dev mpich libmpich-dev libhdf5-mpich-dev ;;
    *)
      echo "There is no package group \"$1\"; use build, examples, tests, lint, fuzz or toolchains." >&2
      return 1
      ;;
  esac
}

is_debian() {
  command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

# Since it is no error to have built a library by hand, this only speaks, and lets the build decide.
name_packages() {
  echo "$1 If the build fails, install what Debian calls: ${*:2}" >&2
}

# install_packages GROUP...
# Installs those packages of the groups that are missing, unless WEFT_INSTALL_PACKAGES is 0.
install_packages() {
  local group names package wanted=() missing=() as_root=()
  for group in "$@"; do
    names=$(packages_of "$group") || return
    for package in $names; do
      [[ " ${wanted[*]-} " == *" $package "* ]] || wanted+=("$package")
    done
  done
  [[ ${WEFT_INSTALL_PACKAGES:-1} != 0 ]] || return 0
  if ! is_debian; then
    name_packages "This system has no apt, so nothing is installed." "${wanted[@]}"
    return 0
  fi

  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  ((EUID == 0)) || as_root=(sudo)
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    name_packages "Without root or sudo, nothing is installed." "${missing[@]}"
    return 0
  fi
  echo "Installing ${missing[*]}" >&2
  # One dead repository fails the update, and yet the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends --no-remove "${missing[@]}" ||
    name_packages "The packages could not be installed." "${missing[@]}"
}

use_ccache() {
  if command -v ccache >/dev/null; then
    # With paths relative to it, a fresh clone hits the cache of an earlier one.
    export CCACHE_BASEDIR=${CCACHE_BASEDIR-$weft_root}
    export CMAKE_C_COMPILER_LAUNCHER=${CMAKE_C_COMPILER_LAUNCHER-ccache}
    export CMAKE_CXX_COMPILER_LAUNCHER=${CMAKE_CXX_COMPILER_LAUNCHER-ccache}
  fi
}

# configure_project PRESET [-DOPTION=VALUE...]
# Configures build/PRESET. A new folder has no tests unless -DBUILD_TESTING=ON is given, and an old
# one keeps its options, so the examples and the tests share one build of the library.
configure_project() {
  local preset=$1 options=() log
  local folder=$weft_root/build/$preset
  shift
  use_ccache
  if [[ ! -f $folder/build.ninja ]]; then
    options=(-DBUILD_TESTING=OFF)
  elif (($# == 0)); then
    return 0
  fi
  options+=("$@")
  if ! log=$(cd "$weft_root" && cmake --preset "$preset" "${options[@]}" 2>&1); then
    echo "$log" >&2
    return 1
  fi
}

# build_project PRESET [-DOPTION=VALUE...] [TARGET...]
# Configures build/PRESET as above, and builds the targets, or else all that is configured.
build_project() {
  local preset=$1 argument options=() targets=()
  shift
  for argument in "$@"; do
    if [[ $argument == -D* ]]; then options+=("$argument"); else targets+=("$argument"); fi
  done
  configure_project "$preset" ${options[@]+"${options[@]}"} || return
  cmake --build "$weft_root/build/$preset" --target "${targets[@]:-all}" \
    --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)}"
}

# nproc alone would report OMP_NUM_THREADS.
count_cores() {
  env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# Exports those settings of mpi.env that the user has not set.
load_mpi_settings() {
  local name value
  while IFS='=' read -r name value; do
    [[ $name == [A-Z]* && -z ${!name+set} ]] || continue
    [[ $name != OMPI_ALLOW_RUN_AS_ROOT* ]] || ((EUID == 0)) || continue
    export "$name=$value"
  done <"$weft_root/scripts/mpi.env"
}
