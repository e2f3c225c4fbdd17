#!/usr/bin/env python3
"""Checks that includes point down the layers, and that each library is called from one place."""

import argparse
import posixpath
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# A folder of lib/ may include itself and lower levels. Each solver counts as a folder.
LEVELS = {"base": 0, "parallel": 1, "io": 2, "grid": 3, "tree": 3, "mesh": 3, "solvers": 4}
SUFFIXES = {".c", ".cpp", ".h", ".hpp", ".inc"}


@dataclass(frozen=True)
class Confinement:
    """Code that matches `uses` may stand only in the paths that match `home`."""

    uses: str
    home: str
    rule: str


HDF5_HANDOVER = r"(?:mpi\.h|MPI_(?:Comm|Comm_f2c|COMM_SELF|Info|INFO_NULL))\b"
CONFINEMENTS = [
    Confinement(rf"\b(?!{HDF5_HANDOVER})P?MPI_\w+", r"lib/parallel/|capi/include/weft_mpi\.h",
                "only lib/parallel calls MPI"),
    Confinement(rf"\b{HDF5_HANDOVER}", r"lib/(parallel|io)/|capi/include/weft_mpi\.h",
                "only lib/parallel calls MPI, and lib/io to hand HDF5 the communicator"),
    Confinement(r"\b(hdf5(_hl)?\.h|H5\w+|hid_t)\b", r"lib/io/", "only lib/io calls HDF5"),
    Confinement(r"\b(fftw3\b|fftwf?_\w+|FFTW_\w+)", r"lib/grid/",
                "only lib/grid calls FFTW"),
    Confinement(r"\b(metis\.h|METIS_\w+)", r"lib/parallel/metis\w*\.cpp",
                "only lib/parallel/metis*.cpp calls METIS"),
    Confinement(r"#\s*pragma\s+omp\s+(?!simd\b)\w+|\bomp\.h|\bomp_\w+|\b_Pragma\b",
                r"lib/base/threads\.cpp", "only lib/base/threads.cpp uses OpenMP; call run_tasks"),
]

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
# Includes and numbers such as 1'000 come first, so that their quotes open nothing.
LEXEME = re.compile(
    r"""(?P<kept>\#\s*include\s*"[^"\n]*"|\b\d[\w']*)"""
    r"""|//[^\n]*|/\*.*?\*/|\bR"(?P<mark>\w*)\(.*?\)(?P=mark)\""""
    r"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""",
    re.DOTALL)


def code_lines(text: str) -> list[str]:
    """The lines without their comments and strings."""
    return LEXEME.sub(lambda m: m["kept"] or " " + "\n" * m[0].count("\n"), text).split("\n")


def folder_of(path: str) -> str:
    """"tree" for lib/tree/sum.h, and "solvers/nbody" for lib/solvers/nbody/nbody.h."""
    parts = path.split("/")[1:-1]
    return "/".join(parts[:2] if parts[:1] == ["solvers"] else parts[:1])


def level_of(folder: str) -> int | None:
    return None if folder == "solvers" else LEVELS.get(folder.split("/")[0])


def resolve(root: Path, path: str, name: str) -> str | None:
    """The project's file that `path` gets by including `name`, if there is one."""
    for base in (posixpath.dirname(path), "lib", "capi/include", "capi", ""):
        candidate = posixpath.normpath(posixpath.join(base, name))
        if (root / candidate).is_file():
            return candidate
    return None


def include_fault(path: str, included: str) -> str | None:
    if not included.startswith("lib/"):
        return f"lib knows nothing of {included}"
    own, other = folder_of(path), folder_of(included)
    own_level, other_level = level_of(own), level_of(other)
    if own == other or own_level is None or other_level is None or other_level < own_level:
        return None
    relation = "beside" if other_level == own_level else "above"
    return f"lib/{own} may not include lib/{other}, which lies {relation} it"


def faults_of(root: Path, path: str) -> Iterator[str]:
    in_core = path.startswith("lib/")
    if in_core and level_of(folder_of(path)) is None:
        yield f"{path}:1: it is in no layer; see LEVELS in scripts/check_layers.py"
    for number, line in enumerate(code_lines((root / path).read_text(encoding="utf-8")), start=1):
        include = INCLUDE.match(line)
        if include and (included := resolve(root, path, include[2])):
            if in_core and (fault := include_fault(path, included)):
                yield f"{path}:{number}: {fault}"
            continue
        for confinement in CONFINEMENTS:
            use = re.search(confinement.uses, line)
            if use and not re.match(confinement.home, path):
                yield f"{path}:{number}: {use[0]}: {confinement.rule}"
                break


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", nargs="?", type=Path, default=Path(__file__).resolve().parents[1])
    root = parser.parse_args().root
    paths = sorted(file.relative_to(root).as_posix() for top in ("lib", "capi")
                   for file in (root / top).rglob("*") if file.suffix in SUFFIXES)
    faults = [fault for path in paths for fault in faults_of(root, path)]
    if not paths:
        faults.append(f"{root} has no sources in lib or capi")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
