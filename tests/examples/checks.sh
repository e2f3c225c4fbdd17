# shellcheck shell=bash
# What the tests of the examples share. It moves into a scratch folder, where each run writes "log".
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit
mkdir "my case"

fail() {
  echo "It is not true that $1. The output was:" >&2
  cat log >&2
  exit 1
}

says() {
  grep -qF -- "$1" log || fail "the output has \"$1\""
}

# Prints the n-th number on the line of results that starts with these words.
result() {
  grep -F "  $1" log | grep -oE -- '-?[0-9]\.[0-9]+E[-+][0-9]+' | sed -n "${2:-1}p"
}

# close FOUND EXPECTED RELATIVE_ERROR
close() {
  awk -v a="$1" -v b="$2" -v e="$3" 'BEGIN { exit !(b != 0 && (a - b)^2 <= (e * b)^2) }' ||
    fail "$1 is within $3 of $2"
}
