#!/usr/bin/env python3
"""Prints the counts of scaling_bench, and a model of each solver on many more ranks.

The model carries the busiest rank's counts on from 27 and 64 ranks, gives each rank more work, and
prices the result for a network. It knows nothing of congestion, noise or a slow rank.
"""

import argparse
import csv
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

FEW, MANY = 27, 64

Phase = tuple[str, str]
# The largest and the mean, by phase, count and ranks.
Counts = dict[Phase, dict[str, dict[int, tuple[float, float]]]]
# A count on some number of ranks, from those on FEW and MANY.
Law = Callable[[float, float, int], float]


def flat(few: float, many: float, ranks: int) -> float:
    return many


def logarithmic(few: float, many: float, ranks: int) -> float:
    return many + max(0, many - few) * math.log(ranks / MANY) / math.log(MANY / FEW)


def square_root(few: float, many: float, ranks: int) -> float:
    """As the partners in a row or a column of a square of ranks."""
    return many * (math.sqrt(ranks) - 1) / (math.sqrt(MANY) - 1)


def linear(few: float, many: float, ranks: int) -> float:
    return many + max(0, many - few) * (ranks - MANY) / (MANY - FEW)


@dataclass(frozen=True)
class Growth:
    """How a phase grows with the ranks, and as a power of each rank's work."""

    work: str  # After it has been multiplied.
    messages: Law = logarithmic
    seconds: Law = flat
    byte_power: float = 2 / 3
    collective_byte_power: float = 0


WORK_FACTOR = 16
GROWTH = {
    ("tree", "sum"): Growth("128,000 points"),
    ("nbody", "step"): Growth("128,000 bodies"),
    # A hashed directory may reach every rank.
    ("open_tangle", "step"): Growth("33,000 points", messages=linear),
    ("periodic_tangle", "step"): Growth("33,000 points", messages=linear, byte_power=1),
    ("pencil_flow", "step"): Growth("440,000 points", messages=square_root, byte_power=1),
    ("particles", "step"): Growth("520,000 particles"),
    ("euler", "step"): Growth("28,000 nodes"),
    ("euler", "solve"): Growth("28,000 nodes"),
    ("forest", "ghosts"): Growth("5000 blocks"),
    ("forest", "adapt"): Growth("5000 blocks"),
    # The ranks that hold its grid's modes hear from all that hold rows.
    ("beam", "track"): Growth("800,000 particles", messages=linear, byte_power=0),
    ("contours", "step"): Growth("4000 nodes", seconds=linear, collective_byte_power=1),
}


@dataclass(frozen=True)
class Network:
    latency: float  # Seconds for a message to arrive.
    gap: float  # Seconds of a rank's time for each message.
    bandwidth: float  # Bytes per second and rank.


def read_counts(path: Path) -> Counts:
    counts: Counts = {}
    with path.open() as file:
        for workload, phase, ranks, name, largest, mean in csv.reader(file):
            by_ranks = counts.setdefault((workload, phase), {}).setdefault(name, {})
            by_ranks[int(ranks)] = float(largest), float(mean)
    return counts


def project(counts: Counts, phase: Phase, ranks: int, network: Network) -> dict[str, float]:
    """The seconds of the phase, by their cause."""
    growth = GROWTH[phase]

    def carried(name: str, law: Law = logarithmic, power: float = 0) -> float:
        by_ranks = counts[phase][name]
        return law(by_ranks[FEW][0], by_ranks[MANY][0], ranks) * math.pow(WORK_FACTOR, power)

    table_bytes = carried("collective_bytes", linear, growth.collective_byte_power)
    return {
        "work": carried("seconds", growth.seconds, 1),
        "messages": carried("exchanges") * network.latency
        + carried("messages", growth.messages) * network.gap,
        "bytes": carried("bytes", power=growth.byte_power) / network.bandwidth,
        "collectives": carried("collectives") * 2 * math.log2(ranks) * network.latency,
        # A reduction moves its bytes twice, and using them takes a nanosecond each.
        "collective bytes": table_bytes * (2 / network.bandwidth + 1e-9),
    }


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 10 else f"{value:.2g}"


def print_table(header: list[str], rows: Iterable[list[str]]) -> None:
    lines = [header, *rows]
    widths = [max(map(len, column)) for column in zip(*lines)]
    for label, *cells in lines:
        print(label.ljust(widths[0]), *map(str.rjust, cells, widths[1:]), sep="  ")
    print()


def print_counts(counts: Counts) -> None:
    units = {"bytes": (1e3, "kB"), "collective_bytes": (1e3, "kB"), "seconds": (1e-3, "ms of CPU"),
             "heap": (1e6, "MB")}
    for name, by_ranks in next(iter(counts.values())).items():
        unit, word = units.get(name, (1, "count"))
        print_table(
            [f"{name} ({word}): largest / mean", *(f"on {ranks}" for ranks in by_ranks)],
            ([" ".join(phase), *(f"{figure(largest / unit)} / {figure(mean / unit)}"
                                 for largest, mean in by_name[name].values())]
             for phase, by_name in counts.items()))


def print_model(counts: Counts, ranks: int, network: Network) -> None:
    print(f"A MODEL, not a measurement, of {ranks} ranks with {WORK_FACTOR} times the work each, "
          f"a latency of {network.latency:g} s,\n{network.gap:g} s for each message and "
          f"{network.bandwidth:g} bytes per second and rank. Times are in ms.")
    times = {phase: project(counts, phase, ranks, network) for phase in GROWTH}
    rows = []
    for phase, parts in times.items():
        total = sum(parts.values())
        rows.append([" ".join(phase), GROWTH[phase].work,
                     *(figure(1e3 * seconds) for seconds in parts.values()),
                     f"{figure(100 * parts['work'] / total)}%"])
    causes = next(iter(times.values()))
    print_table(["", "per rank", *causes, "share of work"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", type=Path, help="the output of scaling_bench")
    parser.add_argument("--ranks", type=int, default=4096)
    parser.add_argument("--latency", type=float, default=2e-6, help="in seconds")
    parser.add_argument("--gap", type=float, default=0.5e-6, help="seconds for each message")
    parser.add_argument("--bandwidth", type=float, default=1e9, help="bytes per second and rank")
    options = parser.parse_args()
    counts = read_counts(options.counts)
    print_counts(counts)
    print_model(counts, options.ranks, Network(options.latency, options.gap, options.bandwidth))


if __name__ == "__main__":
    main()
