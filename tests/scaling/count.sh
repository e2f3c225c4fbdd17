#!/usr/bin/env bash
# Usage: count.sh FOLDER, which tests/bench/run.sh scaling does for you.
# Runs the folder's scaling_bench on each number of ranks, leaves counts.csv there, and prints it.
set -euo pipefail

# The counters wait by sleeping.
export OMPI_MCA_mpi_yield_when_idle=0
for ranks in 1 8 27 64; do
  echo "Counting on $ranks of up to 64 ranks" >&2
  mpiexec -n "$ranks" "$1/scaling_bench" "$1"
done >"$1/counts.csv"
python3 "$(dirname "$0")/report.py" "$1/counts.csv"
