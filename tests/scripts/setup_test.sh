#!/usr/bin/env bash
# Tests scripts/setup.sh with functions in the place of the package tools.
# shellcheck disable=SC2317  # The script under test calls them.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../scripts/setup.sh"

expect() {
  [[ $2 == "$3" ]] && return
  printf 'FAILED: %s\nexpected: %s\ngot:      %s\n' "$1" "$3" "$2" >&2
  exit 1
}

absent=
dpkg-query() { [[ " $absent " != *" ${*: -1} "* ]] && echo installed; }
apt-get() { echo "$*" | sed -E 's/ --?[a-z-]+//g'; }
sudo() { "$@"; }
env() { "${@:2}"; }
unset WEFT_INSTALL_PACKAGES

expect "nothing is missing" "$(install_packages build examples tests lint 2>&1)" ""
absent="libhwy-dev python3 libcmocka-dev"
expect "only the missing are installed, once each, after an update" \
  "$(install_packages build examples lint 2>/dev/null)" $'update\ninstall libhwy-dev python3'
expect "it can be turned off" "$(WEFT_INSTALL_PACKAGES=0 install_packages build 2>&1)" ""
expect "a misspelt group fails" "$(install_packages built 2>/dev/null || echo failed)" failed

is_debian() { false; }
said=$(install_packages tests 2>&1)
expect "other systems get the names" "${said##*: }" "$(packages_of tests)"

unset OMPI_MCA_pml OMPI_ALLOW_RUN_AS_ROOT
export OMP_WAIT_POLICY=active OMPI_MCA_btl=
load_mpi_settings
expect "a setting is exported" "$(printenv OMPI_MCA_pml)" ob1
expect "the user's settings stay" "$OMP_WAIT_POLICY,$OMPI_MCA_btl" "active,"
expect "only root gets root's settings" "${OMPI_ALLOW_RUN_AS_ROOT-0}" "$((EUID == 0))"
