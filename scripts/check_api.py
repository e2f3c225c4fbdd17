#!/usr/bin/env python3
"""Fails if anything that has been released is gone or has changed. Additions pass.

capi/released.txt lists what has been released. It is compared with the C headers, with the sources
of the module weft, with docs/keys.md, which is made from the library's own tables, and with the
symbols of the shared libraries.
"""

import argparse
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "fortran"))

from api_facts import present_facts  # noqa: E402
from c_api import HeaderError  # noqa: E402

OPENING = "# What has been released, and so must stay. scripts/check_api.py checks and extends it."


def is_wider(now: str, before: str) -> bool:
    least, most = map(float, now.split(" to "))
    return all(least <= float(end) <= most for end in before.split(" to "))


def breaches(released: set[str], present: set[str]) -> list[str]:
    now = {fact.partition(": ")[0]: fact.partition(": ")[2] for fact in present}
    found = []
    for fact in sorted(released - present):
        subject, _, before = fact.partition(": ")
        if subject not in now:
            found.append(f"{subject} is gone")
        elif not (subject.startswith("range ") and is_wider(now[subject], before)):
            found.append(f"{subject} has changed\n  from {before}\n  to   {now[subject]}")
    return found


def names_of(word: str, facts: set[str]) -> set[str]:
    return {match[1] for fact in facts if (match := re.match(rf"{word} (\w+)", fact))}


def symbols_of(library: Path) -> set[str]:
    listing = subprocess.run(["nm", "-D", "--defined-only", str(library)], check=True,
                             stdout=subprocess.PIPE, text=True).stdout
    return {line.split()[-1].partition("@")[0] for line in listing.splitlines()}


def wrong_c_symbols(library: Path, present: set[str]) -> list[str]:
    calls, exported = names_of("call", present), symbols_of(library)
    return [*(f"{library.name} does not export {name}" for name in sorted(calls - exported)),
            *(f"{library.name} exports {name}, which no header declares"
              for name in sorted(exported - calls))]


def missing_externals(library: Path, present: set[str]) -> list[str]:
    exported = {symbol.rstrip("_") for symbol in symbols_of(library)}
    return [f"{library.name} does not export {name}"
            for name in sorted(names_of("external", present) - exported)]


def check(arguments: argparse.Namespace) -> list[str]:
    baseline = arguments.root / "capi/released.txt"
    released = set(baseline.read_text(encoding="utf-8").splitlines()) - {OPENING, ""}
    if not released and not arguments.add:
        raise ValueError(f"{baseline} is empty")
    present = present_facts(arguments.root)
    found = breaches(released, present)
    if arguments.library:
        found += wrong_c_symbols(arguments.library, present)
    if arguments.fortran_library:
        found += missing_externals(arguments.fortran_library, present)
    if found:
        return found
    if arguments.add:
        released = present
        baseline.write_text("\n".join([OPENING, *sorted(released), ""]), encoding="utf-8")
    print(f"All {len(released)} released items are kept. "
          f"{len(present - released)} more are not released yet.")
    return []


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--library", type=Path, help="a libweft.so, to export just the calls")
    parser.add_argument("--fortran-library", type=Path,
                        help="a libweft_fortran.so, to export the externals")
    parser.add_argument("--add", action="store_true", help="if all is kept, release the rest too")
    parser.add_argument("--root", type=Path, default=ROOT, help="the checkout")
    try:
        found = check(parser.parse_args())
    except (HeaderError, OSError, ValueError, subprocess.CalledProcessError) as error:
        found = [f"Cannot check: {error}"]
    for line in found:
        print(line, file=sys.stderr)
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
