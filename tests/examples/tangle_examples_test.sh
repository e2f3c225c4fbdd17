#!/usr/bin/env bash
# Runs the tangle's examples on small cases:
# tangle_examples_test.sh COUNTERFLOW RINGS EXAMPLES_FOLDER MPIEXEC
set -euo pipefail
counterflow=$1 rings=$2 examples=$3 mpiexec=$4
# shellcheck source=tests/examples/checks.sh
source "$(dirname "${BASH_SOURCE[0]}")/checks.sh"

# run PROGRAM RANKS INPUT
run() {
  "$mpiexec" -n "$2" "$1" "$examples/${1##*example_}" "$3" >log 2>&1
}

refuses() {
  printf '%s\n' "$2" >bad.nml
  ! run "$1" 2 bad.nml || fail "\"$2\" is refused"
  says "$3"
}

# Prints a column of the first (2) or last ($) row of a table.
cell() {
  sed -n "$2p" "$1" | cut -d, -f"$3"
}

echo "Counterflow starts with the length of its rings."
echo '&counterflow duration = 0.02, settling = 0, snapshots = 2, samples = 1 /' >whole.nml
run "$counterflow" 2 whole.nml || fail "a short run ends"
close "$(cell density.csv 2 2)" "$(awk 'BEGIN { print 8 * 6.2831853 * 0.125e-3 / 0.5e-3^3 }')" 1e-5
says "accepted: 110 to 150"
density=$(cell density.csv '$' 2)

echo "It goes on from a checkpoint bit for bit, and on other ranks too."
echo '&counterflow duration = 0.01, snapshots = 1, samples = 1 /' >half.nml
run "$counterflow" 2 half.nml || fail "the first half runs"
mv checkpoint.h5 "my case/half.h5"
sed 's,/$,checkpoint = "half.h5" /,' half.nml >"my case/on.nml"
run "$counterflow" 2 "my case/on.nml" || fail "the second half runs"
[[ $(cell density.csv '$' 2) == "$density" ]] || fail "the density is $density again"
run "$counterflow" 3 "my case/on.nml" || fail "three ranks go on"
close "$(cell density.csv '$' 2)" "$density" 1e-2

echo "It runs between walls."
sed 's,/$,walls = .true. /,' half.nml >walls.nml
run "$counterflow" 1 walls.nml || fail "a channel runs"

echo "Two rings reconnect, and keep their impulse."
echo '&rings points = 48, snapshots = 2 /' >coarse.nml
run "$rings" 2 coarse.nml || fail "two rings run"
close "$(result speed)" "$(result speed 2)" 1e-4
close "$(result impulse)" "$(result impulse 2)" 0.02
(($(cell history.csv '$' 5) > 0)) || fail "they reconnect"

echo "A ring from a file has Kelvin's energy."
awk 'BEGIN { t = atan2(1, 1) / 4; for (i = 0; i <= 32; i++) print cos(i * t), sin(i * t), 0 }' \
  >"my case/ring.txt"
echo '&rings file = "ring.txt", circulation = 1, core_radius = 1e-6, duration = 0.1 /' \
  >"my case/ring.nml"
run "$rings" 3 "my case/ring.nml" || fail "a file runs"
close "$(result energy)" "$(awk 'BEGIN { print (log(8e6) - 1.5) / 2 }')" 1e-4

echo "Mistakes are named."
refuses "$counterflow" '&counterflow temperature = 2.5 /' "1.3 to 2.16"
refuses "$counterflow" '&counterflow sped = 1 /' sped
refuses "$counterflow" '&counterflow checkpoint = "absent.h5" /' absent.h5
refuses "$rings" '&rings boundary_z = "periodic", length_z = 1 /' "mixture of boundaries"
