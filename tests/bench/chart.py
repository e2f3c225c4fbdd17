"""Draws docs/images/peers.png from the table of other codes in docs/performance.md.

Usage: PYTHONPATH=examples python3 tests/bench/chart.py
"""

from dataclasses import dataclass
from itertools import dropwhile, takewhile
from pathlib import Path

import matplotlib.pyplot as plt

from pictures import BLUE, FAINT, ORANGE, STYLE, TEXT
from plot import save

DOCS = Path(__file__).resolve().parents[2] / "docs"
HEADER = "| Work | Code | Seconds |"


@dataclass(frozen=True)
class Timing:
    """Another code's time for some work, over weft's."""

    work: str
    code: str
    ratio: float


def read_timings(page: str) -> list[Timing]:
    """weft's row names the work, and the rows below it leave that cell empty."""
    lines = dropwhile(lambda line: not line.startswith(HEADER), page.splitlines())
    timings = []
    for row in list(takewhile(bool, lines))[2:]:
        name, code, seconds = (cell.strip() for cell in row.split("|")[1:4])
        if name:
            work, own = name, float(seconds)
        else:
            timings.append(Timing(work, code, float(seconds) / own))
    if not timings:
        raise SystemExit(f"There is no table that begins with {HEADER}")
    return timings


def draw(timings: list[Timing], path: Path) -> None:
    figure, axes = plt.subplots(figsize=(10, 1.2 + 0.3 * len(timings)), layout="constrained")
    for row, timing in enumerate(timings):
        colour = ORANGE if timing.ratio < 1 else BLUE
        axes.barh(row, timing.ratio - 1, left=1, height=0.7, color=colour)
        axes.text(1.05 * max(timing.ratio, 1), row, f"{timing.code}: {timing.ratio:.2g}",
                  va="center", size=10)
    works = [timing.work for timing in timings]
    firsts = [row for row, work in enumerate(works) if works.index(work) == row]
    for row in firsts[1:]:
        axes.axhline(row - 0.5, color=FAINT, linewidth=0.6)
    axes.set_yticks(firsts, [works[row] for row in firsts], size=10)
    axes.axvline(1, color=TEXT, linewidth=1)
    ratios = [timing.ratio for timing in timings]
    axes.set(xscale="log", xlim=(0.8 * min(1, *ratios), 4 * max(ratios)),
             ylim=(len(timings) - 0.5, -0.5), xlabel="Time over weft's, on one core")
    axes.xaxis.set_major_formatter("{x:g}")
    save(figure, path)


if __name__ == "__main__":
    with plt.rc_context(STYLE):
        draw(read_timings((DOCS / "performance.md").read_text(encoding="utf-8")),
             DOCS / "images" / "peers.png")
