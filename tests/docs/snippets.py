#!/usr/bin/env python3
"""Cuts the code out of the manual, for the programs in hosts/ to include.

A snippet goes to PAGE/HEADING.inc. A line that starts with "..." or "! ..." ends it, so that the
host can put its own code there, and further ones under a heading are numbered from 2.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

LANGUAGES = {"c", "fortran", "python"}


def pieces(block: list[str]) -> Iterator[str]:
    text = "".join(line + "\n" for line in block)
    if not text.startswith("&"):  # A namelist is no code.
        yield from filter(None, re.split(r"(?m)^ *(?:! )?\.\.\..*\n", text))


def snippets(page: Path) -> Iterator[tuple[str, str]]:
    """The name and the text of each."""
    heading = ""
    counts: Counter[str] = Counter()
    lines = iter(page.read_text(encoding="utf-8").splitlines())
    for line in lines:
        if line.startswith("#"):
            heading = "_".join(re.findall(r"[a-z]+", line.lower()))
        elif line.startswith("```"):
            block = list(iter(lambda: next(lines), "```"))
            for text in pieces(block) if line[3:] in LANGUAGES else ():
                counts[heading] += 1
                number = f"_{counts[heading]}" if counts[heading] > 1 else ""
                yield f"{page.stem}/{heading}{number}.inc", text


def main(root: Path, hosts: Path, output: Path) -> int:
    sources = "".join(host.read_text(encoding="utf-8") for host in hosts.iterdir())
    included = set(re.findall(r"[\w-]+/\w+\.inc", sources))
    pages = [root / "README.md", *sorted(root.glob("docs/*.md"))]
    found = {name: text for page in pages for name, text in snippets(page)}
    for name, text in found.items():
        (output / name).parent.mkdir(parents=True, exist_ok=True)
        (output / name).write_text(text, encoding="utf-8")
    faults = [f"No program in {hosts} includes {name}." for name in found.keys() - included]
    faults += [f"The manual has no snippet {name}." for name in included - found.keys()]
    for fault in sorted(faults):
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
