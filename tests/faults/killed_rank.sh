#!/usr/bin/env bash
# One of three ranks is killed in the middle of a save, and the checkpoint before it must load.
#   killed_rank.sh PROGRAM MPIEXEC RANKS_FLAG
set -euo pipefail
program=$1

folder=$(mktemp -d -t weft-test-XXXXXX)
trap 'rm -rf "$folder"' EXIT

for rank in 0 2; do
  path=$folder/$rank.h5
  if "$2" "$3" 3 "$program" save "$path" "$rank" >"$folder/log" 2>&1; then
    echo "Rank $rank was not killed." >&2
    exit 1
  fi
  # The temporary file shows that the end came during the save.
  ls "$path".*.tmp || { cat "$folder/log"; exit 1; }
  "$program" load "$path"
done
