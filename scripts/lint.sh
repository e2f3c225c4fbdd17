#!/usr/bin/env bash
# Runs the formatters, the linters and the layer check. All of them run, even after a finding.
set -uo pipefail

usage() {
  cat <<END
Usage: scripts/lint.sh [--fix] [FILE | FOLDER]...

Checks the files that are named, or else the whole checkout.
  --fix  formats C, C++ and Fortran files in place first
END
}

# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

fix=0
paths=()
for argument in "$@"; do
  case $argument in
    -h | --help) usage && exit ;;
    --fix) fix=1 ;;
    *) paths+=("$(realpath -e -- "$argument")") || exit ;;
  esac
done
cd "$weft_root" || exit
install_packages build examples tests lint

mapfile -d '' files < <(git ls-files -z --cached --others --exclude-standard -- "${paths[@]}")
if ((${#files[@]} == 0)); then
  echo "There is nothing to check: git knows none of these files." >&2
  exit 1
fi

failed=()

# run_step NAME PATTERN COMMAND... gives the command the files that match, if there are any.
run_step() {
  local name=$1 pattern=$2 file chosen=()
  shift 2
  for file in "${files[@]}"; do
    if [[ -f $file && $file =~ $pattern ]]; then chosen+=("$file"); fi
  done
  ((${#chosen[@]} > 0)) || return 0
  echo "== $name"
  "$@" "${chosen[@]}" || failed+=("$name")
}

format_c() {
  if ((fix)); then clang-format-19 -i "$@"; else clang-format-19 --dry-run --Werror "$@"; fi
}

format_fortran() {
  local file formatted status=0
  for file in "$@"; do
    formatted=$(FINDENT_FLAGS='' findent -i2 -c2 <"$file") || return
    if ((fix)) && [[ $formatted != "$(<"$file")" ]]; then printf '%s\n' "$formatted" >"$file"; fi
    diff -u --label "$file" --label formatted "$file" - <<<"$formatted" || status=1
  done
  return "$status"
}

tidy() {
  build_project release -DBUILD_TESTING=ON cut_snippets &&
    scripts/tidy.py --jobs "${CMAKE_BUILD_PARALLEL_LEVEL:-$(count_cores)}" build/release "$@"
}

# These two look at the whole checkout, whichever of their files were named.
check_layers() { scripts/check_layers.py; }
check_generated() { python3 fortran/generate.py --check; }

# Debian's Python tools come first, since their findings change from version to version.
PATH=/usr/bin:$PATH
c_files='\.(c|cpp|h)$'
run_step clang-format "$c_files" format_c
run_step findent '\.[fF](90)?$' format_fortran
run_step shellcheck '\.sh$|^\.ci/run$' shellcheck --external-sources
run_step flake8 '\.py$' flake8
run_step mypy '\.py$' mypy
run_step layers '^(lib|capi)/' check_layers
run_step "generated files" '^(capi|fortran)/' check_generated
run_step clang-tidy "$c_files" tidy

if ((${#failed[@]} > 0)); then
  printf 'Failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
echo "The linters found nothing."
